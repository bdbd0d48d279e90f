"""Tables over order of the Taylor terms G_p of the kernel, in units where k = 1."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.double.bessel import (
    STRONG_LOSS,
    hankel_start,
    neumann_start,
    over,
    regular_ratios,
    wronskian,
)
from numerics.double.compiler import inner, kernel
from numerics.generated import kernel as derived

Array = NDArray[Any]

_kernel_term = inner(derived.kernel_term, inline=True)
_radial_term = inner(derived.radial_term)


@inner
def _products(dimension: int, x: Any, count: int, steps: Array, products: Array) -> None:
    """steps[m] = J_(m+1) / J_m and H_m J_m = products[0, m] + i products[1, m], for m < count.

    The two products are J² and J Y, so real for real x; if the loss is strong, 0 and −i H J.
    """
    regular_ratios(dimension, x, count, steps)
    w, inverse = wronskian(dimension, x), 1.0 / x
    square, current, above = 0 * x, 0 * x, 0 * x
    if x.imag <= STRONG_LOSS:
        _, _, zero, one = neumann_start(dimension, x)
        regular = w / (steps[0] * zero - one)
        square, current, above = regular * regular, regular * zero, regular * one
    if isinstance(x, complex):  # noqa: SIM102 (Numba drops the branch for real x)
        if x.imag > STRONG_LOSS:
            ratio = hankel_start(dimension, x)[1]
            current = over(w, steps[0] - ratio)
            above = current * ratio
    for m in range(count):
        products[0, m], products[1, m] = square, current
        step = steps[m] = steps[m] * inverse
        square *= step * step
        # `above` is x J_m Y_(m+1), and this is the upward recurrence of Y.
        following = step * inverse * above
        current, above = following, (2 * m + dimension) * following - step * x * current


@partial(inner, inline=True)
def _term(
    p: int, q: int, x: Any, w: Any, steps: Array, products: Array, lower: Array, upper: Array
) -> Any:
    """The derived term, which is linear in C, for C = J or C = Y."""
    below, above = products[q] * steps[q], products[q + 1]
    lower[1], upper[1] = below, above
    for j in range(1, p + 2):
        step = steps[np.uint64(q + j)]
        below, above = below * step, above * step
        lower[j + 1], upper[j + 1] = below, above
    return _kernel_term(p, q, x, w, lower, upper)


@inner
def _joined(first: Any, second: Any) -> complex:
    """first + i second."""
    return complex(first.real - second.imag, first.imag + second.real)


@kernel
def kernel_tables(dimension: int, p: int, x: Array, lengths: Array, longest: int) -> Array:
    """g[f, pair, q] for the exclusion sizes x[f, pair], filled for q < lengths[f, pair]."""
    room = longest + p + 2
    out = np.empty((x.shape[0], x.shape[1], longest), np.complex128)
    steps, products = np.empty(room, x.dtype), np.empty((2, room), x.dtype)
    lower, upper = np.zeros(p + 3, x.dtype), np.zeros(p + 3, x.dtype)
    for f in range(x.shape[0]):
        for pair in range(x.shape[1]):
            size, length = x[f, pair], lengths[f, pair]
            _products(dimension, size, length + p + 1, steps, products)
            surface = 4 * np.pi * size if dimension == 3 else 2 * np.pi
            w = wronskian(dimension, size)
            for q in range(length):
                if p == 0:  # with a constant order, the term stays in registers
                    first = _term(np.int64(0), q, size, 0 * w, steps, products[0], lower, upper)
                    second = _term(np.int64(0), q, size, w, steps, products[1], lower, upper)
                else:
                    first = _term(p, q, size, 0 * w, steps, products[0], lower, upper)
                    second = _term(p, q, size, w, steps, products[1], lower, upper)
                out[f, pair, q] = _joined(surface * first, surface * second)
    return out


@kernel
def subtract_correlation(
    dimension: int, p: int, k: Array, radii: Array, weights: Array, lengths: Array, tables: Array
) -> Array:
    """Subtract from one pair's tables[f, q] the Taylor term p of the integral over χ."""
    room = lengths.max() + p
    steps, products = np.empty(room, k.dtype), np.empty((2, room), k.dtype)
    lower = np.empty(p + 1, np.complex128)
    for f in range(len(k)):
        for node in range(len(radii)):
            x = k[f] * radii[node]
            measure = 2 * (dimension - 1) * np.pi * k[f] * weights[node] * x ** (dimension - 1)
            _products(dimension, x, lengths[f] + p, steps, products)
            for q in range(lengths[f]):
                lower[0] = _joined(products[0, q], products[1, q])
                for j in range(p):
                    lower[j + 1] = lower[j] * steps[q + j]
                tables[f, q] -= measure * _radial_term(p, q, x, lower)
    return tables
