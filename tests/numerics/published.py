"""Points read from the figures of Gower et al. (2018), and keff's values at them."""

import csv

from numerics import Material, Species, load_material, wavenumber


def curve_points(folder):
    with (folder / "published_curves.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def ratio_to_published(point, separation=None, size=1, converged=False):
    """Our value over the published one. Radii are multiplied by `size`, at the same ka."""
    table = load_material(point["material"])
    species = [
        Species(
            one.medium,
            size * float(point[f"radius_{name}"]),
            float(point[f"fraction_{name}"]),
            separation or float(point["separation"]),
        )
        for one, name in zip(table.species, ("small", "large"), strict=True)
    ]
    omega = float(point["omega"]) / size
    cut = None if converged or not point["multipoles"] else int(point["multipoles"])
    k = wavenumber(Material(table.host, species), omega, method=point["method"], multipoles=cut)
    return (omega / k.real if point["quantity"] == "speed" else k.imag) / float(point["value"])
