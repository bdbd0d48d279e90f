"""A series as a generated function whose caller chooses where it is cut."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from derive.codegen import portable
from derive.expansion import Expansion

_PRELUDE = '''def _working(*values: Any) -> tuple[Any, ...]:
    """NumPy, or the context of an mpmath number among `values`; its unit; and `values` in it."""
    lib = next((value.context for value in values if hasattr(value, "context")), numpy)
    convert = numpy.asarray if lib is numpy else lib.convert
    return lib, lib.exp(0), *(lib.exp(0)*convert(value) for value in values)


def _finite(value: Any) -> Any:
    if not numpy.all(abs(value) < numpy.inf):
        raise PrecisionError(
            "The formula has no finite value here: give finite arguments, with ka > 0 and neither "
            "ratio 0."
        )
    return value'''
_ERRORS = ("InputError", "PrecisionError", "one_of", "whole_number")
_CONSTANTS = {"imaginary": "1j*one", "euler": "lib.euler_gamma if lib is numpy else lib.euler"}


@dataclass(frozen=True)
class Cut:
    """A keyword that gives the highest power of `symbol` to keep, from 0 to `most`."""

    keyword: str
    symbol: sp.Symbol
    most: int
    default: int | None = None

    def power(self, term: sp.Expr) -> int:
        return int(term.as_powers_dict().get(self.symbol, 0))


def function(
    name: str,
    result: Expansion,
    parameters: Sequence[str],
    cuts: Sequence[Cut],
    relative: Sequence[str] = (),
) -> str:
    """`result` as a function. The cuts apply to its terms or, if there are any, to those of the
    abbreviations `relative`, where they count from the first power of each."""
    names = [parameter.partition(":")[0] for parameter in parameters]
    printer, body = portable.WithLibrary(), []

    def summed(target: str, terms: Sequence[sp.Expr], start: int) -> None:
        body.append(f"    {target} = zero")
        for term in sorted(terms, key=lambda t: [cut.power(t) for cut in cuts]):
            powers = [(cut.keyword, cut.power(term) - start) for cut in cuts]
            tests = " and ".join(f"{keyword} >= {power}" for keyword, power in powers if power)
            body.extend([f"    if {tests}:"] if tests else [])
            text = f"{target} + {printer.doprint(term)}".replace(" + -", " - ", 1)
            body.extend(portable.statement(f"{target} =", text, 8 if tests else 4))

    for quantity in result.definitions:
        if quantity.name in relative:
            terms = sp.Add.make_args(quantity.value)
            summed(quantity.name, terms, min(map(cuts[0].power, terms)))
        else:
            body += portable.statement(f"{quantity.name} =", printer.doprint(quantity.value))
    (output,) = result.outputs
    if relative:
        body += portable.statement("return", f"_finite({printer.doprint(result.formula)})")
    else:
        summed(output.name, output.terms, 0)
        body.append(f"    return _finite({output.name})")

    used = "\n".join(body)
    listed = ", ".join(names)
    head = [
        *(f'    {c.keyword} = whole_number("{c.keyword}", {c.keyword}, 0, {c.most})' for c in cuts),
        *portable.statement(
            f"{'lib' if 'lib.' in used else '_'}, one, {listed} =", f"_working({listed})"
        ),
        f"    zero = 0*one*({' + '.join(names)})",
        *(
            f"    {constant} = {value}"
            for constant, value in _CONSTANTS.items()
            if constant in used
        ),
    ]
    keywords = [f"{c.keyword}: int = {c.most if c.default is None else c.default}" for c in cuts]
    kept = "how many powers of {} to keep beyond the first" if relative else "the last power of {}"
    sentences = [
        *(f"`{c.keyword}` ≤ {c.most} is {kept.format(c.symbol)}." for c in cuts),
        f"Validity: {result.validity}.",
        *result.notes,
    ]
    doc = f"{result.title}.\n\n" + textwrap.fill(" ".join(sentences), portable.WIDTH - 8)
    signature = [*parameters, f"*, {keywords[0]}", *keywords[1:]]
    return portable.definition(name, signature, "Any", doc, head + body)


def table(name: str, functions: Mapping[Any, str]) -> str:
    """A dict from keys to the functions of those names."""
    rows = (f"    {key!r}: {function}," for key, function in functions.items())
    return "\n".join([f"{name}: dict[Any, Callable[..., Any]] = {{", *rows, "}"])


def module(doc: str, source: str, definitions: Sequence[str]) -> str:
    """A module of such functions."""
    text = portable.module(doc, source, [*definitions, _PRELUDE])
    errors = ", ".join(name for name in _ERRORS if name in text)
    imports = f"import Any\n\nimport numpy\n\nfrom numerics.errors import {errors}\n"
    return text.replace("import Any\n", imports, 1)
