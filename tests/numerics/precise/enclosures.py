"""The paper's formulas in python-flint's ball arithmetic, which carries a rigorous error bound."""

import mpmath
from flint import acb, arb, fmpq


def ball(number):
    """A Python number, exactly."""
    number = complex(number)
    return acb(number.real, number.imag)


def _radial(shape, m, x):
    """J_m, its derivative, H_m and its derivative; for spheres, the spherical functions."""
    order = acb(m) + (0.5 if shape == "sphere" else 0)
    scale = (acb.pi() / (2 * x)).sqrt() if shape == "sphere" else 1
    j, j_next = (scale * x.bessel_j(order + i) for i in (0, 1))
    y, y_next = (scale * x.bessel_y(order + i) for i in (0, 1))
    h, h_next = j + 1j * y, j_next + 1j * y_next
    return j, m / x * j - j_next, h, m / x * h - h_next


def coefficient(shape, m, x, density, speed):
    j, j_slope, h, h_slope = _radial(shape, m, x)
    if density == 0:
        return j / h
    if density == float("inf"):
        return j_slope / h_slope
    inside, slope, _, _ = _radial(shape, m, x / ball(speed))
    q = ball(density) * ball(speed)
    return (q * j_slope * inside - j * slope) / (q * h_slope * inside - h * slope)


def kernel(shape, m, x):
    j, j_slope, h, h_slope = _radial(shape, m, x)
    if shape == "cylinder":
        return j_slope * h_slope + (1 - (m / x) ** 2) * j * h
    return x * j_slope * (x * h_slope + h) + (x**2 - m * (m + 1)) * j * h


def wavenumber(k, species, multipoles):
    """The second-order k* of cylinders. A species is (density, speed, radius, fraction)."""
    k, orders = ball(k), range(-multipoles, multipoles + 1)
    weights = [
        [
            coefficient("cylinder", m, k * a, *medium) * fraction / (acb.pi() * ball(a) ** 2)
            for m in range(multipoles + 1)
        ]
        for *medium, a, fraction in species
    ]
    square = k**2 + 4j * sum(row[abs(m)] for row in weights for m in orders)
    for one, row in zip(species, weights, strict=True):
        for other, column in zip(species, weights, strict=True):
            reach = ball(one[2]) + ball(other[2])
            d = [kernel("cylinder", m, k * reach) for m in range(2 * multipoles + 1)]
            pairs = (row[abs(m)] * d[abs(m - n)] * column[abs(n)] for m in orders for n in orders)
            square += 4j * acb.pi() * reach**2 * sum(pairs)
    return square.sqrt()


def assert_inside(value, enclosure, digits):
    """Each part of an mpmath value lies in the ball, widened by the digits not asked for."""
    allowed = arb(10) ** -digits
    for ours, theirs in ((value.real, enclosure.real), (value.imag, enclosure.imag)):
        assert theirs.rad() < allowed * abs(theirs) / 1000, "the enclosure is too wide to judge"
        exact = arb(fmpq(*map(int, mpmath.libmp.to_rational(ours._mpf_))))
        assert abs(exact - theirs) < allowed * abs(theirs), f"{ours} is not {theirs}"
