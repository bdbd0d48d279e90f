"""Compare a simulated disc of random cylinders with the homogeneous disc of the effective medium.

Run as `python tests/benchmarks/disc.py [samples]`. At long waves a disc scatters a monopole, set
by its compressibility, and a dipole, set by its density. For each, the table gives the simulated
mean over that of the effective disc, less 1, with the standard error.
"""

import sys
from functools import partial

import numpy as np

from numerics import Material, Medium, Species, effective_medium
from numerics.cluster import Cluster, Cylinder, Disc, ensemble_average

HOST = Medium(1, 1)
HEAVY = Medium(10, 2)
DISC_SIZE = 0.5  # k times the radius of the disc
DIRECTIONS = np.arange(16) * np.pi / 8


def moments(cluster, omega, multipoles=None):
    """The monopole and the dipole of the far field."""
    pattern = cluster.solve(omega, multipoles=multipoles).far_field(DIRECTIONS)
    return np.array([pattern.mean(), 2 * (pattern * np.cos(DIRECTIONS)).mean()])


def material(volume_fraction):
    return Material(HOST, Species(HEAVY, 1, volume_fraction))


def homogeneous(medium, radius):
    return moments(Cluster(HOST, Cylinder(medium, radius)), DISC_SIZE / radius)


def simulated(volume_fraction, radius, multipoles, **sampling):
    measure = partial(moments, omega=DISC_SIZE / radius, multipoles=multipoles)
    return ensemble_average(material(volume_fraction), Disc(radius), measure, seed=2018, **sampling)


def main(samples=400):
    print("phi  radius  cylinders  multipoles  monopole (%)    dipole (%)")
    for fraction, radius, multipoles in [
        (0.1, 20, 3), (0.2, 10, 3), (0.2, 20, 3), (0.4, 10, 3), (0.4, 10, 8), (0.4, 20, 3),
    ]:  # fmt: skip
        found = simulated(
            fraction, radius, multipoles, samples=samples, progress=sys.stderr.isatty()
        )
        expected = homogeneous(effective_medium(material(fraction)), radius)
        # The ratio is real but for a part far below the standard error.
        differences = 100 * (found.mean / expected - 1).real
        errors = 100 * found.standard_error / np.abs(expected)
        cells = [
            f"{one:+6.2f} ± {error:.2f}" for one, error in zip(differences, errors, strict=True)
        ]
        print(
            f"{fraction}  {radius:6}  {fraction * radius**2:9.0f}  {multipoles:10}  ",
            "   ".join(cells),
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
