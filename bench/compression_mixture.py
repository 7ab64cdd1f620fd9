"""Times scikit-learn's GaussianMixture for a fixed number of rounds, and scores its fit and ours."""
import json
import sys
import warnings

import numpy as np
from sklearn.mixture import GaussianMixture

from support.timing import best_seconds

folder, floor = sys.argv[1], float(sys.argv[5])
size, components, rounds = map(int, sys.argv[2:5])
windows = np.fromfile(f"{folder}/windows").reshape(-1, size)
warnings.simplefilter("ignore")

mixture = GaussianMixture(components, tol=0, reg_covar=floor, max_iter=rounds, random_state=0)
seconds = best_seconds(lambda: mixture.fit(windows), 0, 2)
theirs = mixture.score(windows) / size

mixture.weights_ = np.fromfile(f"{folder}/weights")
mixture.means_ = np.fromfile(f"{folder}/means").reshape(-1, size)
lowers = np.fromfile(f"{folder}/lowers").reshape(-1, size, size)
mixture.precisions_cholesky_ = np.linalg.inv(lowers).transpose(0, 2, 1)
print(json.dumps({"seconds": seconds, "theirs": theirs, "ours": mixture.score(windows) / size}))
