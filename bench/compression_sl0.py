"""Times SL0 in a DCT as a loop over blocks, and compares its answer with ours."""
import json
import sys

import numpy as np
from scipy.fft import idct

from support.timing import best_seconds

folder, rows, kron, sigma_min = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])
phi = np.kron(np.eye(kron), np.fromfile(f"{folder}/phi").reshape(rows, -1))
groups = np.fromfile(f"{folder}/y").reshape(-1, len(phi))
atoms = idct(np.eye(phi.shape[1]), norm="ortho", axis=0)
theta = phi @ atoms
inverse = np.linalg.pinv(theta)


def sl0(y):
    s = inverse @ y
    sigma = 2 * np.abs(s).max()
    while sigma > sigma_min:
        for _ in range(3):
            s = s - 2 * s * np.exp(-(s**2) / sigma**2)
            s = s - inverse @ (theta @ s - y)
        sigma *= 0.5
    return s


def decode():
    return np.concatenate([atoms @ sl0(y) for y in groups])


x = decode()
error = np.abs(x - np.fromfile(f"{folder}/x")).max() / np.abs(x).max()
print(json.dumps({"seconds": best_seconds(decode), "error": error}))
