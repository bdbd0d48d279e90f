"""Tests of the order at which a residual falls, and the unexpanded Z^m to hold it against.

At hundreds of digits mpmath takes seconds over one Y_n, so Bessel values come from Arb here.
"""

import flint
import sympy as sp
from mpmath import mp

from derive.unexpanded import Particle, System

SHAPES = ["cylinder", "sphere"]


def bessel(kind, order, z):
    """J, Y, I or K, by `kind` in lower case, to the precision of `mp`."""

    def ball(number):
        number = mp.mpc(number)
        parts = (mp.frexp(part) for part in (number.real, number.imag))
        exact = ((int(mp.ldexp(m, mp.prec)), int(e) - mp.prec) for m, e in parts)
        return flint.acb(*(flint.arb(flint.arf(part)) for part in exact))

    with flint.ctx.workprec(mp.prec + 200):
        value = getattr(ball(z), f"bessel_{kind}")(ball(order))
        assert value.rel_accuracy_bits() > mp.prec
        parts = (part.mid().man_exp() for part in (value.real, value.imag))
        return mp.mpc(*(mp.ldexp(int(m), int(e)) for m, e in parts))


def hankel(order, z, sign=1):
    return bessel("j", order, z) + sign * 1j * bessel("y", order, z)


class ArbSystem(System):
    """The unexpanded system, at the precision of `mp`."""

    def __init__(self, particles, multipoles, shape="cylinder", k=1):
        super().__init__(particles, multipoles, shape, k, mp.dps)

    def radial(self, kind, m, x):
        key = kind, m, x, self.mp.prec
        if key not in self._known:
            with mp.workprec(self.mp.prec):
                wave = hankel if kind == "H" else lambda order, z: bessel("j", order, z)
                scale = mp.sqrt(mp.pi / (2 * x)) if self.sphere else 1
                value, above = (scale * wave(m + i + self.sphere / 2, x) for i in (0, 1))
                self._known[key] = self.mp.convert(value), self.mp.convert(m * value / x - above)
        return self._known[key]


def assert_falls_as(residual, size, digits, decades=30):
    """`residual(x)` is a nonzero multiple of `size`, an expression in one symbol, as x → 0.

    From x to x² one logarithm too many or too few changes the multiple by a factor of 2.
    """
    (symbol,) = size.free_symbols
    size = sp.lambdify(symbol, size, "mpmath")
    with mp.workdps(digits):
        points = [mp.mpf(10) ** -decades, mp.mpf(10) ** (-2 * decades)]
        first, second = (abs(residual(x) / size(x)) for x in points)
        assert 0.75 < first / second < 1.33, mp.nstr(first / second, 5)


def unexpanded_z(m, ka, shape, particle="fluid", density_ratio=None, speed_ratio=None):
    system = ArbSystem([], 0, shape)
    if particle == "fluid":
        return system.scattering_coefficient(Particle(ka, density_ratio, speed_ratio, 0), m)
    regular, outgoing = (system.radial(kind, m, system.mp.convert(ka)) for kind in "JH")
    return regular[particle == "rigid"] / outgoing[particle == "rigid"]
