"""Media, species of particle, and the materials made of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Any

from numerics.errors import InputError, LimitError, shown
from numerics.exact import exact, exact_real, is_infinite
from numerics.limits import MAX_SPECIES
from numerics.shapes import shape_named


class Boundary(Enum):
    """A particle that sound does not enter."""

    RIGID = "rigid"
    SOFT = "soft"

    def __repr__(self) -> str:
        return self.name


RIGID = Boundary.RIGID
SOFT = Boundary.SOFT


def medium_property(field: str, value: object) -> complex:
    """A density or a speed, checked and held exactly."""
    hint = " For a particle that sound does not enter, use RIGID or SOFT."
    if is_infinite(value):
        raise InputError(f"{field} = {shown(value)}: give a finite number.{hint}")
    number = exact(field, value)
    if number.real <= 0:
        raise InputError(
            f"{field} = {shown(value)}: give a number with a positive real part."
            + (hint if number == 0 else "")
        )
    return number


@dataclass(frozen=True)
class Medium:
    """A fluid, by its density in kg/m³ and its sound speed in m/s.

    Either may be complex, or a function of the angular frequency. Time goes as exp(−iωt), so a
    lossy medium has Im speed < 0.
    """

    density: Any
    speed: Any

    def __post_init__(self) -> None:
        for field in ("density", "speed"):
            value: complex | Callable[[Any], Any] = getattr(self, field)
            if not callable(value):
                object.__setattr__(self, field, medium_property(field, value))


@dataclass(frozen=True)
class Species:
    """One kind of particle: its medium, its radius in m, and the fraction of the volume it fills.

    No other particle's exclusion region comes within `separation * radius` of its centre.
    """

    medium: Medium | Boundary
    radius: Any
    volume_fraction: Any
    separation: Any = 1
    name: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.medium, Medium | Boundary):
            raise InputError(f"medium = {shown(self.medium)}: give a Medium, RIGID or SOFT.")
        if not isinstance(self.name, str):
            raise InputError(f"name = {shown(self.name)}: give a string.")
        radius = exact_real("radius", self.radius)
        if radius <= 0:
            raise InputError(f"radius = {shown(self.radius)}: give a positive length in m.")
        fraction = exact_real("volume_fraction", self.volume_fraction)
        if not 0 <= fraction.fraction < 1:
            raise InputError(
                f"volume_fraction = {shown(self.volume_fraction)}: give a fraction from 0 up to, "
                "but not including, 1 (11 % is 0.11)."
            )
        separation = exact_real("separation", self.separation)
        if separation.fraction < 1:
            raise InputError(
                f"separation = {shown(self.separation)} would let particles overlap: give 1 or more."
            )
        object.__setattr__(self, "radius", radius)
        object.__setattr__(self, "volume_fraction", fraction)
        object.__setattr__(self, "separation", separation)


@dataclass(frozen=True, init=False)
class Material:
    """A host medium that holds any number of species, all cylinders or all spheres.

    `pair_correlation` is None for the hole correction, "percus-yevick", or your own χ.
    """

    host: Medium
    species: tuple[Species, ...]
    shape: str
    pair_correlation: Any

    def __init__(
        self,
        host: Medium,
        species: Species | Iterable[Species],
        shape: str = "cylinder",
        pair_correlation: Any = None,
    ) -> None:
        if not isinstance(host, Medium):
            raise InputError(f"host = {shown(host)}: give a Medium(density, speed).")
        members = tuple(species) if isinstance(species, Iterable) else (species,)
        for member in members:
            if not isinstance(member, Species):
                raise InputError(f"species = {shown(member)}: give a Species, or a list of them.")
        if len(members) > MAX_SPECIES:
            raise LimitError(
                f"species: {len(members)} are beyond the limit of {MAX_SPECIES}. Merge similar ones."
            )
        # Ten floats 0.1 must count as 1, though their binary values may sum to a little less.
        total = float(sum(member.volume_fraction.fraction for member in members))
        if total >= 1 - 1e-15:
            raise InputError(
                f"volume_fraction: the species sum to {total:g}, which leaves no room for the "
                "host. Keep the sum below 1."
            )
        object.__setattr__(self, "host", host)
        object.__setattr__(self, "species", members)
        object.__setattr__(self, "shape", shape_named(shape).name)
        object.__setattr__(self, "pair_correlation", pair_correlation)
