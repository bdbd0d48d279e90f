"""A sweep as a table to read, in a terminal or a notebook."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from numerics.arguments import Array
from numerics.materials.display import printable
from numerics.sweeps.plan import Plan
from numerics.sweeps.scales import scale

if TYPE_CHECKING:
    from numerics.sweeps.results import Curve

MOST_ROWS = 25
_GAP = "  "

Column = list[str]  # its name, its unit, and a cell for each row


@dataclass(frozen=True)
class _Group:
    """Columns that stay side by side under one title."""

    title: str
    columns: list[Column]

    def lines(self) -> list[str]:
        padded = [[cell.rjust(max(map(len, one))) for cell in one] for one in self.columns]
        rows = [_GAP.join(row) for row in zip(*padded, strict=True)]
        width = max(len(rows[0]), len(self.title))
        title = f" {self.title} ".center(width, "─")[:width] if self.title else ""
        title = self.title if len(self.title) + 2 > width else title
        return [line.rjust(width) for line in (title, *rows)]


def text(plan: Plan, curves: dict[str, Curve], every_row: bool = False, width: int = 80) -> str:
    """Plain text. Methods that do not fit in `width` go on in a further table."""
    rows = _rows(plan.count, every_row)
    first, *groups = (group.lines() for group in _groups(plan, curves, rows))
    blocks: list[list[str]] = []
    for group in groups:
        if not blocks or len(blocks[-1][0]) + len(group[0]) + 3 > width:
            blocks.append(first)
        blocks[-1] = [f"{left}   {right}" for left, right in zip(blocks[-1], group, strict=True)]
    paragraphs = ["\n".join(line.rstrip() for line in block) for block in blocks]
    paragraphs = [*_caption(plan), *paragraphs, "\n".join(_notes(plan, curves, rows))]
    return "\n\n".join(filter(None, paragraphs))


def html(plan: Plan, curves: dict[str, Curve]) -> str:
    rows = _rows(plan.count, every_row=False)
    groups = list(_groups(plan, curves, rows))
    titles = "".join(
        f'<th colspan="{len(one.columns)}" style="text-align:center">{one.title}</th>'
        for one in groups
    )
    lines = [
        "".join(f"<{tag}>{cell}</{tag}>" for cell in row)
        for at, row in enumerate(zip(*(c for one in groups for c in one.columns), strict=True))
        for tag in ["th" if at < 2 else "td"]
    ]
    head, body = ("".join(f"<tr>{x}</tr>" for x in xs) for xs in ([titles, *lines[:2]], lines[2:]))
    words = escape(" ".join([*_caption(plan), *_notes(plan, curves, rows)]))
    return (
        f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
        f'<p class="tex2jax_ignore mathjax_ignore">{words}</p>'
    )


def method_label(plan: Plan, method: str) -> str:
    """A method with its order, where that is not the order usually meant."""
    named = method == "series" or (plan.order != 2 and method not in ("full", "quasistatic"))
    return method + f", order {plan.order}" * named


def fixed_settings(plan: Plan) -> list[str]:
    """What is set but does not vary, in words."""
    return [
        f"{printable(plan.label(name))} {scale(name, values[:1]).text()}"
        for name, values in plan.settings.items()
        if name != plan.variable
    ]


def _caption(plan: Plan) -> list[str]:
    fixed = fixed_settings(plan)
    if plan.multipoles is not None:
        fixed.append(f"multipoles up to {plan.multipoles}")
    parts = [f"Against the {printable(plan.label(plan.variable))}"] * plan.varies_material
    parts += [f"{'at' if parts else 'At'} {', '.join(fixed)}"] * bool(fixed)
    return [", ".join(parts) + "."] * bool(parts)


def _notes(plan: Plan, curves: dict[str, Curve], rows: Array) -> Iterator[str]:
    if "series" in curves:
        yield "± is the size of the next term of the series: an estimate, not a bound."
    if "angle" in plan.settings and plan.material.shape != "cylinder":
        yield "R is left out: it is derived for cylinders only."
    if len(rows) < plan.count:
        yield f"These are {len(rows)} of {plan.count} points. Files and plots hold them all."


def _rows(count: int, every_row: bool) -> Array:
    """Evenly spaced rows from the first to the last; round values, if the count allows."""
    if every_row or count <= MOST_ROWS:
        return np.arange(count)
    steps = next((n for n in (15, 20, 16, 18, 12, 10) if (count - 1) % n == 0), 15)
    return np.linspace(0, count - 1, steps + 1).round().astype(int)


def _groups(plan: Plan, curves: dict[str, Curve], rows: Array) -> Iterator[_Group]:
    def column(name: str, unit: str, values: Array | None, form: str) -> list[Column]:
        if values is None:
            return []
        return [[name, unit, *(f"{x + 0:{form}}".removesuffix(".") for x in values[rows])]]

    def error(values: Array | None) -> list[Column]:
        return column("±", "", None if values is None else np.abs(values), ".1e")

    axis = scale(plan.variable, plan.values)
    name = plan.variable.removeprefix("volume_")
    yield _Group("", column(name, axis.unit, axis.values / axis.size, _distinct(axis.values[rows])))
    for method, curve in curves.items():
        title = method_label(plan, method)
        if curve.transmission_angle is None:
            speed = column("speed", "m/s", curve.speed, "#.7g") + error(curve.speed_error)
            loss = column("attenuation", "Np/m", curve.attenuation, "#.5g")
            yield _Group(title, speed + loss + error(curve.attenuation_error))
            continue
        if (r := curve.reflection) is not None:
            found = column("Re R", "", r.real, "#.5g") + column("Im R", "", r.imag, "#.5g")
            found += column("|R|", "", np.abs(r), "#.5g")
            yield _Group(title, found + error(curve.reflection_error))
        theta, change = curve.transmission_angle * (180 / np.pi), curve.transmission_angle_error
        found = column("Re θ*", "deg", theta.real, "#.6g")
        found += column("Im θ*", "deg", theta.imag, "#.5g")
        yield _Group(title, found + error(None if change is None else change * (180 / np.pi)))


def _distinct(values: Array) -> str:
    """A format in which different values look different."""
    forms = [f".{digits}g" for digits in range(6, 18)]
    return next(f for f in forms if len({format(x, f) for x in values}) == len(set(values)))
