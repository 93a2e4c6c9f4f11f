"""The best of changing scores, with the tie rule, for compiled greedy loops.

A tournament is a binary tree in an array. Its second half holds the scores, and each other entry the larger of its
two children. Entries that are out of the running hold minus infinity.
"""

import numpy as np

from ..arrays import Floats
from ..compiled import inlined
from .ordering import TIE


def tournament(scores: Floats) -> Floats:
    leaves = 1 << max(len(scores) - 1, 1).bit_length()
    tree = np.full(2 * leaves, -np.inf)
    tree[leaves : leaves + len(scores)] = scores
    while (leaves := leaves // 2) >= 1:
        tree[leaves : 2 * leaves] = tree[2 * leaves : 4 * leaves].reshape(-1, 2).max(axis=1)
    return tree


@inlined
def enter(tree: Floats, item: int, score: float) -> None:
    at = len(tree) // 2 + item
    tree[at] = score
    while at > 1:
        at //= 2
        tree[at] = max(tree[2 * at], tree[2 * at + 1])


@inlined
def winner(tree: Floats) -> int:
    """The lowest position whose score equals the best, ``tree[1]``, up to rounding. The best must be above 0."""
    enough, at = tree[1] * (1 - TIE), 1
    while at < len(tree) // 2:
        at = 2 * at if tree[2 * at] >= enough else 2 * at + 1
    return at - len(tree) // 2
