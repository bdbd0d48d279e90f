"""The paper's multipole sums, as printed, for the particles of an averaged system."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from derive.claims.precise import mp, radial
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


def second_order(system: Averaged, size: Any = 1) -> Any:
    """k*² by `eqn:SmallNfrac`, with every number density multiplied by `size`."""
    return system.k**2 - 4j * size * far_field(system) - 4j * size**2 * pair_field(system)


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
