"""SymPy expressions in the paper's notation."""

from __future__ import annotations

from typing import Any

from sympy import Add, I, Mul, S, exp, factor
from sympy.printing.latex import LatexPrinter

_QUARTER_TURNS = {I: 1, S.NegativeOne: 2, -I: -1}


class _Paper(LatexPrinter):
    def _as_ordered_terms(self, expr: Any, order: Any = None) -> list[Any]:
        terms = super()._as_ordered_terms(expr, order)
        return sorted(terms, key=lambda term: term.could_extract_minus_sign())

    def _print_exp(self, expr: Any, exp: str | None = None) -> str:
        """One exponential for each real coordinate, which stands last in its exponent."""
        phase, parts = (expr.args[0] / I).expand(), []
        for symbol in sorted(phase.free_symbols, key=str):
            if symbol.is_real and not symbol.is_integer:
                rate = phase.coeff(symbol)
                phase = (phase - rate * symbol).expand()
                negative = all(term.could_extract_minus_sign() for term in Add.make_args(rate))
                size = -rate if negative else rate
                shown = f"({self._print(size)})" if size.is_Add else self._print(size)
                parts.append(rf"\ee^{{{'-' * negative}\ii {shown} {self._print(symbol)}}}")
        return " ".join(parts + ([rf"\ee^{{{self._print(I * phase)}}}"] if phase else []))

    def _print_hankel1(self, expr: Any, exp: str | None = None) -> str:
        return str(self._hprint_BesselBase(expr, exp, "H"))


def tex(expr: Any, names: dict[Any, str] | None = None) -> str:
    return str(_Paper({"imaginary_unit": "ri", "symbol_names": names or {}}).doprint(expr))


def tidy(product: Any) -> Any:
    """A product, with its exponentials made one and its whole powers of ±i and −1 made one."""
    turns, phase, rest = S.Zero, S.Zero, S.One
    for part in Mul.make_args(factor(product)):
        base, power = part.as_base_exp()
        if base is S.Exp1:
            phase += power
        elif base in _QUARTER_TURNS and power.free_symbols:
            turns += _QUARTER_TURNS[base] * power
        else:
            rest *= part
    counts = turns.expand().as_coefficients_dict().items()
    turns = Add(*(((count + 1) % 4 - 1) * index for index, count in counts))
    return rest * I**turns * exp(phase.expand())
