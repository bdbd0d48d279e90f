"""The finished ledger, and how it is shown in a terminal, in Markdown and in a notebook."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

from derive.claims.entry import Entry, Evidence, Verdict
from derive.claims.plain import plain
from derive.display.prose import marked_up
from numerics.errors import one_of

if TYPE_CHECKING:
    from rich.console import RenderableType

_STYLES: dict[Verdict, str] = {
    "confirmed": "green",
    "corrected": "yellow",
    "verified": "cyan",
    "failed": "bold red",
}
_LEGEND = (
    "Confirmed and corrected judge the paper; verified and failed judge keff. Keys such as eqn:Zm "
    "are the paper's LaTeX labels. keff-derive show defines the symbols of a derived form."
)


@dataclass(frozen=True, repr=False)
class Ledger:
    """The outcome of every check. `ledger["eqn:Zm"]` is the entry with that key."""

    entries: tuple[Entry, ...]

    @property
    def ok(self) -> bool:
        """False if a result of ours fails or a check raises. A misprint does not count."""
        return all(entry.verdict != "failed" for entry in self.entries)

    def __getitem__(self, key: str) -> Entry:
        by_key = {entry.key: entry for entry in self.entries}
        return by_key[one_of("key", key, by_key)]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __repr__(self) -> str:
        return f"<Ledger: {self._tally()}>"

    def __str__(self) -> str:
        lines = []
        for section, entries in self._sections():
            lines += [section, "=" * len(section), ""]
            for entry in entries:
                lines.append(_wrap(entry.verdict, f"{entry.key}: {entry.title}"))
                for side, latex, evidence in _sides(entry):
                    lines += [_wrap(f"  {side}", plain(latex)), _wrap("", _finding(evidence))]
                lines += [_wrap("  raised", entry.error), ""] if entry.error else [""]
        return "\n".join(lines + [textwrap.fill(line, 100) for line in self._summary()])

    def __rich__(self) -> RenderableType:
        from rich.console import Group
        from rich.padding import Padding
        from rich.rule import Rule
        from rich.table import Column, Table
        from rich.text import Text

        parts: list[RenderableType] = []
        for section, entries in self._sections():
            parts += [Rule(Text(section, "bold"), align="left"), Text()]
            for entry in entries:
                heading = Table.grid(Column(width=10), Column(overflow="fold"))
                heading.add_row(
                    Text(entry.verdict, _STYLES[entry.verdict]),
                    Text.assemble((entry.key, "bold"), f"  {entry.title}"),
                )
                parts.append(heading)
                sides = _sides(entry)
                table = Table.grid(expand=True, padding=(0, 3))
                for _ in sides:
                    table.add_column(ratio=1, overflow="fold")
                table.add_row(
                    *(Text.assemble((f"{side}: ", "dim"), plain(form)) for side, form, _ in sides)
                )
                table.add_row(
                    *(Text(_finding(found), "dim" if found.holds else "red") for *_, found in sides)
                )
                body = Text(f"raised {entry.error}", "red") if entry.error else table
                parts.append(Padding(body, (0, 0, 1, 2)))
        style = "bold" if self.ok else "bold red"
        return Group(*parts, Rule(), *(Text(line, style) for line in self._summary()))

    def markdown(self) -> str:
        """The whole ledger as Markdown, with its mathematics between dollar signs."""
        blocks = [_escape(line) for line in self._summary()]
        for section, entries in self._sections():
            blocks.append(f"### {section}")
            for entry in entries:
                blocks.append(f"**{entry.verdict}** `{entry.key}` {_title(entry.title)}")
                items = [
                    f"- {side}: {_typeset(latex)}  \n  {marked_up(_finding(evidence))}"
                    for side, latex, evidence in _sides(entry)
                ]
                blocks.append("\n".join(items) or f"- raised {_escape(entry.error or '')}")
        return "\n\n".join(blocks) + "\n"

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def _sections(self) -> Iterator[tuple[str, Iterator[Entry]]]:
        return groupby(self.entries, lambda entry: entry.section)

    def _tally(self) -> str:
        counts = Counter(entry.verdict for entry in self.entries)
        return ", ".join(f"{counts[verdict]} {verdict}" for verdict in _STYLES)

    def _summary(self) -> list[str]:
        lines = [f"{self._tally()}."]
        for verdict in ("corrected", "failed"):
            if keys := [entry.key for entry in self.entries if entry.verdict == verdict]:
                lines.append(f"{verdict.capitalize()}: {', '.join(keys)}.")
        return [*lines, _LEGEND]


def _sides(entry: Entry) -> list[tuple[str, str, Evidence]]:
    sides = [
        ("printed", entry.printed, entry.printed_evidence),
        ("derived", entry.derived, entry.derived_evidence),
    ]
    return [(side, latex, found) for side, latex, found in sides if latex and found]


def _finding(evidence: Evidence) -> str:
    return f"{'✓' if evidence.holds else '✗'} {evidence.summary}"


def _wrap(label: str, text: str) -> str:
    return textwrap.fill(text, 100, initial_indent=f"{label:<11}", subsequent_indent=" " * 11)


def _typeset(latex: str) -> str:
    # MathJax does not break a formula, but the page can wrap between two of them.
    return " ".join(f"$\\displaystyle {piece.strip()}$" for piece in latex.split(r"\allowbreak"))


def _title(text: str) -> str:
    return f"`{text}`" if text.startswith("derive.") else marked_up(text)


def _escape(text: str) -> str:
    return re.sub(r"([\\`*_$<>\[\]])", r"\\\1", " ".join(text.split()))
