"""Exact multiple scattering by cylinders at known places, and averages over random ones."""

from numerics.cluster.arrangement import Cluster
from numerics.cluster.ensemble import EnsembleAverage, ensemble_average
from numerics.cluster.packing import random_cluster
from numerics.cluster.regions import Disc, Rectangle
from numerics.cluster.types import Cylinder

__all__ = [
    "Cluster",
    "Cylinder",
    "Disc",
    "EnsembleAverage",
    "Rectangle",
    "ensemble_average",
    "random_cluster",
]
