"""The results for small particles and long waves, as the package and its commands know them."""

from collections.abc import Callable
from importlib import import_module

from derive.catalogue import Entry
from derive.expansions.boundary import exact_scattering
from derive.expansions.bubbles import resonance, resonant_scattering
from derive.expansions.discrepancy import discrepancy, long_wave_discrepancy, two_species
from derive.expansions.far_field import far_field_form
from derive.expansions.leading import leading_scattering
from derive.expansions.long_wave import long_wave, long_wave_attenuation
from derive.expansions.quasistatic import quasistatic
from derive.expansions.scattering import scattering_coefficient
from derive.series.expand import expand

__all__ = [
    "discrepancy",
    "exact_scattering",
    "expand",
    "far_field_form",
    "leading_scattering",
    "long_wave",
    "long_wave_attenuation",
    "long_wave_discrepancy",
    "quasistatic",
    "resonance",
    "resonant_scattering",
    "scattering_coefficient",
    "two_species",
]

CATALOGUE = [
    Entry(
        "scattering-coefficient", "Z^m for small ka", scattering_coefficient, {"m": 1, "order": 4}
    ),
    Entry("exact-scattering", "Z^m from the boundary conditions", exact_scattering, {"m": 1}),
    Entry("leading-scattering", "the first term of Z^m for any m", leading_scattering),
    Entry("resonant-scattering", "Z^m through the resonance of a bubble", resonant_scattering),
    Entry("resonance", "the ka at which a bubble resonates", resonance),
    Entry("long-wave", "k*/k in volume fraction and ka", long_wave, {"order": 2}),
    Entry("long-wave-attenuation", "the leading attenuation of long waves", long_wave_attenuation),
    Entry("far-field-form", "k*² of long waves from the far field", far_field_form),
    Entry("quasistatic", "effective density and bulk modulus", quasistatic),
    Entry("two-species", "δf, G_0 and G_1 for small cylinders among large ones", two_species),
    Entry("discrepancy", "error of the self-consistent wavenumber", discrepancy),
    Entry("long-wave-discrepancy", "that error for long waves", long_wave_discrepancy),
    Entry(
        "expand",
        "your own expression in Bessel functions",
        expand,
        {"expr": "hankel1(0, x)", "variable": "x", "order": 4},
    ),
]


def _builder(name: str) -> Callable[[], str]:
    return lambda: getattr(import_module("derive.expansions.small_modules"), f"{name}_module")()


GENERATED = {
    name: _builder(name) for name in ("quasistatic", "two_species", "small_ka", "long_wave")
}
