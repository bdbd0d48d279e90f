"""Z^m for small ka, and bubbles, against the unexpanded coefficient."""

import pytest
import sympy as sp
from mpmath import mp

import derive
from numerics.errors import InputError, LimitError
from tests.derive.residuals import SHAPES, assert_falls_as, unexpanded_z

PARTICLES = ["fluid", "rigid", "soft"]
LOSSY = {"density_ratio": "2.5+0.25j", "speed_ratio": "0.75-0.125j"}
AIR = {"density_ratio": "0.0012", "speed_ratio": "0.23"}


def assert_remainder(result, m, shape, particle="fluid", /, size=None, **given):
    function = result.function("mpmath")
    size = result.remainder.expr if size is None else size
    assert_falls_as(
        lambda x: function(ka=x, **LOSSY, **given) - unexpanded_z(m, x, shape, particle, **LOSSY),
        size,
        digits=40 * sp.degree(size.subs(sp.log(sp.Symbol("ka")), 1) * sp.Symbol("ka")) + 50,
        decades=20,
    )


@pytest.mark.parametrize("particle", PARTICLES)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("m", range(4))
def test_residual_of_order_12_is_the_remainder(m, shape, particle):
    assert_remainder(derive.scattering_coefficient(m, 12, shape, particle), m, shape, particle)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("m", "order"), [(0, 0), (0, 3), (1, 2), (1, 5), (2, 4), (3, 2), (7, 17)])
def test_remainder_is_the_first_term_that_does_not_vanish(m, order, shape):
    assert_remainder(derive.scattering_coefficient(m, order, shape), m, shape)


def test_soft_cylinder_goes_as_the_inverse_logarithm():
    result = derive.scattering_coefficient(0, 0, particle="soft")
    assert result.formula == -sp.I * sp.pi / (2 * sp.Symbol("ell"))
    assert_remainder(result, 0, "cylinder", "soft")


def test_a_wrong_logarithm_in_a_remainder_is_noticed():
    with pytest.raises(AssertionError):
        assert_remainder(
            derive.scattering_coefficient(1, 2), 1, "cylinder", size=sp.Symbol("ka") ** 4
        )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_particle_of_the_host_does_not_scatter(shape):
    for m in range(3):
        expr = derive.scattering_coefficient(m, 10, shape).expr
        assert expr.subs({"density_ratio": 1, "speed_ratio": 1}) == 0


def test_doubles_keep_the_small_real_part():
    z = derive.scattering_coefficient(1, 6).function()(ka=1e-8, density_ratio=3, speed_ratio=0.7)
    assert z.real == pytest.approx(abs(z) ** 2, rel=1e-13, abs=0)


def test_negative_orders_belong_to_cylinders():
    assert derive.scattering_coefficient(-2, 6).expr == derive.scattering_coefficient(2, 6).expr
    with pytest.raises(InputError, match="m = -2"):
        derive.scattering_coefficient(-2, 6, "sphere")


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((1, -1), InputError, "order = -1"),
        ((1, 2.5), InputError, "order = 2.5"),
        ((1, True), InputError, "order = True"),
        ((1.5, 2), InputError, "m = 1.5"),
        ((sp.Symbol("m"), 2), InputError, "leading_scattering"),
        ((1, 27), LimitError, "at most 26"),
        ((101, 2), LimitError, "at most 100"),
        ((1, 2, "spheres"), InputError, "Did you mean 'sphere'"),
        ((1, 2, "sphere", "hard"), InputError, "particle = 'hard'"),
    ],
)
def test_bad_requests_are_refused(arguments, error, words):
    with pytest.raises(error, match=words):
        derive.scattering_coefficient(*arguments)


@pytest.mark.parametrize("particle", PARTICLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_boundary_conditions_give_the_printed_coefficient(shape, particle):
    for m in (0, 2):
        with mp.workdps(30):
            z = derive.exact_scattering(m, shape, particle).function("mpmath")(ka="1.3", **LOSSY)
            assert abs(z - unexpanded_z(m, "1.3", shape, particle, **LOSSY)) < 1e-27


@pytest.mark.parametrize("particle", PARTICLES)
@pytest.mark.parametrize("shape", SHAPES)
def test_leading_term_for_any_m(shape, particle):
    result = derive.leading_scattering(shape, particle)
    assert_remainder(result, 1, shape, particle, result.remainder.expr.subs("m", 1), m=1)
    for m in (2, 9):
        first = derive.scattering_coefficient(m, 2 * m + 1, shape, particle).expr
        assert sp.simplify(result.expr.subs("m", m) - first) == 0


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("m", "order"), [(0, 0), (0, 2), (0, 5), (1, 2), (2, 4)])
def test_resonant_form_has_its_remainder(m, order, shape):
    assert_remainder(derive.resonant_scattering(m, order, shape), m, shape)


@pytest.mark.parametrize("shape", SHAPES)
def test_resonant_form_holds_where_the_series_fails(shape):
    peak = derive.resonance(3, shape).function("mpmath")(**AIR)
    resonant = {n: derive.resonant_scattering(0, n, shape).function("mpmath") for n in (4, 8)}
    plain = derive.scattering_coefficient(0, 12, shape).function("mpmath")
    with mp.workdps(30):
        for ka in (peak / 2, peak, 2 * peak):
            exact = unexpanded_z(0, ka, shape, **AIR)
            for order, function in resonant.items():
                # B is left with (k_j a)^order, and at the peak that is measured against A ~ ka.
                z, inside = function(ka=ka, **AIR), ka / mp.mpf(AIR["speed_ratio"])
                assert abs(z / exact - 1) < abs(inside**order / ka) / 100
                assert abs(z.real - abs(z) ** 2) < 1e-25
        assert abs(plain(ka=ka, **AIR) / exact - 1) > 1


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("order", [1, 3, 5])
def test_resonance_is_where_z_reaches_one(order, shape):
    result = derive.resonance(order, shape)
    function, leading = result.function("mpmath"), derive.resonance(1, shape).function("mpmath")
    size = sp.lambdify(sp.Symbol("x0"), result.remainder.expr, "mpmath")

    def multiple(decades):
        ratios = {"density_ratio": mp.mpf(10) ** -decades, "speed_ratio": "1.25"}
        guess = mp.re(function(**ratios))
        # B/A is straight near its root, so one secant step measures the distance to it.
        here, near = (
            mp.im(1 / unexpanded_z(0, guess * step, shape, **ratios))
            for step in (1, 1 + mp.mpf(10) ** -decades)
        )
        return here / (near - here) * guess / 10**decades / size(leading(**ratios))

    with mp.workdps(450):
        assert 0.75 < abs(multiple(40) / multiple(80)) < 1.33


def test_exact_coefficient_keeps_its_digits_when_the_densities_match():
    given = {"density_ratio": 1, "speed_ratio": 2}
    for shape in SHAPES:
        with mp.workdps(50):
            exact = complex(unexpanded_z(2, 1e-7, shape, **given))
        z = derive.exact_scattering(2, shape).function()(ka=1e-7, **given)
        assert (z.real, z.imag) == pytest.approx((exact.real, exact.imag), rel=1e-12, abs=0)


def test_exact_coefficient_far_above_the_real_axis_needs_mpmath():
    result = derive.exact_scattering(1, particle="soft")
    z = complex(result.function("mpmath")(ka=1 + 30j))
    assert z == pytest.approx(-5.06207343134586e25 + 2.32180181627943e25j, rel=1e-14)
    with pytest.raises(InputError, match="use mpmath"):
        result.function()(ka=1 + 30j)


def test_resonance_of_a_sphere_is_minnaerts():
    gas, pressure, water, speed, radius = 1.2, 101325.0, 998.0, 1482.0, 1e-3
    ratios = {"density_ratio": gas / water, "speed_ratio": (1.4 * pressure / gas) ** 0.5 / speed}
    omega = derive.resonance(1, "sphere").function()(**ratios) * speed / radius
    assert omega == pytest.approx((3 * 1.4 * pressure / water) ** 0.5 / radius, rel=1e-14)
