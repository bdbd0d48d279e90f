"""Two species, their multipole sums, and the order at which a residual falls.

Everything comes from the unexpanded system: G_p is found by Cauchy's integral, with no use of the
derived kernels.
"""

from functools import cache, cached_property

import numpy as np

from derive.unexpanded import Particle, System

PARTICLES = [Particle("0.5", 2, "0.8", "0.3", "1.1"), Particle("0.8", "0.4", "1.7-0.1j", "0.2")]
ANGLE = "0.6"


class Sums:
    def __init__(self, shape, k):
        self.system = System(PARTICLES, 1 if shape == "cylinder" else 2, shape, k, digits=70)
        self.mp = mp = self.system.mp
        self.scales = [mp.mpf("1e-4"), mp.mpf("5e-5")]
        self.weights = np.array(self.system.weights)
        self.u = np.array([mp.one] * len(self.weights))
        self.orders = np.array([m for _, m in self.system.channels], dtype=object)
        self.solve, self.half_space = cache(self.system.solve), cache(self.system.half_space)

    @cached_property
    def matrices(self):
        mp, system = self.mp, self.system
        shifts = [root / 10**5 for root in mp.unitroots(10)]
        values = [
            np.array(system.interaction(mp.sqrt(system.k**2 + shift)).tolist()) - system.pole
            for shift in shifts
        ]
        return [
            sum(value / shift ** (p + 1) for value, shift in zip(values, shifts, strict=True)) / 10
            for p in range(8)
        ]

    def total(self, vector):
        return self.weights @ vector

    def couple(self, p, vector):
        return self.matrices[p] @ (self.weights * vector)

    def pattern(self, vector, j, direction):
        """The j-th derivative of the sum of exp(imψ) (W vector)_m."""
        phases = [(1j * m) ** j * self.mp.expj(m * direction) for m in self.orders]
        return self.total(np.array(phases) * vector)

    def order_of(self, residual):
        """The power of the concentration at which `residual(scale)` falls."""
        first, second = (abs(residual(scale)) for scale in self.scales)
        return float(self.mp.log(first / second, 2))


@cache
def sums(shape="cylinder", k=1):
    return Sums(shape, k)
