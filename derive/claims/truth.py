"""The unexpanded quantities that forms are judged against. Lengths are in units of 1/k."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from derive.claims.precise import DIGITS, mp, radial
from derive.unexpanded import Particle, Solution, System


@cache
def coefficient(m: int, ka: Any, density: Any, speed: Any, sphere: bool = False) -> Any:
    """Z^m from the two boundary conditions. A `density` ratio of inf is rigid, and 0 is soft."""
    ka, density, speed = mp.convert(ka), mp.convert(density), mp.convert(speed)
    (j, dj), (h, dh) = radial("J", m, ka, sphere), radial("H", m, ka, sphere)
    if density == 0:
        return j / h
    inner, d_inner = radial("J", m, ka / speed, sphere)
    # Velocity over pressure is continuous: (J′ − Z H′) / (J − Z H) is its value just inside.
    admittance = d_inner / (inner * density * speed)
    return (dj - admittance * j) / (dh - admittance * h)


class Averaged(System):
    """The literal averaged system, on the ledger's store of Bessel functions."""

    def __init__(
        self, particles: Sequence[Particle], multipoles: int, shape: str = "cylinder", k: Any = 1
    ) -> None:
        super().__init__(particles, multipoles, shape, k, DIGITS)
        self.particles = tuple(particles)
        self._solutions: dict[Any, Solution] = {}

    def solve(self, scale: Any = 1) -> Solution:
        if scale not in self._solutions:
            self._solutions[scale] = super().solve(scale)
        return self._solutions[scale]

    def radial(self, kind: str, m: int, x: Any) -> tuple[Any, Any]:
        return radial(kind, m, mp.convert(x), self.sphere)

    def scattering_coefficient(self, particle: Particle, m: int) -> Any:
        ka = mp.convert(self.k * self.mp.convert(particle.radius))
        return coefficient(abs(m), ka, particle.density_ratio, particle.speed_ratio, self.sphere)
