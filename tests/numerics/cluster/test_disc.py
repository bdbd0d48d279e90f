import numpy as np

from numerics import Medium, effective_medium
from tests.benchmarks import disc


def test_a_random_disc_scatters_like_the_effective_medium_and_not_like_simpler_mixtures():
    phi, radius = 0.3, 12
    found = disc.simulated(phi, radius, multipoles=2, samples=60, sweeps=40)
    medium = effective_medium(disc.material(phi))

    def difference(density):
        same_modulus = Medium(density, medium.speed * np.sqrt(medium.density / density))
        return np.abs(found.mean / disc.homogeneous(same_modulus, radius) - 1)

    assert np.all(found.standard_error < 0.015 * np.abs(found.mean))
    assert np.all(difference(medium.density) < [0.03, 0.08])
    heavy = disc.HEAVY.density
    mean, harmonic = 1 + phi * (heavy - 1), 1 / (1 + phi * (1 / heavy - 1))
    dilute = 1 + 2 * phi * (heavy - 1) / (heavy + 1)
    assert all(difference(wrong)[1] > 0.16 for wrong in (mean, harmonic, dilute))
