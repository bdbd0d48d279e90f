"""Tables over order of the unexpanded kernel G(ε), in units where k = 1.

With λ = k*/k, ε = λ² − 1 and y = λx, the table is c (N_q(x, y) / N_q(x, x) − 1) / ε. In the ratios
of `bessel`, the quotient of the two N is (J_q(y) / J_q(x)) (r_q(y) − t_q(x)) / (r_q(x) − t_q(x)).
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
)
from numerics.double.compiler import inner, kernel

Array = NDArray[Any]

_TERMS = 14  # of the multiplication theorem: (1/4)^14 / 14! is far below rounding


@inner
def _host_tables(dimension: int, x: complex, count: int, regular: Array, hankel: Array) -> complex:
    """Fill r_q(x) and t_q(x) for q < count, and return J_0(x)."""
    regular_ratios(dimension, x, count, regular)
    hankel_ratios(dimension, x, count, hankel)
    return regular_zero(dimension, x, regular[0])


@inner
def _shifted_tables(
    dimension: int,
    x: complex,
    index: complex,
    j_0: complex,
    regular: Array,
    count: int,
    shifted: Array,
    quotients: Array,
) -> None:
    """Fill shifted[q] = r_q(y) and quotients[q] = J_q(y) / J_q(x) for q < count."""
    regular_ratios(dimension, index * x, count, shifted)
    value, inverse = regular_zero(dimension, index * x, shifted[0]) / j_0, 1 / index
    for q in range(count):
        quotients[q] = value
        value = value * (shifted[q] * inverse / regular[q])


@inner
def _monopole(eps: complex, t_0: complex, regular: Array) -> complex:
    """g_0 / c by the multiplication theorem (DLMF 10.23.1), which does not cancel as ε → 0."""
    total, term = 0j, over(1.0, regular[0] - t_0)
    for j in range(_TERMS):
        term *= regular[j]
        total += term * (1 - (regular[j + 1] - t_0) / (2 * j + 2))
        term *= -eps / (2 * j + 2)
    return total


@kernel
def kernel_tables(dimension: int, x: Array, lengths: Array, eps: Array, index: Array) -> Array:
    """g[i, f, pair, q] at eps[i, f], whose refractive index λ is index[i, f]."""
    out = np.zeros((len(eps), x.shape[0], x.shape[1], lengths.max()), np.complex128)
    room = max(lengths.max(), _TERMS + 1)
    regular, hankel = np.empty(room, np.complex128), np.empty(room, np.complex128)
    shifted, quotients = np.empty(room, np.complex128), np.empty(room, np.complex128)
    for f in range(x.shape[0]):
        for pair in range(x.shape[1]):
            size, length = x[f, pair], lengths[f, pair]
            near = squared(eps[0, f]) * max(1.0, squared(size)) < 0.25
            count = max(length, _TERMS + 1) if near else length
            j_0 = _host_tables(dimension, size, count, regular, hankel)
            pole = 4j * np.pi if dimension == 3 else 4j
            for i in range(len(eps)):
                ratio, row = index[i, f], out[i, f, pair]
                _shifted_tables(dimension, size, ratio, j_0, regular, length, shifted, quotients)
                if near:
                    # N_(q+1) = λ N_q − ε x H_q(x) J_(q+1)(y) does the division by ε exactly.
                    value = _monopole(eps[i, f], hankel[0], regular)
                    source, inverse = 1 / (ratio + 1), 1 / ratio
                    for q in range(length):
                        row[q] = pole * value
                        step = over(quotients[q] * shifted[q] * inverse, regular[q] - hankel[q])
                        value = ratio * value + source - step
                    continue
                scale = pole / eps[i, f]
                for q in range(length):
                    gap, change = regular[q] - hankel[q], shifted[q] - regular[q]
                    if 4 * squared(change) < squared(gap):  # t_q would cancel in the small part
                        row[q] = scale * (quotients[q] - 1 + quotients[q] * over(change, gap))
                    else:
                        row[q] = scale * (quotients[q] * over(shifted[q] - hankel[q], gap) - 1)
    return out


@kernel
def correlation_tables(
    dimension: int, k: Array, radii: Array, weights: Array, lengths: Array, index: Array
) -> Array:
    """One pair's integral over χ, as [i, f, q], to be subtracted from its table."""
    room = lengths.max()
    out = np.zeros((len(index), len(k), room), np.complex128)
    regular, hankel = np.empty(room, np.complex128), np.empty(room, np.complex128)
    shifted, quotients = np.empty(room, np.complex128), np.empty(room, np.complex128)
    pole = 4j * np.pi if dimension == 3 else 4j
    for f in range(len(k)):
        for node in range(len(radii)):
            x, length = k[f] * radii[node], lengths[f]
            measure = pole * k[f] * weights[node] * x
            j_0 = _host_tables(dimension, x, length, regular, hankel)
            for i in range(len(index)):
                _shifted_tables(dimension, x, index[i, f], j_0, regular, length, shifted, quotients)
                for q in range(length):
                    out[i, f, q] += measure * over(quotients[q], regular[q] - hankel[q])
    return out
