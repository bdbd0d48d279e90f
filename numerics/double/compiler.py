"""Compilation of the kernels by Numba, cached on disk."""

from __future__ import annotations

import hashlib
import math
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import overload

_HERE = Path(__file__).parent
_SOURCES = [*sorted(_HERE.glob("*.py")), _HERE.parent / "generated" / "kernel.py"]
# Numba notices a change only in a kernel's own file, so it would keep machine code that holds
# an outdated callee. The cache is therefore named after all the sources.
_FINGERPRINT = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:10]
# Of the fast-math liberties only the fused multiply-add is taken, which rounds less, not more.
_OPTIONS: Any = {
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "fastmath": {"contract"},
}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls."""
    named = types.FunctionType(function.__code__, function.__globals__)
    named.__qualname__ = f"{function.__name__}_{_FINGERPRINT}"
    try:
        return numba.njit(cache=True, **_OPTIONS)(named)
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        return numba.njit(**_OPTIONS)(named)


def inner(function: Callable[..., Any], inline: bool = False) -> Any:
    """Compile a function that only kernels call.

    It needs no Python wrapper, and since it allocates nothing, no counting of references.
    """
    options = {"no_cpython_wrapper": True, "_nrt": False, "forceinline": inline, **_OPTIONS}
    return numba.njit(**options)(function)


def for_complex(function: Callable[[int, Any], tuple[complex, complex]]) -> Any:
    """An inner function of (dimension, x), for use in a branch that only complex x can take.

    Numba compiles such a branch for real x too, which would add over a second to a first run.
    """

    def chosen(dimension: int, x: Any) -> tuple[complex, complex]:
        return function(dimension, x)

    def unreached(dimension: int, x: Any) -> tuple[complex, complex]:
        return complex(math.nan), complex(math.nan)

    @overload(chosen, jit_options=_OPTIONS, strict=False)
    def _(dimension: Any, x: Any) -> Any:
        return chosen if isinstance(x, numba.types.Complex) else unreached

    return chosen
