"""The matrix G that couples the multipoles of two species, built from a table g_q over order.

With orders ±m folded together, G_mn is (g_|m−n| + g_(m+n)) / 2 for cylinders and
Σ_q (2q + 1) (m n q; 0 0 0)² g_q for spheres. The latter is the matrix of a multiplication
operator between Legendre polynomials, so their three-term recurrence gives each entry from three
others, starting from G_0n = g_n. That makes spheres quadratic in the multipoles, like cylinders.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.double.compiler import inner, kernel

Array = NDArray[Any]


@inner
def _block(dimension: int, parity: int, table: Array, rows: int, columns: int, out: Array) -> None:
    """out[m, i] = G_mn at n = m + i, for rows ≤ columns. Parity −1 gives the waves odd in m."""
    if dimension == 2:
        for m in range(rows):
            for i in range(columns - m):
                near, far = table[i], table[np.uint64(2 * m + i)]
                out[m, i] = complex(
                    0.5 * (near.real + parity * far.real), 0.5 * (near.imag + parity * far.imag)
                )
        return
    for n in range(rows + columns - 1):
        out[0, n] = table[n]
    # Only n ≥ m: the recurrence amplifies errors on the other side of the diagonal.
    for m in range(1, rows):
        for i in range(rows + columns - 1 - 2 * m):
            n = m + i
            mean = ((n + 1) * out[m - 1, i + 2] + n * out[m - 1, i]) * (1 / (2 * n + 1))
            out[m, i] = ((2 * m - 1) * mean - (m - 1) * out[max(m - 2, 0), i + 2]) * (1 / m)


@inner
def _apply(
    block: Array,
    rows: int,
    columns: int,
    short: Array,
    long: Array,
    onto_short: Array,
    onto_long: Array,
    same: bool,
) -> None:
    """Each entry of the symmetric block serves twice, and again for the transpose."""
    for m in range(rows):
        total, value = block[m, 0] * long[m], short[m]
        for i in range(1, columns - m):
            n = np.uint64(m + i)
            total += block[m, i] * long[n]
            onto_long[n] += block[m, i] * value
        onto_short[m] += total
        if not same:
            total, value = block[m, 0] * short[m], long[m]
            for i in range(1, rows - m):
                n = np.uint64(m + i)
                total += block[m, i] * short[n]
                onto_short[n] += block[m, i] * value
            onto_long[m] += total


@kernel
def couple(
    dimension: int, tables: Array, pairs: Array, counts: Array, vectors: Array, out: Array
) -> None:
    """Add G · vectors to `out`, for the pairs of species (j ≤ l) whose tables are given."""
    width = vectors.shape[2]
    block = np.empty((width, 2 * width), np.complex128)
    for f in range(len(vectors)):
        for pair in range(len(pairs)):
            short, long = pairs[pair, 0], pairs[pair, 1]
            if counts[f, short] > counts[f, long]:
                short, long = long, short
            rows, columns = counts[f, short], counts[f, long]
            _block(dimension, 1, tables[f, pair], rows, columns, block)
            _apply(
                block,
                rows,
                columns,
                vectors[f, short],
                vectors[f, long],
                out[f, short],
                out[f, long],
                short == long,
            )


@kernel
def system(
    dimension: int,
    parity: int,
    tables: Array,
    pairs: Array,
    counts: Array,
    left: Array,
    right: Array,
) -> Array:
    """I − diag(left) G diag(right) for each frequency, with the channels in use packed together."""
    frequencies, size = left.shape
    width = counts.max()
    block = np.empty((width, 2 * width), np.complex128)
    offsets = np.zeros(counts.shape[1], np.int64)
    out = np.empty((frequencies, size, size), np.complex128)
    for f in range(frequencies):
        for j in range(1, len(offsets)):
            offsets[j] = offsets[j - 1] + counts[f, j - 1]
        for pair in range(len(pairs)):
            short, long = pairs[pair, 0], pairs[pair, 1]
            if counts[f, short] > counts[f, long]:
                short, long = long, short
            _block(dimension, parity, tables[f, pair], counts[f, short], counts[f, long], block)
            for m in range(counts[f, short]):
                row = offsets[short] + m
                for n in range(counts[f, long]):
                    column = offsets[long] + n
                    entry = block[min(m, n), abs(n - m)]
                    out[f, row, column] = -left[f, row] * entry * right[f, column]
                    out[f, column, row] = -left[f, column] * entry * right[f, row]
        for row in range(size):
            out[f, row, row] += 1
    return out
