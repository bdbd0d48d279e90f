"""One line of the ledger."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["confirmed", "corrected", "verified", "failed"]


@dataclass(frozen=True)
class Evidence:
    """What a judge found: whether a form holds, by which method, and the measurement in words."""

    holds: bool
    method: Literal["identity", "digits", "order", "figure", "files"]
    summary: str


@dataclass(frozen=True)
class Entry:
    """A claim and its outcome.

    `printed` and `derived` are LaTeX. A result that the paper does not have has no printed form.
    `error` is the message of a check that raised.
    """

    key: str
    section: str
    title: str
    printed: str | None = None
    derived: str | None = None
    printed_evidence: Evidence | None = None
    derived_evidence: Evidence | None = None
    error: str | None = None

    @property
    def verdict(self) -> Verdict:
        """The paper's form is "confirmed" or "corrected"; ours alone is "verified" or "failed"."""
        if self.derived_evidence is None or not self.derived_evidence.holds:
            return "failed"
        if self.printed_evidence is None:
            return "verified"
        return "confirmed" if self.printed_evidence.holds else "corrected"
