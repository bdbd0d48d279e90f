"""The expansions in concentration, as the package and its commands know them."""

from derive.catalogue import Entry
from derive.codegen import recurrences
from derive.expansions.half_space_results import amplitude, reflection, transmission_angle
from derive.expansions.kernel_results import kernel, pair_kernel
from derive.expansions.wavenumber import wavenumber

__all__ = ["amplitude", "kernel", "pair_kernel", "reflection", "transmission_angle", "wavenumber"]

CATALOGUE = [
    Entry("kernel", "N_m in powers of k*²/k² − 1", kernel),
    Entry("pair-kernel", "d_m for cylinders, D_m for spheres", pair_kernel),
    Entry("wavenumber", "k*² in powers of concentration", wavenumber, {"order": 2}),
    Entry("transmission-angle", "θ* in powers of concentration", transmission_angle, {"order": 2}),
    Entry("amplitude", "A* in powers of concentration", amplitude, {"order": 1}),
    Entry("reflection", "R in powers of concentration", reflection, {"order": 2}),
]

GENERATED = {
    "kernel": recurrences.kernel_module,
    "wavenumber": recurrences.wavenumber_module,
    "transmission_angle": recurrences.angle_module,
    "reflection": recurrences.reflection_module,
}
