"""An Expansion as a Python function: the text that `.code` gives, run with its input checked."""

from __future__ import annotations

import inspect
from collections import namedtuple
from collections.abc import Callable, Mapping
from typing import Any

import mpmath
import numpy as np

from derive.codegen.languages import python
from derive.codegen.program import description
from derive.expansion import Expansion
from derive.symbols import SHARED
from numerics.errors import InputError, PrecisionError, one_of, shown
from numerics.exact import exact, parts

Arguments = Mapping[str, Any]


def function(result: Expansion, library: str) -> Callable[..., Any]:
    one_of("library", library, ("numpy", "mpmath"))
    program, imports, source = python(result, library)
    compiled = compile(imports * (library == "numpy") + source, f"<{program.name}>", "exec")
    names = [argument.name for argument in result.arguments]
    # A low order may not need all that a higher one does, and the same call should serve both.
    unused = [q.name for q in (*result.quantities, *SHARED.values()) if q.value is None]
    accepted = dict.fromkeys(names + unused)
    several = namedtuple("Outputs", [o.name for o in result.outputs], rename=True)  # type: ignore[misc]

    def bound(**namespace: Any) -> Callable[[Arguments], tuple[Any, ...]]:
        exec(compiled, namespace)

        def run(values: Arguments) -> tuple[Any, ...]:
            outputs = namespace[program.name](*(values[name] for name in names))
            return outputs if len(result.outputs) > 1 else (outputs,)

        return run

    def evaluate(*positional: Any, **given: Any) -> Any:
        if positional:
            raise InputError(f"{result.name} takes its arguments by name: {', '.join(names)}.")
        for name in given:
            one_of("argument", name, accepted)
        if missing := [name for name in names if name not in given]:
            raise InputError(f"{result.name} needs a value for {', '.join(missing)}.")
        if library == "numpy":
            outputs = _in_doubles(bound, given)
        else:
            outputs = _in_mpmath(bound, given, len(result.outputs))
        return several(*outputs) if len(outputs) > 1 else outputs[0]

    evaluate.__name__ = evaluate.__qualname__ = program.name
    evaluate.__doc__ = "\n".join(description(result, program, 92))
    if names == [argument.name for argument in program.arguments]:
        keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in names]
        evaluate.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    return evaluate


def _in_doubles(bound: Callable[..., Any], given: Arguments) -> list[Any]:
    arrays = _broadcast({name: _doubles(name, value) for name, value in given.items()})
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    with np.errstate(all="ignore"):
        outputs = [output + np.zeros(shape) for output in bound()(arrays)]
    for output in outputs:
        if not np.isfinite(output).all():
            index = tuple(np.argwhere(~np.isfinite(output))[0])
            raise _not_finite(arrays, index, ", or a term overflows a double and needs mpmath")
    return outputs


def _in_mpmath(bound: Callable[..., Any], given: Arguments, count: int) -> list[Any]:
    arrays = _broadcast({name: np.asarray(value, dtype=object) for name, value in given.items()})
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    # Twice the caller's precision, so that rounding in a long formula does not reach the result.
    mp = mpmath.MPContext()
    mp.prec = 2 * mpmath.mp.prec + 20
    run, rows = bound(mp=mp), []
    for index in np.ndindex(shape):
        values = {name: _precise(mp, name, array[index]) for name, array in arrays.items()}
        try:
            row = [mp.convert(output) for output in run(values)]
        except (ZeroDivisionError, ValueError):  # mpmath reports a pole of gamma as a ValueError
            row = [mp.nan]
        if not all(mp.isfinite(output) for output in row):
            raise _not_finite(arrays, index, "")
        rows.append([+mpmath.mp.convert(output) for output in row])
    return [np.array([row[i] for row in rows], object).reshape(shape)[()] for i in range(count)]


def _doubles(name: str, value: Any) -> np.ndarray:
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} = {shown(value)}: give a number or a regular array.") from None
    if array.dtype.kind not in "iufc":
        array = np.array([exact(name, item) for item in array.ravel().tolist()]).reshape(
            array.shape
        )
    if not np.isfinite(array).all():
        raise InputError(f"{name} = {array[~np.isfinite(array)][0]}: give a finite number.")
    return array


def _precise(mp: Any, name: str, value: Any) -> Any:
    try:
        real, imag = (mp.mpf(part.numerator) / part.denominator for part in parts(value))
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{name} = {shown(value)}: give a finite number.") from None
    return mp.mpc(real, imag) if imag else real


def _broadcast(arrays: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    try:
        return dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"The shapes do not broadcast together: {shapes}.") from None


def _not_finite(arrays: Mapping[str, np.ndarray], index: Any, other: str) -> PrecisionError:
    point = ", ".join(f"{name} = {shown(array[index])}" for name, array in arrays.items())
    return PrecisionError(f"No finite value at {point}: the formula is singular there{other}.")
