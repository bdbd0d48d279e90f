"""The judges, and the truths that they are given."""

import mpmath
import pytest
import sympy

from derive.claims import mixture, patterns
from derive.claims.judges import (
    Approximation,
    by_bound,
    by_digits,
    by_figure,
    by_identity,
    by_order,
)
from derive.claims.precise import bessel, mp
from derive.claims.result import by_remainder
from derive.expansion import Expansion, Output, big_o
from derive.unexpanded import System

x = sympy.Symbol("x")


def _truth(size):
    return 1 + size + 3 * size**2 * mp.log(size)


@pytest.mark.parametrize(
    ("power", "logs", "bound", "sharp"),
    [
        (2, 1, True, True),
        (2, 2, True, False),
        (1, 0, True, False),
        (2, 0, False, False),
        (3, 1, False, False),
    ],
)
def test_an_order_is_measured_with_its_logarithm(power, logs, bound, sharp):
    form = Approximation(lambda size: 1 + size, power, logs)
    found = by_order(_truth, "x", "it")(form)
    assert "order 2.00 with log " in found.summary
    assert (found.holds, by_order(_truth, "x", "it", sharp=True)(form).holds) == (bound, sharp)


def test_a_result_cannot_pass_by_promising_less():
    def result(*terms, remainder):
        return Expansion("exp", "", [Output("y", "y", terms, big_o(remainder, x))])

    judge = by_remainder(mp.exp, lambda e, size: sympy.lambdify(x, e)(size), "x", "exp", order=2)
    assert judge(result(1, x, x**2 / 2, remainder=x**3)).holds
    assert not judge(result(1, x, remainder=x**2)).holds


def test_digits_are_counted_at_the_worst_sample():
    judge = by_digits(mp.sqrt, [(2,), (3,)], "the root", digits=20)
    assert judge(lambda n: mp.sqrt(n) + mp.mpf("1e-25")).summary.endswith("to 25 digits")
    assert not judge(lambda n: mp.sqrt(n) + (n == 3) * mp.mpf("1e-19")).holds
    assert not judge(lambda n: mp.nan).holds
    assert judge([mp.exp, mp.sqrt]).holds


def test_a_truth_that_is_not_finite_is_an_error():
    with pytest.raises(ArithmeticError):
        by_digits(lambda: mp.nan, [()], "it")(lambda: 1)
    with pytest.raises(ArithmeticError):
        by_order(lambda _: mp.nan, "x", "it")(Approximation(_truth, 1))


def test_identities_figures_and_bounds():
    square = by_identity(lambda form: [form - (x + 1) ** 2], "it")
    assert [square(x**2 + sign * 2 * x + 1).holds for sign in (1, -1)] == [True, False]
    figure = by_figure(0.0503, "it")
    assert [figure(text).holds for text in ("0.05", "0.0500", "0.5")] == [True, False, False]
    assert [by_bound(27.6, "it")(bound).holds for bound in (28, 27)] == [True, False]


@pytest.mark.parametrize("argument", ["1e-20", "1.3", "3.9", "7", "0.8+0.3j"])
@pytest.mark.parametrize("m", [0, 3, -1])
def test_bessel_functions_agree_with_mpmath(m, argument):
    at = mp.convert(argument)
    with mpmath.workdps(70):
        wanted = mp.convert(mpmath.hankel1(m, mpmath.mpmathify(argument)))
    assert abs(bessel("H", m, at) / wanted - 1) < 1e-65


def test_the_pair_kernel_of_spheres():
    value = complex(patterns.sphere_kernel(1, mp.mpf("1.3")))
    assert value == pytest.approx(0.09951901675444 + 0.24998761036170j, rel=1e-13)


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_the_quick_root_is_that_of_the_literal_system(shape):
    quick = mixture.system(shape).solve(mp.mpf("0.03"))
    literal = System(mixture.PARTICLES, 2, shape, mixture.K, digits=30).solve(mp.mpf("0.03"))
    assert abs(quick.wavenumber - literal.wavenumber) < 1e-27
    for ours, wanted in zip(quick.vector, literal.vector, strict=True):
        assert abs(ours / quick.vector[-1] - wanted) < 1e-25
