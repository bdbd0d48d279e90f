"""How a claim is stated, and how it is tried."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from derive.claims.entry import Entry, Evidence

Judge = Callable[[Any], Evidence]

_MACROS = {
    "ii": r"\mathrm{i}",
    "ee": r"\mathrm{e}",
    "nn": r"\mathfrak{n}",
    "OO": r"\mathcal{O}",
    "AA": r"\mathcal{A}",
    "NN": r"\mathcal{N}",
    "tin": r"\theta_{\mathrm{in}}",
    "tref": r"\theta_{\mathrm{ref}}",
    "fo": r"\langle f_\circ\rangle",
    "foo": r"\langle f_{\circ\circ}\rangle",
    "br": r"\allowbreak{}",  # where a long formula may be broken
}


@dataclass(frozen=True)
class Form:
    """A formula as it is shown, in LaTeX, and as its judge takes it."""

    latex: str
    value: Any

    def __post_init__(self) -> None:
        latex = re.sub(r"\\([A-Za-z]+)", lambda name: _MACROS.get(name[1], name[0]), self.latex)
        object.__setattr__(self, "latex", " ".join(latex.split()))


@dataclass(frozen=True)
class Trial:
    """The forms of one claim before one judge, which is not told which is which."""

    judge: Judge
    derived: Form
    printed: Form | None = None


@dataclass(frozen=True)
class Claim:
    key: str
    section: str
    title: str
    trial: Callable[[], Trial]

    def entry(self) -> Entry:
        """Derive the result afresh and try it. A check that raises is a failure, not a crash."""
        try:
            trial = self.trial()
            printed = trial.printed
            return Entry(
                self.key,
                self.section,
                self.title,
                printed=printed.latex if printed else None,
                derived=trial.derived.latex,
                printed_evidence=trial.judge(printed.value) if printed else None,
                derived_evidence=trial.judge(trial.derived.value),
            )
        except Exception as error:
            message = f"{type(error).__name__}: {error}"
            return Entry(self.key, self.section, self.title, error=message)


@dataclass(frozen=True)
class Section:
    """Claims that are shown together, in the order they are stated."""

    title: str
    claims: list[Claim] = field(default_factory=list)

    def claim(self, key: str, title: str) -> Callable[[Callable[[], Trial]], Callable[[], Trial]]:
        def add(trial: Callable[[], Trial]) -> Callable[[], Trial]:
            self.claims.append(Claim(key, self.title, title, trial))
            return trial

        return add
