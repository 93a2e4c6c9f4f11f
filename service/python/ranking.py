"""Rankings, centralities and seeds from Python."""

from .base import Methods


class RankingMethods(Methods):
    pass
