"""Times NumPy's symmetric eigendecomposition or thin SVD of one matrix, with vectors."""
import json
import sys

import numpy as np

from support.timing import best_seconds

folder, rows, columns, name = sys.argv[1:5]
A = np.fromfile(f"{folder}/A").reshape(int(rows), int(columns))
decompose = {
    "eigh": lambda: np.linalg.eigh(A)[0][::-1],
    # LAPACK is faster on the tall one of a matrix and its transpose.
    "svd": lambda: np.linalg.svd(A.T, full_matrices=False)[1],
}[name]
print(json.dumps({"seconds": best_seconds(decompose), "values": decompose().tolist()}))
