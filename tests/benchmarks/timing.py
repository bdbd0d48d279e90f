"""Timing that the benchmarks share."""

import time
from statistics import median

import numpy as np


def best(function, repeats=5):
    """The shortest of several runs, in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times), result


def race(what, ours, theirs, rtol, target, rounds=7):
    """Print the ratio of the median times. The two take turns, since a machine's speed drifts."""
    np.testing.assert_allclose(np.asarray(ours(), complex), np.asarray(theirs(), complex), rtol)
    slow, fast = [], []
    for _ in range(rounds):
        slow.append(best(theirs, 1)[0])
        fast += [best(ours, 1)[0] for _ in range(10)]
    slow, fast = median(slow), median(fast)
    verdict = "meets" if slow / fast >= target else "MISSES"
    print(f"{what}: {slow:.3g} s / {fast:.3g} s = {slow / fast:.0f}× ({verdict} {target}×)")
