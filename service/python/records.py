"""Stored runs and Cypher from Python."""

from .base import Methods


class RecordMethods(Methods):
    pass
