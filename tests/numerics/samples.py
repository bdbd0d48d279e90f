"""Random problems over the ranges in which float64 accuracy is promised."""

from functools import partial

import numpy as np
from scipy import special

from numerics import (
    discrepancy,
    far_field,
    pair_field,
    reflection,
    scattering_coefficient,
    transmission_angle,
    wavenumber,
)
from tests.numerics.conditioning import material


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def loss(rng, chance):
    """A phase, from a trace of absorption to one radian."""
    return np.exp(1j * log_uniform(rng, 1e-14, 1)) if rng.random() < chance else 1


def particle(rng):
    """Density and speed ratios."""
    kind = rng.random()
    if kind < 0.16:
        return (0 if kind < 0.08 else float("inf")), 1
    wide = kind < 0.8
    density = log_uniform(rng, 1e-4, 1e4) if wide else log_uniform(rng, 0.8, 1.25)
    speed = log_uniform(rng, 1e-2, 1e2) if wide else log_uniform(rng, 0.8, 1.25)
    phase = loss(rng, 0.1) ** 0.3
    return density * phase, speed / loss(rng, 0.4) / phase


def shape(rng):
    return "cylinder" if rng.random() < 0.5 else "sphere"


def coefficient_problem(rng, largest=1e3):
    """A function of exact inputs, and those inputs."""
    geometry, size = shape(rng), log_uniform(rng, 1e-8, largest)
    density, speed = particle(rng)
    m = int(rng.integers(0, 3)) if rng.random() < 0.5 else int(rng.uniform(0, 1.3 * size + 25))
    if rng.random() < 0.1 and np.isreal(speed) and m < 50:  # on a zero of J, inside or outside
        zero = float(rng.choice(special.jn_zeros(m, 3)))
        geometry, size = (
            "cylinder",
            zero * (speed if rng.random() < 0.5 and zero * speed < largest else 1),
        )
    else:
        size = size * loss(rng, 0.3)
        size = complex(size.real, min(size.imag, 300))

    def function(*inputs, digits):
        return scattering_coefficient(m, *inputs, shape=geometry, digits=digits)

    function.label = f"Z^{m} {geometry}"
    return function, (size, density, speed)


def material_problem(rng, smallest=1e-8, largest=30, quantity=wavenumber, phase=None, **options):
    """As `coefficient_problem`, for one or two species and a function of a material."""
    flat = quantity in (reflection, discrepancy)
    geometry, size = "cylinder" if flat else shape(rng), log_uniform(rng, smallest, largest)
    phase = phase or loss(rng, 0.3)
    host_speed = 1 / (phase if size * phase.imag < 20 else 1)
    particles = [*particle(rng), 1.0, log_uniform(rng, 1e-4, 0.25)]
    if quantity is discrepancy or rng.random() < 0.5:
        small = [*particle(rng), log_uniform(rng, 1e-6, 1), log_uniform(rng, 1e-4, 0.2)]
        particles += [small[0] or 1e-3, *small[1:]] if quantity is discrepancy else small
    angles = [] if quantity in (wavenumber, discrepancy) else [rng.uniform(0, 1.4)]

    def function(omega, *inputs, digits):
        rest = inputs[len(angles) :]
        return quantity(
            material(geometry, *rest), omega, *inputs[: len(angles)], digits=digits, **options
        )

    function.label = f"{quantity.__name__} {geometry} {options}"
    return function, (size, *angles, host_speed, *particles)


def any_series(rng, **ranges):
    quantities = far_field, pair_field, wavenumber, reflection, transmission_angle, discrepancy
    return material_problem(rng, quantity=quantities[rng.integers(len(quantities))], **ranges)


def lossy_host_problem(rng):
    return any_series(rng, smallest=0.5, phase=np.exp(1j * rng.uniform(0.03, 1)))


PROBLEMS = {
    "Z": coefficient_problem,
    "far_field": partial(material_problem, largest=1e3, quantity=far_field),
    "wavenumber": material_problem,
    "wavenumber-6": partial(material_problem, largest=10, order=6),
    "wavenumber-full": partial(material_problem, largest=5, method="full"),
    "reflection": partial(material_problem, quantity=reflection),
    "reflection-4": partial(material_problem, largest=10, quantity=reflection, order=4),
    "reflection-full": partial(material_problem, largest=5, quantity=reflection, method="full"),
    "angle": partial(material_problem, quantity=transmission_angle),
    "angle-full": partial(material_problem, largest=5, quantity=transmission_angle, method="full"),
    "discrepancy": partial(material_problem, quantity=discrepancy),
    "pair_field": partial(material_problem, quantity=pair_field),
    "lossy-host": lossy_host_problem,
    "short-waves": partial(any_series, smallest=30, largest=1e3),
}
