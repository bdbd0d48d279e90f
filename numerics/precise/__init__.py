"""Evaluation in mpmath, always in a private context, with the digits confirmed by a second run."""
