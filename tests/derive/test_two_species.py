"""The self-consistent discrepancy, against the two wavenumbers that define it."""

from functools import partial

import pytest
import sympy as sp
from mpmath import mp

import derive
from derive.expansions import two_species
from derive.expansions.kernel import C, J
from derive.unexpanded import Particle
from numerics.generated.two_species import discrepancy_constant, discrepancy_term
from tests.derive.residuals import ArbSystem, assert_falls_as, bessel, hankel, unexpanded_z

SMALL = {"density_ratio": "0.5", "speed_ratio": "1.25"}
LARGE = {"density_ratio": "2.5", "speed_ratio": "0.75"}


def contrasts():
    density, speed = (mp.mpf(value) for value in SMALL.values())
    return 1 - 1 / (density * speed**2), (1 - density) / (1 + density)


def radial(x, reach):
    """J and H of every order from −reach to reach."""
    return (
        {
            sign * n: sign**n * value
            for n in range(reach + 1)
            for value in [f(n, x)]
            for sign in (1, -1)
        }
        for f in (partial(bessel, "j"), hankel)
    )


def coefficients(x, multipoles):
    positive = [unexpanded_z(n, x, "cylinder", **LARGE) for n in range(multipoles + 1)]
    return {n: positive[abs(n)] for n in range(-multipoles, multipoles + 1)}


def sums(letter, z, form):
    """The two sums that P and Q multiply, for the summand form(order, Z^n)."""
    return {
        f"{letter}_P": mp.fsum(form(n, z[n]) for n in z),
        f"{letter}_Q": mp.fsum(form(n - 1, z[n]) + form(n + 1, z[n]) for n in z),
    }


def closed_form(x, multipoles):
    _, h = radial(x, multipoles + 2)
    z = coefficients(x, multipoles)
    given = sums("S", z, lambda n, z: z**2 * (h[n] ** 2 - h[n - 1] * h[n + 1]))
    return derive.discrepancy().function("mpmath")(k=1, **SMALL, **given)


def parts(x, multipoles, small_separation=1, large_separation=1):
    (j, h), (jb, hb) = (radial(y, multipoles + 2) for y in (x, x * large_separation))
    z = coefficients(x, multipoles)

    def field(n, z):
        u = [j[q] - z * h[q] for q in (n - 1, n, n + 1)]
        return u[1] ** 2 - u[0] * u[2]

    def kernel(n, z):
        slopes = (jb[n - 1] - jb[n + 1]) * (hb[n - 1] - hb[n + 1]) / 4
        return z * (slopes + (1 - (n / (x * large_separation)) ** 2) * jb[n] * hb[n])

    given = (
        sums("U", z, field) | sums("D", z, kernel) | sums("E", z, lambda n, z: z * jb[n] * hb[n])
    )
    separations = {"separation_S": small_separation, "separation_L": large_separation}
    return derive.two_species().function("mpmath")(k=1, ka_L=x, **SMALL, **given, **separations)


def test_parts_give_the_difference_of_the_two_wavenumbers():
    with mp.workdps(110):
        x, fraction, multipoles = mp.mpf("0.8"), mp.mpf("1e-40"), 2
        separations = mp.mpf("1.5"), mp.mpf("1.25")
        density, speed = (mp.mpf(value) for value in LARGE.values())
        result = parts(x, multipoles, *separations)
        large = Particle(x, density, speed, fraction / (mp.pi * x**2), separations[1])

        def residual(a):
            small = Particle(a, *SMALL.values(), fraction / (mp.pi * a**2), separations[0])
            true = ArbSystem([small, large], multipoles).solve().wavenumber
            k = ArbSystem([small], multipoles).solve().wavenumber
            host = (1 - fraction * contrasts()[1]) / (1 + fraction * contrasts()[1])
            inside = Particle(x, density / host, speed * k, large.number_density, separations[1])
            consistent = ArbSystem([inside], multipoles, k=k).solve().wavenumber
            derived = result.G0 - 4j * result.delta_f / (mp.pi * x**2) + result.G1 * a / x
            return (true**2 - consistent**2) / fraction**2 - derived

        a = sp.Symbol("a")
        assert_falls_as(residual, a**2 * sp.log(a), 180, decades=8)


@pytest.mark.parametrize(("x", "multipoles"), [("1e-4", 4), ("1.3", 16), ("4", 24)])
def test_closed_form_equals_its_parts(x, multipoles):
    with mp.workdps(40):
        x = mp.mpf(x)
        result = parts(x, multipoles)
        expected = result.G0 - 4j * result.delta_f / (mp.pi * x**2)
        assert abs(closed_form(x, multipoles) - expected) < 1e-24


def test_generated_closed_form():
    with mp.workdps(30):
        x = mp.mpf("1.3")
        _, h = radial(x, 8)
        terms = (
            discrepancy_term(*contrasts(), [z * h[n + i] for i in range(-2, 3)])
            for n, z in coefficients(x, 6).items()
        )
        assert abs(discrepancy_constant(*contrasts()) + mp.fsum(terms) - closed_form(x, 6)) < 1e-27


@pytest.mark.parametrize("ka_order", [0, 2, 5])
def test_long_wave_limit_has_its_remainder(ka_order):
    result = derive.long_wave_discrepancy(ka_order)
    function, large = result.function("mpmath"), {f"{name}_L": v for name, v in LARGE.items()}
    assert_falls_as(
        lambda x: function(k=1, ka_L=x, **SMALL, **large) - closed_form(x, 4),
        result.remainder.expr.subs("k", 1),
        digits=300,
        decades=20,
    )


def test_the_proof_refuses_a_false_identity():
    wrong = two_species.lommel(J, C)(two_species.n + 1)
    with pytest.raises(ArithmeticError):
        two_species.combination(wrong, two_species.neighbours(two_species.lommel(J, C)))
