"""Section 3: the statements about probabilities that can be checked."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
from scipy.integrate import quad
from sympy import Symbol, integrate, pi, symbols

from derive.claims.claim import Form, Section, Trial
from derive.claims.judges import by_digits, by_identity
from derive.claims.notation import tex
from derive.claims.precise import Point

SECTION = Section("Averaging")

# Three particles with two states each, in a general joint distribution p, and a general F.
_STATES: list[tuple[int, ...]] = list(product(range(2), repeat=3))
_WEIGHTS = {state: Symbol(f"p{index}") for index, state in enumerate(_STATES)}
_F = {state: Symbol(f"F{index}") for index, state in enumerate(_STATES)}
_AREA = Symbol(r"{\lvert\mathcal{R}_N\rvert}")


def _chance(first: int | None = None, second: int | None = None, of: Any = None) -> Any:
    """The weight of the states with the first two particles as given, each times `of`."""
    return sum(
        weight * (of[state] if of else 1)
        for state, weight in _WEIGHTS.items()
        if first in (None, state[0]) and second in (None, state[1])
    )


def _average(first: int | None = None, second: int | None = None) -> Any:
    return _chance(first, second, _F) / _chance(first, second)


def _defines(average: Any, alike: bool = False) -> Any:
    """Judge a form of `average`; with `alike`, for particles that cannot be told apart."""
    same = {_WEIGHTS[state]: _WEIGHTS[tuple(sorted(state))] for state in _STATES if alike}
    # Each F is arbitrary, so its coefficient must vanish; these are small enough to cancel.
    return by_identity(
        lambda form: [
            (form - average).xreplace(same).diff(value).together().as_numer_denom()[0]
            for value in _F.values()
        ],
        "the definition, for a general distribution of three particles",
    )


@SECTION.claim("eqns:conditional_averages/1", "The average from the conditional average")
def _total() -> Trial:
    return Trial(
        _defines(_average()),
        printed=Form(
            r"\langle F\rangle = \int \langle F\rangle_{\Lambda_j} p(\Lambda_j) d\Lambda_j",
            sum(_average(j) * _chance(j) / _chance() for j in range(2)),
        ),
        derived=Form(
            r"\langle F\rangle = \iint \langle F\rangle_{\Lambda_j \Lambda_\ell}"
            r" p(\Lambda_j, \Lambda_\ell) d\Lambda_j d\Lambda_\ell",
            sum(
                _average(*pair) * _chance(*pair) / _chance() for pair in product(range(2), repeat=2)
            ),
        ),
    )


@SECTION.claim("eqns:conditional_averages/2", "One particle held fixed, from two held fixed")
def _conditional() -> Trial:
    def form(latex: str, density: Any) -> Form:
        return Form(
            r"\langle F\rangle_{\Lambda_j} = \int \langle F\rangle_{\Lambda_j \Lambda_\ell}"
            rf" {latex} d\Lambda_\ell",
            sum(_average(0, state) * density(state) for state in range(2)),
        )

    return Trial(
        _defines(_average(0)),
        printed=form(r"p(\Lambda_\ell)", lambda state: _chance(None, state) / _chance()),
        derived=form(r"p(\Lambda_\ell \mid \Lambda_j)", lambda s: _chance(0, s) / _chance(0)),
    )


def _relabelled(orders: Any) -> dict[Any, Any]:
    """The sum of F over these orderings of the particles."""
    return {state: sum(_F[tuple(state[i] for i in order)] for order in orders) for state in _STATES}


@SECTION.claim("eqn:ensemAsystem", "Every other particle contributes alike")
def _others() -> Trial:
    truth = _chance(0, of=_relabelled([(0, 1, 2), (0, 2, 1)])) / _chance(0)
    name = r"\sum_{\ell=2}^N \langle F_\ell\rangle_{\Lambda_1} = (N - 1)"
    return Trial(
        _defines(truth, alike=True),
        printed=Form(
            name + r"\int \langle F_2\rangle_{\Lambda_2 \Lambda_1} p(\Lambda_2 \mid \Lambda_1)"
            r" d\Lambda_2",
            2 * sum(_average(0, s) * _chance(0, s) / _chance(0) for s in range(2)),
        ),
        derived=Form(name + r"\langle F_2\rangle_{\Lambda_1}", 2 * _average(0)),
    )


@SECTION.claim("eqn:AverageWave", "The average of the scattered waves")
def _all() -> Trial:
    truth = _chance(of=_relabelled([(0, 1, 2), (1, 2, 0), (2, 0, 1)])) / _chance()
    name = r"\sum_{j=1}^N \langle u_j\rangle = N"
    return Trial(
        _defines(truth, alike=True),
        printed=Form(
            name + r"\int \langle u_1\rangle_{\Lambda_1} p(\Lambda_1) d\Lambda_1",
            3 * sum(_average(j) * _chance(j) / _chance() for j in range(2)),
        ),
        derived=Form(name + r"\langle u_1\rangle", 3 * _average()),
    )


@SECTION.claim("eqn:QCA/difference", "The mean error of the quasicrystalline approximation")
def _closure() -> Trial:
    both, one = (rf"\langle A\rangle_{{{held}}}" for held in (r"\Lambda_2 \Lambda_1", r"\Lambda_2"))
    right = r" d\Lambda_2 = \langle A\rangle_{\Lambda_1} - \langle A\rangle"
    alone = [_chance(None, state) / _chance() for state in range(2)]
    return Trial(
        _defines(_average(0) - _average()),
        printed=Form(
            rf"\int [{both} - {one}] p(\Lambda_2) {right}",
            sum((_average(0, s) - _average(None, s)) * alone[s] for s in range(2)),
        ),
        derived=Form(
            rf"\int [{both} p(\Lambda_2 \mid \Lambda_1) - {one} p(\Lambda_2)] {right}",
            sum(
                _average(0, s) * _chance(0, s) / _chance(0) - _average(None, s) * alone[s]
                for s in range(2)
            ),
        ),
    )


@SECTION.claim("marginal", "The mean of the pair distribution")
def _marginal() -> Trial:
    def form(latex: str, joint: Any) -> Form:
        return Form(rf"p(\Lambda_2) = \int {latex} d\Lambda_1", joint(0) + joint(1))

    return Trial(
        by_identity(lambda p: [p - _chance(None, 0) / _chance()], "the definition"),
        printed=form(
            r"p(\Lambda_2 \mid \Lambda_1) p(\Lambda_1)",
            lambda j: _chance(j, 0) / _chance(j) * (_chance(j) / _chance()),
        ),
        derived=form(r"p(\Lambda_1, \Lambda_2)", lambda j: _chance(j, 0) / _chance()),
    )


@SECTION.claim("eqn:PcondSimplified", "The pair distribution of the hole correction")
def _pair() -> Trial:
    first, second, step = map(Symbol, ("p(s_1)", "p(s_2)", "H(R_{21} - a_{21})"))
    one, joint = first / _AREA, first * second * step / _AREA**2
    name = r"p(\Lambda_2 \mid \Lambda_1) = "
    return Trial(
        by_identity(lambda form: [form * one - joint], "eqn:pcond21 with eqn:pLam1 and eqn:PcondS"),
        printed=Form(rf"{name} \frac{{1}}{{{_AREA}}} p(s_2) {step}", second * step / _AREA),
        derived=Form(name + tex(joint / one, {second: "p(s_2)", step: step.name}), joint / one),
    )


@SECTION.claim("eqn:PcondS/integral", "The integral of the hole correction, edges aside")
def _hole() -> Trial:
    area, hole, r = _AREA, Symbol("a_{21}"), symbols("r")
    # Wherever the first centre is, the second has the whole region less a disc.
    derived = (area * (area - integrate(2 * pi * r, (r, 0, hole))) / area**2).expand()

    def truth(side: float, radius: float) -> float:
        """On a periodic square, by chords."""
        disc = quad(lambda x: 2 * np.sqrt(radius + x), -radius, radius, weight="alg", wvar=(0, 0.5))
        return float(side**2 * (side**2 - disc[0]) / side**4)

    return Trial(
        by_digits(truth, [(5.0, 0.5), (3.0, 1.0)], "quadrature on a periodic square", digits=8),
        printed=Form(
            rf"{area}^{{-2}} ({area}^2 - \pi a_{{21}}^2)",
            lambda side, radius: (side**4 - np.pi * radius**2) / side**4,
        ),
        derived=Form(
            tex(derived), lambda side, radius: Point({area: side**2, hole: radius})(derived)
        ),
    )
