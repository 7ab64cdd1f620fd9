"""Times scikit-learn's two lasso solvers on one problem, to a given relative duality gap."""
import json
import sys
import warnings

import numpy as np
from sklearn.linear_model import Lasso, LassoLars

from support.timing import best_seconds

folder, rows, columns, lam, wanted = sys.argv[1:6]
rows, columns, lam, wanted = int(rows), int(columns), float(lam), float(wanted)
A = np.fromfile(f"{folder}/A").reshape(rows, columns)
y = np.fromfile(f"{folder}/y")
warnings.simplefilter("ignore")


def certify(x):
    residual = y - A @ x
    objective = residual @ residual / 2 + lam * np.abs(x).sum()
    dual_point = residual * min(1, lam / np.abs(A.T @ residual).max())
    dual = dual_point @ y - dual_point @ dual_point / 2
    return objective, (objective - dual) / objective


def lars():
    return LassoLars(lam / rows, fit_intercept=False, fit_path=False, max_iter=10**5).fit(A, y).coef_


def descent(tol):
    return Lasso(lam / rows, fit_intercept=False, tol=tol, max_iter=10**6).fit(A, y).coef_


# Coordinate descent gets the loosest tolerance of its own that still reaches the gap.
solvers = {"LARS": lars}
for tol in 10 ** -np.arange(4, 14, 0.5):
    if certify(descent(tol))[1] <= wanted:
        solvers["coordinate descent"] = lambda: descent(tol)
        break

results = []
for name, solve in solvers.items():
    objective, gap = certify(np.ravel(solve()))
    if gap <= wanted:
        results.append({"name": name, "seconds": best_seconds(solve), "objective": objective})
print(json.dumps(min(results, key=lambda result: result["seconds"])))
