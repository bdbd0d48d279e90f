"""Sections 4 and 5: small cylinders."""

from __future__ import annotations

from functools import cache
from typing import Any

from sympy import Symbol, sympify

import derive
from derive.claims import patterns, small
from derive.claims.claim import Form, Section, Trial
from derive.claims.judges import Approximation, by_digits, by_order, stated_order
from derive.claims.notation import equation, written
from derive.claims.precise import Point, mp
from derive.claims.small import BOTH, FIRST, VANISHING, K
from derive.claims.truth import Averaged, coefficient
from derive.claims.wavenumbers import EXACT
from derive.expansion import big_o
from derive.symbols import volume_fraction

SECTION = Section("Long waves")


@cache
def far_field_case(size: Any, shape: str = "cylinder") -> tuple[Averaged, Any, Point]:
    """A system at ka = `size`, a volume fraction too small to matter, and the far field's sums."""
    system = small.system(small.scaled(BOTH, size), shape)
    fraction = max(size**5, mp.mpf("1e-100"))
    sphere = shape == "sphere"
    values = {
        "k": K,
        "number_density": fraction,
        "forward": patterns.far_field(system),
        "backward": -patterns.average(system, lambda _, n: (-1) ** n),
        "integral": (patterns.lloyd_berry_integral if sphere else patterns.cot_integral)(system),
    }
    return system, fraction, Point(values)


def far_field_error(size: Any, square: Any, shape: str = "cylinder") -> Any:
    """A value of k*² less its first two terms, over k² φ²."""
    system, fraction, point = far_field_case(size, shape)
    first = -system.pole * fraction * point(Symbol("forward"))
    return (square - K**2 - first) / (K * fraction) ** 2


def exact_far_field_error(size: Any, shape: str = "cylinder") -> Any:
    system, fraction, _ = far_field_case(size, shape)
    return far_field_error(size, system.solve(fraction).wavenumber ** 2, shape)


def _printed_integral(size: Any) -> Any:
    system, n, _ = far_field_case(size)
    second = 8 * n**2 / (mp.pi * K**2) * patterns.cot_integral(system)
    return far_field_error(size, K**2 - 4j * n * patterns.far_field(system) + second)


def _derived_integral(size: Any) -> Any:
    return far_field_error(size, far_field_case(size)[2](derive.far_field_form().expr))


@SECTION.claim("eqn:EffectiveLowFrequency", "The second order from the far field, as ka → 0")
def _integral() -> Trial:
    return Trial(
        by_digits(exact_far_field_error, [(VANISHING,)], f"that of {EXACT}", digits=30),
        printed=Form(
            r"k_*^2 \sim k^2 - 4 \nn \ii \fo(0) + \frac{8 \nn^2}{\pi k^2} \int_0^\pi \cot(\theta/2)"
            r" \frac{d}{d\theta} [\fo(\theta)]^2 d\theta",
            _printed_integral,
        ),
        derived=Form(equation(derive.far_field_form()), _derived_integral),
    )


@SECTION.claim("eqn:EffectiveLowFrequency/remainder", "Its remainder, as a → 0 at fixed k and φ")
def _integral_remainder() -> Trial:
    result = derive.far_field_form()
    return Trial(
        by_order(exact_far_field_error, "ka", EXACT, sharp=True),
        printed=Form(r"\OO(k^4 a_*^4 \log(k a_*))", Approximation(_printed_integral, 4, 1)),
        derived=Form(
            written(result, result.remainder),
            Approximation(_derived_integral, *stated_order(result.remainder, "ka")),
        ),
    )


def _static(index: int, kinds: tuple[small.Kind, ...], latex: str, printed: Any) -> Trial:
    result = derive.quasistatic(len(kinds))[("density", "bulk_modulus")[index]]
    source = "the wavenumber and impedance of the unexpanded half-space"
    return Trial(
        by_digits(lambda: small.static_medium(kinds)[index], [()], source),
        printed=Form(latex, lambda: printed),
        derived=Form(equation(result), lambda: small.point(kinds)(result.expr)),
    )


@SECTION.claim("eq:lowfreq/modulus", "The quasi-static bulk modulus, at any volume fraction")
def _modulus() -> Trial:
    shares = [s.volume_fraction / (s.density_ratio * s.speed_ratio**2) for s in BOTH]
    inverse = 1 - sum(s.volume_fraction for s in BOTH) + sum(shares)
    return _static(1, BOTH, r"K_*^{-1} = K^{-1} (1 - \phi) + \sum_n K_n^{-1} \phi_n", 1 / inverse)


@SECTION.claim("eq:lowfreq/density", "The quasi-static density")
def _density() -> Trial:
    mean = sum((s.density_ratio - 1) / (s.density_ratio + 1) * s.volume_fraction for s in BOTH)
    latex = (
        r"\rho_* = \rho \frac{1 + \sum_n D_n \phi_n}{1 - \sum_n D_n \phi_n}, \quad"
        r" D_n = \frac{\rho_n - \rho}{\rho_n + \rho}"
    )
    return _static(0, BOTH, latex, (1 + mean) / (1 - mean))


def _exact_coefficient(m: int, size: Any) -> Any:
    return coefficient(m, size, FIRST.density_ratio, FIRST.speed_ratio)


def _printed_coefficient(m: int, size: Any) -> Any:
    return 1j * mp.pi * size**2 / 4 * FIRST.contrasts[m]


def _derived_coefficient(m: int, size: Any) -> Any:
    return small.point((FIRST.scaled(size),))(derive.scattering_coefficient(m, 2).expr)


@SECTION.claim("eqn:zetas_cs", "The monopole and the dipole of a small cylinder")
def _coefficients() -> Trial:
    results = [derive.scattering_coefficient(m, 2) for m in (0, 1)]
    shown = (f"{z.outputs[0].latex} = {written(z, z.formula)}" for z in results)
    return Trial(
        by_digits(_exact_coefficient, [(0, VANISHING), (1, VANISHING)], "eqn:Zm at ka = 1e-40"),
        printed=Form(
            r"Z^0 = \ii \pi \frac{a^2 k^2}{4} P, \quad Z^1 = \ii \pi \frac{a^2 k^2}{4} Q, \br \quad"
            r" P = 1 - \frac{k_S^2 \rho}{k^2 \rho_S},"
            r" \quad Q = \frac{\rho - \rho_S}{\rho + \rho_S}",
            _printed_coefficient,
        ),
        derived=Form(r", \quad ".join(shown), _derived_coefficient),
    )


def _coefficient_remainder(m: int) -> Trial:
    result = derive.scattering_coefficient(m, 2)
    order = stated_order(result.remainder, "ka")
    return Trial(
        by_order(lambda size: _exact_coefficient(m, size), "ka", "eqn:Zm", sharp=True),
        printed=Form(
            rf"Z^{m} = \ii \pi \frac{{a^2 k^2}}{{4}} {'PQ'[m]} + \OO(a^4)",
            Approximation(lambda size: _printed_coefficient(m, size), 4),
        ),
        derived=Form(equation(result), Approximation(lambda x: _derived_coefficient(m, x), *order)),
    )


@SECTION.claim("eqn:zetas_cs/remainder0", "The remainder of the monopole")
def _monopole() -> Trial:
    return _coefficient_remainder(0)


@SECTION.claim("eqn:zetas_cs/remainder1", "The remainder of the dipole")
def _dipole() -> Trial:
    return _coefficient_remainder(1)


def _printed_ratio(kind: small.Kind) -> Any:
    (P, Q), phi = kind.contrasts, kind.volume_fraction
    return 1 - phi / 2 * (P + 2 * Q) - phi**2 / 8 * (2 * P**2 - (P + 2 * Q) ** 2)


@SECTION.claim("eqn:kTcs", "The wavenumber among vanishing cylinders")
def _ratio() -> Trial:
    result, kind = derive.long_wave(2), FIRST.scaled(VANISHING)
    return Trial(
        by_order(lambda size: small.ratio((kind,), fraction=size), "φ", EXACT, sharp=True),
        printed=Form(
            r"\frac{k_*}{k} = 1 - \frac{\phi}{2} (P + 2 Q)"
            r" - \frac{\phi^2}{8} (2 P^2 - (P + 2 Q)^2) + \OO(\phi^3)",
            Approximation(lambda size: _printed_ratio(kind.scaled(1, size)), 3),
        ),
        derived=Form(
            equation(result),
            Approximation(
                lambda size: small.point((kind.scaled(1, size),))(result.expr),
                *stated_order(result.remainder, "volume_fraction"),
            ),
        ),
    )


@SECTION.claim("eqn:kTcs/remainder", "Its remainder in the radius")
def _ratio_remainder() -> Trial:
    result = derive.long_wave(2)

    def per_fraction(ratio: Any) -> Any:
        return lambda size: ratio(FIRST.scaled(size, size**2)) / size**2

    return Trial(
        by_order(per_fraction(lambda kind: small.ratio((kind,))), "ka", EXACT, sharp=True),
        printed=Form(r"\OO(a^2) + \OO(\phi^3)", Approximation(per_fraction(_printed_ratio), 2)),
        derived=Form(
            written(result, result.remainder),
            Approximation(
                per_fraction(lambda kind: small.point((kind,))(result.expr)),
                *stated_order(result.remainder, "ka"),
            ),
        ),
    )


@SECTION.claim("eqn:rho_eff", "The density among one species")
def _one_density() -> Trial:
    rho, phi = FIRST.density_ratio, FIRST.volume_fraction
    latex = (
        r"\frac{\rho_*}{\rho} = \frac{\rho + \rho_S - \phi (\rho - \rho_S)}"
        r"{\rho + \rho_S + \phi (\rho - \rho_S)}"
    )
    return _static(0, (FIRST,), latex, (1 + rho - phi * (1 - rho)) / (1 + rho + phi * (1 - rho)))


@SECTION.claim("eqn:rho_eff/series", "Its expansion in volume fraction")
def _density_series() -> Trial:
    result, phi = derive.quasistatic()["density"], volume_fraction
    means = {q.symbol: q.value for q in result.definitions if sympify(q.value).has(phi)}

    def terms(expr: Any) -> list[Any]:
        return [expr.diff(phi, n).subs(phi, 0) * phi**n / max(n, 1) for n in range(3)]

    def kinds(size: Any) -> tuple[small.Kind]:
        return (FIRST.scaled(1, size),)

    def printed(size: Any) -> Any:
        return 1 - 2 * size * FIRST.volume_fraction * FIRST.contrasts[1]

    shown = written(result, *terms(result.formula.xreplace(means)), big_o(phi**3, phi))
    return Trial(
        by_order(lambda size: small.static_medium(kinds(size))[0], "φ", EXACT, sharp=True),
        printed=Form(
            r"\frac{\rho_*}{\rho} = 1 - 2 \phi Q + \OO(\phi^3)", Approximation(printed, 3)
        ),
        derived=Form(
            rf"\frac{{\rho_*}}{{\rho}} = {shown}",
            Approximation(lambda size: small.point(kinds(size))(sum(terms(result.expr))), 3),
        ),
    )
