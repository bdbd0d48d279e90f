"""From a SymPy expression to its series."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import sympy as sp

from derive.series.coefficients import to_expr
from derive.series.functions import BESSEL, BESSEL_LOG, logarithm, power
from derive.series.powerlog import LOG, Cancelled, NoSeries, Power, Series, spend

MAX_WIDTH = 128  # powers of the variable carried beyond the leading one
MAX_POWER = 1000  # of an exponent, and of the order of a Bessel function

_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)
_SMOOTH_AT_ZERO = (sp.atan, sp.asin, sp.atanh, sp.asinh, sp.erf)
_QUOTIENTS: dict[type, Callable[[sp.Expr], tuple[sp.Expr, sp.Expr]]] = {
    sp.tan: lambda z: (sp.sin(z), sp.cos(z)),
    sp.cot: lambda z: (sp.cos(z), sp.sin(z)),
    sp.sec: lambda z: (sp.S.One, sp.cos(z)),
    sp.csc: lambda z: (sp.S.One, sp.sin(z)),
    sp.tanh: lambda z: (sp.sinh(z), sp.cosh(z)),
    sp.coth: lambda z: (sp.cosh(z), sp.sinh(z)),
    sp.sinc: lambda z: (sp.sin(z), z),
}


def series_of(expr: sp.Expr, x: sp.Symbol, known: Power, log_x: sp.Expr = BESSEL_LOG) -> Series:
    """The series of `expr` with every power of x below `known`, and perhaps more.

    The working order is raised until enough terms outlive the cancellations.

    >>> x = sp.Symbol("x")
    >>> list(series_of((1 - sp.besselj(0, x)) / x**2, x, 3).truncated(3).items())
    [(0, 1/4), (2, -1/64)]
    """
    width = 2
    while True:
        try:
            series = Converter(x, width, log_x)(expr)
        except Cancelled:
            missing = width
        else:
            if series.known >= known:
                return series
            missing = math.ceil(known - series.known)
        if width == MAX_WIDTH:
            raise NoSeries(
                f"{MAX_WIDTH} powers of {x} are not enough. A denominator may be identically zero; "
                "if not, take the high powers out by hand"
            )
        width = min(width + missing, MAX_WIDTH)


class Converter:
    """Turns expressions into series at one working order, each subexpression once."""

    def __init__(self, x: sp.Symbol, width: int, log_x: sp.Expr) -> None:
        self.x, self.log_x = x, log_x
        self.seen = {x: Series.variable(width)}

    def __call__(self, expr: sp.Expr) -> Series:
        if expr not in self.seen:
            self.seen[expr] = self._convert(expr) if expr.has(self.x) else Series.of(expr)
        return self.seen[expr]

    def _convert(self, expr: sp.Expr) -> Series:
        if expr.is_Add:
            return sum(map(self, expr.args), Series.of(0))
        if expr.is_Mul:
            return self._product(expr)
        if expr.is_Pow:
            if expr.exp.has(self.x):
                return self._exponential(self(expr.exp * sp.log(expr.base)))
            return power(self(expr.base), _bounded(expr.exp))
        if expr.func in BESSEL:
            return self._bessel(expr)
        if expr.func is sp.log:
            return logarithm(self(expr.args[0]), self.log_x)
        if expr.func is sp.exp:
            return self._exponential(self(expr.args[0]))
        if expr.func in _QUOTIENTS:
            above, below = _QUOTIENTS[expr.func](expr.args[0])
            return self(above) / self(below)
        if expr.func in _ENTIRE + _SMOOTH_AT_ZERO:
            centre, step = _limit(self(expr.args[0]), expr)
            if centre != 0 and expr.func in _SMOOTH_AT_ZERO:
                raise NoSeries(f"the argument of {expr} does not tend to 0. Shift the variable")
            return _taylor(expr.func, centre, step)
        raise NoSeries(
            f"no series is known for {expr}. Write it with Bessel and Hankel functions, powers, "
            "exp, log and trigonometric functions"
        )

    def _product(self, expr: sp.Expr) -> Series:
        above, below = Series.of(1), []
        for factor in expr.args:
            base, exponent = factor.as_base_exp()
            if factor.is_Pow and exponent.is_Integer and exponent < 0 and base.has(self.x):
                below.append(self(base**-exponent))
            else:
                above *= self(factor)
        for divisor in below:
            above /= divisor
        return above

    def _exponential(self, z: Series) -> Series:
        centre, step = _limit(z, "an exponent")
        return step.taylor(lambda k: 1 / sp.factorial(k)) * sp.exp(centre)

    def _bessel(self, expr: sp.Expr) -> Series:
        order, argument = expr.args
        if order.has(self.x):
            raise NoSeries(f"the order of {expr} depends on {self.x}. Only its argument may")
        centre, step = _limit(self(argument), expr)
        if centre == 0:
            return BESSEL[expr.func](_bounded(order), step, self.log_x)
        if centre.is_negative:
            logarithm(self(argument), self.log_x)  # refuses an unknown side of the branch cut
        return _taylor(lambda z: expr.func(order, z), centre, step)


def _bounded(number: sp.Expr) -> sp.Expr:
    if number.is_Rational and max(abs(number), number.q) > MAX_POWER:
        raise NoSeries(
            f"the power or order {number} is beyond the limit. Its size and its denominator may be "
            f"at most {MAX_POWER}"
        )
    return number


def _limit(z: Series, name: object) -> tuple[sp.Expr, Series]:
    """The limit of `z`, and the rest."""
    z = z.stripped()
    if z.known <= 0 and not z.terms:
        raise Cancelled
    if z.valuation < 0 or z.shift != 0 or to_expr(z.coefficient(0)).has(LOG):
        raise NoSeries(
            f"the argument of {name} has no finite limit. Only expansions about finite arguments "
            "are made"
        )
    return sp.factor(to_expr(z.coefficient(0))), z - z.coefficient(0)


def _taylor(function: Callable[[sp.Expr], sp.Expr], centre: sp.Expr, step: Series) -> Series:
    t = sp.Dummy()

    @cache
    def derivative(k: int) -> sp.Expr:
        spend(500 * k)  # SymPy's own arithmetic is that much slower
        return sp.expand_mul(derivative(k - 1).diff(t)) if k else function(t)

    return step.taylor(lambda k: derivative(k).subs(t, centre) / sp.factorial(k))
