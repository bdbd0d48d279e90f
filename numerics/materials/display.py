"""Materials as text and as notebook HTML. Names come from users' files, and stay plain text."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numerics.materials.discrete import SizeTable
    from numerics.materials.types import Material, Species

_COLUMNS = ("", "density (kg/m³)", "speed (m/s)", "radius", "volume fraction", "separation")


def printable(text: str) -> str:
    """`text` on one line, with control characters spelt out so that no terminal obeys them."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def listed(values: Sequence[Any]) -> str:
    words = [repr(value) for value in values]
    return f"[{', '.join(words if len(words) <= 8 else [*words[:3], '...', *words[-3:]])}]"


def length(metres: float) -> str:
    """A length in the unit that suits it.

    >>> length(102.9712e-6)
    '102.97 µm'
    """
    for unit, size in (("m", 1), ("mm", 1e-3), ("µm", 1e-6)):
        if metres >= size:
            return f"{metres / size:.5g} {unit}"
    return f"{metres / 1e-9:.5g} nm"


def table_summary(table: SizeTable) -> str:
    radii = [radius for radius, _ in table.shares()]
    return (
        f"{len(radii)} size class{'es' * (len(radii) > 1)}, diameters {length(2 * min(radii))} to "
        f"{length(2 * max(radii))}, mean diameter {length(table.mean_diameter)} by {table.weights}"
    )


def size_table_html(table: SizeTable) -> str:
    shares = table.shares()
    peak = max(share for _, share in shares)
    rows = [
        (length(2 * radius), f"{100 * float(share):.4g}", "█" * round(30 * share / peak))
        for radius, share in shares
    ]
    body = _table(("diameter", f"% by {table.weights}", ""), rows)
    return f"<details><summary>{_escaped(table.summary())}</summary>{body}</details>"


def species_html(species: Species) -> str:
    return _table(_COLUMNS, [_species_row(species, "species")])


def material_html(material: Material) -> str:
    rest = 1 - sum(one.volume_fraction for one in material.species)
    rows: list[Sequence[str]] = [
        ("host", *_medium_cells(material.host), "", f"{100 * rest:.6g} %", "")
    ]
    rows += [_species_row(one, f"species {n}") for n, one in enumerate(material.species, 1)]
    correlation = material.pair_correlation or "hole correction"
    caption = f"{material.shape.capitalize()}s; pair correlation: {_described(correlation)}"
    return _table(_COLUMNS, rows, caption)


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
    from numerics.materials.absorption import AbsorbingSpeed
    from numerics.materials.discrete import Discrete, SizeTable
    from numerics.materials.distributions import Distribution, LogNormal

    match value:
        case float() | complex():
            return number(value)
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


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "") -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        inner = (f'<{tag} style="text-align:left">{_escaped(cell)}</{tag}>' for cell in cells)
        return f"<tr>{''.join(inner)}</tr>"

    title = f"<caption>{_escaped(caption)}</caption>" if caption else ""
    body = "".join(line("td", row) for row in rows)
    return f"<table>{title}<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def _escaped(text: str) -> str:
    # MathJax typesets whatever stands between dollar signs, unless its element opts out.
    escaped = html.escape(printable(text))
    if "$" in escaped or "\\" in escaped:
        return f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>'
    return escaped
