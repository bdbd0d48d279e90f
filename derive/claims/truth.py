"""The unexpanded quantities that forms are judged against. Lengths are in units of 1/k."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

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
    """The literal averaged system, made quick enough for hundreds of digits."""

    def __init__(
        self, particles: Sequence[Particle], multipoles: int, shape: str = "cylinder", k: Any = 1
    ) -> None:
        super().__init__(particles, multipoles, shape, k, DIGITS)
        self._solutions: dict[Any, Solution] = {}

    def solve(self, scale: Any = 1) -> Solution:
        if scale not in self._solutions:
            self._solutions[scale] = self._root(scale)
        return self._solutions[scale]

    def _root(self, scale: Any) -> Solution:
        """A zero of the determinant, by elimination: `mp.det` spends its time choosing pivots.

        With the strongest channel last, only the last pivot is small.
        """
        weights = np.array([mp.convert(scale * weight) for weight in self.weights])
        foldy, order = mp.convert(self.pole) * weights.sum(), np.argsort(abs(weights))

        def wavenumber(ratio: Any) -> Any:
            return mp.sqrt(self.k**2 + ratio * foldy)

        @cache
        def triangle(ratio: Any) -> Any:
            coupling = np.array(self.interaction(wavenumber(ratio)).tolist())
            rows = (coupling * (weights / (-ratio * foldy)))[np.ix_(order, order)]
            rows[np.diag_indices_from(rows)] += 1
            for i in range(len(rows) - 1):
                rows[i + 1 :, i + 1 :] -= np.outer(rows[i + 1 :, i] / rows[i, i], rows[i, i + 1 :])
            return rows

        ratio = _secant(lambda r: r * mp.fprod(triangle(r).diagonal()))
        rows, vector = triangle(ratio), np.full(len(order), mp.one)
        for i in reversed(range(len(rows) - 1)):
            vector[i] = -(rows[i, i + 1 :] @ vector[i + 1 :]) / rows[i, i]
        return Solution(wavenumber(ratio), list(vector[np.argsort(order)]))

    def kernel(self, m: int, x: Any, y: Any) -> Any:
        key = "N", abs(m), x, y
        if key not in self._known:
            self._known[key] = super().kernel(m, x, y)
        return self._known[key]

    def radial(self, kind: str, m: int, x: Any) -> tuple[Any, Any]:
        return radial(kind, m, mp.convert(x), self.sphere)

    def scattering_coefficient(self, particle: Particle, m: int) -> Any:
        ka = mp.convert(self.k * self.mp.convert(particle.radius))
        return coefficient(abs(m), ka, particle.density_ratio, particle.speed_ratio, self.sphere)


def _secant(function: Callable[[Any], Any]) -> Any:
    """The zero of a function that is close to x − 1. `mp.findroot` would go on into the noise."""
    x, value, slope = mp.one, function(mp.one), mp.one
    for _ in range(30):
        if abs(value) < mp.mpf(10) ** (5 - DIGITS):
            return x
        step, before = -value / slope, value
        x += step
        value = function(x)
        slope = (value - before) / step
    raise ArithmeticError("the root of the unexpanded system was not found")
