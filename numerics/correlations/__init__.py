"""Pair correlations: how the particles of a material are placed relative to one another."""

from numerics.correlations.data import correlation_from_data as correlation_from_data
from numerics.correlations.data import correlation_to_data as correlation_to_data
from numerics.correlations.rules import radial_rules as radial_rules
from numerics.correlations.structure import pair_distribution, structure_factor
from numerics.correlations.types import CorrelationFunction, CorrelationTable
from numerics.correlations.types import checked_correlation as checked_correlation

__all__ = ["CorrelationFunction", "CorrelationTable", "pair_distribution", "structure_factor"]
