"""The effective wavenumber to any order in concentration.

With the pole taken out of its kernel, `eqn:AmT` has a solution when δ = k*² − k² satisfies

    δ = c uᵀ W A,    A = u + G(δ) W A,    G(δ) = G_0 + δ G_1 + …

W is of first order in concentration, so equal powers give each term from those before it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sympy import Add, Expr

from derive.expansions.staged import Series


def iterate(
    c: Expr,
    u: Expr,
    total: Callable[[Expr], Expr],
    couple: Callable[[int, Expr], Expr],
    named: Callable[[str, Series], Series],
) -> tuple[Series, Series]:
    """The series for δ and A, where `total(v)` is uᵀWv and `couple(p, v)` is G_p W v.

    `named` may give names to the coefficients of "K" (δ), "A" and "B1", "B2", … (δ^p A).
    """

    @cache
    def weighted(p: int) -> Series:
        return named(f"B{p}", shift * weighted(p - 1)) if p else vector

    def right_side(n: int) -> Expr:
        return Add(*(couple(p, weighted(p)[n - 1]) for p in range(n))) if n else u

    vector = named("A", Series(right_side))
    shift = named("K", Series(lambda n: c * total(vector[n - 1]), start=1))
    return shift, vector
