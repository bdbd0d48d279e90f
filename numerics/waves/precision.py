"""Running one computation at many points, in doubles or to a number of digits."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from numerics.arithmetic import Arithmetic, Array, BeyondDoubles
from numerics.double.arithmetic import DOUBLES
from numerics.errors import PrecisionError

_DOUBLE_DIGITS = 17


@dataclass(frozen=True)
class Task:
    count: int
    compute: Callable[[Arithmetic, Array], Array]  # the results at these points
    inputs: Callable[[int], Iterable[Any]]  # the exact numbers that a point depends on
    smallest_size: Callable[[Any, int], Any]  # the smallest |ka| of a point
    describe: Callable[[int], str]
    trailing: tuple[int, ...] = ()  # the shape of one point's result
    doubles_only: bool = False


def run(task: Task, digits: int | None, chunk: int) -> Array:
    """The results at every point, in doubles unless `digits` is given."""
    return in_doubles(task, chunk) if digits is None else to_digits(task, digits)


def to_digits(task: Task, digits: int, points: Iterable[int] | None = None) -> Array:
    """The results as mpmath numbers, each part correct to `digits`."""
    from numerics.precise.arithmetic import Precise
    from numerics.precise.guarantee import guaranteed, hidden_digits

    precise = Precise(digits)
    chosen = list(range(task.count) if points is None else points)
    out = np.empty((len(chosen), *task.trailing), object)
    for row, at in enumerate(chosen):
        hidden = hidden_digits(task.inputs(at), task.smallest_size(precise, at))
        out[row : row + 1] = guaranteed(
            lambda at=at: task.compute(precise, np.array([at])),  # type: ignore[misc]
            precise,
            hidden,
            task.describe(at),
        )
    return out


def in_doubles(task: Task, chunk: int, points: Array | None = None) -> Array:
    """The results as complex128, `chunk` points at a time so that memory stays bounded."""
    chosen = np.arange(task.count) if points is None else points
    out = np.empty((len(chosen), *task.trailing), complex)
    for start in range(0, len(chosen), chunk):
        out[start : start + chunk] = _chunk(task, chosen[start : start + chunk])
    return out


def _chunk(task: Task, points: Array) -> Array:
    """The few points that doubles cannot carry are found by halving, and go through mpmath."""
    try:
        with np.errstate(all="ignore"):
            values = task.compute(DOUBLES, points)
        if np.isfinite(values).all():
            return values
        reason = "an intermediate value overflows"
    except BeyondDoubles as error:
        reason = str(error)
    if len(points) > 1:
        return np.concatenate([_chunk(task, half) for half in np.array_split(points, 2)])
    what = task.describe(int(points[0]))
    if task.doubles_only:
        raise PrecisionError(f"{what} is beyond the range of doubles: {reason}.")
    values = to_digits(task, _DOUBLE_DIGITS, points.tolist()).astype(complex)
    if not np.isfinite(values).all():
        raise PrecisionError(f"{what} is too large for a double: {reason}. Ask for digits=.")
    return values
