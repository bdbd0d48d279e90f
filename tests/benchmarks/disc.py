"""Compare a simulated disc of random cylinders with the homogeneous disc of the effective medium.

Run as `python -m tests.benchmarks.disc [samples]`. At long waves a disc scatters a monopole, set
by its compressibility, and a dipole, set by its density. For each, the table gives the simulated
mean over that of the effective disc (the real part), less 1, with the standard error.
"""

import sys
from functools import partial

import numpy as np

from numerics import Material, Medium, Species, effective_medium
from numerics.cluster import Cluster, Cylinder, Disc, ensemble_average

HOST = Medium(1, 1)
DISC_SIZE = 0.5  # k times the radius of the disc
DIRECTIONS = np.arange(16) * np.pi / 8
CASES = [  # the cylinders' density, their volume fraction, the disc's radius, multipoles
    (10, 0.1, 20, 6),
    (10, 0.2, 20, 6),
    (10, 0.4, 20, 6),
    (10, 0.4, 10, 6),
    (10, 0.4, 10, 12),
    (1.5, 0.4, 10, 6),
]


def material(density, volume_fraction):
    return Material(HOST, Species(Medium(density, 2), 1, volume_fraction))


def moments(cluster, omega, multipoles=None):
    """The monopole and the dipole of the far field."""
    pattern = cluster.solve(omega, multipoles=multipoles).far_field(DIRECTIONS)
    return np.array([pattern.mean(), 2 * (pattern * np.cos(DIRECTIONS)).mean()])


def homogeneous(medium, radius):
    return moments(Cluster(HOST, Cylinder(medium, radius)), DISC_SIZE / radius)


def _difference(cluster, omega, multipoles, expected, mean_count):
    # The count over its known mean averages to 1, and takes most of the scatter away with it.
    ratio = (moments(cluster, omega, multipoles) / expected).real
    return ratio - len(cluster.cylinders) / mean_count


def difference(density, volume_fraction, radius, multipoles, **sampling):
    """The mean moments of the random disc over those of the effective disc, less 1."""
    mixture = material(density, volume_fraction)
    measure = partial(
        _difference,
        omega=DISC_SIZE / radius,
        multipoles=multipoles,
        expected=homogeneous(effective_medium(mixture), radius),
        mean_count=volume_fraction * radius**2,
    )
    return ensemble_average(mixture, Disc(radius), measure, seed=2018, **sampling)


def main(samples=60):
    print("density  phi  radius  cylinders  multipoles    monopole (%)      dipole (%)")
    for density, fraction, radius, multipoles in CASES:
        found = difference(
            density, fraction, radius, multipoles, samples=samples, progress=sys.stderr.isatty()
        )
        cells = "".join(
            f"{100 * one:+9.2f} ± {100 * error:.2f}"
            for one, error in zip(found.mean, found.standard_error, strict=True)
        )
        print(
            f"{density:7}  {fraction}  {radius:6}  {fraction * radius**2:9.0f}  {multipoles:10}"
            f"{cells}",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
