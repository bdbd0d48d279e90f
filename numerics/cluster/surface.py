"""How one cylinder answers the wave that falls on it, in amplitudes on its own surface.

With x = ka, let the exciting wave be Σ e_m H_m(x) J_m(kR) exp(imΘ), so that the paper's A^m is
−e_m H_m(x). The boundary conditions act as in `numerics.double.scattering`, and J_m H_m is
(2i/π) / (r_m − t_m). Every factor below is then moderate at any order, though Z^m underflows.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from numerics.cluster.radial import Complexes, logarithms, outgoing, regular

_WRONSKIAN = 2j / np.pi


@dataclass(frozen=True)
class Surface:
    """Tables run over m from −order to order."""

    ka: complex
    interior_ka: complex
    density: complex  # particle / host; inf is rigid and 0 is soft
    order: int

    @property
    def is_fluid(self) -> bool:
        return 0 < abs(self.density) < np.inf

    @property
    def orders(self) -> NDArray[np.intp]:
        return np.arange(-self.order, self.order + 1)

    @cached_property
    def outside(self) -> tuple[Complexes, Complexes]:
        """log H_0(ka) and the ratios t_m."""
        return outgoing(np.array([self.ka]), self.order + 1)

    @cached_property
    def inside(self) -> tuple[Complexes, Complexes]:
        """log J_0(k_j a) and the ratios r_m there."""
        return regular(np.array([self.interior_ka]), self.order + 1)

    @cached_property
    def log_hankel(self) -> Complexes:
        """log H_|m|(ka)."""
        return logarithms(np.array([self.ka]), *self.outside)[0, np.abs(self.orders)]

    @cached_property
    def _ratios(self) -> tuple[Complexes, Complexes]:
        m = np.abs(self.orders)
        return regular(np.array([self.ka]), self.order + 1)[1][0, m], self.outside[1][0, m]

    @cached_property
    def _condition(self) -> tuple[Complexes, complex]:
        m = np.abs(self.orders)
        if self.is_fluid:
            return (self.density - 1) * m + self.inside[1][0, m], self.density
        return (m + 0j, 1) if self.density else (np.ones(len(m), complex), 0)

    @cached_property
    def scattered(self) -> Complexes:
        """The scattered pressure on the surface over e_m, which is −Z^m H_m(ka)²."""
        (r, t), (level, slope) = self._ratios, self._condition
        return -_WRONSKIAN / (r - t) * (level - slope * r) / (level - slope * t)

    @cached_property
    def pressure(self) -> Complexes:
        """The total pressure on the surface over e_m."""
        level, slope = self._condition
        return _WRONSKIAN * slope / (level - slope * self._ratios[1])

    @cached_property
    def strength(self) -> NDArray[np.float64]:
        """The size of a ∇u of the exciting wave on the surface, over e_m."""
        r, t = self._ratios
        return np.abs(_WRONSKIAN / (r - t)) * np.hypot(
            np.abs(np.abs(self.orders) - r), abs(self.ka)
        )
