"""Metropolis sampling of hard disks in a periodic box."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from numerics.double.compiler import inner, kernel

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


@inner
def _cell(x: float, y: float, box: Floats, heads: Indices) -> tuple[int, int]:
    columns, rows = heads.shape
    return int(x / box[0] * columns) % columns, int(y / box[1] * rows) % rows


@inner
def _overlap(
    disk: int,
    x: float,
    y: float,
    most: float,
    centres: Floats,
    radii: Floats,
    box: Floats,
    heads: Indices,
    following: Indices,
) -> float:
    """How deep the disk would cut into the others at (x, y); any value once that passes `most`."""
    columns, rows = heads.shape
    column, row = _cell(x, y, box, heads)
    depth = 0.0
    for across in range(min(columns, 3)):
        for up in range(min(rows, 3)):
            # The disk's own cell first, where a refusal is likeliest.
            other = heads[
                (column + (across + 1) % 3 - 1) % columns, (row + (up + 1) % 3 - 1) % rows
            ]
            while other >= 0:
                dx, dy = abs(x - centres[other, 0]), abs(y - centres[other, 1])
                square = min(dx, box[0] - dx) ** 2 + min(dy, box[1] - dy) ** 2
                contact = radii[disk] + radii[other]
                if square < contact * contact and other != disk:
                    depth += (contact - np.sqrt(square)) + 1e-9 * contact
                    if depth > most:
                        return depth
                other = following[other]
    return depth


@kernel
def sweep(centres: Floats, radii: Floats, box: Floats, draws: Floats, settled: int) -> bool:
    """Try to move each disk once for each row of `draws`, and say whether none overlaps.

    `draws` holds uniform numbers, by (sweep, disk, 3). A move is kept unless it deepens the disk's
    overlap, so overlaps heal, and after that the chain samples hard disks exactly. Half the moves
    jump anywhere in the box, which relaxes long waves of density as fast as short ones.
    The first `settled` disks are known not to overlap one another, and wait while the rest heal.
    """
    count = len(radii)
    separated = settled == count
    side = max(2 * radii.max(), np.sqrt(box[0] * box[1] / count))
    heads = np.full((max(int(box[0] / side), 1), max(int(box[1] / side), 1)), -1, np.int64)
    following = np.empty(count, np.int64)
    for disk in range(count):
        cell = _cell(centres[disk, 0], centres[disk, 1], box, heads)
        following[disk], heads[cell] = heads[cell], disk
    for turn in range(len(draws)):
        deepest = 0.0
        for disk in range(0 if separated else settled, count):
            kind, u, v = draws[turn, disk, 0], draws[turn, disk, 1], draws[turn, disk, 2]
            old_x, old_y = centres[disk, 0], centres[disk, 1]
            if kind < 0.5:
                x, y = u * box[0], v * box[1]
            else:
                # From the smallest radius to twice its own, so that large disks move among small.
                step = radii[-1] * (2 * radii[disk] / radii[-1]) ** (2 * kind - 1)
                x, y = (old_x + (2 * u - 1) * step) % box[0], (old_y + (2 * v - 1) * step) % box[1]
            depth = 0.0
            if not separated:
                depth = _overlap(disk, old_x, old_y, np.inf, centres, radii, box, heads, following)
                deepest = max(deepest, depth)
            if _overlap(disk, x, y, depth, centres, radii, box, heads, following) > depth:
                continue
            cell = _cell(old_x, old_y, box, heads)
            if heads[cell] == disk:
                heads[cell] = following[disk]
            else:
                before = heads[cell]
                while following[before] != disk:
                    before = following[before]
                following[before] = following[disk]
            cell = _cell(x, y, box, heads)
            following[disk], heads[cell] = heads[cell], disk
            centres[disk, 0], centres[disk, 1] = x, y
        separated = deepest == 0
    return separated
