"""Theory, fits and observed cascades from Python."""

from .base import Methods


class DiffusionMethods(Methods):
    pass
