import numpy as np

from numerics import Medium, effective_medium
from tests.benchmarks import disc


def test_a_random_disc_scatters_like_the_effective_medium_and_not_like_simpler_mixtures():
    heavy, phi, radius = 10, 0.3, 12
    found = disc.difference(heavy, phi, radius, multipoles=2, samples=25, sweeps=40)
    assert np.all(found.standard_error < 0.01)
    assert np.all(np.abs(found.mean) < [0.015, 0.06])

    medium = effective_medium(disc.material(heavy, phi))
    dipole = (1 + found.mean[1]) * disc.homogeneous(medium, radius)[1]
    mean, harmonic = 1 + phi * (heavy - 1), 1 / (1 + phi * (1 / heavy - 1))
    dilute = 1 + 2 * phi * (heavy - 1) / (heavy + 1)
    for density in (mean, harmonic, dilute):
        same_modulus = Medium(density, medium.speed * np.sqrt(medium.density / density))
        assert abs(dipole / disc.homogeneous(same_modulus, radius)[1] - 1) > 0.16


def test_at_low_contrast_the_effective_medium_is_all_but_exact():
    found = disc.difference(1.5, 0.4, 10, multipoles=2, samples=60, sweeps=40)
    assert np.all(np.abs(found.mean) + 2 * found.standard_error < 0.01)
