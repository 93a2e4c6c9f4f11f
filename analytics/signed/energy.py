"""The energy of states and signs, and the exact rule that says whether a flip lowers it."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, comb, floor
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..errors import InputError
from .proposals import exact
from .wiring import Wiring

Normalisation: TypeAlias = Literal["present", "binomial"]

# More triangles than any edge lies on.
_BEYOND = 2**40


@dataclass(frozen=True)
class Energy:
    """E = α · U / ``triads`` + (1 − α) · P / ``pairs``, where α is ``triad_weight``.

    The pair sum P adds the signs of the edges that have exactly one infected end. The triad sum U is the number of
    unbalanced triangles less the number of balanced ones.
    """

    triad_weight: float
    pairs: int
    triads: int

    @classmethod
    def on(cls, wiring: Wiring, triad_weight: float = 0.5, normalisation: Normalisation = "present") -> "Energy":
        """Divide by the edges and triangles that are ``present``, or by all that so many nodes could have."""
        if not 0 <= triad_weight <= 1:
            raise InputError(f"triad_weight is {triad_weight:g}; it must be from 0 to 1")
        if normalisation == "binomial":
            return cls(triad_weight, comb(wiring.node_count, 2), max(comb(wiring.node_count, 3), 1))
        return cls(triad_weight, wiring.edge_count, max(wiring.triangle_count, 1))

    def parts(self, pair_sum: ArrayLike, triad_sum: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The pair, triad and total energy."""
        pair = np.asarray(pair_sum, dtype=np.float64) / float(self.pairs)
        triad = np.asarray(triad_sum, dtype=np.float64) / float(self.triads)
        return pair, triad, self.triad_weight * triad + (1 - self.triad_weight) * pair

    def flip_limits(self) -> Ints:
        """For a flip that changes P by −2, 0 and 2: the least and the greatest support at which E stays the same.

        An edge's support is its balanced triangles less its unbalanced ones, so a flip adds twice that to U. Below
        the least, E falls; above the greatest, it rises. Where no whole number ties, the least is the greater of the
        two. The products that could overflow are taken here, once, in Python's unbounded integers.

        >>> Energy(0.5, pairs=7, triads=3).flip_limits().tolist()
        [[1, 0], [0, 0], [0, -1]]
        """
        weight = exact(self.triad_weight)
        if weight == 0:
            return np.array([[_BEYOND, _BEYOND], [-_BEYOND, _BEYOND], [-_BEYOND, -_BEYOND]], dtype=np.int64)
        even = min((1 - weight) * self.triads / (weight * self.pairs), Fraction(_BEYOND))
        return np.array([[ceil(even), floor(even)], [0, 0], [ceil(-even), floor(-even)]], dtype=np.int64)
