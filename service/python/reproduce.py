"""The papers' experiments from Python."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .base import Methods

if TYPE_CHECKING:
    from ..reproduce.findings import Reproduction


class ReproduceMethods(Methods):
    def reproduce(
        self,
        paper: str,
        *,
        data: str | PathLike[str] | None = None,
        out: str | PathLike[str] = "reproduced",
        quick: bool = False,
    ) -> "Reproduction":
        """Rerun the experiments of ``"rapti"``, ``"abbas"`` or ``"kalimzhanov"``, and judge each of its claims.

        The publishers' files are looked for anywhere under ``data``. Figures, the table and the scenarios are written
        into ``out``. ``quick`` takes fewer runs on smaller networks. Stored networks are left as they are.
        """
        from ..reproduce.running import reproduce

        return reproduce(self._context, paper, None if data is None else Path(data), Path(out), quick=quick)
