"""Section 2 and the start of Appendix A: one particle, and the exact system for several."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import special
from sympy import Symbol, cancel, lambdify, limit, oo, solve, symbols

from derive.claims import translation as t
from derive.claims.claim import Form, Section, Trial
from derive.claims.entry import Evidence
from derive.claims.judges import Approximation, by_digits, by_identity, by_order
from derive.claims.notation import tex
from derive.claims.precise import Point, bessel, mp, radial
from derive.claims.truth import coefficient

SECTION = Section("Scattering by particles in fixed places")

_ANGLE = mp.mpf("0.4")
_FLUID = mp.mpf("0.9"), mp.mpf("2.3"), mp.mpf("0.7")  # ka, and the density and speed ratios
q, A, B, Z, rho, speed = symbols("q_j A_j^m B_j^m Z_j^m rho c")


def _values(regular: str, outgoing: str) -> list[Symbol]:
    """The radial functions and their slopes on the boundary: two pairs outside, one inside."""
    places = (regular, "k a_j"), (outgoing, "k a_j"), (regular, "k_j a_j")
    return [Symbol(f"{name}_{{m}}{prime}({at})") for name, at in places for prime in ("", "'")]


def _conditions(values: list[Symbol], scattered: Any, interior: Any) -> list[Any]:
    """`eqn:BC` for the field A (Z H − J) outside and B J inside, at unit frequency."""
    j, dj, h, dh, inner, d_inner = values
    return [
        A * (scattered * h - j) - interior * inner,
        A * (scattered * dh - dj) / (rho * speed) - interior * d_inner / (q * rho * speed),
    ]


def _coefficient(name: str, regular: str, outgoing: str) -> Trial:
    j, dj, h, dh, inner, d_inner = values = _values(regular, outgoing)
    derived = cancel(solve(_conditions(values, Z, B), [Z, B], dict=True)[0][Z])
    printed = (q * dj * inner - j * d_inner) / (q * dh * inner - h * d_inner)

    def unmet(form: Any) -> list[Any]:
        pressure, velocity = _conditions(values, form, B)
        return [velocity.subs(B, solve(pressure, B, simplify=False)[0])]

    def side(f: str) -> str:
        return rf"q_j {f}_m'(k a_j) {regular}_m(k_j a_j) - {f}_m(k a_j) {regular}_m'(k_j a_j)"

    return Trial(
        by_identity(unmet, "the boundary conditions"),
        printed=Form(rf"{name} = \frac{{{side(regular)}}}{{{side(outgoing)}}}", printed),
        derived=Form(f"{name} = {tex(derived)}", derived),
    )


@SECTION.claim("eqn:Zm", "The scattering coefficient of a cylinder")
def _cylinder() -> Trial:
    return _coefficient("Z_j^m", "J", "H")


@SECTION.claim("eqn:Zm/limits", "Its Dirichlet and Neumann limits")
def _limits() -> Trial:
    j, dj, h, dh, _, _ = _values("J", "H")
    general = _cylinder().derived.value
    soft, rigid = cancel(general.subs(q, 0)), limit(general, q, oo)
    return Trial(
        by_identity(lambda z: [z[0] * h - j, z[1] * dh - dj], "each boundary condition"),
        printed=Form(
            r"q_j \to 0 \text{: Dirichlet,} \quad q_j \to \infty \text{: Neumann}",
            (j / h, dj / dh),
        ),
        derived=Form(rf"Z_j^m \to {tex(soft)}, \quad Z_j^m \to {tex(rigid)}", (soft, rigid)),
    )


def _negative_order(sphere: bool) -> Any:
    def truth(m: int) -> Any:
        return coefficient(-m, *_FLUID, sphere)

    return by_digits(truth, [(1,), (2,), (3,)], "the coefficient of negative order")


def _from_values(outer: Any, outgoing: Any, inner: Any) -> Any:
    """The derived coefficient, for three pairs of a function and its slope."""
    numbers = dict(zip(_values("J", "H"), (*outer, *outgoing, *inner), strict=True))
    return Point({**numbers, q: _FLUID[1] * _FLUID[2]})(_cylinder().derived.value)


@SECTION.claim("eqn:Zm/even", "It is even in m")
def _even() -> Trial:
    def derived(m: int) -> Any:
        x, inside = _FLUID[0], _FLUID[0] / _FLUID[2]
        pairs = radial("J", m, x), radial("H", m, x), radial("J", m, inside)
        return _from_values(*([(-1) ** m * value for value in pair] for pair in pairs))

    return Trial(
        _negative_order(sphere=False),
        printed=Form("Z_j^{-m} = Z_j^m", lambda m: coefficient(m, *_FLUID)),
        derived=Form(r"Z_j^{-m} = Z_j^m \text{ with } J_m, H_m \text{ times } (-1)^m", derived),
    )


@SECTION.claim("eqn:Zsm", "The scattering coefficient of a sphere")
def _sphere() -> Trial:
    return _coefficient(r"\zeta^m", "j", "h")


@SECTION.claim("eqn:Zsm/even", "The sphere's coefficient at negative m")
def _sphere_even() -> Trial:
    def derived(m: int) -> Any:
        x, inside = _FLUID[0], _FLUID[0] / _FLUID[2]
        places = ("Y", x), ("H", x), ("Y", inside)
        return 1j * _from_values(*(radial(kind, m - 1, at, True) for kind, at in places))

    return Trial(
        _negative_order(sphere=True),
        printed=Form(r"\zeta^{-m} = \zeta^m", lambda m: coefficient(m, *_FLUID, True)),
        derived=Form(
            r"\zeta^{-m} = \ii \zeta^{m-1} \text{ with } y_{m-1} \text{ in place of } j_{m-1}",
            derived,
        ),
    )


def _incident(m: int) -> Any:
    return Point({t.m: m, t.theta: _ANGLE})(t.incident_coefficient())


def _regular_sum(term: Callable[[int], Any], radius: Any, terms: int = 40) -> Any:
    return mp.fsum(term(m) * bessel("J", m, radius) for m in range(-terms, terms + 1))


@SECTION.claim("eqn:IncidentExpandJ", "The Jacobi-Anger expansion of the incident wave")
def _jacobi_anger() -> Trial:
    incident = t.incident_coefficient()
    terms = {m: Point({t.m: m, t.theta: _ANGLE})(incident) for m in range(-40, 41)}
    return Trial(
        by_digits(
            lambda r, at: mp.expj(r * (mp.cos(at) * mp.cos(_ANGLE) + mp.sin(at) * mp.sin(_ANGLE))),
            [(0.75, 2.125), (0.75, -0.625)],
            "the plane wave",
        ),
        printed=Form(
            r"u_\mathrm{in} = I_j \sum_n \ee^{\ii n (\pi/2 - \Theta_j + \tin)} J_n(k R_j)",
            lambda r, at: _regular_sum(lambda n: mp.expj(n * (mp.pi / 2 - at + _ANGLE)), r),
        ),
        derived=Form(
            rf"u_\mathrm{{in}} = I_j \sum_m {tex(incident)} J_m(k R_j) \ee^{{\ii m \Theta_j}}",
            lambda r, at: _regular_sum(lambda m: terms[m] * mp.expj(m * at), r),
        ),
    )


@SECTION.claim("eqn:Graf", "Graf's addition theorem")
def _graf() -> Trial:
    apart, bearing, radius = mp.mpf(3), mp.mpf("2.2"), mp.mpf("0.0625")
    outgoing = t.outgoing_coefficient()

    def truth(n: int, at: Any) -> Any:
        place = apart * mp.expj(bearing) + radius * mp.expj(at)
        return bessel("H", n, abs(place)) * mp.expj(n * mp.arg(place))

    def printed(n: int, m: int) -> Any:
        return bessel("H", n - m, apart) * mp.expj((n - m) * bearing)

    def derived(n: int, m: int) -> Any:
        return Point({t.n: n, t.m: m, t.k: 1, t.distance: apart, t.bearing: bearing})(outgoing)

    def form(latex: str, term: Callable[[int, int], Any]) -> Form:
        return Form(
            rf"H_n(k R_\ell) \ee^{{\ii n \Theta_\ell}} = \sum_m {latex} \,"
            r"J_m(k R_j) \ee^{\ii m \Theta_j}",
            lambda n, at: _regular_sum(lambda m: term(n, m) * mp.expj(m * at), radius),
        )

    return Trial(
        by_digits(truth, [(1, 0.5), (-2, 0.5)], "the outgoing wave itself", digits=50),
        printed=form(r"H_{n-m}(k R_{\ell j}) \ee^{\ii (n-m) \Theta_{\ell j}}", printed),
        derived=form(tex(outgoing), derived),
    )


_CENTRES = np.array([0.3 + 0.2j, 3.4 - 1.1j, 1.2 + 3.3j])
_CYLINDERS = (0.5, 2.3, 0.7), (0.4, 0.6, 1.4), (0.3, 4.0, 2.0)
_ORDERS = np.arange(-14, 15)


def _exact_system_judge(form: tuple[Any, Any]) -> Evidence:
    """Solve the system for three cylinders, and test the boundary conditions on the true field."""
    incident, outgoing = form
    angle, size = float(_ANGLE), len(_ORDERS)
    z = np.array([[complex(coefficient(abs(int(m)), *c)) for m in _ORDERS] for c in _CYLINDERS])
    matrix = np.eye(3 * size, dtype=complex).reshape(3, size, 3, size)
    for j, other in zip(*np.nonzero(1 - np.eye(3)), strict=True):
        gap = _CENTRES[j] - _CENTRES[other]
        orders = _ORDERS[None, :], _ORDERS[:, None]
        matrix[j, :, other] = outgoing(*orders, abs(gap), np.angle(gap)) * z[other]
    phases = np.exp(1j * (_CENTRES * np.exp(-1j * angle)).real)
    source = np.outer(phases, incident(_ORDERS, angle))
    a = np.linalg.solve(matrix.reshape(3 * size, -1), -source.ravel()).reshape(3, size)

    worst, normal = 0.0, np.exp(2j * np.pi * np.arange(64) / 64)
    for centre, (radius, density, ratio) in zip(_CENTRES, _CYLINDERS, strict=True):
        places = centre + radius * normal
        u = np.exp(1j * (places * np.exp(-1j * angle)).real)
        slope = 1j * (normal * np.exp(-1j * angle)).real * u
        for origin, strengths in zip(_CENTRES, a * z, strict=True):
            r, outward = abs(places - origin)[:, None], np.sign(places - origin)[:, None]
            waves, tilt = strengths * outward**_ORDERS, normal[:, None] / outward
            h, dh = special.hankel1(_ORDERS, r), special.h1vp(_ORDERS, r)
            u += (waves * h).sum(1)
            slope += (waves * (dh * tilt.real + 1j * _ORDERS * h * tilt.imag / r)).sum(1)
        # The pressure on the boundary fixes the field inside, whose velocity must then match.
        low, inside = np.arange(-6, 7), radius / ratio
        admittance = special.jvp(low, inside) / special.jv(low, inside) / (density * ratio)
        worst = max(worst, abs(np.fft.fft(slope)[low] - admittance * np.fft.fft(u)[low]).max())
    digits = max(0, int(-np.log10(worst / len(normal))))
    summary = f"its solution for three cylinders meets the boundary conditions to {digits} digits"
    return Evidence(digits >= 10, "digits", summary)


@SECTION.claim("eqn:As", "The exact system for N cylinders")
def _exact_system() -> Trial:
    incident, outgoing = t.incident_coefficient(), t.outgoing_coefficient()
    return Trial(
        _exact_system_judge,
        printed=Form(
            r"A_j^m + I_j \ee^{\ii m (\pi/2 - \tin)} + \sum_{n, \ell \ne j} A_\ell^n Z_\ell^n"
            r" \ee^{\ii (n-m) \Theta_{\ell j}} H_{n-m}(k R_{\ell j}) = 0",
            (
                lambda m, angle: np.exp(1j * m * (np.pi / 2 - angle)),
                lambda n, m, r, at: np.exp(1j * (n - m) * at) * special.hankel1(n - m, r),
            ),
        ),
        derived=Form(
            rf"-A_j^m = I_j {tex(incident)}"
            rf" + \sum_{{n, \ell \ne j}} A_\ell^n Z_\ell^n {tex(outgoing)}",
            (
                lambdify([t.m, t.theta], incident, "scipy"),
                lambdify([t.n, t.m, t.distance, t.bearing], outgoing.subs(t.k, 1), "scipy"),
            ),
        ),
    )


@SECTION.claim("interior", "The coefficients inside a cylinder")
def _interior() -> Trial:
    j, _, h, _, inner, _ = values = _values("J", "H")
    derived = solve(_conditions(values, Z, B)[1], B)[0]
    scattered = _cylinder().derived.value
    return Trial(
        by_identity(
            lambda form: _conditions(values, scattered, form.subs(Z, scattered)),
            "both boundary conditions",
        ),
        printed=Form(
            r"B_j^m = \frac{A_j^m}{J_m(k_j a_j)} [Z_j^m H_m(k a_j) - J_m(k a_j)]",
            A / inner * (Z * h - j),
        ),
        derived=Form(f"B_j^m = {tex(derived)}", derived),
    )


_CENTRE = mp.mpf("0.8"), mp.mpf("-0.3")
_PHASE = mp.expj(_CENTRE[0] * mp.cos(_ANGLE) + _CENTRE[1] * mp.sin(_ANGLE))


@cache
def _lone(m: int) -> Any:
    """A^m of a lone cylinder: minus the Fourier coefficient of the incident wave around it."""
    count, radius = 32, mp.mpf("0.01")
    angles = [2 * mp.pi * index / count for index in range(count)]
    waves = (mp.expj(radius * mp.cos(at - _ANGLE) - m * at) for at in angles)
    return -_PHASE * mp.fsum(waves) / count / bessel("J", m, radius)


@SECTION.claim("eqn:SingleScatterer", "The coefficients of a lone cylinder")
def _single_scatterer() -> Trial:
    return Trial(
        by_digits(_lone, [(-2,), (-1,), (0,), (1,)], "the incident wave's Fourier series"),
        printed=Form(
            r"A_1^m = -\ii^m \ee^{-\ii m \tin} \ee^{\ii \mathbf{x}_1 \cdot \mathbf{k}}",
            lambda m: -(mp.j**m) * mp.expj(-m * _ANGLE) * _PHASE,
        ),
        derived=Form(
            f"A_1^m = -I_1 {tex(t.incident_coefficient())}", lambda m: -_PHASE * _incident(m)
        ),
    )


@SECTION.claim("far-field", "The far field of a lone cylinder at x₁")
def _far_field() -> Trial:
    at, orders = mp.mpf("1.3"), range(-2, 3)
    z = {m: coefficient(abs(m), *_FLUID) for m in orders}

    def truth(size: Any) -> Any:
        """The wave at kR = 1/size, over the common factor √(2/πkR) exp(ikR − iπ/4)."""
        far = 1 / size
        wave = mp.fsum(_lone(m) * z[m] * bessel("H", m, far) * mp.expj(m * at) for m in orders)
        return wave / (mp.sqrt(2 * size / mp.pi) * mp.expj(far - mp.pi / 4))

    pattern = -mp.fsum(mp.expj(m * (at - _ANGLE)) * z[m] for m in orders)
    # Far away H_m is (−i)^m H_0.
    derived = -_PHASE * mp.fsum(_incident(m) * z[m] * mp.expj(m * (at - mp.pi / 2)) for m in orders)
    shown = r"\sqrt{\frac{2}{\pi k R_1}} f_\circ(\Theta_1 - \tin) \ee^{\ii k R_1 - \ii \pi/4}"
    return Trial(
        by_order(truth, "1/kR", "the outgoing wave"),
        printed=Form(rf"u_1 \sim {shown}", Approximation(lambda _: pattern, 1)),
        derived=Form(
            rf"u_1 \sim \ee^{{\ii \mathbf{{x}}_1 \cdot \mathbf{{k}}}} {shown}",
            Approximation(lambda _: derived, 1),
        ),
    )


@SECTION.claim("far-field/even", "The far field is level in the forward direction")
def _level() -> Trial:
    def truth() -> Any:
        return mp.chop(mp.fsum(m * coefficient(m, *_FLUID) for m in range(-3, 4)))

    def derived() -> Any:
        even = _even().derived.value
        return mp.fsum(m * (coefficient(m, *_FLUID) - even(m)) for m in range(1, 4))

    return Trial(
        by_digits(truth, [()], "the sum with every order solved apart"),
        printed=Form(r"\fo'(0) = 0, \quad \sum_n \int n \, ds^n = 0", lambda: 0),
        derived=Form(r"\sum_n n Z^n = \sum_{n>0} n (Z^n - Z^{-n})", derived),
    )
