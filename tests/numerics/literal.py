"""The paper's formulas, transcribed with no care for speed or rounding, to compare with.

Nothing here shares code with `numerics`. A particle is (density ratio, speed ratio, radius,
volume fraction), and the exclusion radius is the radius.
"""

from functools import cache

import mpmath
import numpy as np
from scipy import special


def particles(material):
    host, species = material.host, material.species
    ratios = [(s.medium.density / host.density, s.medium.speed / host.speed) for s in species]
    return [(*r, s.radius, s.volume_fraction) for r, s in zip(ratios, species, strict=True)]


def scipy_coefficients(m, x, density, speed):
    z, q = x / speed, density * speed
    inside, slope = special.jv(m, z), special.jvp(m, z)
    top = q * special.jvp(m, x) * inside - special.jv(m, x) * slope
    return top / (q * special.h1vp(m, x) * inside - special.hankel1(m, x) * slope)


def scipy_wavenumber(k, species, multipoles):
    """The second-order k* of cylinders, vectorised over k, with tables over order."""
    k, orders = k[:, None], np.arange(-multipoles, multipoles + 1)
    gaps, wide = np.abs(orders[:, None] - orders), np.arange(2 * multipoles + 1)
    weights = []
    for density, speed, radius, fraction in species:
        table = scipy_coefficients(np.arange(multipoles + 1), k * radius, density, speed)
        weights.append(fraction / (np.pi * radius**2) * table[:, np.abs(orders)])
    square = k[:, 0] ** 2 + 4j * sum(weight.sum(1) for weight in weights)
    for i in range(len(species)):
        for j in range(i, len(species)):
            reach = species[i][2] + species[j][2]
            x = k * reach
            d = special.jvp(wide, x) * special.h1vp(wide, x)
            d += (1 - (wide / x) ** 2) * special.jv(wide, x) * special.hankel1(wide, x)
            pairs = np.einsum("fm,fmn,fn->f", weights[i], d[:, gaps], weights[j])
            square += (1 if i == j else 2) * 4j * np.pi * reach**2 * pairs
    return np.sqrt(square)


def scipy_system(k, species, multipoles):
    """The matrix of the averaged system of cylinders as a function of k*, and W."""
    orders = np.arange(-multipoles, multipoles + 1)
    gaps, wide = np.abs(orders[:, None] - orders), np.arange(2 * multipoles + 1)
    weights = np.concatenate(
        [
            fraction / (np.pi * radius**2) * scipy_coefficients(orders, k * radius, density, speed)
            for density, speed, radius, fraction in species
        ]
    )
    radii = np.array([one[2] for one in species])
    reach = (radii[:, None] + radii)[..., None]
    x = k * reach
    hankel, slope = special.hankel1(wide, x), special.h1vp(wide, x)

    def matrix(root):
        y = root * reach
        kernel = x * slope * special.jv(wide, y) - y * hankel * special.jvp(wide, y)
        blocks = kernel[:, :, gaps].transpose(0, 2, 1, 3).reshape(len(weights), -1)
        return np.eye(len(weights)) + 2 * np.pi * blocks * weights / (k**2 - root**2)

    return matrix, weights


def scipy_root(k, species, multipoles, guess):
    """A secant search on the determinant."""
    from scipy.optimize import newton

    matrix, _ = scipy_system(k, species, multipoles)

    def determinant(root):
        return np.linalg.det(matrix(root)) * (root**2 - k**2)

    return newton(determinant, guess, x1=guess * (1 + 1e-7), tol=1e-12 * abs(guess))


def mpmath_wavenumber(k, species, multipoles):
    """The second-order k* of cylinders at the global precision, with Bessel calls memoised."""
    j, h = cache(mpmath.besselj), cache(mpmath.hankel1)

    def slope(function, m, x):
        return (function(m - 1, x) - function(m + 1, x)) / 2

    @cache
    def weight(m, density, speed, radius, fraction):
        x, z, q = k * radius, k * radius / speed, density * speed
        top = q * slope(j, m, x) * j(m, z) - j(m, x) * slope(j, m, z)
        bottom = q * slope(h, m, x) * j(m, z) - h(m, x) * slope(j, m, z)
        return fraction / (mpmath.pi * radius**2) * top / bottom

    @cache
    def d(m, x):
        return slope(j, m, x) * slope(h, m, x) + (1 - (m / x) ** 2) * j(m, x) * h(m, x)

    channels = [(m, one) for one in species for m in range(-multipoles, multipoles + 1)]
    square = k**2 + 4j * sum(weight(abs(m), *one) for m, one in channels)
    for m, one in channels:
        for n, other in channels:
            reach = one[2] + other[2]
            pair = weight(abs(m), *one) * weight(abs(n), *other)
            square += 4j * mpmath.pi * reach**2 * d(abs(m - n), k * reach) * pair
    return mpmath.sqrt(square)
