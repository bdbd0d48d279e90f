"""Tests of the order at which a residual falls, and the unexpanded Z^m to hold it against."""

import sympy as sp
from mpmath import mp

from derive.unexpanded import Particle, System

SHAPES = ["cylinder", "sphere"]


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
    system = System([], 0, shape, digits=mp.dps)
    if particle == "fluid":
        return system.scattering_coefficient(Particle(ka, density_ratio, speed_ratio, 0), m)
    regular, outgoing = (system.radial(kind, m, system.mp.convert(ka)) for kind in "JH")
    return regular[particle == "rigid"] / outgoing[particle == "rigid"]
