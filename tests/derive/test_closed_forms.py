"""The generated small-ka and long-wave modules, against the expansions that they come from."""

import numpy as np
import pytest
from mpmath import MPContext, mp

import derive
from numerics.errors import InputError, LimitError, PrecisionError
from numerics.generated import long_wave, quasistatic, small_ka
from tests.derive.residuals import SHAPES, assert_falls_as, unexpanded_z

RATIOS = {"density_ratio": 2.5, "speed_ratio": 0.75}


def assert_same(generated, result, **given):
    """In a private mpmath context at 40 digits, and for an array of doubles."""
    context = MPContext()
    context.dps = 40
    size = "ka_L" if "ka_L" in given else "ka"
    precise = generated(**given | {size: context.mpf(given[size])})
    doubles = generated(**given | {size: np.full((2, 1), given[size])})
    with mp.workdps(50):
        expected = result.function("mpmath")(**given)
        assert abs(mp.convert(precise) - expected) <= 1e-37 * abs(expected)
    assert doubles.shape == (2, 1)
    assert doubles == pytest.approx(complex(expected), rel=1e-13, abs=0)


@pytest.mark.parametrize("particle", ["fluid", "rigid", "soft"])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("m", range(4))
def test_order_12_falls_at_the_derived_order(m, shape, particle):
    ratios = RATIOS if particle == "fluid" else {}
    kind = {"shape": shape, "particle": particle}
    assert_falls_as(
        lambda x: (
            small_ka.scattering_coefficient(m, x, **ratios, **kind)
            - unexpanded_z(m, x, **kind, **ratios)
        ),
        derive.scattering_coefficient(m, 12, **kind).remainder.expr,
        digits=650,
        decades=20,
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("m", "order"), [(0, 3), (1, 5), (2, 2), (3, 6)])
def test_order_cuts_the_series(m, order, shape):
    for generated, derived in (
        (small_ka.scattering_coefficient, derive.scattering_coefficient),
        (small_ka.resonant_scattering, derive.resonant_scattering),
    ):

        def cut(generated=generated, **given):
            return generated(m, **given, order=order, shape=shape)

        assert_same(cut, derived(m, order, shape), ka=0.25, **RATIOS)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("order", "ka_order"), [(2, 0), (1, 3), (4, 4)])
def test_long_waves(order, ka_order, shape):
    wavenumber, attenuation = (
        getattr(long_wave, f"{f}_{shape}") for f in ("wavenumber", "attenuation")
    )
    given = {"volume_fraction": 0.125, "ka": 0.25, "separation": 1.25, **RATIOS}
    result = derive.long_wave(order, ka_order, shape=shape)
    assert_same(lambda **g: wavenumber(**g, order=order, ka_order=ka_order), result, **given)
    result = derive.long_wave_attenuation(order, shape=shape)
    assert_same(lambda **g: attenuation(**g, order=order), result, **given)


def test_discrepancy():
    given = {"k": 3, "ka_L": 0.25, "density_ratio_L": 0.5, "speed_ratio_L": 1.5, **RATIOS}
    result = derive.long_wave_discrepancy(2)
    assert_same(lambda **g: long_wave.discrepancy(**g, ka_order=2), result, **given)


@pytest.mark.parametrize(("shape", "rigid"), [("cylinder", 1.2 / 0.8), ("sphere", 1.1 / 0.8)])
def test_quasistatic(shape, rigid):
    contrasts, medium = (getattr(quasistatic, f"{f}_{shape}") for f in ("contrasts", "medium"))
    assert medium(*(0.2 * c for c in contrasts(0, 0))) == pytest.approx((rigid, 0.8))
    expected = derive.quasistatic(1, shape).function()(volume_fraction=0.2, **RATIOS)
    density, compressibility = medium(*(0.2 * c for c in contrasts(0.4, 0.4 / 0.75**2)))
    assert (density, 1 / compressibility) == pytest.approx(expected)


def test_bad_input_is_refused():
    with pytest.raises(LimitError, match="order = 13"):
        small_ka.scattering_coefficient(1, 0.1, 2, 1, order=13)
    with pytest.raises(LimitError, match="m = 4"):
        small_ka.scattering_coefficient(4, 0.1, 2, 1)
    with pytest.raises(InputError, match="give density_ratio and speed_ratio"):
        small_ka.scattering_coefficient(1, 0.1, 2, 1, particle="rigid")
    for ka in (np.array([0, 0.1]), -0.1, np.nan, mp.zero):
        with pytest.raises(PrecisionError, match="ka > 0"), np.errstate(all="ignore"):
            small_ka.scattering_coefficient(1, ka, 2, 1)
