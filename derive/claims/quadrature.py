"""The integrals of Appendix B, done by brute force in double precision.

The host is lossy, so that every integral converges fast; the formulas are analytic in k. Nothing
here is special: k*, the amplitudes and the field in the boundary layer are arbitrary.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from scipy import special

K, BETA, ALPHA_EFF = 1.1 + 0.9j, 0.45, 0.8 + 0.15j
ALPHA, K_EFF = np.sqrt(K**2 - BETA**2), np.sqrt(ALPHA_EFF**2 + BETA**2)
THETA, THETA_EFF = np.arcsin(BETA / K), np.arcsin(BETA / K_EFF)
HOLE, LAYER = 0.7, 0.6  # a_12 and x̄
SEEN = -0.9, 0.4  # where the reflected wave is measured
ORDERS = (-2, -1, 0, 1, 2)
DIGITS = 9  # what is asked of a form, leaving room for the rules' own error
_FAR = 40.0


def gauss(start: float, stop: float, count: int) -> tuple[Any, Any]:
    nodes, weights = special.roots_legendre(count)
    half = (stop - start) / 2
    return start + half * (nodes + 1), half * weights


def layer(n: int, x: Any) -> Any:
    """A^n(x, 0) for 0 < x < x̄."""
    return (1 + 0.3j * n) * np.cos(x + n) + 0.2 * x


def amplitude(n: int) -> complex:
    return 0.7 - 0.2 * n + 0.4j * n**2


def weight(n: int) -> complex:
    """What stands for ∫ ds^n."""
    return (0.3 + 0.5j) / (1 + n**2)


def wave(n: int, place: Any) -> Any:
    """Φ_n at X + iY."""
    return special.hankel1(n, K * abs(place)) * np.sign(place) ** n


def plane(place: Any) -> Any:
    """exp(i k*·X) at X + iY."""
    return np.exp(1j * (ALPHA_EFF * place.real + BETA * place.imag))


def _green(n: int, place: Any, normal: Any) -> Any:
    """Φ_n ∂e/∂n − e ∂Φ_n/∂n, where e is the plane wave."""
    r, tilt = abs(place), normal / np.sign(place)
    along = K * special.h1vp(n, K * r) * np.sign(place) ** n * tilt.real
    slope = along + 1j * n * wave(n, place) * tilt.imag / r
    plane_slope = 1j * (ALPHA_EFF * np.real(normal) + BETA * np.imag(normal))
    return plane(place) * (wave(n, place) * plane_slope - slope)


def _line(x: float) -> tuple[Any, Any]:
    """The trapezium rule along X = x, in the variable arsinh(Y/|x|)."""
    s, step = np.linspace(-1, 1, 241, retstep=True)
    reach = np.arcsinh(_FAR / abs(x))
    return x + 1j * abs(x) * np.sinh(reach * s), abs(x) * np.cosh(reach * s) * reach * step


@cache
def line_integral(n: int, x: float) -> complex:
    """L_n(x), by `eqn:PhiL`."""
    place, weights = _line(x)
    return complex(weights @ (np.exp(1j * BETA * place.imag) * wave(n, place)))


def line_term(n: int, x: float) -> complex:
    """M−, the part of `eqn:reducedaa1` on the line X = x."""
    place, weights = _line(x)
    return complex(weights @ _green(n, place, -1.0))


def circle_term(n: int) -> complex:
    """M∘, the part on the circle."""
    outward = np.exp(2j * np.pi * np.arange(64) / 64)
    return complex(2 * np.pi * HOLE * _green(n, HOLE * outward, -outward).mean())


def _sectors(n: int, radii: Any, weights: Any, half_angles: Any) -> complex:
    """∫∫ exp(i k*·X) Φ_n over |Θ| < half_angle(R)."""
    nodes, angular = gauss(-1, 1, 96)
    turn = np.exp(1j * np.outer(half_angles, nodes))
    rings = (plane(radii[:, None] * turn) * turn**n) @ angular * half_angles
    return complex(np.sum(weights * radii * special.hankel1(n, K * radii) * rings))


def annulus(n: int, outer: float, chi: Any = np.ones_like) -> complex:
    """∫∫ exp(i k*·X) Φ_n χ(R) over a_12 < R < outer."""
    radii, weights = gauss(HOLE, outer, 32)
    return _sectors(n, radii, weights * chi(radii), np.full_like(radii, np.pi))


@cache
def area_integral(n: int, edge: float) -> complex:
    """∫∫ exp(i k*·X) Φ_n over X > edge, outside the hole."""
    s, weights = gauss(0, np.arccosh(_FAR / abs(edge)), 96)
    radii = abs(edge) * np.cosh(s)
    beyond = _sectors(n, radii, weights * abs(edge) * np.sinh(s), np.arccos(edge / radii))
    return beyond + (annulus(n, -edge) if edge < 0 else 0)


def _layer_part(n: int, m: int, x: float) -> complex:
    nodes, weights = gauss(0, LAYER, 10)
    lines = [line_integral(n - m, node - x) for node in nodes]
    return complex((-1.0) ** (n - m) * np.sum(weights * layer(n, nodes) * lines))


@cache
def components(n: int, m: int) -> tuple[complex, complex, complex]:
    """B^{n,m}, C^{n,m} and the boundary layer's share of C^{n,m}.

    The integral in `eqn:ensemAsystem2` is taken at two depths and split into its two waves.
    """
    depths = np.array([2.0, 3.1])
    ansatz = 1j**n * np.exp(-1j * n * THETA_EFF) * amplitude(n) * (-1.0) ** (n - m)
    bulk = [ansatz * np.exp(1j * ALPHA_EFF * x) * area_integral(n - m, LAYER - x) for x in depths]
    near = np.array([_layer_part(n, m, x) for x in depths])
    effective = 1j**m * np.exp(1j * (ALPHA_EFF * depths - m * THETA_EFF))
    incident = 1j**m * np.exp(1j * (ALPHA * depths + (n - m) * THETA))
    b, c = np.linalg.solve(np.column_stack([effective, incident]), bulk + near)
    return b, c, near[0] / incident[0]


def half_space(m: int) -> complex:
    """∫∫ exp(iα* x₁ + iβ y₁) Φ_m(k R₁, Θ₁) over x₁ > 0, at `SEEN`."""
    x, y = SEEN
    return complex(plane(x + 1j * y) * (-1.0) ** m * area_integral(m, -x))
