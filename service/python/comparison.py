"""Comparisons of plans from Python."""

from .base import Methods


class ComparisonMethods(Methods):
    pass
