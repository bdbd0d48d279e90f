"""Effective waves in materials with many kinds of particle, in float64 or to any precision."""

from numerics.materials.types import RIGID, SOFT, Material, Medium, Species

__all__ = ["RIGID", "SOFT", "Material", "Medium", "Species"]
