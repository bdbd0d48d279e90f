"""Tables over order of the Taylor terms G_p of the kernel, in units where k = 1."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.double.bessel import hankel_ratios, over, regular_ratios, wronskian
from numerics.double.compiler import inner, kernel
from numerics.generated import kernel as derived

Array = NDArray[Any]

_kernel_term = inner(derived.kernel_term)
_radial_term = inner(derived.radial_term)


@inner
def _products(dimension: int, x: Any, count: int, steps: Array, products: Array) -> None:
    """products[m] = H_m J_m and steps[m] = J_(m+1) / J_m, for m < count."""
    regular_ratios(dimension, x, count, steps)
    hankel_ratios(dimension, x, count, products)
    w, inverse = wronskian(dimension, x), 1.0 / x
    for m in range(count):
        product = over(w, steps[m] - products[m])
        products[m] = complex(-product.imag, product.real)
        steps[m] *= inverse


@kernel
def kernel_tables(dimension: int, p: int, x: Array, lengths: Array) -> Array:
    """g[f, pair, q] for the exclusion sizes x[f, pair], filled for q < lengths[f, pair]."""
    room = lengths.max()
    out = np.empty((x.shape[0], x.shape[1], room), np.complex128)
    steps, products = np.empty(room + p + 2, x.dtype), np.empty(room + p + 2, np.complex128)
    lower, upper = np.zeros(p + 3, np.complex128), np.zeros(p + 3, np.complex128)
    for f in range(x.shape[0]):
        for pair in range(x.shape[1]):
            size, length = x[f, pair], lengths[f, pair]
            _products(dimension, size, length + p + 1, steps, products)
            w = 1j * wronskian(dimension, size)
            surface = 4 * np.pi * size if dimension == 3 else 2 * np.pi
            for q in range(length):
                lower[1], upper[1] = products[q] * steps[q], products[q + 1]
                for j in range(1, p + 2):
                    lower[j + 1], upper[j + 1] = lower[j] * steps[q + j], upper[j] * steps[q + j]
                out[f, pair, q] = surface * _kernel_term(p, q, size, w, lower, upper)
    return out


@kernel
def subtract_correlation(
    dimension: int, p: int, k: Array, radii: Array, weights: Array, lengths: Array, tables: Array
) -> Array:
    """Subtract from one pair's tables[f, q] the Taylor term p of the integral over χ."""
    room = lengths.max() + p
    steps, products = np.empty(room, k.dtype), np.empty(room, np.complex128)
    lower = np.empty(p + 1, np.complex128)
    for f in range(len(k)):
        for node in range(len(radii)):
            x = k[f] * radii[node]
            measure = 2 * (dimension - 1) * np.pi * k[f] * weights[node] * x ** (dimension - 1)
            _products(dimension, x, lengths[f] + p, steps, products)
            for q in range(lengths[f]):
                lower[0] = products[q]
                for j in range(p):
                    lower[j + 1] = lower[j] * steps[q + j]
                tables[f, q] -= measure * _radial_term(p, q, x, lower)
    return tables
