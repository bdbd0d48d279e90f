"""`read_sizes`: a size table as the header and the user describe it, and never as a guess."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from numerics.errors import InputError, one_of, shown
from numerics.materials.discrete import WEIGHTS, SizeTable
from numerics.materials.tables import binning, cells, choice, layouts
from numerics.materials.tables.labels import label, stated_weights
from numerics.materials.tables.layouts import Series, Table
from numerics.materials.text import as_path, read_bytes
from numerics.materials.types import within
from numerics.units import unit_size

QUANTITIES = ("diameter", "radius")
BINS = ("centres", "lower edges", "upper edges")
FORMS = ("per class", "undersize", "oversize", "density", "log density")
_TOTALS = ("undersize", "oversize")
_CHOICES = {
    "quantity": QUANTITIES,
    "unit": ("nm", "um", "mm"),
    "bins": BINS,
    "weights": WEIGHTS,
    "form": FORMS,
}

Meaning = dict[str, str | None]  # a value for each key of _CHOICES


@dataclass(frozen=True)
class _Line:
    number: int
    sizes: tuple[Fraction, ...]
    amount: Decimal | None  # None beside a lone edge


def read_sizes(
    file: str | os.PathLike[str],
    *,
    quantity: str | None = None,
    unit: str | None = None,
    bins: str | None = None,
    weights: str | None = None,
    form: str | None = None,
    sample: str | int | None = None,
    columns: Sequence[str | int] | None = None,
    table: str | int | None = None,
    decimal: str | None = None,
) -> SizeTable:
    r"""The size classes in a CSV, TSV, text or xlsx file, to use as the radius of a `Species`.

    Each keyword may be left out where the file settles it. Otherwise the error asks for it.

    quantity: "diameter" or "radius".
    unit: of the sizes, such as "um".
    bins: "centres", "lower edges" or "upper edges".
    weights: "number" or "volume".
    form: of the amounts: "per class", "undersize", "oversize", "density" or "log density".
    sample, table: one of several, by name or by number from 1.
    columns: [sizes, amounts], by heading or by number from 1.
    decimal: "." or ",".

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "oil.csv")
    ...     _ = path.write_text("Diameter (um),Volume (%)\n1,0\n4,75\n16,25\n")
    ...     sizes = read_sizes(path, bins="upper edges")
    >>> sizes.mean_diameter
    3.5e-06
    """
    path = as_path("file", file)
    given: Meaning = {
        "quantity": _keyword("quantity", quantity, QUANTITIES),
        "unit": unit,
        "bins": _keyword("bins", bins, BINS),
        "weights": _keyword("weights", weights, WEIGHTS),
        "form": _keyword("form", form, FORMS),
    }
    if unit is not None:
        _metres(unit)
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal = {shown(decimal)}: give '.' or ','.")

    with within(repr(str(path))):
        found = _table(layouts.tables(cells.sheets(read_bytes(path))), table)
        record, name = found.records[0], ""
        if record.names or len(found.records) > 1:
            names = [one.names for one in found.records]
            record, sample = found.records[layouts.pick("sample", sample, names)], None
            name = record.names[0] if record.names else ""
        if columns is None:
            sizes = choice.size_series(record.series, given["quantity"], given["bins"])
            amounts = choice.amount_series(
                found, record.series, sizes, given["weights"], given["form"], sample
            )
        elif sample is not None:
            raise InputError("sample and columns both choose the amounts. Give only one.")
        else:
            sizes, amounts = choice.named_series(record.series, columns)
        decimal = decimal or cells.decimal_mark(
            [one.cells for one in record.series], found.sheet.delimiter
        )
        lines = _lines(sizes, amounts, decimal)
        if found.across and given["bins"] == "upper edges":
            lines = _without_neighbour(lines)
        meaning = _meaning(given, found, sizes, amounts, lines)
        notes = [f"sample {name!r}"] if name else []
        notes += [f"amounts from {one!r}" for one in amounts.names[:1] or [amounts.heading] if one]
        notes.append("{quantity} in {unit} as {bins}, form {form}".format_map(meaning))
        if given["form"] != "per class":
            _check_total(lines, amounts, str(meaning["form"]))
        classes = _classes(lines, meaning, notes)
        return SizeTable(
            [binning.centre(one) for one in classes],
            [one.amount for one in classes],
            meaning["weights"],
            f"From {path.name!r}, {found.place}; {'; '.join(notes)}",
        )


def _keyword(field: str, value: object, choices: Collection[str]) -> str | None:
    if isinstance(value, str):
        words = re.sub(r"[\s_-]+", " ", value.strip().lower()).replace("center", "centre")
        value = next((one for one in (words, words + "s") if one in choices), value)
    return None if value is None else one_of(field, value, choices)


def _metres(unit: object) -> Fraction:
    return unit_size("unit", str(unit), "length")


def _table(tables: list[Table], wanted: object) -> Table:
    names = [(one.place, one.sheet.name) for one in tables]
    if wanted is None and len(tables) > 1:
        first, second = tables[:2]
        alike = first.headings.keys() == second.headings.keys()
        if first.sheet is second.sheet and alike and not second.labelled:
            row = next(row for row in first.sheet.rows if row.line > first.rows[-1].line)
            raise InputError(
                f"line {row.line}: {shown(row.text)} breaks the table in two. Remove the line, or "
                "give table = 1 or table = 2 to read one part alone."
            )
    return tables[layouts.pick("table", wanted, names)]


def _lines(sizes: Sequence[Series], amounts: Series, mark: str) -> list[_Line]:
    """The numbers, with sizes ascending."""
    for series in sizes:
        if series.label.logarithmic:
            raise InputError(
                f"{shown(series.heading)} holds logarithms. Give the sizes themselves."
            )
        units = {cell.unit.replace("μ", "u"): cell for cell in series.cells if cell.unit}
        if len(units) > 1:
            odd = list(units.values())[-1]
            raise InputError(f"line {odd.line}: {odd.text!r} changes the unit. Use one throughout.")
    lines, last = [], len(amounts.cells) - 1
    for index, amount in enumerate(amounts.cells):
        lone = len(sizes) == 1 and index in (0, last) and amount.text in ("", "-", "–", "—")
        edges = tuple(Fraction(cells.value(one.cells[index], mark, "the size")) for one in sizes)
        number = None if lone else cells.value(amount, mark, "the amount")
        lines.append(_Line(amount.line, edges, number))
    if lines[0].sizes > lines[-1].sizes:
        lines.reverse()
    for before, line in itertools.pairwise(lines):
        if line.sizes[0] <= before.sizes[0] or line.sizes[0] < before.sizes[-1]:
            raise InputError(
                f"line {line.number}: size {float(line.sizes[0]):g} does not follow on from "
                f"{float(before.sizes[-1]):g}. Sort the table by size, with each size once."
            )
    if lines[0].amount is None and lines[-1].amount is None:
        raise InputError(
            f"line {lines[-1].number}: the amount is missing. Fill it in (0 for none)."
        )
    return lines


def _without_neighbour(lines: list[_Line]) -> list[_Line]:
    """Under the opening edge may stand an unrelated column, if 100 % is reached without it."""
    rest = [line.amount for line in lines[1:] if line.amount is not None]
    miss = abs(_total(rest) - 100)
    if lines[0].amount and miss <= min(
        _rounding(rest) + Fraction(1, 100), Fraction(lines[0].amount) / 2
    ):
        return [replace(lines[0], amount=None), *lines[1:]]
    return lines


def _meaning(
    given: Meaning, table: Table, sizes: Sequence[Series], amounts: Series, lines: list[_Line]
) -> Meaning:
    """What the user and the header say together. They may not differ, nor leave anything open."""
    stated: Meaning = {"weights": amounts.label.weights, "bins": sizes[0].label.bins}
    stated["weights"] = stated["weights"] or stated_weights("\n".join(table.preamble))
    for key in ("quantity", "unit"):
        words = {getattr(one.label, key) for one in sizes} - {None}
        if len(words) > 1:
            raise InputError(f"the two edges differ in {key}. Use one for both.")
        stated[key] = next(iter(words), None)
    if stated["weights"] == "another measure":
        raise InputError(
            "the amounts are weighted by area, length or intensity. Export them by number or by "
            "volume."
        )
    stated["form"] = _form(table, amounts, lines, given["form"])
    if len(sizes) == 2:
        stated["bins"] = "both edges"
        given = given | {"bins": "centres" if given["bins"] == "centres" else None}
    elif lines[0].amount is None or lines[-1].amount is None:
        lone, bins = (lines[0], BINS[2]) if lines[0].amount is None else (lines[-1], BINS[1])
        if {given["bins"], stated["bins"]} - {bins, None}:
            raise InputError(
                f"line {lone.number}: the amount is missing. Fill it in (0 for none), or give "
                f"bins = {bins!r} if this edge only closes a class."
            )
        stated["bins"] = bins

    for key, word in given.items():
        header = stated[key]
        same = _metres if key == "unit" else str
        if word and header and word != header and same(word) != same(header):
            raise InputError(
                f"{key} = {word!r}, but the table says {header!r}. Leave out {key}, or mend the "
                "table's header."
            )
    meaning = {key: given[key] or stated[key] for key in _CHOICES}
    # An undersize or oversize amount is what lies to one side of the size beside it.
    if not meaning["bins"] and (given["form"] or amounts.label.form) in _TOTALS:
        meaning["bins"] = BINS[2] if meaning["form"] == "undersize" else BINS[1]
    if missing := [key for key, word in meaning.items() if not word]:
        asked = "; ".join(f"{key} = {' or '.join(map(repr, _CHOICES[key]))}" for key in missing)
        headings = " and ".join(shown(one.heading) for one in (*sizes, amounts) if one.heading)
        source = (
            f"the headings {headings} leave" if headings else "the table has no header, leaving"
        )
        raise InputError(f"{source} open what changes the result. Give {asked}.")
    vague = amounts.label.form == "cumulative" and not given["form"]
    if vague and _offset(meaning) and all(line.amount is not None for line in lines):
        raise InputError(
            "the cumulative amounts may or may not include the class in their own line. If each "
            f"is the amount to one side of its size, give form = {meaning['form']!r}."
        )
    return meaning


def _form(table: Table, amounts: Series, lines: list[_Line], given: str | None) -> str | None:
    """The form of the amounts, if their heading or their values settle it."""
    values = [line.amount for line in lines if line.amount is not None]
    rising, falling = values == sorted(values), values == sorted(values, reverse=True)
    stated = amounts.label.form
    if stated == "cumulative":
        if given and given not in _TOTALS:
            return stated
        return given or ("undersize" if values[0] <= values[-1] else "oversize")
    if stated or given:
        return None if stated == "some density" else stated
    if not amounts.heading and any(label(text).form for text in table.preamble[-1:]):
        return None
    whole = _is_whole(_total(values), _rounding(values))
    if rising != falling and not whole:
        # Steadily rising or falling amounts may be a running total.
        full = _is_whole(Fraction(max(values)), Fraction(0)) and len(values) > 2
        if full or not amounts.label.role:
            return None
    return "per class"


def _total(values: Sequence[Decimal]) -> Fraction:
    return sum(map(Fraction, values), Fraction(0))


def _rounding(values: Sequence[Decimal]) -> Fraction:
    """How far the sum of printed values may be off."""
    places = (int(value.as_tuple().exponent) for value in values if value)
    return sum((Fraction(10) ** min(place, 0) / 2 for place in places), Fraction(0))


def _is_whole(total: Fraction, rounding: Fraction) -> bool:
    """Whether `total` is 1 or 100, as nearly as can be expected."""
    return any(
        abs(total / whole - 1) <= min(float(rounding / whole), 0.02) + 0.001 for whole in (1, 100)
    )


def _check_total(lines: list[_Line], amounts: Series, form: str) -> None:
    """Percentages that fall short of 100 mean that a part of the table is missing."""
    values = [line.amount for line in lines if line.amount is not None]
    if not amounts.label.percent or not any(values):
        return
    total = _total(values)
    if form == "per class" and not _is_whole(total, _rounding(values)):
        raise InputError(
            f"the percentages sum to {float(total):.6g}, not 100. If the table is complete, give "
            f"form = {' or '.join(map(repr, FORMS))}; 'per class' uses them as proportions."
        )
    if form in _TOTALS and not _is_whole(Fraction(max(values)), Fraction(0)):
        raise InputError(
            f"the {form} amount reaches only {max(values)} %, so some particles lie outside the "
            "table. Add a line with the size at which it reaches 100."
        )


def _offset(meaning: Meaning) -> bool:
    """Whether a total is listed against the edge at which it starts, and not where it ends."""
    return (meaning["form"], meaning["bins"]) in (("undersize", BINS[1]), ("oversize", BINS[2]))


def _classes(lines: list[_Line], meaning: Meaning, notes: list[str]) -> list[binning.Entry]:
    """The classes that hold particles, by radius in m."""
    form, bins = str(meaning["form"]), str(meaning["bins"])
    scale = _metres(meaning["unit"]) / (2 if meaning["quantity"] == "diameter" else 1)
    amounts = [Fraction(line.amount or 0) for line in lines]
    numbers = [line.number for line in lines]
    if form in _TOTALS:
        end = -1 if form == "undersize" else 0
        inclusive = lines[end].amount is None and amounts[-1 - end] > 0
        if lines[end].amount is None:
            amounts[end] = max(amounts)
        if _offset(meaning) and not inclusive:
            bins = BINS[2] if form == "undersize" else BINS[1]
        amounts = binning.differences(amounts, numbers, form)
    if bins == "both edges":
        classes = [
            binning.Entry(line.number, amount, line.sizes[0] * scale, line.sizes[1] * scale)
            for line, amount in zip(lines, amounts, strict=True)
        ]
    else:
        sizes = [line.sizes[0] * scale for line in lines]
        classes = binning.closed(binning.entries(sizes, amounts, numbers, bins), notes)
    if form.endswith("density"):
        classes = binning.times_width(classes, form)
    return [one for one in classes if one.amount]
