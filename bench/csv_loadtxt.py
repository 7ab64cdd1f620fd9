"""Times numpy.loadtxt on a CSV file. Named csv.py, it would hide Python's own csv module."""
import json
import sys

import numpy as np
from support.timing import best_seconds


def load():
    return np.loadtxt(sys.argv[2], delimiter=",", skiprows=1)


print(json.dumps({"energy": float((load()[:, 1:] ** 2).sum()), "seconds": best_seconds(load)}))
