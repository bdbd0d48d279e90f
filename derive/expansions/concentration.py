"""The expansions in concentration, as `keff-derive show` and `keff-derive generate` know them."""

from derive.codegen import recurrences

GENERATED = {
    "kernel": recurrences.kernel_module,
    "wavenumber": recurrences.wavenumber_module,
    "transmission_angle": recurrences.angle_module,
    "reflection": recurrences.reflection_module,
}
