"""`derive.expand`, against the functions themselves in mpmath."""

from functools import partial

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp
from sympy import (
    I,
    Rational,
    besseli,
    besselj,
    besselk,
    bessely,
    hankel1,
    hankel2,
    hn1,
    hn2,
    jn,
    yn,
)

import derive
from derive.series import expand as module
from numerics.errors import InputError, LimitError
from tests.derive.residuals import assert_falls_as, bessel, hankel

x, a, nu = sp.symbols("x a nu")
THIRD = Rational(1, 3)
WRONSKIAN = besselj(1, x) * bessely(0, x) - besselj(0, x) * bessely(1, x) - 2 / (sp.pi * x)


def spherical(function):
    return lambda n, z: mp.sqrt(mp.pi / 2) / mp.sqrt(z) * function(n + mp.mpf(1) / 2, z)


CYLINDRICAL = {f"bessel{kind}": partial(bessel, kind) for kind in "jyik"}
CYLINDRICAL |= {"hankel1": hankel, "hankel2": partial(hankel, sign=-1)}
SPHERICAL = {"jn": "besselj", "yn": "bessely", "hn1": "hankel1", "hn2": "hankel2"}


def assert_series(expr, order, decades=12):
    result = derive.expand(expr, x, order)
    plain = (expr.doit() - result.expr).subs({a: Rational(3, 4) - I / 2, nu: Rational(2, 7)})
    for name in SPHERICAL:
        plain = plain.replace(getattr(sp, name), sp.Function(f"spherical_{name}"))
    names = {f"spherical_{name}": spherical(CYLINDRICAL[of]) for name, of in SPHERICAL.items()}
    residual = sp.lambdify(x, plain, [names, CYLINDRICAL, "mpmath"])
    assert_falls_as(residual, result.remainder.expr, 2 * decades * (order + 16), decades)


@pytest.mark.parametrize("function", [besselj, bessely, besseli, besselk, hankel1, hankel2])
@pytest.mark.parametrize("order", [0, 3, -1, -2, THIRD, Rational(-3, 2)])
def test_cylindrical_functions(function, order):
    assert_series(function(order, 3 * x, evaluate=False), 5)


@pytest.mark.parametrize("function", [jn, yn, hn1, hn2])
@pytest.mark.parametrize("order", [0, 2, -2, THIRD, Rational(1, 2)])
def test_spherical_functions(function, order):
    assert_series(function(order, a * x), 4)


@pytest.mark.parametrize(
    ("expr", "order"),
    [
        (besselj(0, x) / hankel1(0, x), 2),
        (bessely(1, x) / hankel2(0, x), 2),
        (besselj(1, x).diff(x) / hankel1(1, a * x).diff(x), 6),
        (sp.Derivative(hankel1(0, x), x, 3), 1),
        (hankel1(1, -x) * jn(1, -x), 3),
        (besselk(0, x + a * x**2) * besseli(1, sp.sqrt(x)), 2),
        (x * besselj(nu, x).diff(x) / besselj(nu, x), 4),
        (jn(nu, x) / x**nu, 3),
        (besselj(0, a + x) / bessely(1, a + x), 2),
        (sp.log(besselj(1, x)) + sp.tan(x) ** THIRD + x**x + sp.atan(x) * sp.cosh(a + x), 2),
        ((WRONSKIAN + x**9) / (besselj(0, x) - 1 + x**2 / 4), 6),
        (besselj(9, x), 2),
    ],
    ids=str,
)
def test_combinations(expr, order):
    assert_series(expr, order)


@settings(max_examples=12)
@given(
    st.lists(
        st.tuples(st.sampled_from([besselj, bessely, hankel1, besselk]), st.integers(0, 3)),
        min_size=3,
        max_size=3,
        unique=True,
    )
)
def test_random_quotients(calls):
    f, g, h = (function(n, x) for function, n in calls)
    assert_series(f * g / (h + x), 1, decades=20)


def test_a_leading_term_that_vanishes_by_an_identity_is_not_divided_by():
    zero = WRONSKIAN.subs(x, a) + jn(1, a) * yn(0, a) - jn(0, a) * yn(1, a) - 1 / a**2
    assert derive.expand(1 / (zero + sp.sin(x)), x, 0).expr == 1 / x


def test_what_vanishes_only_for_some_values_is_kept():
    assert derive.expand((sp.sqrt(a**2) - a) * sp.exp(x), x, 0).expr != 0


def test_exact_results():
    assert derive.expand((1 + x) ** 2, x, 2).remainder == 0
    assert derive.expand(1 + x**40, x, 2).remainder.expr == x**40
    assert derive.expand(a, sp.Symbol("a"), 1).terms == (a,)
    assert derive.expand(WRONSKIAN, x, 4).expr == 0


def test_text_floats_and_evaluation():
    result = derive.expand("Q*hankel1(0, 0.5*z)", "z", 8)
    assert result.function()(z=0.1, Q=2) == pytest.approx(2 * complex(mp.hankel1(0, 0.05)))
    assert derive.expand(besselj(0, 0.5 * x), x, 2).expr == 1.0 - 0.0625 * x**2


def test_text_may_name_a_parameter_as_sympy_names_a_function():
    gamma, beta = sp.symbols("gamma beta")
    result = derive.expand("gamma*pi*besselj(0, beta*x).diff(x)/2e0", "x", 1)
    assert result.expr == -sp.pi * gamma * beta**2 * x / 4


def test_a_wide_expression_is_not_repeated_beside_its_series():
    assert "J_{0}" in derive.expand(besselj(0, x), x, 2)._repr_markdown_()
    assert (
        "J_{0}" not in derive.expand(sum(besselj(n, x) for n in range(9)), x, 2)._repr_markdown_()
    )


def test_a_symbol_named_as_the_logarithm_stays_apart():
    L = sp.Symbol("L")
    expected = 2 * L * (sp.log(x / 2) + sp.EulerGamma) / sp.pi
    assert sp.expand(derive.expand(L * bessely(0, x), x, 0).expr - expected) == 0


@pytest.mark.parametrize(
    ("expr", "words"),
    [
        (besselj(0, 1 / x), "no finite limit"),
        (sp.exp(1 / x), "no finite limit"),
        (bessely(nu, x), "Give the order"),
        (besselj(nu, x), r"Divide expr by x\*\*nu"),
        (1 + x**20 * besselj(nu, x), "symbolic power"),
        (besselj(x, 1), "depends on x"),
        (sp.log(hankel1(0, x)), "logarithm of a logarithm"),
        (hankel1(0, -x + I * x**2), "branch cut"),
        (sp.zeta(x), r"no series is known for zeta\(x\)"),
        (1 / WRONSKIAN, "identically zero"),
        ((1 + x) ** 10**6, "beyond the limit"),
        (x + sp.zoo, "infinity"),
        ("besselj(0,", "give one SymPy expression"),
        ([x], "give one SymPy expression"),
        (sp.Eq(x, 1), "give one SymPy expression"),
        (a, "not in expr"),
        (sp.Symbol("x", positive=True), "other assumptions"),
    ],
    ids=str,
)
def test_what_has_no_series_is_refused(expr, words):
    with pytest.raises(InputError, match=words):
        derive.expand(expr, x, 2)


def test_bad_order_and_variable():
    for order in (-1, 1.5, 61):
        with pytest.raises(InputError, match=f"order = {order}"):
            derive.expand(x, x, order)
    with pytest.raises(InputError, match="variable = 2"):
        derive.expand(x, 2 * x, 2)


def test_work_is_limited(monkeypatch):
    monkeypatch.setattr(module, "MAX_PRODUCTS", 1000)
    with pytest.raises(LimitError, match="Lower the order"):
        derive.expand(besselj(0, a * x) / bessely(0, x), x, 30)
    assert derive.scattering_coefficient(5, 18).terms
