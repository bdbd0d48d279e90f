"""Tables over order of the unexpanded kernel G(ε), in units where k = 1.

With λ = k*/k, ε = λ² − 1 and y = λx, the table is (N_q(x, y) − N_q(x, x)) / ε up to the surface
factor, where N_q = H_q(x) J_q(y) (r_q(y) − t_q(x)) in the ratios of `bessel`.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.double.bessel import (
    hankel_ratios,
    over,
    regular_ratios,
    regular_zero,
    squared,
    wronskian,
)
from numerics.double.compiler import inner, kernel

Array = NDArray[Any]

_TERMS = 14  # of the multiplication theorem: (1/4)^14 / 14! is far below rounding


@inner
def _cross_products(
    dimension: int,
    x: complex,
    y: complex,
    h_0: complex,
    hankel: Array,
    count: int,
    regular: Array,
    cross: Array,
) -> None:
    """cross[q] = H_q(x) J_q(y) and regular[q] = r_q(y), for q < count."""
    regular_ratios(dimension, y, count, regular)
    value, inverse = h_0 * regular_zero(dimension, y, regular[0]), 1 / (x * y)
    for q in range(count):
        cross[q] = value
        value = value * (hankel[q] * regular[q] * inverse)


@inner
def _monopole(x: complex, eps: complex, w: complex, t_0: complex, regular: Array) -> complex:
    """g_0 by the multiplication theorem (DLMF 10.23.1), which does not cancel as ε → 0."""
    total, term = 0j, over(w, regular[0] - t_0)
    for j in range(_TERMS):
        term *= regular[j]
        total += term * (1 - (regular[j + 1] - t_0) / (2 * j + 2))
        term *= -eps / (2 * j + 2)
    return total


@kernel
def kernel_tables(dimension: int, x: Array, lengths: Array, eps: Array, index: Array) -> Array:
    """g[i, f, pair, q] at eps[i, f], whose refractive index λ is index[i, f]."""
    room = lengths.max()
    out = np.zeros((len(eps), x.shape[0], x.shape[1], room), np.complex128)
    hankel, regular = np.empty(room, np.complex128), np.empty(room, np.complex128)
    cross, unshifted = np.empty(room, np.complex128), np.empty(_TERMS + 1, np.complex128)
    for f in range(x.shape[0]):
        for pair in range(x.shape[1]):
            size, length = x[f, pair], lengths[f, pair]
            h_0 = hankel_ratios(dimension, size, length, hankel)
            w = 1j * wronskian(dimension, size)
            surface = 4 * np.pi * size if dimension == 3 else 2 * np.pi + 0j
            near = squared(eps[0, f]) * max(1.0, squared(size)) < 0.25
            if near:
                regular_ratios(dimension, size, _TERMS + 1, unshifted)
            for i in range(len(eps)):
                ratio = index[i, f]
                _cross_products(dimension, size, ratio * size, h_0, hankel, length, regular, cross)
                if near:
                    # N_(q+1) = λ N_q − ε x H_q(x) J_(q+1)(y) lets the division by ε be done exactly.
                    value = _monopole(size, eps[i, f], w, hankel[0], unshifted)
                    source, inverse = w / (ratio + 1), 1 / ratio
                    for q in range(length):
                        out[i, f, pair, q] = surface * value
                        value = ratio * value + source - cross[q] * regular[q] * inverse
                else:
                    scale = surface / eps[i, f]
                    for q in range(length):
                        out[i, f, pair, q] = scale * (cross[q] * (regular[q] - hankel[q]) - w)
    return out


@kernel
def correlation_tables(
    dimension: int, k: Array, radii: Array, weights: Array, lengths: Array, index: Array
) -> Array:
    """One pair's integral over χ, as [i, f, q], to be subtracted from its table."""
    room = lengths.max()
    out = np.zeros((len(index), len(k), room), np.complex128)
    hankel, regular = np.empty(room, np.complex128), np.empty(room, np.complex128)
    cross = np.empty(room, np.complex128)
    for f in range(len(k)):
        for node in range(len(radii)):
            x, length = k[f] * radii[node], lengths[f]
            measure = 2 * (dimension - 1) * np.pi * k[f] * weights[node] * x ** (dimension - 1)
            h_0 = hankel_ratios(dimension, x, length, hankel)
            for i in range(len(index)):
                _cross_products(dimension, x, index[i, f] * x, h_0, hankel, length, regular, cross)
                for q in range(length):
                    out[i, f, q] += measure * cross[q]
    return out
