"""The kernel G in mpmath: its tables over order, and its action on the multipoles of a pair."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from numerics.generated.kernel import kernel_term
from numerics.precise.bessel import radial, regular_values, wronskian


def _surface(ctx: Any, dimension: int, x: Any) -> Any:
    return 4 * ctx.pi * x if dimension == 3 else 2 * ctx.pi


def taylor_table(ctx: Any, dimension: int, p: int, x: Any, length: int) -> list[Any]:
    """The Taylor term G_p for q < length, at the exclusion size x."""
    table = radial(ctx, dimension, x, length + p + 2)
    j, h = table.regular, table.outgoing(ctx)
    w, surface = ctx.j * wronskian(ctx, dimension, x), _surface(ctx, dimension, x)
    values = []
    for q in range(length):
        lower = [0, *(h[q] * value for value in j[q + 1 : q + p + 3])]
        upper = [0, *(h[q + 1] * value for value in j[q + 1 : q + p + 3])]
        values.append(surface * kernel_term(p, q, x, w, lower, upper))
    return values


def unexpanded_table(ctx: Any, dimension: int, x: Any, eps: Any, index: Any, length: int) -> Any:
    """G at ε = index² − 1 for q < length. `index` need only be good enough to fix its sign."""
    if not eps:
        return taylor_table(ctx, dimension, 0, x, length)
    with ctx.extraprec(max(0, -ctx.mag(eps))):  # N − N(ε = 0) cancels to the size of ε
        root = ctx.sqrt(1 + eps)
        y = x * (root if abs(root - index) < abs(root + index) else -root)
        h = radial(ctx, dimension, x, length + 1).outgoing(ctx)
        j = regular_values(ctx, dimension, y, length + 1)
        w, scale = ctx.j * wronskian(ctx, dimension, x), _surface(ctx, dimension, x) / eps
        return [scale * (y * h[q] * j[q + 1] - x * h[q + 1] * j[q] - w) for q in range(length)]


def _rows(dimension: int, table: Sequence[Any], rows: int, columns: int) -> Iterator[list[Any]]:
    """Row m of G from the diagonal on, for rows ≤ columns, as `double.coupling` explains."""
    if dimension == 2:
        half = [value / 2 for value in table[: rows + columns - 1]]
        for m in range(rows):
            yield [half[n - m] + half[n + m] for n in range(m, columns)]
        return
    row = before = list(table[: rows + columns - 1])
    for m in range(rows):
        yield row[m:columns]
        following: list[Any] = [0] * (m + 1)
        for n in range(m + 1, len(row) - 1):
            mean = ((n + 1) * row[n + 1] + n * row[n - 1]) * (2 * m + 1) / (2 * n + 1)
            following.append((mean - m * before[n]) / (m + 1))
        before, row = row, following


def couple_pair(
    ctx: Any, dimension: int, table: Sequence[Any], short: list[Any], long: list[Any], same: bool
) -> tuple[list[Any], list[Any]]:
    """G · long, and Gᵀ · short unless the two species are the same."""
    block: list[list[Any]] = []
    for m, row in enumerate(_rows(dimension, table, len(short), len(long))):
        block.append([above[m] for above in block] + row)
    onto_short = [ctx.fdot(row, long) for row in block]
    onto_long = [] if same else [ctx.fdot(column, short) for column in zip(*block, strict=True)]
    return onto_short, onto_long
