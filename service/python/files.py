"""Loading, generating and exporting from Python."""

from typing import TYPE_CHECKING, Any

from ..messages import parsed
from .base import Methods

if TYPE_CHECKING:
    from ..usecases.generate import GenerateResult


class FileMethods(Methods):
    def generate(
        self, name: str, kind: str, *, seed: int | None = None, replace: bool = False, **parameters: Any
    ) -> "GenerateResult":
        """Store a seeded random network, as in ``generate("g", "gnp", nodes=500, probability=0.016, seed=1)``."""
        from ..usecases.generate import GenerateRequest, generate

        request = parsed(GenerateRequest, {"kind": kind, "seed": seed, "replace": replace, **parameters})
        return generate(self._context, name, request)
