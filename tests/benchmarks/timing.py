"""Timing that the benchmarks share."""

import time


def best(function, repeats=5):
    """The shortest of several runs, in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times), result


def report(what, slow, fast, target):
    verdict = "meets" if slow / fast >= target else "MISSES"
    print(f"{what}: {slow:.3g} s / {fast:.3g} s = {slow / fast:.0f}× ({verdict} {target}×)")
