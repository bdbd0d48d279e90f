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
_STATES = list(product(range(2), repeat=3))
_WEIGHTS = {state: Symbol(f"p{index}") for index, state in enumerate(_STATES)}
_F = {state: Symbol(f"F{index}") for index, state in enumerate(_STATES)}


def _chance(first: int | None = None, second: int | None = None, of: Any = None) -> Any:
    """The weight of the states with the first two particles as given, each times `of`."""
    return sum(
        weight * (of[state] if of else 1)
        for state, weight in _WEIGHTS.items()
        if first in (None, state[0]) and second in (None, state[1])
    )


def _average(first: int | None = None, second: int | None = None) -> Any:
    return _chance(first, second, _F) / _chance(first, second)


def _defines(average: Any) -> Any:
    # Each F is arbitrary, so its coefficient must vanish; these are small enough to cancel.
    return by_identity(
        lambda form: [
            (form - average).diff(value).together().as_numer_denom()[0] for value in _F.values()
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


@SECTION.claim("eqn:PcondS/integral", "The integral of the hole correction, edges aside")
def _hole() -> Trial:
    area, hole, r = Symbol(r"{\lvert\mathcal{R}_N\rvert}"), Symbol("a_{21}"), symbols("r")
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
