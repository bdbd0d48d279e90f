"""The ledger's arithmetic: Bessel functions and SymPy expressions to a few hundred digits.

So many digits let a residual of order 14 be measured where the small parameter is 1e-20, and there
the smallest term of an expansion stands far above its remainder.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import sympy
from mpmath import MPContext

DIGITS = 320
mp = MPContext()
mp.dps = DIGITS
_SERIES_RADIUS = 4  # within it an ascending series loses under two digits


@cache
def bessel(kind: str, m: int, x: Any, sphere: bool = False) -> Any:
    """J_m, Y_m or H_m of x, by `kind`; for a sphere j_m, y_m or h_m."""
    x = mp.convert(x)
    if kind == "H":
        return bessel("J", m, x, sphere) + 1j * bessel("Y", m, x, sphere)
    if m < 0 and not sphere:
        return (-1) ** -m * bessel(kind, -m, x, False)
    if kind == "J":
        order = m + mp.mpf(sphere) / 2
        return mp.besselj(order, x) * (mp.sqrt(mp.pi / (2 * x)) if sphere else 1)
    if sphere:
        return (-1) ** ((m + 1) % 2) * bessel("J", -m - 1, x, True)
    # mpmath takes a slow limit at each whole order; the Wronskian gives the next from the last.
    if m == 0:
        return _y0(x) if abs(x) < _SERIES_RADIUS else mp.bessely(0, x)
    wronskian = bessel("J", m, x, False) * bessel("Y", m - 1, x, False) - 2 / (mp.pi * x)
    return wronskian / bessel("J", m - 1, x, False)


def _y0(x: Any) -> Any:
    """Y_0 by its ascending series, DLMF 10.8.2."""
    step, term, harmonic, total, n = -(x**2) / 4, mp.one, mp.zero, mp.zero, 0
    while mp.mag(term) > -mp.prec:
        n += 1
        term, harmonic = term * step / n**2, harmonic + mp.one / n
        total += harmonic * term
    return 2 / mp.pi * ((mp.log(x / 2) + mp.euler) * bessel("J", 0, x, False) - total)


@cache
def radial(kind: str, m: int, x: Any, sphere: bool = False) -> tuple[Any, Any]:
    """The function that `bessel` gives, and its derivative."""
    value = bessel(kind, m, x, sphere)
    return value, m * value / x - bessel(kind, m + 1, x, sphere)


def taylor(function: Callable[[Any], Any], count: int, step: Any) -> list[Any]:
    """The first `count` Taylor coefficients at 0, from the values at step, 2 step, …

    That of the power p is off by about step^(count − p). The values may be arrays.
    """
    step = mp.convert(step)
    values = [function(step * node) for node in range(1, count + 1)]
    return [
        sum(value * weight for value, weight in zip(values, row, strict=True)) / step**power
        for power, row in enumerate(_interpolation(count))
    ]


@cache
def _interpolation(count: int) -> list[list[Any]]:
    return (mp.matrix([[(i + 1) ** p for p in range(count)] for i in range(count)]) ** -1).tolist()


_BESSEL = {
    "besselj": ("J", False),
    "bessely": ("Y", False),
    "hankel1": ("H", False),
    "jn": ("J", True),
    "yn": ("Y", True),
    "hn1": ("H", True),
}
_RENAMED = {"Abs": "fabs", "conjugate": "conj"}
_CONSTANTS = {sympy.I: mp.j, sympy.pi: +mp.pi, sympy.EulerGamma: +mp.euler, sympy.E: +mp.e}


class Point:
    """Values for symbols, by name. Calling it evaluates an expression there.

    Every subexpression is remembered, so an expression that differs little from an earlier one is
    cheap. Unlike `lambdify`, it keeps clear of mpmath's global precision.

    >>> mp.nstr(Point({"x": "0.5"})(sympy.sympify("x**2 + besselj(0, x)")), 10)
    '1.188469807'
    """

    def __init__(
        self, values: Mapping[Any, Any], others: Callable[[str], Any] | None = None
    ) -> None:
        self._others = others
        self._values = {str(name): mp.convert(value) for name, value in values.items()}
        self._known: dict[Any, Any] = dict(_CONSTANTS)

    def __call__(self, expr: Any) -> Any:
        if expr not in self._known:
            self._known[expr] = self._evaluate(sympy.sympify(expr, strict=True))
        return self._known[expr]

    def _evaluate(self, expr: Any) -> Any:
        if expr.is_Symbol:
            if self._others and expr.name not in self._values:
                return mp.convert(self._others(expr.name))
            return self._values[expr.name]
        if expr.is_Rational:
            return mp.mpf(expr.p) / expr.q
        arguments = [self(argument) for argument in expr.args]
        if expr.is_Add:
            return mp.fsum(arguments)
        if expr.is_Mul:
            return mp.fprod(arguments)
        if expr.is_Pow:
            return arguments[0] ** (int(expr.exp) if expr.exp.is_Integer else arguments[1])
        name = type(expr).__name__
        if name in _BESSEL:
            kind, sphere = _BESSEL[name]
            return bessel(kind, int(arguments[0]), arguments[1], sphere)
        if name == "LambertW":
            return mp.lambertw(arguments[0], *map(int, arguments[1:]))
        return getattr(mp, _RENAMED.get(name, name))(*arguments)
