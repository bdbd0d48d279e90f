"""Expansions for waves in materials with many kinds of particle, derived to any order.

Each function returns an `Expansion`, which is typeset in Jupyter, evaluates with NumPy or mpmath,
and writes itself as code.

>>> import derive
>>> derive.wavenumber(2).expr
-4*I*far_field*number_density + k**2 - 4*I*number_density**2*pair_field
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from derive.claims import ledger
    from derive.expansion import Expansion
    from derive.expansions.concentration import (
        amplitude,
        kernel,
        pair_kernel,
        reflection,
        transmission_angle,
        wavenumber,
    )
    from derive.expansions.small_particles import (
        discrepancy,
        exact_scattering,
        expand,
        far_field_form,
        leading_scattering,
        long_wave,
        long_wave_attenuation,
        long_wave_discrepancy,
        quasistatic,
        resonance,
        resonant_scattering,
        scattering_coefficient,
        two_species,
    )

__all__ = [
    "Expansion",
    "amplitude",
    "discrepancy",
    "exact_scattering",
    "expand",
    "far_field_form",
    "kernel",
    "leading_scattering",
    "ledger",
    "long_wave",
    "long_wave_attenuation",
    "long_wave_discrepancy",
    "pair_kernel",
    "quasistatic",
    "reflection",
    "resonance",
    "resonant_scattering",
    "scattering_coefficient",
    "transmission_angle",
    "two_species",
    "wavenumber",
]

# Searched in this order when a name is first used, so `import derive` does not load SymPy.
_HOMES = ("expansion", "expansions.concentration", "expansions.small_particles", "claims")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            if hasattr(module := import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
