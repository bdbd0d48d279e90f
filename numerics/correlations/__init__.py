"""Pair correlations: how the particles of a material are placed relative to one another."""

from numerics.correlations.data import correlation_from_data, correlation_to_data
from numerics.correlations.rules import radial_rules
from numerics.correlations.structure import pair_distribution, structure_factor
from numerics.correlations.types import CorrelationFunction, CorrelationTable, checked_correlation

__all__ = [
    "CorrelationFunction",
    "CorrelationTable",
    "checked_correlation",
    "correlation_from_data",
    "correlation_to_data",
    "pair_distribution",
    "radial_rules",
    "structure_factor",
]
