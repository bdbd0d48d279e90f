"""The generated modules for the expansions in concentration, against the unexpanded equations."""

from functools import cache
from itertools import islice

import numpy as np
import pytest
from mpmath import MPContext

from derive.unexpanded import System
from numerics.generated.kernel import kernel_limit, kernel_term, radial_term
from numerics.generated.reflection import reflection_terms
from numerics.generated.transmission_angle import angle_terms
from numerics.generated.wavenumber import dispersion_terms
from tests.derive.multipole_sums import ANGLE, sums

SHAPES = ["cylinder", "sphere"]


def products(system, m, x):
    regular = [system.radial("J", m + j, x)[0] for j in range(10)]
    return [[system.radial("H", m + i, x)[0] * value for value in regular] for i in (0, 1)]


def cauchy(mp, function, count):
    points = [root / 10**4 for root in mp.unitroots(12)]
    values = [(point, function(point)) for point in points]
    return [mp.fsum(value / point**n for point, value in values) / 12 for n in range(count)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("m", "x"), [(0, "1.3"), (3, "0.7+0.2j"), (4, "6")])
def test_kernel_and_radial_terms_are_taylor_coefficients(shape, m, x):
    system = System([], 0, shape, digits=80)
    mp = system.mp
    x = mp.convert(x)
    lower, upper = products(system, m, x)
    kernel = cauchy(mp, lambda eps: system.kernel(m, x, x * mp.sqrt(1 + eps)), 9)
    radial = cauchy(mp, lambda eps: system.radial("J", m, x * mp.sqrt(1 + eps))[0], 8)
    for p in range(8):
        # Entries that must not be read are left out.
        read = [dict(islice(enumerate(row), 1, p + 3)) for row in (lower, upper)]
        assert abs(kernel_term(p, m, x, kernel[0], *read) / kernel[p + 1] - 1) < 1e-30
        expected = system.radial("H", m, x)[0] * radial[p]
        assert abs(radial_term(p, m, x, lower[: p + 1]) / expected - 1) < 1e-30


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("m", [0, 1, 2, 5])
def test_kernel_terms_keep_their_digits_in_doubles_at_small_argument(shape, m):
    system = System([], 0, shape, digits=40)
    x = system.mp.mpf(1e-8)
    wronskian, rows = system.kernel(m, x, x), products(system, m, x)
    doubles = np.array(rows, dtype=complex)
    for p in range(8):
        precise = kernel_term(p, m, x, wronskian, *rows)
        assert abs(kernel_term(p, m, 1e-8, complex(wronskian), *doubles) / precise - 1) < 1e-14
        assert abs(precise - kernel_limit(p, m, wronskian)) < 1e-13 * abs(wronskian)


def test_kernel_term_compiles_and_no_integer_overflows():
    from numba import njit

    row = np.linspace(1, 2, 10) + 0.5j
    compiled = njit(kernel_term)
    for p in (0, 7):
        expected = kernel_term(p, 9999, 2.0, 1j, row, 2 * row)
        assert compiled(p, 9999, 2.0, 1j, row, 2 * row) == pytest.approx(expected, rel=1e-14)
    with pytest.raises(ValueError, match="from 0 to 7"):
        compiled(8, 1, 2.0, 1j, row, row)


@cache
def dispersion(shape):
    s = sums(shape)
    return list(zip(*dispersion_terms(s.system.pole, s.u, s.total, s.couple), strict=True))


def partial_sum(terms, order, scale):
    return sum(term * scale**n for n, term in enumerate(terms[:order], start=1))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("order", range(1, 10))
def test_wavenumber_residual(shape, order):
    s, terms = sums(shape), dispersion(shape)[0]
    measured = s.order_of(lambda t: s.solve(t).wavenumber ** 2 - 1 - partial_sum(terms, order, t))
    assert measured == pytest.approx(order + 1, abs=0.02)


@pytest.mark.parametrize("order", range(1, 10))
def test_angle_and_reflection_residuals(order):
    s, (K, A) = sums(), dispersion("cylinder")
    mp = s.mp
    angle = mp.mpf(ANGLE)
    direction = mp.sin(angle), mp.cos(angle)
    turns = list(islice(angle_terms(K[:order], *direction), order))
    terms = reflection_terms(
        K[: order - 1],
        4j,
        *direction,
        lambda n, j: s.pattern(A[:order][n], j, 0) if j % 2 == 0 else None,
        lambda n, j: s.pattern(A[:order][n], j, mp.pi - 2 * angle),
    )
    terms = list(islice(terms, order))
    for residual in (
        lambda t: s.half_space(ANGLE, t).angle - angle - partial_sum(turns, order, t),
        lambda t: s.half_space(ANGLE, t).reflection - partial_sum(terms, order, t),
    ):
        assert s.order_of(residual) == pytest.approx(order + 1, abs=0.02)


def test_each_order_couples_once_for_each_power_and_only_when_asked():
    calls = []
    terms = dispersion_terms(1, 1, lambda v: v, lambda p, v: calls.append(p) or v)
    for n in range(9):
        calls.clear()
        next(terms)
        assert sorted(calls) == list(range(n))


def test_normal_incidence_and_a_vanishing_forward_sum_are_finite():
    mp = MPContext()
    assert list(angle_terms([0.1j] * 9, 0.0, 1.0)) == [0] * 9
    terms = reflection_terms([mp.zero] * 9, 4j, mp.zero, mp.one, lambda n, j: 0, lambda n, j: n + 1)
    assert list(terms) == [-1j * n for n in range(1, 10)]
