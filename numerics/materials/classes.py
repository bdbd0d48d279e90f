"""A material as a finite list of classes of identical particles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from numerics.materials.types import Boundary, Material, Medium


@dataclass(frozen=True)
class ParticleClass:
    """Identical particles drawn from `material.species[species]`. Numbers are held exactly."""

    species: int
    medium: Medium | Boundary
    radius: float
    volume_fraction: float
    separation: float


Classes = tuple[ParticleClass, ...]


def is_continuous(material: Material) -> bool:
    """Whether the classes are a quadrature rule and not the material itself."""
    return False


def refinements(material: Material) -> Iterator[Classes]:
    """Ever finer lists of classes; one alone unless the material is continuous.

    Classes that fill no volume are left out.
    """
    yield tuple(
        ParticleClass(index, one.medium, one.radius, one.volume_fraction, one.separation)
        for index, one in enumerate(material.species)
        if one.volume_fraction
    )
