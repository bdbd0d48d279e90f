"""SymPy expressions in the paper's notation."""

from __future__ import annotations

from typing import Any

from sympy import Add, I, Mul, S, exp, factor
from sympy.printing.latex import LatexPrinter

from derive.display.lines import Typesetter, width
from derive.display.order import small_symbols
from derive.expansion import Expansion

_ROOM = 36  # em, for one unbroken piece of a formula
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
    if turns.free_symbols and I in Mul.make_args(rest):
        turns, rest = turns + 1, rest / I
    counts = turns.expand().as_coefficients_dict().items()
    turns = Add(*(((count + 1) % 4 - 1) * index for index, count in counts))
    return rest * I**turns * exp(phase.expand())


def written(result: Expansion, *terms: Any) -> str:
    """The sum of `terms` in the notation of `result`, with places to break it."""
    setter = Typesetter(result.notation, small_symbols(result))
    return r" \br ".join(setter.lines(terms, _ROOM))


def equation(result: Expansion, brief: bool = False) -> str:
    """Each output of `result` with its remainder; if `brief`, only the terms that fit a line."""
    equations = []
    for output in result.outputs:
        terms = list(output.terms)
        if brief:
            count, room = 1, _ROOM - width(output.latex)
            while count < len(terms) and width(written(result, *terms[: count + 1])) < room:
                count += 1
            terms = terms[:count]
        text = f"{output.latex} = {written(result, *terms) or 0}"
        text += r" + \dots" * (len(terms) < len(output.terms))
        text += rf" \br + {written(result, output.remainder)}" if output.remainder != 0 else ""
        equations.append(text)
    return r", \br \quad ".join(equations)
