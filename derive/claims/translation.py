"""Addition theorems and the integrals of Appendix B, derived from the ladder operator.

D = −(∂x + i∂y)/k takes C_n(kR) exp(inΘ) to the wave of order n + 1, for C = J or H. Of the regular
waves only that of order 0 is nonzero at the origin, so the coefficient of J_m(kR) exp(imΘ) in any
field u is D^(−m) u there. On a plane wave D is a number.
"""

from __future__ import annotations

from typing import Any

from sympy import I, Symbol, cos, exp, hankel1, pi, sin, symbols

from derive.claims.notation import tidy

k, x, y, X = symbols("k x y X", real=True)
m, n = symbols("m n", integer=True)
alpha, alpha_eff, beta = Symbol("alpha"), Symbol(r"\alpha_{*}"), Symbol("beta")
# Coordinates are marked real for the printer's sake alone; they take complex values.
theta, theta_eff, depth, distance, bearing = (
    Symbol(name, real=True)
    for name in (r"\tin{}", r"\theta_{*}", r"\bar{x}", r"R_{\ell j}", r"\Theta_{\ell j}")
)
kernel = Symbol(r"\NN_{n}")


def ladder(direction: Any, times: Any) -> Any:
    """The factor by which D^times multiplies a plane wave that travels in `direction`."""
    wave = exp(I * k * (x * cos(direction) + y * sin(direction)))
    factor = (-(wave.diff(x) + I * wave.diff(y)) / (k * wave)).rewrite(exp).expand()
    constant, phase = factor.as_independent(theta, theta_eff)
    return tidy(constant**times * exp(phase.as_base_exp()[1] * times))


def incident_coefficient() -> Any:
    """The coefficient of J_m(kR) exp(imΘ) in the incident wave, about a point where it is 1."""
    return ladder(theta, -m)


def outgoing_coefficient() -> Any:
    """The same coefficient in H_n exp(inΘ), at (`distance`, `bearing`) from that wave's source."""
    return (hankel1(n, k * distance) * exp(I * n * bearing)).subs(n, n - m)


def line_integral(side: int) -> Any:
    """L_n(X) = ∫ exp(iβY) H_n(kR) exp(inΘ) dY, where X has the sign `side`.

    (∇² + k²) H_0 = 4i δ, so L_0 is the outgoing solution of L″ + α² L = 4i δ(X), and its slope
    jumps by 4i. It is a plane wave whose Y-wavenumber is −β, and D^n gives L_n.
    """
    jump = exp(I * alpha * X).diff(X) - exp(-I * alpha * X).diff(X)
    direction = -theta if side > 0 else pi + theta
    return tidy(4 * I / jump.subs(X, 0) * exp(I * side * alpha * X) * ladder(direction, n))


def line_term(side: int) -> Any:
    """M−: the Y-integral passes through the X-derivatives and leaves L_n."""
    wave, line = exp(I * alpha_eff * X), line_integral(side)
    return tidy(-(line * wave.diff(X) - wave * line.diff(X)))


def angular() -> Any:
    """∫ exp(i k*·X) exp(inΘ) dΘ over J_n(k* R): only the term in J_(−n) = (−1)^n J_n survives."""
    return tidy(2 * pi * (-1) ** n * ladder(theta_eff, n))


def area_parts() -> tuple[Any, Any]:
    """The circle's and the line's share of the integral over the region, by Green's identity."""
    gap = alpha**2 - alpha_eff**2
    return angular() * kernel / gap, tidy(line_term(-1) / gap)


def ansatz(order: Any) -> Any:
    """The factor of A* in `eqn:AnsatzA`, at the origin."""
    return ladder(theta_eff, -order)


def _coupling(part: Any, outside: Any) -> Any:
    """`part` as seen from the other particle, over the factor that is taken `outside`."""
    return tidy(part.subs(n, n - m) * (-1) ** (n - m) / outside)


def dispersion_kernel() -> Any:
    """B^{n,m} over A*^n."""
    return _coupling(area_parts()[0], ansatz(m) / ansatz(n))


def pair_factor() -> Any:
    """What a pair distribution adds to B^{n,m}, over A*^n and the radial integral."""
    return _coupling(angular(), ansatz(m) / ansatz(n))


def extinction() -> tuple[Any, Any]:
    """C^{n,m} is the first of these times the layer's integral, plus the second times A*^n."""
    outside = I**m * exp(I * (n - m) * theta)
    near = _coupling(line_integral(-1).subs(X, 0), outside)
    return near, _coupling(area_parts()[1].subs(X, depth), outside / ansatz(n))


def half_space() -> Any:
    """∫∫ exp(iα* x₁ + iβ y₁) Φ_m(k R₁, Θ₁) over x₁ > 0, seen from (x, y) with x < 0."""
    integrand = (-1) ** m * exp(I * alpha_eff * (X + x)) * line_integral(1).subs(n, m)
    rate = (integrand.diff(X) / integrand).expand()
    # The integrand is one decaying exponential in X, from X = −x on.
    return tidy(-integrand.subs(X, -x) / rate.factor() * exp(I * beta * y))
