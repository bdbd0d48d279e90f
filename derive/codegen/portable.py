"""Python that serves NumPy arrays, mpmath numbers and Numba alike, for `numerics.generated`.

Its only constants are integers, and one integer is never divided by another, so the arithmetic
runs at the precision of the arguments.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Add, Expr, Integer, Pow, Rational, ilcm
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from derive.expansions.staged import Stages

WIDTH = 100
_CUT = re.compile(r" (?=[+-] )|(?<=,) |\.[*/]|(?<![*. ])[*/](?=[^*])")
_FUNCTIONS = {"log", "exp", "sin", "cos", "tan"}  # named alike in NumPy and mpmath


class Portable(StrPrinter):
    """Arithmetic on the arguments alone. Anything else is refused."""

    def _print_Add(self, expr: Add, order: Any = None) -> str:
        if expr.as_coeff_Add()[0].is_Integer:
            return str(super()._print_Add(expr, order))
        common = Integer(ilcm(1, *(term.as_coeff_Mul()[0].q for term in expr.args)))
        return f"({self._print(Add(*(common * term for term in expr.args)))})/{common}"

    def _print_Pow(self, expr: Pow, rational: bool = False) -> str:
        if not expr.exp.is_Integer:
            return self._refuse(expr)
        if expr.exp < -1:
            return f"1/{self._print(Pow(expr.base, -expr.exp))}"
        return str(super()._print_Pow(expr))

    def _print_Rational(self, expr: Rational) -> str:
        return str(expr.p) if expr.q == 1 else self._refuse(expr)

    def _print_ImaginaryUnit(self, expr: Expr) -> str:
        return "1j"

    def _refuse(self, expr: Expr) -> str:
        raise NotImplementedError(f"{expr} has no form that serves both NumPy and mpmath.")

    _print_Float = _print_Pi = _print_EulerGamma = _print_Exp1 = _refuse


class WithLibrary(Portable):
    """Also constants and elementary functions, taken from `lib`: NumPy or an mpmath context."""

    def _print_ImaginaryUnit(self, expr: Expr) -> str:
        return "imaginary"  # 1j/3 would be a double

    def _print_Rational(self, expr: Rational) -> str:
        return str(expr.p) if expr.q == 1 else f"{expr.p}*one/{expr.q}"

    def _print_Pow(self, expr: Pow, rational: bool = False) -> str:
        if expr.exp.is_Integer:
            return super()._print_Pow(expr)
        base = self.parenthesize(expr.base, PRECEDENCE["Mul"])
        return f"(one*{base})**({self._print(expr.exp)})"

    def _print_Function(self, expr: Any) -> str:
        if expr.func.__name__ not in _FUNCTIONS:
            return self._refuse(expr)
        return f"lib.{expr.func.__name__}({self._print(expr.args[0])})"

    def _print_Pi(self, expr: Expr) -> str:
        return "lib.pi"

    def _print_Exp1(self, expr: Expr) -> str:
        return "lib.e"

    def _print_EulerGamma(self, expr: Expr) -> str:
        return "euler"


def statement(head: str, expr: Expr | str, indent: int = 4) -> list[str]:
    """The lines of `head` followed by `expr`, such as an assignment or a return."""
    text = expr if isinstance(expr, str) else Portable().doprint(expr)
    margin = " " * indent
    if len(line := f"{margin}{head} {text}") <= WIDTH:
        return [line]
    return [f"{margin}{head} (", *wrapped(text, margin + "    "), f"{margin})"]


def wrapped(text: str, margin: str, width: int = WIDTH) -> list[str]:
    """Code broken before + or − or after a comma, in as few brackets as may be.

    Failing that, it is broken before a product sign.
    """
    lines, room = [], width - len(margin)
    while len(text) > room:
        cuts = [cut for cut in _CUT.finditer(text, 1, room + 3) if cut.start() <= room]
        if not cuts:
            break

        def cost(cut: re.Match[str], text: str = text) -> tuple[bool, bool, int, int]:
            at = cut.start()
            depth = text.count("(", 0, at) - text.count(")", 0, at)
            return at < room // 3, cut[0] != " ", depth, -at

        at = min(cuts, key=cost).start()
        lines.append(margin + text[:at])
        text = text[at:].lstrip()
    return [*lines, margin + text]


def yielding(stages: Stages, values: Iterable[Expr | tuple[Expr, ...]]) -> list[str]:
    """The body of a generator of `values`, with each stage just before the first that needs it."""
    lines, done = [], 0
    for value in values:
        for stage in stages[done:]:
            lines += statement(f"{stage.name} =", stage.value)
        done = len(stages)
        parts = value if isinstance(value, tuple) else (value,)
        lines += [*statement("yield", ", ".join(map(Portable().doprint, parts))), ""]
    return lines[:-1]


def definition(
    name: str, parameters: Sequence[str], returns: str, doc: str, body: Sequence[str]
) -> str:
    """A function. A parameter without an annotation of its own is `Any`."""
    listed = ", ".join(p if ":" in p else f"{p}: Any" for p in parameters)
    head = [f"def {name}({listed}) -> {returns}:"]
    if len(head[0]) > WIDTH:
        head = [f"def {name}(", *wrapped(listed + ",", "    "), f") -> {returns}:"]
    return "\n".join([*head, _docstring(doc, "    "), *body])


def module(doc: str, source: str, definitions: Sequence[str]) -> str:
    """A module of `numerics.generated`. `source` names the module that derived it."""
    notice = f"Written by `keff-derive generate` from {source}. Do not edit."
    text = "\n\n\n".join(definitions)
    names = [name for name in ("Callable", "Iterator", "Sequence") if f"{name}[" in text]
    lines = [_docstring(f"{doc.strip()}\n\n{notice}", ""), ""]
    if definitions:
        lines += [f"from collections.abc import {', '.join(names)}"] * bool(names)
        lines += ["from typing import Any", "", "# fmt: off", "", "", text, ""]
    return "\n".join(lines)


def _docstring(doc: str, margin: str) -> str:
    first, _, rest = doc.strip().partition("\n")
    if not rest:
        return f'{margin}"""{first}"""'
    return textwrap.indent(f'"""{first}\n{textwrap.dedent(rest)}\n"""', margin)
