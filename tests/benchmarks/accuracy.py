"""The worst float64 error of each function over random problems, in units of its condition number.

python -m tests.benchmarks.accuracy [SAMPLES [NAME ...]]
"""

import sys
import warnings

import numpy as np

from numerics.errors import KeffError, PhysicsWarning
from tests.numerics.conditioning import scaled_error
from tests.numerics.samples import PROBLEMS

SAMPLES = {"Z": 3000, "short-waves": 100}


def survey(name, samples):
    errors, refused = {}, {}
    for seed in range(samples):
        function, inputs = PROBLEMS[name](np.random.default_rng(seed))
        try:
            errors[seed] = scaled_error(function, inputs)
        except KeffError as error:
            refused[seed] = error
    worst = max(errors, key=errors.get)
    missed = {seed: error for seed, error in errors.items() if error > 1e-12}
    print(
        f"{name:18} worst {errors[worst]:.1e} (seed {worst}), median "
        f"{np.median(list(errors.values())):.0e}; of {samples}, {len(missed)} above 1e-12 and "
        f"{len(refused)} refused",
        flush=True,
    )
    for seed, what in {**missed, **refused}.items():
        print(f"    seed {seed}: {what}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", PhysicsWarning)
    for chosen in sys.argv[2:] or PROBLEMS:
        survey(chosen, int(sys.argv[1]) if sys.argv[1:] else SAMPLES.get(chosen, 500))
