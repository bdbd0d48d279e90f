"""Finding the table among titles, preambles and totals, whichever way it runs."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from numerics.errors import InputError, shown
from numerics.materials.tables.cells import Cell, Row, Sheet
from numerics.materials.tables.labels import Label, label, only_header_words

_HEADER_ROWS = 5
_LONG = 12  # so many rising numbers in one row are sizes, and no accident
_SUMMARY = re.compile(
    r"\b(?:totals?|sum|summe|mean|average|median|mode|span|std|sd|d ?[(\[]?v?\d+|end)\b|[:=]", re.I
)


@dataclass(frozen=True)
class Series:
    """A column of the table, or a row if the table runs across."""

    number: int
    heading: str
    cells: Sequence[Cell]
    names: tuple[str, ...] = ()  # what `sample` may call it

    @property
    def label(self) -> Label:
        units = sorted({cell.unit for cell in self.cells if cell.unit})
        return label(" ".join([self.heading, *units]))


@dataclass(frozen=True)
class Record:
    """Series that belong together. A table has several if each sample brings its own sizes."""

    series: Sequence[Series]
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    rows: Sequence[Row]
    records: Sequence[Record]
    across: bool = False

    @property
    def place(self) -> str:
        sheet = f"sheet {self.sheet.name!r}, " if self.sheet.name else ""
        return f"{sheet}lines {self.rows[0].line} to {self.rows[-1].line}"

    @property
    def preamble(self) -> list[str]:
        return [row.text for row in self.sheet.rows if row.line < self.rows[0].line]

    @property
    def headings(self) -> dict[int, str]:
        return {series.number: series.heading for series in self.records[0].series}

    @property
    def labelled(self) -> bool:
        return any(label(heading).role == "size" for heading in self.headings.values())

    @property
    def length(self) -> int:
        lines = zip(*(series.cells for series in self.records[0].series), strict=True)
        return sum(sum(bool(cell.digits) for cell in line) > 1 for line in lines)


def tables(sheets: Sequence[Sheet]) -> list[Table]:
    """The likeliest table, and every other block of numbers that it would be rash to ignore."""
    found = [
        table
        for sheet in sheets
        for table in (_repeating(sheet) or _across(sheet) or list(_down(sheet)))
    ]
    if not found:
        raise InputError(
            "no table was found. Give a column of sizes and a column of amounts, as numbers "
            "(a workbook's formulas need their values saved)."
        )
    best = max(found, key=lambda table: (table.labelled, table.length))

    def rival(table: Table) -> bool:
        alike = table.headings.keys() == best.headings.keys()
        if table.labelled or not best.labelled:
            same = table.headings == best.headings or (alike and not table.labelled)
            return same or 2 * table.length >= best.length
        # It may be the rest of the table, after a line of text.
        follows = table.sheet is best.sheet and table.rows[0].line > best.rows[0].line
        return (alike and follows) or (table.length > best.length and 0 in table.rows[0].numeric)

    return [table for table in found if table is best or rival(table)]


def _down(sheet: Sheet) -> Iterator[Table]:
    """Tables with a class to a row."""
    rows, stop = sheet.rows, 0
    for numeric, group in itertools.groupby(range(len(rows)), lambda i: _has_numbers(rows, i)):
        run = list(group)
        patterns = Counter(rows[i].numeric for i in run if len(rows[i].numeric) > 1)
        if not (numeric and patterns):
            continue
        usual = max(patterns, key=lambda pattern: (patterns[pattern], len(pattern)))
        first = min(usual)
        data = [i for i in run if not _worded(rows[i], first)]
        free, start, stop = stop, data[0], data[-1] + 1
        # A line that adjoins the table and is no summary may be a class. It is kept, and refused.
        while stop <= run[-1] and rows[stop].line == rows[stop - 1].line + 1:
            if _SUMMARY.search(rows[stop].text) or not rows[stop].numeric & usual:
                break
            stop += 1
        if start > run[0] > 0 and _heads(rows[run[0] - 1], usual):
            start = start if any(_heads(rows[i], usual) for i in run) else run[0]
        body = rows[start:stop]
        counts = Counter(column for row in body for column in row.numeric)
        columns = sorted(c for c in counts if c in usual or 3 * counts[c] > len(body))
        header = _header(rows[max(free, start - _HEADER_ROWS) : start], columns)
        series = []
        for column in columns:
            words = tuple(row[column].text for row in header if row[column].text)
            heading = " ".join(words)
            series.append(Series(column + 1, heading, [r[column] for r in body], (heading, *words)))
        yield Table(sheet, body, [Record(series)])


def _has_numbers(rows: Sequence[Row], index: int) -> bool:
    """Whether a row has numbers, or garbled ones: it starts with a digit, beside a row that has."""
    row = rows[index]
    # A date starts with a digit too.
    if row.numeric or not re.match(r"(?!\d+[/.-]\d+[/.-]\d+)[.,]?\d", row.text):
        return bool(row.numeric)
    beside = rows[max(0, index - 1) : index + 2]
    return any(len(one.numeric) > 1 and abs(one.line - row.line) == 1 for one in beside)


def _worded(row: Row, first: int) -> bool:
    """Whether the row starts with a word where the table's rows have their first number."""
    words = (cell.text for cell in row.cells[: first + 1] if not cell.digits)
    return first not in row.numeric and any(re.match(r"[^\d<>≤≥.,+-]", text) for text in words)


def _heads(row: Row, columns: Sequence[int] | frozenset[int]) -> bool:
    """Whether the row names a size over one of the columns, and is no line of statistics."""
    if row.numeric and _SUMMARY.search(row.text):
        return False
    filled = [row[column] for column in columns if row[column].text]
    return len(filled) > 1 and any(label(cell.text).role == "size" for cell in filled)


def _header(above: Sequence[Row], columns: Sequence[int]) -> list[Row]:
    """The rows of the header, without any title or preamble over it."""
    top = next((i for i in reversed(range(len(above))) if _names_size(above[i], columns)), None)
    if top is None:
        top = len(above)
        if above and not above[-1].numeric and sum(bool(above[-1][c].text) for c in columns) > 1:
            top -= 1
    while top and only_header_words(above[top - 1].text):
        top -= 1
    return list(above[top:])


def _names_size(row: Row, columns: Sequence[int]) -> bool:
    """As `_heads`, but a row of units alone is not yet the top of the header."""
    units = re.compile(r"\W*(?:[nµμumc]?m|lower|upper|cent(?:re|er))?\W*", re.IGNORECASE)
    return _heads(row, columns) and any(
        label(row[c].text).role == "size" and not units.fullmatch(row[c].text) for c in columns
    )


def _repeating(sheet: Sheet) -> list[Table]:
    """A sample to a row, which ends in groups of size and amounts that the header names once."""
    row = max(sheet.rows, key=lambda one: len(one.numeric), default=None)
    if row is None or len(row.numeric) < 8:
        return []
    for index, header in enumerate(sheet.rows):
        if header is row:
            break
        header = _rejoined(header)
        end = len(header.cells)
        starts = range(max(0, end - 4), end - 1) if len(row.cells) >= end + 6 else ()
        start = next((i for i in starts if label(header[i].text).role == "size"), None)
        if start is None or not all(label(cell.text).role for cell in header.cells[start:]):
            continue
        if not _in_order([row[i] for i in range(start, len(row.cells), end - start)]):
            continue
        if start and not header[start - 1].text and row[start - 1].digits:
            raise InputError(
                f"line {row.line}: the sizes do not begin under their heading, in column "
                f"{start + 1}. Line up the header with the numbers."
            )
        rows = _samples(sheet.rows[index + 1 :], [sheet.rows[index]], range(start, len(row.cells)))
        records = []
        for one in rows:
            groups = range(start, max(len(one.cells), end), end - start)
            series = [
                Series(n + 1, header[start + n].text, [one[i + n] for i in groups])
                for n in range(end - start)
            ]
            records.append(Record(series, _names(one, [header], range(start))))
        return [Table(sheet, rows, records)]
    return []


def _samples(rows: Sequence[Row], header: Sequence[Row], span: range) -> list[Row]:
    """The rows of samples. Damaged ones stay, or a number would pick the wrong sample."""
    filled = [i for i, row in enumerate(rows) if len(row.numeric.intersection(span)) > 1]
    headings = {row.text for row in header}
    return [
        row
        for index, row in enumerate(rows[: filled[-1] + 1] if filled else [])
        if (len(row.numeric) > 1 or index > filled[0]) and row.text not in headings
    ]


def _rejoined(header: Row) -> Row:
    """A header in which headings like D(v,0.1), split at their unquoted comma, are whole again."""
    cells: list[Cell] = []
    for cell in header.cells:
        if (
            cells
            and re.search(r"[(\[][^)\]]*$", cells[-1].text)
            and re.match(r"[^(\[]*[)\]]", cell.text)
        ):
            cells[-1] = Cell(f"{cells[-1].text},{cell.text}", cell.line)
        else:
            cells.append(cell)
    return replace(header, cells=cells)


def _across(sheet: Sheet) -> list[Table]:
    """Tables with the sizes along one row, and a sample in each row below."""
    rows, index = sheet.rows, 0
    found: list[Table] = []
    while index < len(rows) - 1:
        above = rows[max(0, index - 3) : index]
        span = _size_span(rows[index], above, rows[index + 1 : index + 5])
        if not span or (above and not found and len(above[-1].numeric & set(span)) > 1):
            index += 1
            continue
        sizes = rows[index]
        over = " ".join(dict.fromkeys(row[i].text for row in above for i in span if row[i].text))
        beside = sizes[span[0] - 1].text
        if not (only_header_words(beside) or len(sizes.cells) == span[-1] + 1 == len(span) + 1):
            beside = ""
        # One heading may speak of both, as in "Volume (%) between sizes (µm)".
        phrases = re.findall(r"[^()\[\]]+(?:[(\[][^()\[\]]*[)\]])?", f"{over} [] {beside}")
        shared = " ".join(p for p in phrases if label(p).role == "amount")
        heading = " ".join(["size", *(p.strip() for p in phrases if label(p).role == "size")])
        series = [Series(1, heading, [sizes[i] for i in span])]
        last = index
        later = range(last + 1, len(rows))
        index = next((i for i in later if _new_sizes(rows[i], sizes, span)), len(rows))
        for row in _samples(rows[last + 1 : index], above, span):
            outside = [i for i in range(len(row.cells)) if i not in span]
            names = _names(row, [*above, sizes], outside)
            own = " ".join(
                name for name in names if only_header_words(name) and label(name).role == "amount"
            )
            cells = [row[i] for i in span]
            if not cells[0].digits and len(span) >= _LONG:
                cells[0] = replace(cells[0], text="")  # an unrelated column under the opening edge
            series.append(Series(len(series) + 1, f"{own} {shared}".strip(), cells, names))
        if len(series) > 1:
            found.append(Table(sheet, rows[last:index], [Record(series)], across=True))
    return found


def _size_span(row: Row, above: Sequence[Row], below: Sequence[Row]) -> range | None:
    """The columns over which `row` holds the sizes of a table that runs across, if it does."""
    if len(row.numeric) < 2:
        return None
    span = range(min(row.numeric), max(row.numeric) + 1)
    cells, beside = [row[i] for i in span], label(row[span[0] - 1].text).role == "size"
    under_beside = [one[span[0] - 1] for one in below]
    runs_down = beside and under_beside[0].digits and _in_order(under_beside)
    if runs_down and (len(span) < _LONG or len(below) > 3):
        return None  # a header whose samples are called 1, 2, 3
    if not (
        _in_order(cells) and any(2 * len(one.numeric & set(span)) >= len(span) for one in below)
    ):
        return None
    # One heading stands over all the sizes, where a table that runs down has one for each column.
    headings = [{one[i].text for i in span} - {""} for one in above]
    over = all(len(texts) < 2 for texts in headings) and any(
        label(text).role == "size" for texts in headings for text in texts
    )
    if beside:
        return span if not _SUMMARY.search(row[span[0] - 1].text) else None
    return span if len(span) >= _LONG or (over and span[0] > 0 and len(span) > 2) else None


def _new_sizes(row: Row, sizes: Row, span: range) -> bool:
    """Whether `row` begins another table, as when exports are appended to one file."""
    if not row.numeric:
        return False
    words = [cell.text for cell in row.cells if cell.text and not cell.digits]
    if words == [cell.text for cell in sizes.cells if cell.text and not cell.digits]:
        return bool(words) or (len(span) >= _LONG and _in_order([row[i] for i in span]))
    return False


def _in_order(cells: Sequence[Cell]) -> bool:
    """Whether the cells nearly all rise, or all fall. A slip among them is reported later."""

    def rough(cell: Cell) -> float:
        try:
            return float(cell.digits.replace(",", "."))
        except ValueError:
            return float("nan")

    steps = [b - a for a, b in itertools.pairwise(map(rough, cells))]
    return max(sum(s > 0 for s in steps), sum(s < 0 for s in steps)) >= 0.8 * len(steps)


def _names(row: Row, header: Sequence[Row], columns: Sequence[int]) -> tuple[str, ...]:
    """What a sample's row may be called: first whatever stands under a heading with "name"."""
    named = [i for i in columns if any(re.search("name", h[i].text, re.I) for h in header)]
    words = [i for i in columns if not row[i].digits]
    return tuple(dict.fromkeys(row[i].text for i in named + words if row[i].text))


def pick(field: str, wanted: object, names: Sequence[Sequence[str]]) -> int:
    """The index of the choice that `wanted` names, or numbers from 1."""
    matches: list[int] = []
    if wanted is None:
        matches = list(range(len(names)))
    elif isinstance(wanted, str):
        for same in (str, lambda text: " ".join(text.casefold().split())):
            matches = matches or [
                i for i, one in enumerate(names) if same(wanted) in map(same, one)
            ]
    elif isinstance(wanted, int) and not isinstance(wanted, bool) and 0 < wanted <= len(names):
        matches = [wanted - 1]
    if len(matches) == 1:
        return matches[0]
    listed = [f"{n} {shown(one[0]) if one else ''}".strip() for n, one in enumerate(names, 1)]
    choices = ", ".join(listed[:12]) + (f", ... up to {len(listed)}" if len(listed) > 12 else "")
    problem = (
        f"there are {len(names)} {field}s"
        if wanted is None
        else f"{field} = {shown(wanted)} matches {len(matches) or 'none'}"
    )
    raise InputError(f"{problem}. Give {field} = a name, or a number counted from 1: {choices}.")
