"""Appendix B: from the integral equation to the dispersion and extinction equations."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special
from sympy import Symbol, besselj, hankel1

from derive.claims import quadrature as quad
from derive.claims import translation as t
from derive.claims.claim import Form, Section, Trial
from derive.claims.judges import by_digits
from derive.claims.notation import tex
from derive.claims.precise import Point
from derive.claims.quadrature import ALPHA, ALPHA_EFF, BETA, HOLE, K_EFF, LAYER, THETA, THETA_EFF, K
from derive.claims.translation import X, alpha, alpha_eff, depth, kernel, m, n, theta, theta_eff

SECTION = Section("The integrals over a half-space")

_ORDERS = [(order,) for order in quad.ORDERS]
PAIRS = [(1, 0), (-1, 1), (2, -1), (0, 0)]


def by_quadrature(truth: Callable[..., Any], samples: Any) -> Any:
    return by_digits(truth, samples, "quadrature", quad.DIGITS)


def value_of(expr: Any, order: int = 0, x: float = 0.0, other: int = 0) -> complex:
    angles = {theta: THETA, theta_eff: THETA_EFF, alpha: ALPHA, alpha_eff: ALPHA_EFF}
    values = {n: order, m: other, X: x, depth: LAYER, kernel: _kernel(order - other)}
    seen = {t.x: quad.SEEN[0], t.y: quad.SEEN[1], t.beta: BETA}
    return complex(Point(angles | values | seen)(expr))


def _kernel(order: int) -> complex:
    """`eqn:Nn`."""
    x, y = K * HOLE, K_EFF * HOLE
    h, dh = special.hankel1(order, x), special.h1vp(order, x)
    return complex(x * dh * special.jv(order, y) - y * h * special.jvp(order, y))


def _cases(name: str, ahead: str, behind: str) -> str:
    return rf"{name} = {ahead} \text{{ for }} X > 0, \br \quad {behind} \text{{ for }} X < 0"


def _two_sided(name: str, build: Callable[[int], Any]) -> Form:
    ahead, behind = build(1), build(-1)
    return Form(
        _cases(name, tex(ahead), tex(behind)),
        lambda p, x: value_of(ahead if x > 0 else behind, p, x),
    )


_LINES = [(order, x) for order in (-1, 0, 1, 2) for x in (0.8, -1.3)]


@SECTION.claim("eqn:L", "The integral of an outgoing wave along a line")
def _line() -> Trial:
    def printed(p: int, x: float) -> complex:
        if x > 0:
            return 2 / ALPHA * (-1j) ** p * np.exp(-1j * p * THETA + 1j * ALPHA * x)
        return 2 / ALPHA * 1j**p * np.exp(1j * p * THETA - 1j * ALPHA * x)

    latex = _cases(
        "L_n",
        r"\frac{2}{\alpha} (-\ii)^n \ee^{-\ii n \tin} \ee^{\ii \alpha X}",
        r"\frac{2}{\alpha} \ii^n \ee^{\ii n \tin} \ee^{-\ii \alpha X}",
    )
    judge = by_quadrature(quad.line_integral, _LINES)
    return Trial(judge, _two_sided("L_n", t.line_integral), Form(latex, printed))


def _printed_line_term(p: int, x: float) -> complex:
    if x < 0:
        phase = np.exp(1j * (ALPHA_EFF - ALPHA) * x + 1j * p * THETA)
        return 2 * (ALPHA_EFF + ALPHA) / ALPHA * 1j ** (p - 1) * phase
    phase = np.exp(1j * (ALPHA_EFF + ALPHA) * x - 1j * p * THETA)
    return 2 * (ALPHA_EFF - ALPHA) / ALPHA * 1j ** (-p - 1) * phase


def _printed_circle_term(p: int) -> complex:
    return 2 * np.pi * 1j**p * np.exp(1j * p * THETA_EFF) * _kernel(p)


@SECTION.claim("eqn:Mline", "Green's identity on the line (n stands for n − m)")
def _on_line() -> Trial:
    latex = _cases(
        "M_-",
        r"2 \frac{\alpha_* - \alpha}{\alpha} \ii^{-n-1} \ee^{\ii (\alpha_* + \alpha) X}"
        r" \ee^{-\ii n \tin}",
        r"2 \frac{\alpha_* + \alpha}{\alpha} \ii^{n-1} \ee^{\ii (\alpha_* - \alpha) X}"
        r" \ee^{\ii n \tin}",
    )
    judge = by_quadrature(quad.line_term, _LINES)
    return Trial(judge, _two_sided("M_-", t.line_term), Form(latex, _printed_line_term))


@SECTION.claim("eqn:Mcirc", "Green's identity on the circle, with the kernel of eqn:Nn")
def _on_circle() -> Trial:
    r = Symbol("R")
    outgoing, regular = hankel1(n, t.k * r), besselj(n, Symbol("k_*") * r)
    radial = r * (regular * outgoing.diff(r) - outgoing * regular.diff(r))

    def derived(p: int) -> complex:
        return value_of(t.angular(), p) * complex(
            Point({n: p, t.k: K, "k_*": K_EFF, r: HOLE})(radial)
        )

    return Trial(
        by_quadrature(quad.circle_term, _ORDERS),
        printed=Form(
            r"M_\circ = 2 \pi \ii^n \ee^{\ii n \theta_*} \NN_n(k a_{12}, k_* a_{12}), \br \quad"
            r" \NN_n(x, y) = x H_n'(x) J_n(y) - y H_n(x) J_n'(y)",
            _printed_circle_term,
        ),
        derived=Form(
            rf"M_\circ = {tex(t.angular())} R [J_n(k_* R) \partial_R H_n(k R)"
            r" - H_n(k R) \partial_R J_n(k_* R)] \text{ at } R = a_{12}",
            derived,
        ),
    )


@SECTION.claim("eqn:McircAndline", "The half-space less the hole, by eqn:reducedaa1")
def _area() -> Trial:
    circle, line = t.area_parts()
    name = r"\int_\mathcal{B} \ee^{\ii \mathbf{k}_* \cdot \mathbf{X}} \Phi_n d\mathbf{X}"
    return Trial(
        by_quadrature(quad.area_integral, [(order, -1.4) for order in quad.ORDERS]),
        printed=Form(
            name + r" = \frac{M_\circ + M_-}{\alpha^2 - \alpha_*^2}",
            lambda p, x: (
                (_printed_circle_term(p) + _printed_line_term(p, x)) / (ALPHA**2 - ALPHA_EFF**2)
            ),
        ),
        derived=Form(f"{name} = {tex(circle + line)}", lambda p, x: value_of(circle + line, p, x)),
    )


@SECTION.claim("eqn:AmT", "The kernel of the dispersion equation, B of eqn:Bnm")
def _dispersion() -> Trial:
    derived = t.dispersion_kernel()
    shown = derived.subs(kernel, Symbol(r"\NN_{n-m}"))
    name = r"\mathcal{B}^{n,m} = \AA_*^n"
    return Trial(
        by_quadrature(lambda p, o: quad.components(p, o)[0] / quad.amplitude(p), PAIRS),
        printed=Form(
            name + r"\frac{2 \pi}{k^2 - k_*^2} \NN_{n-m}(k a_{12}, k_* a_{12})",
            lambda p, o: 2 * np.pi * _kernel(p - o) / (K**2 - K_EFF**2),
        ),
        derived=Form(
            rf"{name} \left({tex(shown)}\right)",
            lambda p, o: value_of(derived, p, other=o),
        ),
    )


_REACH = 2.5  # of χ


def _chi(r: Any) -> Any:
    return np.exp(-r) * np.cos(3 * r)


def _radial(p: int) -> complex:
    """`eqn:X_eff`."""
    r, weights = quad.gauss(HOLE, _REACH, 40)
    return complex(weights @ (special.hankel1(p, K * r) * special.jv(p, K_EFF * r) * _chi(r) * r))


@SECTION.claim("eqn:X_eff", "The extra integral for any pair distribution")
def _pair_distribution() -> Trial:
    name = r"\iint \ee^{\ii \mathbf{k}_* \cdot \mathbf{X}} \Phi_n \chi \, d\mathbf{X} = "
    integral = r" \int H_n(k R) J_n(k_* R) \chi R \, dR"
    return Trial(
        by_quadrature(lambda p: quad.annulus(p, _REACH, _chi), _ORDERS),
        printed=Form(
            name + r"2 \pi \ii^n \ee^{\ii n \theta_*}" + integral,
            lambda p: 2 * np.pi * 1j**p * np.exp(1j * p * THETA_EFF) * _radial(p),
        ),
        derived=Form(
            name + tex(t.angular()) + integral, lambda p: value_of(t.angular(), p) * _radial(p)
        ),
    )


@SECTION.claim("eqn:AmT/pair", "What that integral adds to the dispersion equation")
def _pair_kernel() -> Trial:
    def truth(p: int, o: int) -> complex:
        ansatz = (1j * np.exp(-1j * THETA_EFF)) ** (p - o)
        return ansatz * (-1.0) ** (p - o) * quad.annulus(p - o, _REACH, _chi)

    derived = t.pair_factor()
    shown = r"\mathcal{B}^{n,m} \to \mathcal{B}^{n,m} + %s \AA_*^n \mathcal{X}_*"
    return Trial(
        by_quadrature(truth, PAIRS),
        printed=Form(shown % r"2 \pi", lambda p, o: 2 * np.pi * _radial(p - o)),
        derived=Form(
            shown % tex(derived), lambda p, o: value_of(derived, p, other=o) * _radial(p - o)
        ),
    )
