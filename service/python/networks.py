"""Stored networks from Python."""

from .base import Methods


class NetworkMethods(Methods):
    pass
