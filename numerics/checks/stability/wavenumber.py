"""The stability of k*, over ka and volume fraction."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from numerics.arguments import real_numbers, require
from numerics.checks.sizes import frequency_at, particle_classes
from numerics.checks.stability.measure import Method, nudged
from numerics.checks.stability.report import StabilityReport
from numerics.checks.stability.study import Functions, checked_axis, checked_grid, chosen, study
from numerics.errors import InputError, one_of
from numerics.exact import ExactFloat
from numerics.jobs import Progress
from numerics.materials.types import SOFT, Material, Medium
from numerics.waves.batch import Batch, is_exact
from numerics.waves.request import Request
from numerics.waves.two_species import small_and_large
from numerics.waves.wavenumber import wavenumber

KA_RANGE = 1e-8, 10.0
TARGETS = {"series": "to second order in the concentration", "full": "by the full equation"}
_DILUTIONS = 100, 10, 1
_LONG_WAVE_ORDERS = range(5)  # in ka, of the generated closed forms


def _total_fraction(material: Material) -> Fraction:
    return sum((one.volume_fraction.fraction for one in material.species), Fraction(0))


@dataclass(frozen=True)
class _Mixture:
    material: Material
    radius: float  # of the largest particle
    against: str

    def arguments(self, row: float, ka: float) -> tuple[Any, ...]:
        material, total = self.material, _total_fraction(self.material)
        if row != float(total):
            scale = Fraction(row) / total
            species = [
                replace(one, volume_fraction=float(one.volume_fraction.fraction * scale))
                for one in material.species
            ]
            material = Material(material.host, species, material.shape)
        return material, frequency_at(material, self.radius, ka)

    def reference(self, *arguments: Any, digits: int | None = None) -> Any:
        return wavenumber(*arguments, method=self.against, digits=digits)

    def neighbours(self, arguments: tuple[Any, ...], step: Fraction) -> Iterator[tuple[Any, ...]]:
        material, omega = arguments
        host, species, shape = material.host, material.species, material.shape
        yield from ((material, near) for near in nudged(omega, step))
        for near in _varied(host, ("density", "speed"), step):
            yield Material(near, species, shape), omega
        for at, one in enumerate(species):
            media = _varied(one.medium, ("density", "speed"), step)
            others = _varied(one, ("radius", "volume_fraction"), step)
            for near in (*others, *(replace(one, medium=medium) for medium in media)):
                yield Material(host, (*species[:at], near, *species[at + 1 :]), shape), omega


def _varied(owner: Any, fields: tuple[str, ...], step: Fraction) -> Iterator[Any]:
    """Copies with one number nudged. Functions of frequency and tables of sizes are left alone."""
    for field in fields:
        if isinstance(value := getattr(owner, field, None), float | complex):
            yield from (replace(owner, **{field: near}) for near in nudged(value, step))


def _textbook(material: Material, omega: float, digits: int | None = None) -> Any:
    from numerics.checks.stability import textbook

    if digits is None:
        return textbook.wavenumber(material, omega)
    return wavenumber(
        material, omega, multipoles=textbook.multipoles(material, omega), digits=digits
    )


def _long_wave(
    order: int, ka_order: int, material: Material, omega: float, digits: int | None = None
) -> Any:
    from numerics.generated import long_wave

    def formula(batch: Batch) -> Any:
        k, radius = batch.k[0], batch.radius[0]
        ratio = getattr(long_wave, f"wavenumber_{material.shape}")(
            batch.fraction[0], k * radius, batch.density[0, 0], k / batch.interior[0, 0],
            batch.exclusion[0] / radius, order=order, ka_order=ka_order,
        )  # fmt: skip
        return batch.k * np.array([ratio], batch.k.dtype if digits else complex)

    request = Request(material, omega, None, digits)
    return request.shaped(request.evaluate(formula))


def _known_methods(mixture: _Mixture) -> dict[str, Method]:
    def form(description: str, function: Any = wavenumber, **options: Any) -> Method:
        both = partial(function, **options)
        return Method(description, both, both, asymptotic=True)

    material, classes = mixture.material, particle_classes(mixture.material)
    known = {
        "textbook": Method(
            "second order in plain SciPy, cut at ka + 4 (ka)^(1/3) + 2 multipoles",
            _textbook,
            _textbook,
        ),
        "keff": Method("wavenumber in doubles", mixture.reference, exact=True),
    }
    for order in range(1, 5):
        known[f"series_{order}"] = form(
            f"the series to order {order} in the concentration", order=order
        )
    known["low_frequency"] = form("the kernel for small exclusion distance", method="low_frequency")
    known["challis"] = form("low_frequency without the terms between species", method="challis")
    if all(one.medium is not SOFT for one in classes):
        known["quasistatic"] = form("the static effective medium", method="quasistatic")
    try:
        small_and_large(material, "")
    except InputError:
        pass
    else:
        known["self_consistent"] = form(
            "the large in the medium of the small", method="self_consistent"
        )
    if len(classes) == 1 and isinstance(classes[0].medium, Medium):
        order = 2 if mixture.against == "series" else 4
        for power in _LONG_WAVE_ORDERS:
            about = f"the closed form of k* up to (volume fraction)^{order} and (ka)^{power}"
            known[f"long_wave_{power}"] = form(about, partial(_long_wave, order, power))
    return known


def wavenumber_stability(
    material: Material,
    *,
    against: str = "series",
    ka: Any = None,
    volume_fraction: Any = None,
    function: Functions = None,
    methods: Any = None,
    executor: Executor | None = None,
    progress: Progress = False,
) -> StabilityReport:
    """Compare ways of computing k* with mpmath, over `ka` and the total `volume_fraction`.

    `against` is the reference: "series" for second order, or "full". `ka` is Re k times the largest
    radius, from 1e-8 to 10 by default. The default fractions are the material's, a tenth of it and
    a hundredth. `methods` names some of "textbook", "keff", "series_1" to "series_4",
    "low_frequency", "challis", "quasistatic", "self_consistent" (two species) and "long_wave_0" to
    "long_wave_4" (one fluid species). `function(material, omega)` is measured as well, as in
    `scattering_stability`.

    >>> from numerics import load_material
    >>> emulsion = load_material("emulsion")
    >>> report = wavenumber_stability(emulsion, ka=[1e-8, 1], volume_fraction=0.22)
    >>> report.causes("textbook", "imag").tolist()
    [['rounding', 'truncation']]
    """
    classes, against = particle_classes(material), one_of("against", against, TARGETS)
    if not is_exact(material):
        raise InputError(
            "material: a continuous distribution or a pair correlation is integrated in doubles, so "
            "mpmath gives no reference for k*. Give discrete sizes and the hole correction."
        )
    if volume_fraction is None:
        volume_fraction = [ExactFloat(_total_fraction(material) / n) for n in _DILUTIONS]
    given = real_numbers("volume_fraction", volume_fraction)
    require("volume_fraction", given, (given > 0) & (given < 1), "give fractions between 0 and 1")
    rows = checked_axis("volume_fraction", given).tolist()
    sizes = checked_grid(np.geomspace(*KA_RANGE, 19) if ka is None else ka)
    mixture = _Mixture(material, float(classes[-1].radius), against)
    dimension = 2 if material.shape == "cylinder" else 3
    series = ("series_1", "series_2", "series_3") if against == "full" else ()
    long_waves = "quasistatic", f"long_wave_{dimension}", "long_wave_4"
    usual = "textbook", "keff", *series, "low_frequency", *long_waves
    title = f"k* of {len(material.species)} species of {material.shape}, {TARGETS[against]}"
    picked = chosen(_known_methods(mixture), methods, usual)
    return study(
        title, mixture, "volume fraction", rows, sizes, picked, function, executor, progress
    )
