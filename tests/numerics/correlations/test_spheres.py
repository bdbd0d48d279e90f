"""The averaged system for spheres by brute force, with no addition theorem and no 3j symbols."""

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss
from scipy.optimize import newton
from scipy.special import eval_legendre, spherical_jn, spherical_yn

from numerics import (
    CorrelationFunction,
    Material,
    Medium,
    Species,
    scattering_coefficient,
    wavenumber,
)

K, PHI, CONTACT, REACH = 1.3, 0.15, 2, 5
ORDERS = np.arange(4)
COSINES, WEIGHTS = leggauss(24)


def chi(r):
    return 0.8 * np.exp(CONTACT - r) * np.cos(3 * (r - CONTACT))


def arriving(distance):
    """[m, n, direction]: the j_m P_m about the origin in the wave h_n P_n of a sphere elsewhere."""
    probe, sines = 0.5, np.sqrt(1 - COSINES**2)
    azimuth = np.cos((np.arange(10) + 0.5) * np.pi / 10)
    z = (probe * COSINES - distance * COSINES[:, None])[..., None]
    between = np.outer(COSINES, COSINES)[..., None] + np.outer(sines, sines)[..., None] * azimuth
    r = np.sqrt(probe**2 + distance**2 - 2 * probe * distance * between)
    n = ORDERS[:, None, None, None]
    wave = (spherical_jn(n, K * r) + 1j * spherical_yn(n, K * r)) * eval_legendre(n, z / r)
    norm = (ORDERS + 0.5) / spherical_jn(ORDERS, K * probe)
    projection = norm[:, None] * eval_legendre(ORDERS[:, None], COSINES) * WEIGHTS
    return np.einsum("mp,ndp->mnd", projection, wave.mean(axis=-1))


@pytest.fixture(scope="module")
def literal():
    """The integrals of the arriving wave times exp(i k* z): outside the hole, and against χ."""
    radii = CONTACT + (REACH - CONTACT) * (1 + COSINES) / 2
    shells = np.array([arriving(r) for r in radii])
    measure = (REACH - CONTACT) / 2 * WEIGHTS * chi(radii) * radii**2
    surface = arriving(CONTACT)
    slope = sum(
        factor * (arriving(CONTACT + step) - arriving(CONTACT - step)) / 0.6
        for factor, step in [(45, 0.01), (-9, 0.02), (1, 0.03)]
    )

    def integrals(root):
        def plane(r):
            return 2 * np.pi * WEIGHTS * np.exp(1j * root * np.multiply.outer(r, COSINES))

        green = (1j * root * COSINES * surface - slope) @ plane(CONTACT) * CONTACT**2
        return green, np.einsum("r,rmnd,rd->mn", measure, shells, plane(radii))

    return integrals


def material(correlation):
    return Material(Medium(1, 1), Species(Medium(4, 1.6), 1, PHI), "sphere", correlation)


def weights():
    return PHI / (4 * np.pi / 3) * scattering_coefficient(ORDERS, K, 4, 1.6, shape="sphere")


def test_the_full_root_is_that_of_the_literal_system(literal):
    def determinant(root):
        green, correlated = literal(root)
        coupling = green / (root**2 - K**2) + correlated
        return np.linalg.det(np.eye(len(ORDERS)) + weights()[:, None] * coupling)

    found, plain = (
        wavenumber(material(one), K, method="full", multipoles=ORDERS[-1])
        for one in (CorrelationFunction(chi, REACH), None)
    )
    assert abs(found / plain - 1) > 1e-4
    assert found == pytest.approx(newton(determinant, plain, tol=1e-13), rel=1e-10)


def test_the_second_term_is_the_literal_double_scattering(literal):
    found, plain = (
        wavenumber(material(one), K, multipoles=ORDERS[-1])
        for one in (CorrelationFunction(chi, REACH), None)
    )
    # A plane wave excites order n by iⁿ (2n + 1), and order m radiates forwards as (−i)ᵐ.
    outgoing = 1j**ORDERS * (2 * ORDERS + 1) * weights()
    twice = ((-1j) ** ORDERS * weights()) @ literal(K)[1] @ outgoing
    assert found**2 - plain**2 == pytest.approx(-4j * np.pi / K * twice, rel=1e-8)
