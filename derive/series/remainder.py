"""The size of what a truncated series leaves out."""

from __future__ import annotations

import sympy as sp

from derive.series.powerlog import Power, Series, log_power


def first_omitted(series: Series, order: Power, x: sp.Symbol) -> sp.Expr | None:
    """x^p (log x)^q for the first term beyond x^order, or None if every known one vanishes.

    >>> from derive.series.convert import series_of
    >>> x = sp.Symbol("x")
    >>> first_omitted(series_of(sp.bessely(1, x), x, 4), 1, x)
    x**3*log(x)
    """
    tail = Series(series.ring, {p: c for p, c in series.terms.items() if p > order}).stripped()
    if not tail.terms:
        return None
    power = tail.valuation
    return x ** sp.Rational(power) * sp.log(x) ** log_power(tail.terms[power])
