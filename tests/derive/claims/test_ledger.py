"""The verdicts, and how they are shown."""

import io
import re

import mpmath
import pytest
from rich.console import Console

import derive
from derive.claims import Entry, Ledger, run
from derive.claims.claim import Claim
from numerics.errors import InputError

CORRECTED = {
    "D_m",
    "eqn:EffectiveLowFrequency/remainder",
    "eqn:IntegratedAsystem",
    "eqn:PcondS/integral",
    "eqn:QCA/difference",
    "eqn:SmallNfracTwoFinal",
    "eqn:SmallNfracTwoFinal/remainder",
    "eqn:TotalReflection",
    "eqn:Zsm/even",
    "eqn:bbar",
    "eqn:kTcs/remainder",
    "eqn:rho_eff/series",
    "eqn:thetaExpansion",
    "eqn:zetas_cs/remainder0",
    "eqn:zetas_cs/remainder1",
    "eqns:conditional_averages/2",
    "eqns:thetaT/normal",
    "far-field",
    "fig:concrete/error",
    "fig:fluid_small/omega",
    "fig:fluid_volfrac/ka",
    "kernel-expansion",
    "self-consistent-limit",
    "tab:fluid",
}


def test_every_result_of_ours_holds(report):
    assert [entry for entry in report if entry.verdict == "failed"] == []
    assert report.ok


def test_exactly_the_known_misprints_are_corrected(report):
    assert {entry.key for entry in report if entry.verdict == "corrected"} == CORRECTED


@pytest.mark.parametrize(
    ("key", "method"),
    [
        ("eqn:Zm", "identity"),
        ("eqn:Graf", "digits"),
        ("eqn:IncidentExpandJ", "digits"),
        ("eqn:L", "digits"),
        ("eqn:Mcirc", "digits"),
        ("eqn:Mline", "digits"),
        ("eqn:pole_expand", "order"),
        ("eqn:SmallNfrac", "order"),
        ("eqn:SmallNfracSpheres", "order"),
        ("eqn:reflection_results", "order"),
    ],
)
def test_the_main_formulas_are_confirmed(report, key, method):
    assert (report[key].verdict, report[key].printed_evidence.method) == ("confirmed", method)


def test_no_claim_is_lost_to_a_repeated_key(report):
    assert len(report) == sum(len(section.claims) for section in run.sections())


def test_a_verdict_follows_the_formula(monkeypatch):
    from derive.claims import patterns

    mended = patterns.sphere_kernel
    monkeypatch.setattr(patterns, "sphere_kernel", lambda m, x, last: mended(m, x))
    assert derive.ledger("D_m")["D_m"].verdict == "confirmed"


def test_a_check_that_raises_fails_and_says_why():
    report = Ledger((Claim("key", "Section", "Title", lambda: 1 / 0).entry(),))
    assert not report.ok
    for text in (str(report), report.markdown(), _terminal(report, 80)):
        assert "ZeroDivisionError: division by zero" in text
        assert "Failed: key." in text


def test_some_claims_alone_at_any_global_precision():
    with mpmath.workdps(5):
        report = derive.ledger(["eqn:d", "D_m", "eqn:d"])
        assert mpmath.mp.dps == 5
    assert [(e.key, e.verdict) for e in report] == [("eqn:d", "confirmed"), ("D_m", "corrected")]


@pytest.mark.parametrize(
    ("only", "message"),
    [("eqn:Graff", "Did you mean 'eqn:Graf'"), ([], "only is empty"), (3, "only = 3")],
)
def test_a_bad_key_is_refused(only, message):
    with pytest.raises(InputError, match=message):
        derive.ledger(only)


def _terminal(report, width):
    console = Console(file=io.StringIO(), width=width)
    console.print(report)
    return console.file.getvalue()


def test_the_terminal_shows_every_claim_without_latex(report):
    for text, width in ((str(report), 100), (_terminal(report, 80), 80)):
        assert not re.findall(r".*[\\{}].*", text)
        assert (
            max(len(line.replace("\N{COMBINING MACRON}", "")) for line in text.split("\n")) <= width
        )
        assert all(entry.key in text for entry in report)


def test_the_printed_form_stands_beside_the_derived(report):
    text = _terminal(Ledger((report["eqn:rho_eff/series"],)), 120)
    assert re.search(r"printed: ρ\*/ρ = 1 − 2 φ Q \+ O\(φ³\) +derived: .* \+ 2 Q² φ²", text)
    assert re.search(r"✗ against .* +✓ against ", text)


def test_markdown_keeps_latex_between_dollars(report):
    text = report._repr_markdown_()
    formulas = re.findall(r"\$(.*?)\$", text)
    assert len(formulas) >= sum(1 + (entry.printed is not None) for entry in report)
    for formula in formulas:
        assert formula.count("{") == formula.count("}")
        assert len(re.findall(r"\\left\b", formula)) == len(re.findall(r"\\right\b", formula))
        assert not re.search(r"\\(ii|ee|nn|OO|AA|NN|tin|tref|foo?|br)(?![a-zA-Z])", formula)
    assert not re.search(r"\\[A-Za-z]|\$", re.sub(r"\$.*?\$", "", text))


def test_an_entry_without_evidence_has_failed():
    assert Entry("key", "Section", "Title").verdict == "failed"
