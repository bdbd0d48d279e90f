"""Time derivations from a cold start: `python -m tests.benchmarks.derivations`.

Each runs in a fresh process, and the time includes starting Python, importing SymPy and printing
the result. The import alone is timed too, so the ratio to it can be compared between machines.
Targets are for the wall clock; where that is far above the CPU time, the machine was busy.
"""

import os
import subprocess
import sys
import time

BASELINE = "import sympy"
CASES = [  # what is run after `import derive`, its target in seconds, and how often
    ("print(derive.scattering_coefficient(1, 12))", 2, 3),
    ("print(derive.wavenumber(6))", 10, 3),
    ("print(derive.reflection(8))", None, 1),
    ("assert derive.ledger().ok", 45, 1),
]


def clocks():
    times = os.times()
    return time.perf_counter(), times.children_user + times.children_system


def seconds(script, repeats):
    """The least wall-clock time and the least CPU time of the runs."""
    runs = []
    for _ in range(repeats):
        start = clocks()
        subprocess.run([sys.executable, "-c", script], check=True, stdout=subprocess.DEVNULL)
        runs.append([after - before for before, after in zip(start, clocks(), strict=True)])
    return map(min, zip(*runs, strict=True))


def main():
    baseline, cpu = seconds(BASELINE, 3)
    print(f"{'':<44} {'wall':>8} {'CPU':>8} {'/ import':>8}")
    print(f"{BASELINE:<44} {baseline:6.2f} s {cpu:6.2f} s")
    missed = False
    for script, target, repeats in CASES:
        wall, cpu = seconds(f"import derive; {script}", repeats)
        late = target is not None and wall > target
        verdict = f"  target {target} s: {'missed' if late else 'met'}" if target else ""
        print(
            f"{script:<44} {wall:6.2f} s {cpu:6.2f} s {wall / baseline:8.1f}{verdict}", flush=True
        )
        missed |= late
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
