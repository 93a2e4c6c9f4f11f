"""Structural balance: a triangle is balanced when an even number of its edges are hostile."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb, nan, sqrt

import numpy as np

from ..arrays import Flags, Floats, Ints
from .wiring import Wiring, triangles_by_legs

# By the number of hostile edges.
KINDS = ("+++", "++-", "+--", "---")


@dataclass(frozen=True, eq=False)
class Balance:
    """``kinds`` counts the triangles with 0 to 3 hostile edges. Shares are NaN where there is no triangle.

    ``shuffled_kinds`` is the exact mean of those counts over all ways to deal the same signs to the same edges, and
    ``shuffled_deviation`` the exact standard deviation of the balanced share.
    """

    kinds: tuple[int, ...]
    shuffled_kinds: tuple[float, ...]
    shuffled_deviation: float
    node_triangles: Ints
    node_unbalanced: Ints
    edge_unbalanced: Ints

    @property
    def triangles(self) -> int:
        return sum(self.kinds)

    @property
    def triad_sum(self) -> int:
        return sum(self.kinds[1::2]) - sum(self.kinds[::2])

    @property
    def balanced_share(self) -> float:
        return sum(self.kinds[::2]) / (self.triangles or nan)

    @property
    def shuffled_share(self) -> float:
        return sum(self.shuffled_kinds[::2]) / (self.triangles or nan)

    @property
    def node_unbalanced_share(self) -> Floats:
        return self.node_unbalanced / np.where(self.node_triangles > 0, self.node_triangles, nan)


def count_balance(wiring: Wiring, sign: Ints) -> Balance:
    """Count triangles by kind and by node. Each is met three times by edge, and twice at each of its nodes."""
    by_legs = triangles_by_legs(wiring, np.ascontiguousarray(sign, np.int8))
    hostile = sign < 0
    thrice = np.append(by_legs[~hostile].sum(axis=0, dtype=np.int64), 0)
    thrice[1:] += by_legs[hostile].sum(axis=0, dtype=np.int64)
    unbalanced = np.where(hostile, wiring.triangles - by_legs[:, 1], by_legs[:, 1])
    triangles, negative = wiring.triangle_count, int(hostile.sum())
    return Balance(
        kinds=tuple((thrice // 3).tolist()),
        shuffled_kinds=tuple(float(triangles * chance) for chance in _dealt(wiring.edge_count, negative, 3)),
        shuffled_deviation=_shuffled_deviation(wiring, negative) if triangles else nan,
        node_triangles=at_nodes(wiring, wiring.triangles) // 2,
        node_unbalanced=at_nodes(wiring, unbalanced) // 2,
        edge_unbalanced=unbalanced,
    )


def pair_sum(wiring: Wiring, sign: Ints, infected: Flags) -> int:
    """The sum of the signs of the edges that have exactly one infected end."""
    return int(sign[infected[wiring.ends[:, 0]] != infected[wiring.ends[:, 1]]].sum(dtype=np.int64))


def at_nodes(wiring: Wiring, by_edge: Ints | Flags) -> Ints:
    """Each node's sum over its edges."""
    return np.bincount(wiring.ends.ravel(), np.repeat(by_edge, 2), wiring.node_count).astype(np.int64)


def _dealt(edges: int, hostile: int, hand: int) -> list[Fraction]:
    """The chance that 0, 1, … of ``hand`` given edges are hostile after a shuffle; 0 if there are not so many."""
    ways = comb(edges, hand) or 1
    return [Fraction(comb(hostile, some) * comb(edges - hostile, hand - some), ways) for some in range(hand + 1)]


def _shuffled_deviation(wiring: Wiring, hostile: int) -> float:
    """Two triangles share one edge or none, so the product of their signs is that of 4 or of 6 distinct edges."""

    def mean_product(hand: int) -> Fraction:
        chances = _dealt(wiring.edge_count, hostile, hand)
        return sum(chances[::2], Fraction()) - sum(chances[1::2])

    triangles, by_edge = wiring.triangle_count, wiring.triangles.astype(np.int64)
    touching = int((by_edge * (by_edge - 1)).sum())
    square = triangles + touching * mean_product(4) + (triangles * (triangles - 1) - touching) * mean_product(6)
    return sqrt(square - (triangles * mean_product(3)) ** 2) / (2 * triangles)
