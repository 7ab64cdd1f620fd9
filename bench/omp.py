"""Times scikit-learn's OMP, with and without a Gram matrix, on many right-hand sides."""
import json
import sys

import numpy as np
from sklearn.linear_model import orthogonal_mp

from support.timing import best_seconds

folder = sys.argv[1]
rows, columns, sparsity = map(int, sys.argv[2:5])
A = np.fromfile(f"{folder}/A").reshape(rows, columns)
Y = np.fromfile(f"{folder}/Y").reshape(-1, rows).T


def solve(gram):
    return orthogonal_mp(A, Y, n_nonzero_coefs=sparsity, precompute=gram)


seconds, gram = min((best_seconds(lambda: solve(gram), least_runs=2), gram) for gram in (True, False))
ours = np.fromfile(f"{folder}/X").reshape(-1, columns).T
error = np.abs(solve(gram) - ours).max() / np.abs(ours).max()
print(json.dumps({"name": "Gram OMP" if gram else "OMP", "seconds": seconds, "error": error}))
