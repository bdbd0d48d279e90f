"""Time derivations from a cold start: `python tests/benchmarks/derivations.py`.

Each runs in a fresh process, and the time includes starting Python and importing SymPy. That
alone is timed in the same run, so the ratio to it can be compared between machines.
"""

import subprocess
import sys
import time

BASELINE = "import sympy"
CASES = [  # what is run, its target in seconds, and how often
    ("import derive", None, 3),
    ("import derive; str(derive.scattering_coefficient(1, 12))", 2, 3),
    ("import derive; str(derive.wavenumber(6))", 10, 3),
    ("import derive; str(derive.wavenumber(8, 'sphere'))", None, 3),
    ("import derive; str(derive.reflection(8))", None, 3),
    ("import derive; assert derive.ledger().ok", 45, 1),
]


def seconds(script, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", script], check=True)
        times.append(time.perf_counter() - start)
    return min(times)


def main():
    baseline, missed = seconds(BASELINE, 3), False
    print(f"{BASELINE:<48} {baseline:6.2f} s")
    for script, target, repeats in CASES:
        taken = seconds(script, repeats)
        late = target is not None and taken > target
        verdict = f"  target {target} s: {'missed' if late else 'met'}" if target else ""
        name = script.removeprefix("import derive; ")
        print(f"{name:<48} {taken:6.2f} s {taken / baseline:6.1f} x{verdict}", flush=True)
        missed |= late
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
