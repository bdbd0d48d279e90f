"""Appendix B and Section 7(a): the waves that the face of the half-space sends in and out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from sympy import I, Symbol

from derive.claims import quadrature as quad
from derive.claims import translation as t
from derive.claims.claim import Form, Section, Trial
from derive.claims.integrals import PAIRS, by_quadrature, value_of
from derive.claims.judges import by_digits
from derive.claims.notation import tex, tidy
from derive.claims.precise import Point
from derive.claims.quadrature import ALPHA, ALPHA_EFF, BETA, LAYER, THETA, THETA_EFF, K
from derive.claims.translation import alpha, alpha_eff, depth, m, n

SECTION = Section("The face of the half-space")


def _moment(p: int) -> complex:
    """∫ A^n(x, 0) exp(−iαx) dx across the boundary layer."""
    nodes, weights = quad.gauss(0, LAYER, 12)
    return complex(weights @ (quad.layer(p, nodes) * np.exp(-1j * ALPHA * nodes)))


_MOMENT = r"\int_0^{\bar{x}} \AA^n \ee^{-\ii \alpha x_2} dx_2"


@SECTION.claim("extinction", "The part C of the integral that travels with the incident wave")
def _incident_part() -> Trial:
    near, bulk = t.extinction()

    def printed(p: int, _: int) -> complex:
        pole = np.exp(1j * (ALPHA_EFF - ALPHA) * LAYER) / (ALPHA_EFF - ALPHA)
        deep = 1j * quad.amplitude(p) * np.exp(-1j * p * THETA_EFF) * pole
        return 2 / ALPHA * ((-1j) ** p * _moment(p) + deep)

    def derived(p: int, o: int) -> complex:
        return value_of(near, p, other=o) * _moment(p) + value_of(
            bulk, p, other=o
        ) * quad.amplitude(p)

    return Trial(
        by_quadrature(lambda p, o: quad.components(p, o)[1], PAIRS),
        printed=Form(
            rf"\mathcal{{C}}^{{n,m}} = \frac{{2}}{{\alpha}} (-\ii)^n {_MOMENT}"
            r" + \frac{2}{\alpha} \ii \AA_*^n \ee^{-\ii n \theta_*}"
            r" \frac{\ee^{\ii (\alpha_* - \alpha) \bar{x}}}{\alpha_* - \alpha}",
            printed,
        ),
        derived=Form(
            rf"\mathcal{{C}}^{{n,m}} = {tex(near)} {_MOMENT} + \AA_*^n \left({tex(bulk)}\right)",
            derived,
        ),
    )


@SECTION.claim("eqn:IntegratedAsystem", "The incident wave at the first cylinder")
def _incident_phase() -> Trial:
    def form(latex: str, normal: complex) -> Form:
        return Form(
            rf"I_1 = \ee^{{\ii ({latex} x_1 + \beta y_1)}}",
            lambda x, y: np.exp(1j * (normal * x + BETA * y)),
        )

    def truth(x: float, y: float) -> complex:
        return complex(np.exp(1j * K * (x * np.cos(THETA) + y * np.sin(THETA))))

    judge = by_digits(truth, [(2.0, 0.3), (3.1, -1.0)], "the incident wave", quad.DIGITS)
    return Trial(judge, printed=form(r"\alpha_*", ALPHA_EFF), derived=form(r"\alpha", ALPHA))


def _summed(term: Callable[[int], Any], direction: complex = THETA) -> complex:
    """Σ exp(in direction) ∫ term(n) ds^n."""
    return complex(sum(np.exp(1j * p * direction) * term(p) * quad.weight(p) for p in quad.ORDERS))


def _true_layer() -> complex:
    return 0.5j * ALPHA * _summed(lambda p: quad.components(p, 0)[2])


@SECTION.claim("eqn:AmInc", "The extinction of the incident wave")
def _amplitude_equation() -> Trial:
    # The number density at which the bracket of the incident wave vanishes.
    density = -1 / _summed(lambda p: quad.components(p, 0)[1])
    factor_of_sum = t.extinction()[1].subs(n, 0)
    b, number = Symbol(r"b(\bar{x})"), Symbol(r"\nn{}")
    derived = tidy((-1 / number + 2 * I * b / alpha) / factor_of_sum)
    name = r"\sum_n \ee^{\ii n (\tin - \theta_*)} \int \AA_*^n ds_2^n = "
    shift, values = ALPHA_EFF - ALPHA, {alpha: ALPHA, alpha_eff: ALPHA_EFF, depth: LAYER}
    return Trial(
        by_quadrature(lambda: _summed(quad.amplitude, THETA - THETA_EFF), [()]),
        printed=Form(
            name + r"\ee^{\ii (\alpha - \alpha_*) \bar{x}} (\alpha_* - \alpha)"
            r" \left[\frac{\alpha \ii}{2 \nn} + b(\bar{x})\right]",
            lambda: np.exp(-1j * shift * LAYER) * shift * (0.5j * ALPHA / density + _true_layer()),
        ),
        derived=Form(
            name + tex(derived),
            lambda: Point(values | {b: _true_layer(), number: density})(derived),
        ),
    )


@SECTION.claim("eqn:bbar", "The boundary layer's term; as printed, n is loose outside the sum")
def _layer_term() -> Trial:
    derived = tidy(I * alpha / 2 * t.extinction()[0])
    body = rf"\ee^{{\ii n \tin}} \int {_MOMENT} ds_2^n"
    return Trial(
        by_quadrature(_true_layer, [()]),
        printed=Form(
            rf"b(\bar{{x}}) = (-\ii)^{{n-1}} \sum_n {body}",
            [lambda loose=loose: (-1j) ** (loose - 1) * _summed(_moment) for loose in range(4)],
        ),
        derived=Form(
            rf"b(\bar{{x}}) = \sum_n {tex(derived)} {body}",
            lambda: _summed(lambda p: value_of(derived, p) * _moment(p)),
        ),
    )


_REFLECTED = np.exp(1j * (BETA * quad.SEEN[1] - ALPHA * quad.SEEN[0]))
_INTEGRAL = r"\int_{x_1 > 0} \ee^{\ii \beta y_1 + \ii \alpha_* x_1} \Phi_m d\mathbf{x}_1"


@SECTION.claim("half-space-integral", "The waves of order m from the whole half-space")
def _half_space() -> Trial:
    def printed(p: int) -> complex:
        size = 2 / ALPHA * (-1j) ** -p * 1j / (ALPHA + ALPHA_EFF)
        return _REFLECTED * size * np.exp(-1j * p * THETA)

    derived = t.half_space()
    return Trial(
        by_quadrature(quad.half_space, [(order,) for order in quad.ORDERS]),
        printed=Form(
            _INTEGRAL + r" = \ee^{-\ii \alpha x + \ii \beta y} \frac{2}{\alpha}"
            r" \frac{(-\ii)^{-m} \ii}{\alpha + \alpha_*} \ee^{-\ii m \tin}",
            printed,
        ),
        derived=Form(f"{_INTEGRAL} = {tex(derived)}", lambda p: value_of(derived, other=p)),
    )


def _scattered(factor: Callable[[int], Any]) -> complex:
    """Σ factor(m) ∫ A*^m ds^m."""
    return _summed(lambda p: factor(p) * quad.amplitude(p), 0)


def _average_wave() -> complex:
    """`eqn:AverageWave` for the field of `eqn:AnsatzA`, over the number density."""
    return _scattered(lambda p: 1j**p * np.exp(-1j * p * THETA_EFF) * quad.half_space(p))


_AVERAGE = r"\langle u\rangle - u_\mathrm{in} = "


@SECTION.claim("eqn:TotalReflection", "The average wave; as printed, m is loose outside the sum")
def _total() -> Trial:
    def printed(loose: int) -> Callable[[], complex]:
        outside = np.exp(-1j * loose * THETA_EFF)
        return lambda: outside * _scattered(lambda p: 1j**p * quad.half_space(p))

    factor, body = t.ansatz(m), rf"\int \AA_*^m {_INTEGRAL} ds_1^m"
    return Trial(
        by_quadrature(_average_wave, [()]),
        printed=Form(
            rf"{_AVERAGE} \nn \ee^{{-\ii m \theta_*}} \sum_m \ii^m {body}",
            [printed(loose) for loose in quad.ORDERS],
        ),
        derived=Form(
            rf"{_AVERAGE} \nn \sum_m {tex(factor)} {body}",
            lambda: _scattered(lambda p: value_of(factor, other=p) * quad.half_space(p)),
        ),
    )


@SECTION.claim("eqn:TotalReflection2", "The reflected wave")
def _reflected() -> Trial:
    size = 2j / ALPHA * _REFLECTED / (ALPHA + ALPHA_EFF)
    factor = tidy(t.ansatz(m) * t.half_space())
    return Trial(
        by_quadrature(_average_wave, [()]),
        printed=Form(
            _AVERAGE + r"\frac{2 \nn}{\alpha} \frac{\ii \ee^{-\ii \alpha x + \ii \beta y}}"
            r"{\alpha + \alpha_*} \sum_m \ee^{\ii m (\pi - \theta_* - \tin)} \int \AA_*^m ds_1^m",
            lambda: size * _summed(quad.amplitude, np.pi - THETA_EFF - THETA),
        ),
        derived=Form(
            rf"{_AVERAGE} \nn \sum_m {tex(factor)} \int \AA_*^m ds_1^m",
            lambda: _scattered(lambda p: value_of(factor, other=p)),
        ),
    )
