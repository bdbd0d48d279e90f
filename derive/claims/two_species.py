"""Section 5: small cylinders S among large ones L, and the self-consistent wavenumber."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import derive
from derive.claims import patterns, small, species_sums
from derive.claims.claim import Form, Section, Trial
from derive.claims.judges import Approximation, by_digits, by_order
from derive.claims.mixture import Sums
from derive.claims.notation import equation, written
from derive.claims.precise import Point, bessel, mp, taylor
from derive.claims.small import BOTH, FIRST, SECOND, VANISHING, K, Kind
from derive.claims.truth import Averaged, coefficient
from derive.claims.wavenumbers import EXACT

SECTION = Section("Two species")

LARGE, _MULTIPOLES = FIRST, 2
_AREA = mp.pi * (LARGE.ka / K) ** 2
ROUTES = "the two unexpanded routes"
_BRACKET = r"-\frac{4 \ii}{\pi a_L^2} \delta f"


def _second_order(system: Averaged, size: Any = 1) -> Any:
    return Sums(system, 2).point(size)(derive.wavenumber(2).expr)


def _ours(name: str, kind: Kind = SECOND) -> Any:
    return species_sums.point(kind, LARGE, _MULTIPOLES)(derive.two_species()[name].expr)


def _far_field(background: Any, density: Any) -> Any:
    """f∘(0) of one large cylinder, with the host's k and ρ multiplied by these."""
    ratios = LARGE.density_ratio / density, LARGE.speed_ratio * background
    orders = range(-_MULTIPOLES, _MULTIPOLES + 1)
    return -mp.fsum(coefficient(abs(n), LARGE.ka * background, *ratios) for n in orders)


@cache
def exact_change() -> Any:
    """−∂f∘(0)/∂φ_S in the medium that the unexpanded system gives for vanishing S."""
    kind = SECOND.scaled(1, mp.mpf("1e-60"))
    density, modulus = small.static_medium((kind,))
    return (
        _far_field(1, 1) - _far_field(mp.sqrt(density / modulus), density)
    ) / kind.volume_fraction


@cache
def _printed_change() -> Any:
    by_density = taylor(lambda h: _far_field(1, 1 + h), 3, "1e-50")[1]
    by_wavenumber = taylor(lambda h: _far_field(1 + h, 1), 3, "1e-50")[1]
    P, Q = SECOND.contrasts
    return 2 * Q * by_density + (P + 2 * Q) / 2 * by_wavenumber


@SECTION.claim("delta-f", "The change that S makes to the far field of L")
def _change() -> Trial:
    return Trial(
        by_digits(exact_change, [()], "the change in the unexpanded medium", digits=40),
        printed=Form(
            r"\delta f = 2 \rho Q \partial_\rho f_\circ + \frac{k}{2} (P + 2 Q) \partial_k f_\circ",
            _printed_change,
        ),
        derived=Form(equation(derive.two_species()["delta_f"]), lambda: _ours("delta_f")),
    )


def _route(size: Any) -> Averaged:
    return small.self_consistent(SECOND.scaled(size**2, size), LARGE.scaled(1, size))


def _pairs(system: Averaged, first: int = 0, second: int = 0) -> Any:
    """n n′ a² Σ d Z Z′, for two of the system's species."""
    hole = mp.convert(system.exclusion[first] + system.exclusion[second])

    def inner(species: int, n: int) -> Any:
        def kernel(other: int, p: int) -> Any:
            return patterns.d(p - n, hole * system.k) if other == second else 0

        return patterns.average(system, kernel) if species == first else 0

    return hole**2 * patterns.average(system, inner)


def _self_consistent(latex: str, printed: Any, ours: str, derived: Any) -> Trial:
    return Trial(
        by_order(lambda size: _route(size).solve().wavenumber ** 2, "φ", EXACT, sharp=True),
        printed=Form(latex, Approximation(printed, 3)),
        derived=Form(ours, Approximation(derived, 3)),
    )


def _pair_term(system: Averaged) -> Any:
    """4i φ_L²/(π a_L⁴) Σ a_LL² d Z Z, where n_L = φ_L/(π a_L²)."""
    return 4j * mp.pi * _pairs(system)


_PAIRS = (
    r"k_{*LS}^2 = k_{*S}^2 + 4 \ii \frac{\phi_L^2}{\pi a_L^4} \sum_{n,p} a_{LL}^2 d_{p-n} Z^n Z^p"
)
_SINGLE = r" \br - \frac{4 \ii \phi_L}{\pi a_L^2} "


@SECTION.claim("eqn:SmallNfrac1-cl", "The self-consistent wavenumber")
def _embedded() -> Trial:
    def printed(size: Any) -> Any:
        route = _route(size)
        return route.k**2 + _pair_term(route) - 4j * patterns.far_field(route)

    return _self_consistent(
        _PAIRS + _SINGLE + r"f_\circ + \OO(\phi^3) \text{ at } \rho_{*S}, k_{*S}",
        printed,
        equation(derive.wavenumber(2)) + r" \text{ at } \rho_{*S}, k_{*S}",
        lambda size: _second_order(_route(size)),
    )


@SECTION.claim("eqn:SmallNfrac-cl", "The same in terms of the original host")
def _original() -> Trial:
    def shift(size: Any, change: Any) -> Any:
        fractions = size**2 * SECOND.volume_fraction * LARGE.volume_fraction
        return _route(size).k ** 2 + 4j * fractions * change / _AREA

    def printed(size: Any) -> Any:
        alone = small.system((LARGE.scaled(1, size),))
        return shift(size, _printed_change()) + _pair_term(alone) - 4j * patterns.far_field(alone)

    def derived(size: Any) -> Any:
        return shift(size, _ours("delta_f")) + _second_order(small.system((LARGE,)), size) - K**2

    return _self_consistent(
        _PAIRS + _SINGLE + r"(f_{\circ L}(0) - \phi_S \delta f) + \OO(\phi^3)",
        printed,
        r"k_{*LS}^2 = k_{*S}^2 + k_{*L}^2 - k^2 + \frac{4 \ii \phi_S \phi_L}{\pi a_L^2} \delta f"
        r" + \OO(\phi^3)",
        derived,
    )


@SECTION.claim("eqn:SmallNfracTwo", "The wavenumber for two species")
def _both() -> Trial:
    system = small.system(BOTH)
    sums = 4 * _pairs(system, 0, 0) + 8 * _pairs(system, 0, 1) + 4 * _pairs(system, 1, 1)

    def printed(size: Any) -> Any:
        return K**2 - 4j * size * patterns.far_field(system) + size**2 * 1j * mp.pi * sums

    return Trial(
        by_order(lambda size: system.solve(size).wavenumber ** 2, "φ", EXACT, sharp=True),
        printed=Form(
            r"k_*^2 = k^2 - 4 \ii (\nn_S f_{\circ S} + \nn_L f_{\circ L}) \br + \pi \ii"
            r" (4 \nn_S^2 T_{SS} + 8 \nn_S \nn_L T_{SL} + 4 \nn_L^2 T_{LL}) + \OO(\phi^3),"
            r" \br \quad T_{ij} = a_{ij}^2 \sum_{n,p} d_{p-n}(k a_{ij}) Z_i^p Z_j^n",
            Approximation(printed, 3),
        ),
        derived=Form(
            equation(derive.wavenumber(2)), Approximation(lambda x: _second_order(system, x), 3)
        ),
    )


@SECTION.claim("d-expansion", "The pair kernel between a small and a large cylinder")
def _kernel() -> Trial:
    x, result = mp.mpf("1.3"), derive.pair_kernel()

    def printed(size: Any) -> Any:
        value = patterns.d(2, x)
        return value + 2 * size * (bessel("J", 2, x) * bessel("H", 2, x) - value)

    def derived(size: Any) -> Any:
        point = Point({"m": 2, "x": x})
        return point(result.expr) + size * x * point(result.expr.diff("x"))

    start = r"d_m(k a_{SL}) = d_m(k b_L) + "
    return Trial(
        by_order(lambda size: patterns.d(2, x * (1 + size)), "b_S", "eqn:d", sharp=True),
        printed=Form(
            start + r"\frac{2 b_S}{b_L} [J_m(k b_L) H_m(k b_L) - d_m(k b_L)] + \OO(a_S^2)",
            Approximation(printed, 2),
        ),
        derived=Form(start + r"k b_S d_m'(k b_L) + \OO(b_S^2)", Approximation(derived, 2)),
    )


def _dilute(size: Any) -> tuple[Kind, Kind]:
    """S at the size `size`, with both species too dilute for the third order to matter."""
    fraction = mp.mpf("1e-60")
    return SECOND.scaled(size, fraction), LARGE.scaled(1, fraction)


def exact_gap(size: Any) -> Any:
    return small.gap(*_dilute(size))


def _printed_sums(size: Any) -> tuple[Any, Any]:
    """G_0 and G_1."""
    kind, hole = SECOND.scaled(size), LARGE.ka * LARGE.separation

    def z(one: Kind, n: int) -> Any:
        return coefficient(abs(n), one.ka, one.density_ratio, one.speed_ratio)

    def summed(kernel: Callable[[int], Any]) -> Any:
        orders = range(-_MULTIPOLES, _MULTIPOLES + 1)
        terms = (kernel(p - n) * z(kind, p) * z(LARGE, n) for n in orders for p in (-1, 0, 1))
        return mp.fsum(terms) / (kind.ka / K) ** 2

    first = summed(lambda q: patterns.d(q, hole))
    second = summed(lambda q: bessel("J", q, hole) * bessel("H", q, hole))
    return (
        8j / mp.pi * LARGE.separation**2 * first,
        16j / mp.pi * LARGE.separation * kind.separation * second,
    )


def _bracket(size: Any, change: Any, first: Any, second: Any) -> Any:
    return -4j / _AREA * change + first + size * SECOND.ka / LARGE.ka * second


def _printed_gap(size: Any) -> Any:
    return _bracket(size, _printed_change(), *_printed_sums(size))


def derived_gap(size: Any, result: Any = None) -> Any:
    point = species_sums.point(SECOND, LARGE, _MULTIPOLES)
    return _bracket(size, *map(point, (result or derive.two_species()).expr))


@SECTION.claim("G_0", "The coupling of the two species as a_S → 0")
def _coupling() -> Trial:
    def truth() -> Any:
        return exact_gap(VANISHING) + 4j / _AREA * exact_change()

    return Trial(
        by_digits(truth, [()], ROUTES, digits=30),
        printed=Form(
            r"G_0 = \frac{8 \ii}{\pi} \frac{b_L^2}{a_L^2} \sum_n \sum_{p=-1}^1 d_{p-n}(k b_L)"
            r" \frac{Z_S^p}{a_S^2} Z_L^n",
            lambda: _printed_sums(VANISHING)[0],
        ),
        derived=Form(equation(derive.two_species()["G0"]), lambda: _ours("G0")),
    )


@SECTION.claim("G_1", "Its first correction in a_S")
def _correction() -> Trial:
    def truth() -> Any:
        size = mp.mpf("1e-20")
        return (exact_gap(size) - exact_gap(VANISHING)) * LARGE.ka / (size * SECOND.ka)

    return Trial(
        by_digits(truth, [()], ROUTES, digits=15),
        printed=Form(
            r"G_1 = \frac{16 \ii}{\pi} \frac{b_L b_S}{a_L a_S} \sum_n \sum_{p=-1}^1 J_{p-n}(k b_L)"
            r" H_{p-n}(k b_L) \frac{Z_S^p}{a_S^2} Z_L^n",
            lambda: _printed_sums(VANISHING)[1],
        ),
        derived=Form(equation(derive.two_species()["G1"]), lambda: _ours("G1")),
    )


def _final(letter: str) -> str:
    return (
        rf"k_*^2 = k_{{*LS}}^2 + \phi_L \phi_S \left[{_BRACKET} + {letter}_0"
        rf" + \frac{{a_S}}{{a_L}} {letter}_1\right]"
    )


@SECTION.claim("eqn:SmallNfracTwoFinal", "The difference; the only H₀, H₁ defined are Hankel's")
def _difference() -> Trial:
    def reading(x: Any) -> Callable[[Any], Any]:
        return lambda size: _bracket(size, _printed_change(), bessel("H", 0, x), bessel("H", 1, x))

    return Trial(
        by_digits(exact_gap, [(mp.mpf("1e-20"),)], ROUTES, digits=30),
        printed=Form(_final("H"), [reading(LARGE.ka), reading(LARGE.ka * LARGE.separation)]),
        derived=Form(_final("G"), derived_gap),
    )


@SECTION.claim("eqn:SmallNfracTwoFinal/remainder", "Its remainder in a_S, once it has G₀ and G₁")
def _remainder() -> Trial:
    return Trial(
        by_order(exact_gap, "a_S", ROUTES, sharp=True),
        printed=Form(r"\OO(a_S^2) + \OO(\phi^3)", Approximation(_printed_gap, 2)),
        derived=Form(r"\OO(a_S^2 \log a_S) + \OO(\phi^3)", Approximation(derived_gap, 2, 1)),
    )


@SECTION.claim("self-consistent-limit", "The error of the self-consistent route as a_S → 0")
def _limit() -> Trial:
    first, second = kinds = _dilute(VANISHING)
    roots = K * small.ratio(kinds), small.self_consistent(*kinds).solve().wavenumber
    fractions = first.volume_fraction * second.volume_fraction

    def form(power: int, right: Any) -> Form:
        """The left side over the right."""
        left = "k_* - k_{*LS}" if power == 1 else "k_*^2 - k_{*LS}^2"
        return Form(
            rf"{left} \to \left(G_0 {_BRACKET}\right) \phi_S \phi_L",
            lambda: (roots[0] ** power - roots[1] ** power) / (right * fractions),
        )

    return Trial(
        by_digits(lambda: 1, [()], ROUTES, digits=30),
        printed=form(1, _printed_gap(VANISHING)),
        derived=form(2, derived_gap(0)),
    )


def _long(size: Any) -> Averaged:
    return small.system(small.scaled(BOTH, size))


def _approximation(latex: str, printed: Callable[[Any], Any], derived: Form) -> Trial:
    def truth(size: Any) -> Any:
        return _long(size).solve(size).wavenumber ** 2

    judge = by_order(truth, "φ", f"{EXACT} for long waves", sharp=True)
    return Trial(judge, printed=Form(latex, Approximation(printed, 2)), derived=derived)


@SECTION.claim("eqn:NfracTwoChallis", "Challis's formula lacks a term of second order")
def _challis() -> Trial:
    def printed(size: Any) -> Any:
        alone = [small.system((kind.scaled(size),)) for kind in BOTH]
        second = 8 * size**2 / (mp.pi * K**2) * sum(map(patterns.cot_integral, alone))
        return K**2 - 4j * size * sum(map(patterns.far_field, alone)) + second

    def derived(size: Any) -> Any:
        fields = patterns.far_field(_long(size)), patterns.cot_integral(_long(size))
        values = dict(zip(("forward", "integral"), fields, strict=True))
        return Point({"k": K, "number_density": size, **values})(result.expr)

    result = derive.far_field_form()
    return _approximation(
        r"k_*^2 = k_{*C}^2 + \OO(\nn_S \nn_L)",
        printed,
        Form(
            f"k_*^2 = {written(result, result.formula)} + \\OO(\\phi^3)", Approximation(derived, 3)
        ),
    )


@SECTION.claim("eqn:oneNfracTwo", "The first-order formula")
def _foldy() -> Trial:
    result = derive.wavenumber(1)
    return _approximation(
        r"k_*^2 = k^2 - 4 \ii \nn_S f_S(0) - 4 \ii \nn_L f_L(0) + \OO(\phi^2)",
        lambda size: K**2 - 4j * size * patterns.far_field(_long(size)),
        Form(equation(result), Approximation(lambda x: Sums(_long(x)).point(x)(result.expr), 2)),
    )
