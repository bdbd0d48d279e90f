"""The paper's multipole sums, as printed, for the particles of an averaged system."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from derive.claims.precise import Point, mp, radial
from derive.claims.truth import Averaged


@cache
def d(m: int, x: Any) -> Any:
    """`eqn:d`."""
    (j, dj), (h, dh) = radial("J", m, x), radial("H", m, x)
    return dj * dh + (1 - (m / x) ** 2) * j * h


def average(system: Averaged, term: Callable[[int, int], Any]) -> Any:
    """Σ_n ∫ term(species, n) ds^n, with the system's number densities as the measure."""
    pairs = zip(system.channels, system.weights, strict=True)
    return mp.fsum(term(*channel) * weight for channel, weight in pairs)


def far_field(system: Averaged, angle: Any = 0, derivative: int = 0) -> Any:
    """⟨f∘⟩ of `eqns:FarFields`, or a derivative of it."""
    return -average(system, lambda _, n: (mp.j * n) ** derivative * mp.expj(n * angle))


def rescattered(system: Averaged, species: int, n: int) -> Any:
    """π Σ_m ∫ a₁₂² d_(n−m)(k a₁₂) ds^m."""

    def term(other: int, m: int) -> Any:
        hole = mp.convert(system.exclusion[species] + system.exclusion[other])
        return hole**2 * d(n - m, hole * system.k)

    return mp.pi * average(system, term)


def pair_field(system: Averaged, angle: Any = 0) -> Any:
    """⟨f∘∘⟩ of `eqn:MST-pattern`."""
    return -average(system, lambda j, n: mp.expj(n * angle) * rescattered(system, j, n))


def shift(system: Averaged, size: Any = 1) -> Any:
    """k*² − k² by `eqn:SmallNfrac`, with every number density multiplied by `size`."""
    return -4j * size * far_field(system) - 4j * size**2 * pair_field(system)


def second_order(system: Averaged, size: Any = 1) -> Any:
    return system.k**2 + shift(system, size)


def cot_integral(system: Averaged) -> Any:
    """∫ cot(θ/2) d/dθ [⟨f∘⟩²] dθ from 0 to π.

    The integrand is a cosine polynomial, which the midpoint rule integrates exactly.
    """
    count = 2 * max(n for _, n in system.channels) + 1
    angles = [mp.pi * (index + 0.5) / count for index in range(count)]
    values = (
        2 * mp.cot(at / 2) * far_field(system, at) * far_field(system, at, 1) for at in angles
    )
    return mp.pi * mp.fsum(values) / count


def sphere_kernel(q: int, x: Any, last: str = "H") -> Any:
    """D_q of Appendix A, whose last term is j_q times the function of the kind `last`."""
    (j, dj), (h, dh) = radial("J", q, x, True), radial("H", q, x, True)
    return x * dj * (x * dh + h) + (x**2 - q * (q + 1)) * j * radial(last, q, x, True)[0]


@cache
def gaunt(n: int, p: int, q: int) -> Any:
    """`eqn:G`."""
    x = sympy.Symbol("x")
    primitive = sympy.prod(sympy.legendre_poly(i, x, polys=True) for i in (n, p, q)).integrate()
    size = mp.sqrt((2 * n + 1) * (2 * p + 1) * (2 * q + 1)) / (2 * mp.sqrt(4 * mp.pi))
    return size * Point({})(primitive(1) - primitive(-1))


def sphere_pair_field(system: Averaged) -> Any:
    """⟨F∘∘⟩ of `eqns:SphericalPatterns`. The system's weights hold a factor 2n + 1."""

    def term(first: int, n: int, second: int, p: int) -> Any:
        x = mp.convert(system.k * (system.exclusion[first] + system.exclusion[second]))
        orders = range(abs(n - p), n + p + 1, 2)
        total = mp.fsum(mp.sqrt(2 * q + 1) * gaunt(n, p, q) * sphere_kernel(q, x) for q in orders)
        return x * total / mp.sqrt((2 * n + 1) * (2 * p + 1)) / (4 * mp.pi) ** 1.5

    double = average(system, lambda j, n: average(system, lambda i, p: term(j, n, i, p)))
    return 0.5j * (4 * mp.pi) ** 2 * double


def lloyd_berry_integral(system: Averaged) -> Any:
    """∫ d/dθ [⟨F∘⟩²] / sin(θ/2) dθ from 0 to π, for spheres: a polynomial in s = sin(θ/2)."""
    s = sympy.Symbol("s")

    @cache
    def part(n: int, p: int) -> Any:
        product = sympy.legendre(n, 1 - 2 * s**2) * sympy.legendre(p, 1 - 2 * s**2)
        return Point({})(sympy.Poly((product.diff(s) / s).expand(), s).integrate()(1))

    return average(system, lambda _, n: average(system, lambda _, p: part(n, p)))
