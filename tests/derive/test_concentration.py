"""The results in concentration, and the kernels, against the unexpanded equations."""

import re
from functools import cache

import mpmath
import pytest
import sympy
from sympy import I, pi, symbols

import derive
from derive.unexpanded import Particle, System
from numerics.errors import InputError, LimitError
from numerics.generated.wavenumber import dispersion_terms
from tests.derive.multipole_sums import ANGLE, sums

SHAPES = ["cylinder", "sphere"]
K = "1.25"  # not 1, so that a wrong power of k shows
CHANNEL = 3  # the dipole of the second species


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(60):
        yield


@cache
def vectors():
    s = sums("cylinder", K)
    terms = dispersion_terms(s.system.pole, s.u, s.total, s.couple)
    return [vector for _, vector in terms]


def sphere_pair_field(s):
    """The sum as the result defines it."""
    system, total = s.system, 0
    for (i, m), left in zip(system.channels, s.weights, strict=True):
        for (j, n), right in zip(system.channels, s.weights, strict=True):
            x = system.k * (system.exclusion[i] + system.exclusion[j])
            for q in range(abs(m - n), m + n + 1, 2):
                (f, df), (h, dh) = system.radial("J", q, x), system.radial("H", q, x)
                kernel = x * df * (x * dh + h) + (x**2 - q * (q + 1)) * f * h
                total += 0.5j * system._legendre(m, n, q) * x * kernel * left * right
    return total


@cache
def argument(shape, name):
    """The value of a multipole sum, from the definition that its name stands for."""
    s = sums(shape, K)
    if name in ("k", "angle"):
        return {"k": K, "angle": ANGLE}[name]
    if name.startswith("S_"):
        vector = s.u
        for p in name[2:]:
            vector = s.couple(int(p), vector)
        return s.total(vector)
    if name.startswith("v_"):
        return vectors()[int(name[2:])][CHANNEL]
    if shape == "sphere":
        return {"far_field": -s.total(s.u), "pair_field": sphere_pair_field(s)}[name]
    stem, reflected, j = re.fullmatch(r"(.+?)(_reflected)?(?:_d(\d))?", name).groups()
    n = {"far_field": 1, "pair_field": 2}.get(stem) or int(stem[-1])
    direction = s.mp.pi - 2 * s.mp.mpf(ANGLE) if reflected else 0
    return -s.pattern(vectors()[n - 1], int(j or 0), direction)


def measured_order(result, shape, exact):
    names = [q.name for q in result.arguments if q.name != "number_density"]
    values, function = {name: argument(shape, name) for name in names}, result.function("mpmath")
    return sums(shape, K).order_of(lambda t: exact(t) - function(number_density=t, **values))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("order", range(9))
def test_wavenumber_residual(shape, order):
    result, s = derive.wavenumber(order, shape), sums(shape, K)
    measured = measured_order(result, shape, lambda t: s.solve(t).wavenumber ** 2)
    assert measured == pytest.approx(order + 1, abs=0.02)
    assert result.remainder.expr == symbols("number_density") ** (order + 1)


@pytest.mark.parametrize("order", [0, 1, 2, 3, 4, 8])
@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("transmission_angle", lambda wave: wave.angle),
        ("amplitude", lambda wave: wave.amplitudes[CHANNEL]),
        ("reflection", lambda wave: wave.reflection),
    ],
)
def test_half_space_residual(name, part, order):
    result, s = getattr(derive, name)(order), sums("cylinder", K)
    measured = measured_order(result, "cylinder", lambda t: part(s.half_space(ANGLE, t)))
    assert measured == pytest.approx(order + 1, abs=0.02)


def test_the_pair_field_of_cylinders_is_the_sum_that_the_result_states():
    s, d = sums("cylinder", K), derive.pair_kernel().function("mpmath")
    rows, total = list(zip(s.system.channels, s.weights, strict=True)), 0
    for (i, m), left in rows:
        for (j, n), right in rows:
            a = s.system.exclusion[i] + s.system.exclusion[j]
            total -= s.mp.pi * a**2 * d(m=abs(m - n), x=s.system.k * a) * left * right
    assert abs(total / argument("cylinder", "pair_field") - 1) < 1e-40


def test_low_orders_are_those_of_the_paper():
    k, n, f, ff, alpha, angle = symbols("k number_density far_field pair_field alpha angle")
    spheres = k**2 - 4 * pi * I * n * f / k + (4 * pi * n) ** 2 * ff / k**4
    assert derive.wavenumber(2).expr == k**2 - 4 * I * n * f - 4 * I * n**2 * ff
    assert derive.wavenumber(2, "sphere").expr == spheres
    r, dr, rr = symbols("far_field_reflected far_field_reflected_d1 pair_field_reflected")
    second = 2 * f / alpha**2 * (alpha * k * sympy.sin(angle) / k**2 * dr - r) + I * rr
    paper = n / alpha**2 * (I * r + n * second)
    ours = derive.reflection(2)
    assert sympy.simplify(ours.expr - paper.subs(alpha, k * sympy.cos(angle))) == 0
    assert sympy.count_ops(ours.formula) <= sympy.count_ops(paper) + 5


@pytest.mark.parametrize("name", ["transmission_angle", "amplitude", "reflection"])
def test_finite_at_normal_incidence_and_where_the_far_field_vanishes(name):
    result = getattr(derive, name)(4)
    values = {q.name: 0.3 + 0.1j for q in result.arguments} | {"far_field": 0, "k": 1}
    function = result.function()
    assert function(**values | {"angle": 0}) == pytest.approx(
        function(**values | {"angle": 1e-9}), abs=1e-8
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("order", [0, 1, 2, 5, 8])
def test_kernel_residual(shape, order):
    system, function = (
        System([], 0, shape, digits=70),
        derive.kernel(order, shape).function("mpmath"),
    )
    mp = system.mp
    x = mp.mpc("1.3", "1.5")

    def residual(eps):
        return system.kernel(3, x, x * mp.sqrt(1 + eps)) - function(m=3, x=x, epsilon=eps)

    assert sums(shape, K).order_of(residual) == pytest.approx(order + 1, abs=0.02)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    "build", [lambda *shape, **small: derive.kernel(3, *shape, **small), derive.pair_kernel]
)
def test_small_argument_limits_leave_their_stated_remainder(shape, build):
    limit = build(shape, small_argument=True)
    exact, small = build(shape).function("mpmath"), limit.function("mpmath")
    for m in (0, 1, 4, -3 if shape == "cylinder" else 3):
        for x in ("1e-5", "1e-10"):
            values = {"m": m, "x": x, "epsilon": "1e-10"}
            size = abs(limit.remainder.expr.subs(values))
            assert abs(exact(**values) - small(**values)) < 3 * size


def test_the_sphere_kernel_has_the_mended_last_term():
    value = derive.pair_kernel("sphere").function()(m=1, x=1.3)
    assert value == pytest.approx(0.0995190167 + 0.2499876104j, abs=1e-10)


def test_the_kernel_keeps_its_small_real_part_in_doubles():
    doubles, precise = (derive.pair_kernel().function(name) for name in ("numpy", "mpmath"))
    assert doubles(m=1, x=1e-2).real == pytest.approx(float(precise(m=1, x=1e-2).real), rel=1e-9)


def test_the_unexpanded_system_meets_the_values_for_the_emulsion():
    def species(radius, density, speed):
        fraction = mpmath.mpf("0.11") / (mpmath.pi * mpmath.mpf(radius) ** 2)
        return Particle(radius, mpmath.mpf(density) / 998, mpmath.mpf(speed) / 1496, fraction)

    particles = [species("25e-6", 1260, 1904), species("250e-6", 773, 1338)]
    system = System(particles, 4, k=mpmath.mpf(3e6) / 1496, digits=25)
    reflection = complex(system.half_space("0.5").reflection)
    assert reflection == pytest.approx(-0.00286542021875983 - 0.00209784782408542j, rel=1e-6)


@pytest.mark.parametrize(
    "name", ["kernel", "wavenumber", "transmission_angle", "amplitude", "reflection"]
)
def test_bad_orders_are_refused(name):
    for order in (-1, 1.5, "2", True, None, [2]):
        with pytest.raises(InputError, match="order = "):
            getattr(derive, name)(order)
    with pytest.raises(LimitError, match="at most 8"):
        getattr(derive, name)(10**6)


def test_bad_shapes_and_flags_are_refused():
    with pytest.raises(InputError, match="Did you mean 'sphere'"):
        derive.wavenumber(2, "spheres")
    with pytest.raises(InputError, match="small_argument = 'no'"):
        derive.kernel(small_argument="no")
