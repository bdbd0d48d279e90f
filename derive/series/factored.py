"""A coefficient written for reading: common factors outside, and the rest grouped by powers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import sympy as sp
from sympy.polys.rings import PolyElement

from derive.series.coefficients import to_expr


def factored(
    polynomial: PolyElement,
    groups: Sequence[sp.Expr] = (),
    roots: Mapping[sp.Expr, Sequence[sp.Rational]] | None = None,
    scale: sp.Expr = sp.S.One,
) -> sp.Expr:
    """`scale` × `polynomial`, nested in powers of each of `groups` in turn.

    At each level the numbers and monomials are taken out, and the linear factors that vanish at
    `roots`. Unlike a full factorisation, this takes time in proportion to the number of terms.

    >>> from derive.series.coefficients import from_expr
    >>> P, L = sp.symbols("P L")
    >>> factored(from_expr(P * L / 2 - P**2 * L / 2 + P / 4), [L], {P: [sp.S.One]})
    P*(2*L*(1 - P) + 1)/4
    """
    if not polynomial:
        return sp.S.Zero
    number, rest = _split(polynomial, groups, roots or {})
    rest *= scale
    # SymPy would multiply a lone sum out.
    return sp.Mul(number, rest, evaluate=False) if rest.is_Add and number != 1 else number * rest


def _split(
    polynomial: PolyElement,
    groups: Sequence[sp.Expr],
    roots: Mapping[sp.Expr, Sequence[sp.Rational]],
) -> tuple[sp.Rational, sp.Expr]:
    ring = polynomial.ring
    lowest = [min(powers) for powers in zip(*polynomial, strict=True)]
    rest = ring.zero
    for powers, number in polynomial.items():
        rest[tuple(p - q for p, q in zip(powers, lowest, strict=True))] = number
    outside = [symbol**power for symbol, power in zip(ring.symbols, lowest, strict=True)]

    for symbol, generator in zip(ring.symbols, ring.gens, strict=True):
        for root in roots.get(symbol, ()):
            linear = abs(root.p) - generator * (root.q if root > 0 else -root.q)
            while not rest.subs(generator, sp.QQ(root.p, root.q)):
                rest = rest.exquo(linear)
                outside.append(to_expr(linear))

    content = sp.QQ(
        math.gcd(*(int(number.numerator) for number in rest.values())),
        math.lcm(*(int(number.denominator) for number in rest.values())),
    )
    if rest[min(rest, key=lambda powers: (sum(powers), powers))] < 0:
        content = -content
    rest = rest.mul_ground(1 / content)

    places = [ring.symbols.index(symbol) for symbol in groups if symbol in ring.symbols]
    place = next((i for i in places if any(powers[i] for powers in rest)), None)
    if place is None:
        inside = to_expr(rest)
    else:
        parts: dict[int, PolyElement] = {}
        for powers, number in rest.items():
            parts.setdefault(powers[place], ring.zero)[powers] = number
        inside = sp.Add(*(sp.Mul(*_split(part, groups, roots)) for part in parts.values()))
    terms = sp.Add.make_args(inside)
    if 2 * sum(term.as_coeff_Mul()[0].p < 0 for term in terms) > len(terms):
        content, inside = -content, -inside
    return sp.QQ.to_sympy(content), sp.Mul(*outside, inside)
