"""Signed networks from Python."""

from .base import Methods


class SignedMethods(Methods):
    pass
