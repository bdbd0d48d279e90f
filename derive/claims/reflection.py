"""Section 7: θ*, the amplitudes and the reflection coefficient at low number density."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Dummy, I, Symbol, cos, exp, sin, solve, sqrt, symbols

import derive
from derive.claims import mixture, patterns
from derive.claims import translation as t
from derive.claims.claim import Form, Section, Trial
from derive.claims.judges import Approximation, by_digits, by_identity, by_order
from derive.claims.mixture import ANGLE, K
from derive.claims.notation import tex, tidy, written
from derive.claims.precise import Point, mp
from derive.claims.wavenumbers import (
    AT_CHANNELS,
    EXACT,
    TAYLOR,
    amplitudes,
    rescattered,
    series,
    term,
    total,
)
from derive.symbols import k, number_density

SECTION = Section("The transmitted and the reflected wave")

_ALPHA, _BETA, _REFLECTED = K * mp.cos(ANGLE), K * mp.sin(ANGLE), mp.pi - 2 * ANGLE
_LAYER = mp.mpf("0.6")


def _f(angle: Any = 0, derivative: int = 0) -> Any:
    return patterns.far_field(mixture.system(), angle, derivative)


def _ff(angle: Any = 0) -> Any:
    return patterns.pair_field(mixture.system(), angle)


@SECTION.claim("eqn:Snells", "Snell's law")
def _law() -> Trial:
    inside, sine = Symbol("k_{*}"), Dummy()
    mismatch = (exp(I * inside * sine * t.y) / exp(I * k * sin(t.theta) * t.y)).diff(t.y)
    (derived,) = solve(mismatch.subs(t.y, 0), sine)
    return Trial(
        by_identity(lambda form: [mismatch.subs(sine, form)], "eqn:AnsatzA1 and eqn:AnsatzA"),
        printed=Form(r"k_* \sin\theta_* = k \sin\tin", k * sin(t.theta) / inside),
        derived=Form(rf"\sin\theta_* = {tex(derived)}", derived),
    )


@SECTION.claim("eqn:SnellLow", "Snell's law at first order, before K*0 is known")
def _snell() -> Trial:
    start, turn, field = symbols(r"\theta_{*0} \theta_{*1} \fo{}(0)")
    wavenumber = derive.wavenumber(1).expr.subs("far_field", field)
    square = wavenumber - k**2 + k**2 * sin(t.theta) ** 2 / sin(start) ** 2
    law = (square * sin(start + turn * number_density) ** 2).diff(number_density)
    law = law.subs(number_density, 0)
    (derived,) = solve(law, turn, simplify=False, check=False)
    return Trial(
        by_identity(lambda form: [law.subs(turn, form)], "eqn:Snells at first order"),
        printed=Form(
            r"k^2 \theta_{*1} \cos\theta_{*0} = 2 \ii \fo(0) \frac{\sin^3\theta_{*0}}{\sin^2\tin}",
            2 * I * field * sin(start) ** 3 / sin(t.theta) ** 2 / (k**2 * cos(start)),
        ),
        derived=Form(rf"\theta_{{*1}} = {tex(derived)}", derived),
    )


def _first_turn(angle: Any) -> Any:
    return 2j * _f() / K**2 * mp.tan(angle)


def _second_turn(angle: Any) -> Any:
    bracket = mp.cos(angle) / mp.sin(angle) + 1 / mp.sin(2 * angle)
    return _first_turn(angle) ** 2 * bracket + 2j * _ff() / K**2 * mp.tan(angle)


_SECOND_TURN = (
    r"\theta_{*2} = \theta_{*1}^2 \left[\frac{\cos\tin}{\sin\tin} + \frac{1}{\sin 2\tin}\right]"
    r" + 2 \ii \frac{\foo(0)}{k^2} \tan\tin"
)


def _turn(power: int, angle: Any, latex: str, printed: Callable[[Any], Any]) -> Trial:
    def truth() -> Any:
        return mixture.coefficient(lambda size: mixture.half_space(size, angle).angle, power)

    return Trial(
        by_digits(truth, [()], TAYLOR),
        printed=Form(latex, lambda: printed(angle)),
        derived=term(derive.transmission_angle(2), power, rf"\theta_{{*{power}}}", angle),
    )


@SECTION.claim("eqns:thetaT/1", "The angle of transmission at first order")
def _angle_first() -> Trial:
    return _turn(1, ANGLE, r"\theta_{*1} = \frac{2 \ii \fo(0)}{k^2} \tan\tin", _first_turn)


@SECTION.claim("eqns:thetaT/2", "At second order")
def _angle_second() -> Trial:
    return _turn(2, ANGLE, _SECOND_TURN, _second_turn)


@SECTION.claim("eqns:thetaT/normal", "The same at normal incidence")
def _angle_normal() -> Trial:
    return _turn(2, mp.zero, _SECOND_TURN, _second_turn)


@SECTION.claim("eqn:thetaExpansion", "The size of the remainder in θ*")
def _angle_remainder() -> Trial:
    def printed(size: Any) -> Any:
        return ANGLE + _first_turn(ANGLE) * size + _second_turn(ANGLE) * size**2

    terms, result = (
        r"\theta_{*0} + \theta_{*1} \nn + \theta_{*2} \nn^2",
        derive.transmission_angle(2),
    )
    return Trial(
        by_order(lambda size: mixture.half_space(size).angle, "n", EXACT, sharp=True),
        printed=Form(rf"\theta_* = {terms} + \OO(\nn^2)", Approximation(printed, 2)),
        derived=Form(
            rf"\theta_* = {terms} + {written(result, result.remainder)}", series(result).value
        ),
    )


@SECTION.claim("eqn:pole_expand", "The pole of the extinction equation")
def _pole() -> Trial:
    def truth(size: Any) -> Any:
        shift = mp.sqrt(mixture.square(size) - _BETA**2) - _ALPHA
        return mp.expj(shift * _LAYER) / shift

    def printed(size: Any) -> Any:
        pole = (1 / size - _ff() / _f()) * 1j * K / (2 * _f()) * mp.cos(ANGLE)
        return 1j * _LAYER + pole + mp.sec(ANGLE) / (2 * K)

    # Times the number density the quotient is regular, since α*² − α² = k*² − k².
    result, n, alpha = derive.wavenumber(2), number_density, Dummy(positive=True)
    slope = ((result.expr - k**2) / n).expand()
    inside = sqrt(alpha**2 + n * slope)
    regular = exp(I * (inside - alpha) * t.depth) * (inside + alpha) / slope
    derived = (regular.subs(n, 0) / n + regular.diff(n).subs(n, 0)).expand().subs(alpha, t.alpha)
    derived = derived.subs(t.depth, Symbol("layer"))

    def value(size: Any) -> Any:
        fields = {"far_field": _f(), "pair_field": _ff()}
        return Point({n: size, t.alpha: _ALPHA, "layer": _LAYER, **fields})(derived)

    name = r"\frac{\ee^{\ii (\alpha_* - \alpha) \bar{x}}}{\alpha_* - \alpha} = "
    shown = tex(derived, result.notation | {Symbol("layer"): r"\bar{x}"})
    return Trial(
        by_order(truth, "n", EXACT, sharp=True),
        printed=Form(
            name + r"\ii \bar{x} + \left[\frac{1}{\nn} - \frac{\foo(0)}{\fo(0)}\right]"
            r" \frac{\ii k}{2 \fo(0)} \cos\tin \br + \frac{1}{2 k} \sec\tin + \OO(\nn)",
            Approximation(printed, 1),
        ),
        derived=Form(rf"{name}{shown} + \OO(\nn)", Approximation(value, 1)),
    )


def _summed_amplitude(power: int) -> Form:
    one = term(derive.amplitude(1), power, rf"\AA_{{*{power}}}^n")
    channels = range(len(mixture.system().weights))
    return Form(
        rf"\sum_n \int \AA_{{*{power}}}^n ds_2^n \text{{ with }} {one.latex}",
        lambda: total([one.value(channel) for channel in channels]),
    )


@SECTION.claim("eqn:AmInc/leading", "The extinction equation at leading order")
def _extinction_leading() -> Trial:
    return Trial(
        by_digits(lambda: total(amplitudes(0)), [()], TAYLOR),
        printed=Form(r"\fo(0) = \sum_n \int \AA_{*0}^n ds_2^n", _f),
        derived=_summed_amplitude(0),
    )


@SECTION.claim("eqn:SingleScatterer2", "The amplitudes tend to those of a lone cylinder")
def _lone() -> Trial:
    return Trial(
        by_digits(lambda channel: amplitudes(0)[channel], AT_CHANNELS, TAYLOR),
        printed=Form(r"\AA_{*0}^n = -1", lambda _: -1),
        derived=term(derive.amplitude(1), 0, r"\AA_{*0}^n"),
    )


@SECTION.claim("layer-limit", "The boundary layer's term for lone cylinders")
def _layer() -> Trial:
    def truth() -> Any:
        def term(_: int, n: int) -> Any:
            lone = -(mp.j**n) * mp.expj(-n * ANGLE)  # its exp(iαx) cancels under the integral
            return (-mp.j) ** (n - 1) * mp.expj(n * ANGLE) * lone * _LAYER

        return patterns.average(mixture.system(), term)

    weight = I * t.alpha / 2 * t.extinction()[0] * exp(I * t.n * t.theta)
    factor = tidy(weight * -t.incident_coefficient().subs(t.m, t.n) * t.depth)
    ones = [1] * len(mixture.system().weights)
    return Trial(
        by_digits(truth, [()], "the mended eqn:bbar"),
        printed=Form(r"b(\bar{x}) = \ii \bar{x} \fo(0) + \OO(\nn)", lambda: 1j * _LAYER * _f()),
        derived=Form(
            rf"b(\bar{{x}}) = {tex(factor)} \sum_n \int ds_2^n + \OO(\nn)",
            lambda: Point({t.depth: _LAYER})(factor) * total(ones),
        ),
    )


@SECTION.claim("eqn:AT1-1", "The extinction equation at the next order")
def _extinction() -> Trial:
    def printed() -> Any:
        weight = 1j * K * mp.cos(ANGLE) / (2 * _f())
        return (weight * _ff() - _f() / (2 * K * mp.cos(ANGLE))) / weight

    return Trial(
        by_digits(lambda: total(amplitudes(1)), [()], TAYLOR),
        printed=Form(
            r"\frac{-\ii \foo(0) k \cos\tin}{2 \fo(0)} + \frac{\ii k \cos\tin}{2 \fo(0)}"
            r" \sum_n \int \AA_{*1}^n ds_2^n = -\frac{\fo(0)}{2 k \cos\tin}",
            printed,
        ),
        derived=_summed_amplitude(1),
    )


@SECTION.claim("eqn:AT1", "The amplitudes at first order")
def _amplitude() -> Trial:
    return Trial(
        by_digits(lambda channel: amplitudes(1)[channel], AT_CHANNELS, TAYLOR),
        printed=Form(
            r"\AA_{*1}^n = -\frac{\ii \fo(0)}{k^2 \cos^2\tin}"
            r" - \pi \sum_m \int a_{12}^2 d_{m-n}(k a_{12}) ds_1^m",
            lambda channel: -1j * _f() / (K * mp.cos(ANGLE)) ** 2 - rescattered(channel),
        ),
        derived=term(derive.amplitude(1), 1, r"\AA_{*1}^n"),
    )


def _first_reflection() -> Any:
    return 1j * _f(_REFLECTED)


def _second_reflection() -> Any:
    bracket = _ALPHA * _BETA / K**2 * _f(_REFLECTED, 1) - _f(_REFLECTED)
    return 2 * _f() / _ALPHA**2 * bracket + 1j * _ff(_REFLECTED)


def _exact_reflection(size: Any) -> Any:
    return mixture.half_space(size).reflection


def _reflection(power: int, latex: str, printed: Callable[[], Any]) -> Trial:
    return Trial(
        by_digits(lambda: mixture.coefficient(_exact_reflection, power), [()], TAYLOR),
        printed=Form(latex, lambda: printed() / _ALPHA**2),
        derived=term(derive.reflection(2), power, rf"R_{power}/\alpha^2"),
    )


@SECTION.claim("eqn:R1", "The reflection at first order")
def _reflection_first() -> Trial:
    return _reflection(1, r"R_1 = \ii \fo(\tref), \quad \tref = \pi - 2 \tin", _first_reflection)


@SECTION.claim("eqn:R2", "At second order")
def _reflection_second() -> Trial:
    latex = (
        r"R_2 = \frac{2 \fo(0)}{\alpha^2} \left[\frac{\alpha \beta}{k^2} \fo'(\tref)"
        r" - \fo(\tref)\right] + \ii \foo(\tref)"
    )
    return _reflection(2, latex, _second_reflection)


@SECTION.claim("eqn:reflection_results", "The reflection coefficient")
def _reflection_whole() -> Trial:
    def printed(size: Any) -> Any:
        return size / _ALPHA**2 * (_first_reflection() + size * _second_reflection())

    return Trial(
        by_order(_exact_reflection, "n", EXACT, sharp=True),
        printed=Form(
            r"R = \frac{\nn}{\alpha^2} [R_1 + \nn R_2] + \OO(\nn^3)", Approximation(printed, 3)
        ),
        derived=series(derive.reflection(2)),
    )
