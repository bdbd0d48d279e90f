"""Results with `digits` lie inside python-flint's enclosures."""

import numpy as np
import pytest

from numerics import Material, Medium, Species, kernel_coefficient, wavenumber
from numerics import scattering_coefficient as coefficient
from tests.numerics.samples import log_uniform, loss, particle, shape

flint = pytest.importorskip("flint")

from tests.numerics.precise import enclosures  # noqa: E402
from tests.numerics.precise.enclosures import assert_inside, ball  # noqa: E402


@pytest.fixture(autouse=True)
def _bits(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 7000)


@pytest.mark.parametrize("seed", range(60))
def test_scattering_coefficient(seed):
    rng = np.random.default_rng(seed)
    geometry, ka = shape(rng), log_uniform(rng, 1e-8, 300) * loss(rng, 0.3)
    m, ratios = int(rng.uniform(0, 1.3 * abs(ka) + 8)), particle(rng)
    digits = int(rng.integers(1, 80))
    value = coefficient(m, ka, *ratios, shape=geometry, digits=digits)
    assert_inside(value, enclosures.coefficient(geometry, m, ball(ka), *ratios), digits)


@pytest.mark.parametrize("seed", range(20))
def test_kernel(seed):
    rng = np.random.default_rng(seed)
    geometry, x = shape(rng), log_uniform(rng, 1e-8, 300) * loss(rng, 0.3)
    m = int(rng.integers(0, 12))
    value = kernel_coefficient(m, x, shape=geometry, digits=50)
    assert_inside(value, enclosures.kernel(geometry, m, ball(x)), 50)


@pytest.mark.parametrize("geometry", ["cylinder", "sphere"])
@pytest.mark.parametrize("ka", [1e-3, 2.5, 1 + 30j, 1000])
def test_a_thousand_digits(ka, geometry):
    value = coefficient(3, ka, 2.5, 0.75, shape=geometry, digits=1000)
    assert_inside(value, enclosures.coefficient(geometry, 3, ball(ka), 2.5, 0.75), 1000)


@pytest.mark.parametrize(
    ("k", "species", "digits", "multipoles"),
    [
        (1e-8, [(1.26, 1.27, 0.1, 0.11), (0.77, 0.89, 1, 0.11)], 50, 6),
        (2, [(1.26, 1.27 - 0.01j, 0.1, 0.11), (0.77, 0.89, 1, 0.11)], 50, 32),
        (2.0**-40, [(2, 3, 1, 0.1)], 1000, 45),
    ],
)
def test_wavenumber(k, species, digits, multipoles):
    material = Material(Medium(1, 1), [Species(Medium(d, c), *rest) for d, c, *rest in species])
    value = wavenumber(material, k, digits=digits)
    assert_inside(value, enclosures.wavenumber(k, species, multipoles), digits)


def test_a_wrong_last_digit_is_noticed():
    value = coefficient(1, 2, 3, 4, digits=20)
    with pytest.raises(AssertionError, match="is not"):
        assert_inside(value, enclosures.coefficient("cylinder", 1, ball(2), 3, 4), 30)
