"""A stability report as text and as notebook HTML, from the same tables."""

from __future__ import annotations

import base64
import html
import io
import re
import textwrap
from collections import Counter
from decimal import ROUND_DOWN, Context
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from numerics.checks.stability.measure import ENOUGH_DIGITS, PARTS
from numerics.materials.phrases import printable

if TYPE_CHECKING:
    from rich.text import Text

    from numerics.checks.stability.report import StabilityReport

_COLUMNS, _NARROWEST, _WIDTH = 12, 4, 88  # of the table of digits; of a column; of a paragraph
_LETTERS = {"rounding": "r", "truncation": "t", "conditioning": "c", "rounding or truncation": "?"}
_WORDS = {"not finite": "NaN", "raised": "err"}
_NO_LOSS = ("none", "underflow", "not defined", "no reference")


class _Table(NamedTuple):
    caption: str
    rows: list[list[str]]  # the first is the heading
    note: str = ""
    left: int = 2  # columns of words, which align left
    of_digits: bool = False


def _size(ka: float) -> str:
    if ka < 1e-3:
        return re.sub(r"(?:\.0)?e-0?", "e-", f"{ka:.1e}")
    return f"{ka:.2g}" if ka < 99 else f"{ka:.0f}"


def _scope(report: StabilityReport) -> str:
    rows = ", ".join(f"{row:.3g}" for row in report.rows)
    first, last = _size(report.ka[0]), _size(report.ka[-1])
    many = f"{len(report.ka)} values of ka from {first} to {last}"
    sizes = many if len(report.ka) > 1 else f"ka = {first}"
    return f"Against mpmath at {sizes}, and {report.row_name} = {rows}."


def _profile(report: StabilityReport) -> _Table:
    step = -(-len(report.ka) // _COLUMNS)
    columns = list(range(0, len(report.ka), step))
    rows = [["ka", "", *(_size(report.ka[at]) for at in columns)]]
    for method in report.methods:
        for part in PARTS[:2]:
            digits, causes = report.digits(method, part), report.causes(method, part)
            cells = []
            for at in columns:
                if np.isnan(digits[:, at]).all():
                    cells.append("-")
                    continue
                worst = np.nanargmin(digits[:, at])
                cause = causes[worst, at]
                cells.append(
                    _WORDS.get(cause, f"{int(digits[worst, at])}{_LETTERS.get(cause, '')}")
                )
            rows.append([method if part == "real" else "", part, *cells])
    note = "r rounding, t truncation, c ill-conditioning, ? rounding or truncation, err raised"
    return _Table(f"Digits kept, at the worst {report.row_name}", rows, note, of_digits=True)


def _losses(report: StabilityReport) -> _Table:
    rows = [["", "", f"fewest at (ka, {report.row_name})", f"points short of {ENOUGH_DIGITS}"]]
    for method in report.methods:
        for part in PARTS[:2]:
            digits, causes = report.digits(method, part), report.causes(method, part)
            fewest = "-"
            if not np.isnan(digits).all():
                row, column = np.unravel_index(np.nanargmin(digits), digits.shape)
                fewest = (
                    f"{np.floor(10 * digits[row, column]) / 10:4.1f} at "
                    f"({_size(report.ka[column])}, {report.rows[row]:.3g})"
                )
            counts = Counter(cause for cause in causes.flat if cause not in _NO_LOSS)
            lost = ", ".join(f"{count} {cause}" for cause, count in counts.most_common())
            rows.append([method if part == "real" else "", part, fewest, lost or "none"])
    notes = []
    if not np.isnan(condition := report.condition()).all():
        row, column = np.unravel_index(np.nanargmax(condition), condition.shape)
        notes.append(
            f"The problem's condition number is at most {condition[row, column]:.2g}, at ka = "
            f"{_size(report.ka[column])}, {report.row_name} = {report.rows[row]:.3g}."
        )
    seen = set()
    for method in report.methods:
        if failures := report.failures(method):
            value, ka, message = failures[0]
            missing = report.causes(method)[report.rows.index(value), list(report.ka).index(ka)]
            who = "The reference" if missing == "no reference" else method
            if who not in seen:
                seen.add(who)
                notes.append(
                    f"{who} first fails at ka = {_size(ka)}, {report.row_name} = {value:.3g}: "
                    f"{message}"
                )
    return _Table("Digits kept over the whole grid", rows, "\n".join(map(printable, notes)), 4)


def _reach(report: StabilityReport, tolerance: float) -> _Table:
    rows = [[report.row_name, "", *(f"{row:.3g}" for row in report.rows)]]
    down = Context(2, ROUND_DOWN)  # a limit must not be rounded up
    for method in report.expansions:
        undefined = (report.causes(method) == "not defined").all(1)
        for part in PARTS:
            cells = []
            for row, skip in zip(report.rows, undefined, strict=True):
                ka = None if skip else report.valid_up_to(method, tolerance, part=part, row=row)
                if ka is None or ka in (0, report.ka[-1]):
                    cells.append("-" if ka is None else "all" if ka else "never")
                else:
                    cells.append(_size(float(down.create_decimal(repr(ka)))))
            rows.append([method if part == "real" else "", part, *cells])
    note = "never: it fails at the smallest ka; all: it holds to the largest; -: not defined"
    return _Table(f"Good to a relative error of {tolerance:g} up to ka =", rows, note)


def _tables(report: StabilityReport, tolerance: float) -> list[_Table]:
    methods = _Table("Methods", [["", ""], *map(list, report.methods.items())])
    reach = [_reach(report, tolerance)] if report.expansions else []
    return [methods, _profile(report), _losses(report), *reach]


def _style(cell: str) -> str:
    """Colour for a terminal. It only repeats what the figures say."""
    if cell in _WORDS.values():
        return "bold red"
    if cell == "-":
        return "dim"
    digits = int(cell.rstrip("".join(_LETTERS.values())))
    return "green" if digits >= ENOUGH_DIGITS else "yellow" if digits >= 4 else "red"


def as_text(report: StabilityReport, tolerance: float) -> Text:
    from rich.text import Text

    lines = [Text(report.title, "bold"), *map(Text, _wrapped(_scope(report), ""))]
    for table in _tables(report, tolerance):
        rows = [[printable(cell) for cell in row] for row in table.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += [Text(), Text(table.caption, "bold")]
        for number, row in enumerate(rows):
            line = Text(style="" if number else "italic")
            for at, (cell, width) in enumerate(zip(row, widths, strict=True)):
                if at < table.left:
                    line.append("  " + cell.ljust(width))
                else:
                    style = _style(cell) if table.of_digits and number else ""
                    line.append(" " + cell.rjust(max(width, _NARROWEST)), style)
            line.rstrip()
            lines += [line] if line else []
        lines += [Text(line, "dim") for line in _wrapped(table.note, "  ")]
    return Text("\n").join(lines)


def _wrapped(text: str, indent: str) -> list[str]:
    wrapper = textwrap.TextWrapper(_WIDTH, indent, indent, break_on_hyphens=False)
    return [line for paragraph in text.splitlines() for line in wrapper.wrap(paragraph)]


def _markup(text: str) -> str:
    """Text as HTML, with its powers raised."""
    return re.sub(r"\^(?:\((1/3)\)|(m|\d+)\b)", r"<sup>\1\2</sup>", html.escape(text))


def as_html(report: StabilityReport, tolerance: float) -> str:
    from numerics.plots.stability import stability_figure

    picture = io.BytesIO()
    stability_figure(report).savefig(picture, format="png", dpi=90)
    pieces = [
        f"<p><b>{_markup(report.title)}</b><br>{html.escape(_scope(report))}</p>",
        '<img alt="Maps of the digits kept" style="max-width:100%" '
        f'src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">',
    ]
    for table in _tables(report, tolerance):
        pieces.append(f"<p><b>{html.escape(table.caption)}</b></p>")
        pieces.append('<table style="margin-left:0">')
        for number, row in enumerate(table.rows):
            tag = "td" if number else "th"
            sides = ["left"] * table.left + ["right"] * len(row)
            cells = (
                f'<{tag} style="text-align:{side};padding:0.2em 0.6em">{_markup(cell)}</{tag}>'
                for cell, side in zip(row, sides, strict=False)
            )
            pieces.append(f"<tr>{''.join(cells)}</tr>" if any(row) else "")
        note = html.escape(table.note).replace("\n", "<br>")
        pieces.append(f"</table><p><small>{note}</small></p>" if note else "</table>")
    return f"<div>{''.join(pieces)}</div>"
