from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from numerics import (
    RIGID,
    Material,
    Medium,
    Species,
    far_field,
    load_material,
    number_density,
    pair_field,
    scattering_coefficient,
    series_terms,
)
from numerics.errors import InputError
from tests.numerics.parts import assert_parts

each_shape = pytest.mark.parametrize("shape", ["cylinder", "sphere"])
shapes = st.sampled_from(["cylinder", "sphere"])


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


densities = powers_of_ten(-4, 4) | st.sampled_from([0, np.inf])


@each_shape
@pytest.mark.parametrize(("density", "speed"), [(2.5, 1.7), (0.3, 0.6), (1.2 + 0.1j, 0.8 - 0.2j)])
@pytest.mark.parametrize("ka", [0.3, 2.0, 7.5])
def test_is_minus_the_t_matrix_of_acoustotreams(ka, density, speed, shape):
    treams = pytest.importorskip("acoustotreams")
    k0, top = ka / treams.AcousticMaterial().c, 8
    media = [(complex(density), complex(speed), 0), treams.AcousticMaterial(1, 1)]
    if shape == "cylinder":
        matrix = treams.AcousticTMatrixC.cylinder(0, top, k0, 1, media)
        orders = matrix.basis.m
    else:
        matrix = treams.AcousticTMatrix.sphere(top, k0, 1, media)
        orders = matrix.basis.l
    ours = scattering_coefficient(orders, ka, density, speed, shape=shape)
    np.testing.assert_allclose(ours, -np.diag(np.asarray(matrix)), rtol=1e-10)


@given(st.integers(0, 30), powers_of_ten(-8, 3), densities, powers_of_ten(-2, 2), shapes)
def test_lossless_particles_conserve_energy(m, ka, density, speed, shape):
    z = scattering_coefficient(m, ka, density, speed, shape=shape)
    # |1 − 2Z| = 1, in the form that still tests something when Z is tiny.
    assert z.real == pytest.approx(abs(z) ** 2, rel=1e-14, abs=1e-300)


@given(st.integers(0, 5), powers_of_ten(-3, 2), powers_of_ten(-6, -0.5), shapes)
def test_lossy_particles_absorb(m, ka, loss, shape):
    z = scattering_coefficient(m, ka, 1.5, 0.7 * (1 - 1j * loss), shape=shape)
    assert z.real > abs(z) ** 2


@each_shape
@pytest.mark.parametrize(("limit", "near"), [(np.inf, 1e13), (0, 1e-13)])
def test_rigid_and_soft_are_limits_of_a_fluid(limit, near, shape):
    m = np.arange(5)
    exact, fluid = (scattering_coefficient(m, 1.3, d, 2, shape=shape) for d in (limit, near))
    np.testing.assert_allclose(exact, fluid, rtol=1e-11)


def test_cylinders_are_even_in_m():
    assert scattering_coefficient(-3, 2, 2, 3) == scattering_coefficient(3, 2, 2, 3)


@pytest.mark.parametrize("digits", [None, 20])
def test_a_particle_of_no_size_does_not_scatter(digits):
    assert list(scattering_coefficient([0, 1], 0, 0, 1, digits=digits)) == [0, 0]


@pytest.mark.parametrize(("digits", "scalar"), [(None, complex), (20, mpmath.mpc)])
def test_arguments_broadcast(digits, scalar):
    table = scattering_coefficient([[0], [1]], [0.5, 1, 2], [0, 2, np.inf], 3, digits=digits)
    one = scattering_coefficient(1, 1, 2, 3, digits=digits)
    assert table.shape == (2, 3)
    assert isinstance(one, scalar)
    assert table[1, 1] == one
    assert scattering_coefficient(1, [], 2, 3, digits=digits).shape == (0,)


def test_a_float_is_binary_and_the_other_numbers_are_exact():
    def z(ka):
        return scattering_coefficient(1, ka, 2, 3, digits=40)

    assert z("0.1") == z(Fraction(1, 10)) == z(Decimal("0.1")) == z("1/10")
    assert z(0.1) == z(Fraction(0.1)) == z(mpmath.mpf(0.1))
    assert 1e-17 < abs((z(0.1) - z("0.1")) / z(0.1)) < 1e-15


@each_shape
def test_the_far_field_is_a_number_average_of_the_multipole_sums(shape):
    host, theta, m = Medium(1, 1), np.array([0, 0.7, 2.5, np.pi, -1]), np.arange(25)
    species = [Species(Medium(2, 3), 1, 0.08), Species(RIGID, 2, 0.1)]
    if shape == "cylinder":
        waves, numbers = np.minimum(m + 1, 2) * np.cos(m * theta[:, None]), [0.08, 0.1 / 4]
    else:
        waves = (2 * m + 1) * special.eval_legendre(m, np.cos(theta[:, None]))
        numbers = [0.08, 0.1 / 8]
    z = scattering_coefficient(m, [[1.5], [3]], [[2], [np.inf]], 3, shape=shape)
    wanted = -waves @ np.average(z, 0, numbers)
    np.testing.assert_allclose(far_field(Material(host, species, shape), 1.5, theta), wanted, 1e-13)


@each_shape
@pytest.mark.parametrize("digits", [None, 20])
def test_the_patterns_give_the_first_two_terms_of_the_wavenumber(shape, digits):
    emulsion, omega = load_material("emulsion"), 3e6
    material, k = Material(emulsion.host, emulsion.species, shape), omega / 1496
    number = number_density(material, digits=digits)
    single = number * far_field(material, omega, 0, digits=digits)
    double = number**2 * pair_field(material, omega, 0, digits=digits)
    factors = (-4j, -4j) if shape == "cylinder" else (-4j * np.pi / k, (4 * np.pi) ** 2 / k**4)
    terms = series_terms(material, omega, digits=digits)
    for term, factor, pattern in zip(terms, factors, (single, double), strict=True):
        assert_parts(factor * pattern, term, 1e-13)


def test_the_pair_field_of_cylinders_at_any_angle():
    material, m, theta = Material(Medium(1, 1), Species(Medium(2, 3), 1, 0.1)), np.r_[-15:16], 1.1
    z, gap, x = scattering_coefficient(m, 0.8, 2, 3), m[:, None] - m, 1.6
    d = special.jvp(gap, x) * special.h1vp(gap, x)
    d += (1 - (gap / x) ** 2) * special.jv(gap, x) * special.hankel1(gap, x)
    wanted = -np.pi * 2**2 * (z * np.exp(1j * m * theta)) @ d @ z
    assert_parts(pair_field(material, 0.8, theta), wanted, 1e-12)


def test_no_particles_have_no_average_pattern():
    with pytest.raises(InputError, match="volume_fraction = 0"):
        far_field(Material(Medium(1, 1), Species(RIGID, 1, 0)), 1, 0)
