"""The part of a network that an analysis reads."""

from .messages import Request


class SubgraphRequest(Request):
    pass
