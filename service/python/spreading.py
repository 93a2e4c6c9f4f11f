"""Thresholds, simulations and sweeps from Python."""

from .base import Methods


class SpreadingMethods(Methods):
    pass
