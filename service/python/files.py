"""Loading, generating and exporting from Python."""

from .base import Methods


class FileMethods(Methods):
    pass
