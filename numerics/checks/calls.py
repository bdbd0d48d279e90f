"""Calling a function that is being checked, and reading what it gives."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Number
from typing import Any

import numpy as np

from numerics.errors import InputError, shown

SMALLEST_NORMAL = float(np.finfo(float).tiny)
PARTS = ("real", "imag")

# Warning filters belong to the whole process. mpmath holds the GIL, so taking turns costs little.
_TURN = threading.RLock()


@contextmanager
def recorded_warnings() -> Iterator[list[warnings.WarningMessage]]:
    """Collect warnings in a list, whatever the filters of the caller or of a worker say."""
    with _TURN, warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("always")
        yield caught


def require_function(field: str, function: object) -> None:
    if not callable(function):
        raise InputError(f"{field} = {shown(function)}: give a function, without calling it.")


def one_number(result: Any) -> Any:
    """`result` as a single Python or mpmath number. Raises TypeError for anything else."""
    if isinstance(result, np.ndarray | np.generic) and result.size == 1:
        if np.ma.is_masked(result):
            raise TypeError("it returned a masked value, not a number")
        result = result.item()
    if isinstance(result, bool) or not isinstance(result, Number):
        raise TypeError(f"it returned {shown(result)}, not one number")
    return result


def failure(error: BaseException) -> str:
    """An exception in one line."""
    return " ".join(f"{type(error).__name__}: {error}".split())[:200]
