import time


def best_seconds(work, budget=1.5, least_runs=3):
    """The shortest of repeated runs, as in timing.js."""
    times = []
    while len(times) < least_runs or sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
