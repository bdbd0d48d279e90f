"""Species and materials as notebook HTML."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Complex
from typing import TYPE_CHECKING, Any

from numerics.materials.absorption import AbsorbingSpeed
from numerics.materials.discrete import Discrete, SizeTable
from numerics.materials.distributions import Distribution, LogNormal
from numerics.materials.phrases import html_table, length, table_summary

if TYPE_CHECKING:
    from numerics.materials.types import Material, Species

_COLUMNS = ("", "density (kg/m³)", "speed (m/s)", "radius", "volume fraction", "separation")


def species_html(species: Species) -> str:
    return html_table(_COLUMNS, [_species_row(species, "species")])


def material_html(material: Material) -> str:
    rest = 1 - sum(one.volume_fraction for one in material.species)
    rows: list[Sequence[str]] = [
        ("host", *_medium_cells(material.host), "", f"{100 * rest:.6g} %", "")
    ]
    rows += [_species_row(one, f"species {n}") for n, one in enumerate(material.species, 1)]
    correlation = material.pair_correlation or "hole correction"
    caption = f"{material.shape.capitalize()}s; pair correlation: {_described(correlation)}"
    return html_table(_COLUMNS, rows, caption)


def _species_row(species: Species, unnamed: str) -> tuple[str, ...]:
    return (
        species.name or unnamed,
        *_medium_cells(species.medium),
        _described(species.radius, length),
        f"{100 * species.volume_fraction:.6g} %",
        f"{species.separation:.6g}",
    )


def _medium_cells(medium: Any) -> tuple[str, str]:
    if hasattr(medium, "density"):
        return _described(medium.density), _described(medium.speed)
    return medium.value, ""


def _described(value: Any, number: Any = "{:.6g}".format) -> str:
    match value:
        case float() | complex():
            return number(value)
        case Complex():  # an mpmath number
            return number(complex(value) if value.imag else float(value.real))
        case SizeTable():
            return table_summary(value)
        case AbsorbingSpeed(speed, absorption, frequency, power):
            law = f" at {frequency}, power {power:g}" if frequency else ""
            return f"{speed:.6g}, absorbing {absorption}{law}"
        case Discrete():
            text = f"{len(value.values)} values, mean {number(value.mean)}"
        case LogNormal():
            text = f"log-normal, median {number(value.median)}, width {value.width:.6g}"
        case Distribution():
            text = value.label() + (f" × {number(value.unit)}" if value.unit != 1 else "")
        case _:
            return f"function {value.__name__}" if hasattr(value, "__name__") else str(value)
    if limits := getattr(value, "limits", None):
        text += f", from {number(limits[0])} to {number(limits[1])}"
    return text + (f", by {value.weights}" if value.weights else "")
