"""The ka at which an error first passes a tolerance.

A grid that spans many decades steps over resonances, so the search looks between its points. It
does so against our own doubles, which are cheap. What it finds stands only if mpmath confirms it.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from numerics.checks.stability.measure import DIGITS

Error = Callable[[float, int | None], float]  # at a ka, against a reference of so many digits

_LONG_WAVE_STEP, _STEP, _LONG_WAVES = 1.25, 1.05, 0.3  # ratios of ka, below and above this ka
_RESOLUTION, _PEAK_RESOLUTION = 1.01, 1.001
_WORTH_CLIMBING = 0.01  # of the tolerance
_NOISE = 1e-12  # lower peaks are those of rounding


def reach(error: Error, grid: Sequence[float], good: Sequence[bool], tolerance: float) -> float:
    """The last ka within the tolerance, given whether each point of the grid is."""
    count = sum(1 for _ in itertools.takewhile(bool, good))
    if not count:
        return 0.0
    for low, high in _suspects(error, grid[: count + 1], tolerance):
        if error(high, DIGITS) > tolerance:
            return _crossing(error, grid, low, high, tolerance)
    if count == len(grid):
        return grid[-1]
    return _crossing(error, grid, grid[count - 1], grid[count], tolerance)


def _between(grid: Sequence[float]) -> Iterator[float]:
    """The points after the first, with more among them."""
    for ka, stop in itertools.pairwise(grid):
        while (ka := ka * (_STEP if ka > _LONG_WAVES else _LONG_WAVE_STEP)) * _RESOLUTION < stop:
            yield ka
        yield stop


def _suspects(
    error: Error, grid: Sequence[float], tolerance: float
) -> Iterator[tuple[float, float]]:
    """In rising order, pairs of ka between which doubles see the error pass the tolerance."""
    before = last = grid[0]
    for ka in _between(grid):
        left, middle, right = (error(one, None) for one in (before, last, ka))
        if max(left, right, _WORTH_CLIMBING * tolerance, _NOISE) < middle:
            peak = _peak(error, before, last, ka)
            if error(peak, None) > tolerance:
                yield before, peak
        if right > tolerance:
            yield last, ka
        before, last = last, ka


def _peak(error: Error, low: float, top: float, high: float) -> float:
    while high > low * _PEAK_RESOLUTION:
        left, right = math.sqrt(low * top), math.sqrt(top * high)
        low, top, high = max(
            [(low, left, top), (left, top, right), (top, right, high)],
            key=lambda bracket: error(bracket[1], None),
        )
    return top


def _crossing(
    error: Error, grid: Sequence[float], low: float, high: float, tolerance: float
) -> float:
    def narrowed(low: float, high: float, digits: int | None) -> tuple[float, float]:
        while high > low * _RESOLUTION:
            middle = math.sqrt(low * high)
            low, high = (middle, high) if error(middle, digits) <= tolerance else (low, middle)
        return low, high

    inside, outside = narrowed(low, high, None)
    if error(inside, DIGITS) <= tolerance < error(outside, DIGITS):
        return inside
    return narrowed(max(ka for ka in grid if ka <= low), high, DIGITS)[0]
