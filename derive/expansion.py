r"""A derived result: its terms, its remainder, what its symbols mean and how it was reached.

To build one, give each `Output` its terms in the order and the form in which they are to be read.
Nothing here expands, factors or reorders them.

>>> from sympy import I, Symbol, pi
>>> from derive.symbols import Quantity, density_ratio, ka
>>> Q = Symbol("Q")
>>> z = Expansion(
...     name="dipole",  # names the generated function
...     title="Dipole coefficient of a cylinder",
...     outputs=[Output("Z", "Z^{1}", [-I * pi * Q * ka**2 / 4], big_o(ka**4, ka))],
...     quantities=[Quantity(Q, "Q", "contrast", (density_ratio - 1) / (density_ratio + 1))],
...     order=2,
...     validity="|ka| << 1",
...     steps=[Step("Expand the boundary conditions in ka.")],
... )
>>> z.formula
-I*pi*Q*ka**2/4
>>> z.expr
-I*pi*ka**2*(density_ratio - 1)/(4*(density_ratio + 1))
>>> [argument.name for argument in z.arguments]
['ka', 'density_ratio']

- A `Quantity` with a `value` is an abbreviation. It may use those listed before it, and is dropped
  if no term needs it. Every other symbol is an argument; those of `derive.symbols` need no listing,
  unless to give them a `Domain`.
- A multipole sum is a `Quantity` without a value, defined in its `meaning` and `formula`.
- A Bessel value is best an abbreviation whose value holds `besselj`, `bessely`, `hankel1`, `jn`,
  `yn` or `hn1`. Python and Octave then compute it; C and Fortran take it as an argument.
- A resonant form is one term, a quotient of two abbreviations. A series in 1/log ka is a list of
  powers of one abbreviation.
- Several outputs make `.expr` a `sympy.Tuple` and `.function()` return a named tuple;
  `result["density"]` picks one.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sympy import Add, Basic, Expr, Order, S, Symbol, Tuple, latex, sympify

from derive.symbols import SHARED, Quantity
from numerics.errors import one_of


def big_o(size: Expr, *small: Symbol) -> Expr:
    """O(size) as the symbols `small` tend to zero, kept as it is written."""
    # Order() itself takes limits to simplify its argument, which is slow with logarithms.
    return Expr.__new__(Order, sympify(size), *(Tuple(symbol, S.Zero) for symbol in small))


@dataclass(frozen=True)
class Step:
    """One step of a derivation: a plain sentence, and the equation or expression it leads to.

    `latex` typesets an equation that SymPy cannot hold; the sentence must then stand without it.
    """

    text: str
    expr: Basic | None = None
    latex: str = ""


@dataclass(frozen=True)
class Output:
    """One quantity as a sum of terms. `name` is an identifier; `remainder` is 0 if it is exact."""

    name: str
    latex: str
    terms: Sequence[Expr]
    remainder: Expr = S.Zero

    def __post_init__(self) -> None:
        object.__setattr__(self, "terms", tuple(sympify(term) for term in self.terms))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the remainder in parts, since Order() would rewrite it."""
        if not self.remainder.is_Order:
            return Output, (self.name, self.latex, self.terms, self.remainder)
        parts = self.remainder.expr, *self.remainder.variables
        return _restored, (self.name, self.latex, self.terms, parts)


def _restored(name: str, latex: str, terms: Sequence[Expr], remainder: Sequence[Expr]) -> Output:
    return Output(name, latex, terms, big_o(*remainder))


@dataclass(frozen=True, repr=False)
class Expansion:
    """An immutable derived result. It is typeset in Jupyter and prints as text in a terminal.

    `expr` and `terms` are plain SymPy in the `arguments` alone. `formula` is the same result as it
    is displayed, with the abbreviations in `definitions` left in place.
    """

    name: str
    title: str
    outputs: Sequence[Output]
    quantities: Sequence[Quantity] = ()
    order: int | None = None
    validity: str = ""
    steps: Sequence[Step] = ()
    notes: Sequence[str] = ()  # plain sentences that several arguments rely on

    def __post_init__(self) -> None:
        for field in ("outputs", "quantities", "notes"):
            object.__setattr__(self, field, tuple(getattr(self, field)))
        object.__setattr__(self, "steps", Steps(self.steps, self.notation))

    @cached_property
    def formula(self) -> Any:
        """The sum of the terms, with abbreviations."""
        return _one_or_all([Add(*output.terms) for output in self.outputs])

    @cached_property
    def expr(self) -> Any:
        """The sum of the terms, without the remainder, in the arguments alone."""
        return self.written_out(self.formula)

    @cached_property
    def terms(self) -> tuple[Any, ...]:
        """The terms of `expr`, largest first. With several outputs, a Tuple of terms for each."""
        each = [self.written_out(Tuple(*output.terms)) for output in self.outputs]
        return tuple(_one_or_all(each))

    @property
    def remainder(self) -> Any:
        """The size of what is left out, as a `sympy.Order`; 0 for an exact result."""
        return _one_or_all([output.remainder for output in self.outputs])

    @cached_property
    def definitions(self) -> tuple[Quantity, ...]:
        """The abbreviations that `formula` needs, each after those it uses."""
        return tuple(q for q in self.quantities if q.value is not None and q.symbol in self._needed)

    @cached_property
    def arguments(self) -> tuple[Quantity, ...]:
        """What the result depends on, in the order that generated code takes them."""
        known = SHARED | {q.symbol: q for q in self.quantities}
        others = sorted(self._needed - set(known), key=str)
        listed = [q for q in known.values() if q.value is None and q.symbol in self._needed]
        return (*listed, *(Quantity(symbol, latex(symbol)) for symbol in others))

    @property
    def notation(self) -> dict[Symbol, str]:
        """The LaTeX for each symbol, as `sympy.latex` takes it in `symbol_names`."""
        return {q.symbol: q.latex for q in (*SHARED.values(), *self.quantities)}

    def written_out(self, expr: Basic) -> Any:
        """`expr` with each of the `definitions` replaced by its value in the arguments."""
        return expr.xreplace(self._values)

    def code(self, language: str) -> str:
        """The result as "latex", or as a documented function that needs nothing from keff.

        The other languages are "numpy", "mpmath", "c", "fortran" and "octave" (or "matlab").
        """
        from derive.codegen.languages import code

        return code(self, language)

    def function(self, library: str = "numpy") -> Callable[..., Any]:
        """The result as a function of its `arguments`, by keyword.

        With "numpy", arrays broadcast. With "mpmath", the working precision rises until the value
        of the formula is good to the caller's `mp.dps`. Where the formula has no finite value
        the function raises; it never returns NaN.
        """
        from derive.codegen.functions import function

        return function(self, library)

    def __getitem__(self, name: str) -> Expansion:
        """One of several outputs, as a result of its own."""
        outputs = {output.name: output for output in self.outputs}
        return replace(self, outputs=[outputs[one_of("output", name, outputs)]])

    __iter__ = None  # or Python would iterate through __getitem__

    def __repr__(self) -> str:
        from derive.display import text

        return text.expansion(self)

    def _repr_markdown_(self) -> str:
        from derive.display import typeset

        return typeset.markdown(self)

    def _repr_latex_(self) -> str:
        from derive.display import typeset

        return typeset.formulas(self)

    def _latex(self, printer: Any) -> str:
        return str(latex(self.formula, symbol_names=self.notation))

    def _sympy_(self) -> Any:
        return self.expr

    @cached_property
    def _needed(self) -> set[Symbol]:
        needed = {s for output in self.outputs for term in output.terms for s in term.free_symbols}
        for quantity in reversed(self.quantities):
            if quantity.value is not None and quantity.symbol in needed:
                needed |= quantity.value.free_symbols
        return needed

    @cached_property
    def _values(self) -> dict[Symbol, Expr]:
        values: dict[Symbol, Expr] = {}
        for quantity in self.definitions:
            values[quantity.symbol] = sympify(quantity.value).xreplace(values)
        return values


class Steps(tuple[Step, ...]):
    """The steps of a derivation: a tuple that displays as a numbered list."""

    notation: dict[Symbol, str]

    def __new__(cls, steps: Sequence[Step], notation: dict[Symbol, str] | None = None) -> Steps:
        self = super().__new__(cls, steps)
        self.notation = notation or {}
        return self

    def __repr__(self) -> str:
        from derive.display import text

        return text.steps(self)

    def _repr_markdown_(self) -> str:
        from derive.display import typeset

        return typeset.steps(self)


def _one_or_all(values: Sequence[Any]) -> Any:
    return values[0] if len(values) == 1 else Tuple(*values)
