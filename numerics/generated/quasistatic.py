"""The effective medium in the limit ka → 0, at any volume fraction.

Written by `keff-derive generate` from derive.expansions.quasistatic. Do not edit.
"""

from typing import Any

# fmt: off


def contrasts_cylinder(mobility_ratio: Any, compressibility_ratio: Any) -> tuple[Any, Any]:
    """P and Q of a cylinder.

    mobility_ratio is ρ/ρ_j and compressibility_ratio is K/K_j. Both are 0 if it is rigid.
    """
    return (1 - compressibility_ratio, (mobility_ratio - 1)/(mobility_ratio + 1))


def medium_cylinder(mean_P: Any, mean_Q: Any) -> tuple[Any, Any]:
    """ρ*/ρ and K/K* for cylinders, from mean_P = Σ φ_j P_j and mean_Q = Σ φ_j Q_j."""
    return ((1 - mean_Q)/(mean_Q + 1), 1 - mean_P)


def contrasts_sphere(mobility_ratio: Any, compressibility_ratio: Any) -> tuple[Any, Any]:
    """P and Q of a sphere.

    mobility_ratio is ρ/ρ_j and compressibility_ratio is K/K_j. Both are 0 if it is rigid.
    """
    return (1 - compressibility_ratio, (mobility_ratio - 1)/(mobility_ratio + 2))


def medium_sphere(mean_P: Any, mean_Q: Any) -> tuple[Any, Any]:
    """ρ*/ρ and K/K* for spheres, from mean_P = Σ φ_j P_j and mean_Q = Σ φ_j Q_j."""
    return ((1 - mean_Q)/(2*mean_Q + 1), 1 - mean_P)
