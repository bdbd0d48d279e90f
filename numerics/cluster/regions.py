"""The regions that random cylinders may fill."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numerics.cluster.types import point, positive


@dataclass(frozen=True)
class Disc:
    """A disc, by its radius and its centre (x, y) in m.

    >>> round(Disc(2).area, 3)
    12.566
    """

    radius: float
    centre: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "radius", positive("radius", self.radius))
        object.__setattr__(self, "centre", point("centre", self.centre))

    @property
    def area(self) -> float:
        """The area in m²."""
        return math.pi * self.radius**2


@dataclass(frozen=True)
class Rectangle:
    """A rectangle, by its width along x, its height along y and its centre (x, y), in m.

    >>> Rectangle(2, 3).area
    6.0
    """

    width: float
    height: float
    centre: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", positive("width", self.width))
        object.__setattr__(self, "height", positive("height", self.height))
        object.__setattr__(self, "centre", point("centre", self.centre))

    @property
    def area(self) -> float:
        """The area in m²."""
        return self.width * self.height


Region = Disc | Rectangle


def extent(region: Region) -> NDArray[np.float64]:
    """The width and height of the box around the region."""
    if isinstance(region, Disc):
        return np.full(2, 2 * region.radius)
    return np.array([region.width, region.height])


def holds(region: Region, offsets: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which rows (x, y), measured from the region's centre, lie in it."""
    if isinstance(region, Disc):
        return np.hypot(*offsets.T) <= region.radius
    return np.all(np.abs(offsets) <= extent(region) / 2, axis=1)
