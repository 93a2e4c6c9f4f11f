"""The nodes that touch the most sets."""

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints
from ..compiled import kernel
from ..protection.tournament import enter, tournament, winner
from .reach import Sets


def greedy_cover(sets: Sets, allowed: Flags, count: int) -> tuple[Ints, Ints]:
    """``count`` nodes, each in the most sets that hold no earlier one, and those numbers of sets.

    Ties go to the lower position.
    """
    starts = np.concatenate([[0], np.cumsum(sets.sizes, dtype=np.int32)], dtype=np.int32)
    marks = np.ones(len(sets.members), dtype=np.int8)
    by_node = csr_array((marks, sets.members, starts), shape=(len(sets.sizes), len(allowed))).tocsc()
    firsts, holders = by_node.indptr.astype(np.int64), by_node.indices.astype(np.int32, copy=False)
    gain = np.diff(firsts)
    tree = tournament(np.where(allowed, gain + 1.0, -np.inf))
    return _cover(starts, sets.members, firsts, holders, gain, tree, count)


def first_touched(sets: Sets, order: Ints, nodes: int) -> Ints:
    """For each node of ``order``, the number of sets that hold it and none before it."""
    place = np.full(nodes, len(order), dtype=np.int32)
    place[order] = np.arange(len(order))
    earliest = np.minimum.reduceat(place[sets.members], np.cumsum(sets.sizes) - sets.sizes)
    return np.bincount(earliest, minlength=len(order) + 1)[:-1]


@kernel
def _cover(
    starts: Ints, members: Ints, firsts: Ints, holders: Ints, gain: Ints, tree: Floats, count: int
) -> tuple[Ints, Ints]:
    """Gains only fall, so the tree, which holds each plus 1, is brought up to date for winners alone."""
    picks, gains, taken = np.empty(count, np.int64), np.empty(count, np.int64), 0
    covered = np.zeros(len(starts) - 1, np.bool_)
    while taken < count:
        node = winner(tree)
        if tree[1] > gain[node] + 1:
            enter(tree, node, gain[node] + 1.0)
            continue
        enter(tree, node, -np.inf)
        picks[taken], gains[taken] = node, gain[node]
        taken += 1
        for holder in holders[firsts[node] : firsts[node + 1]]:
            if not covered[holder]:
                covered[holder] = True
                for at in range(starts[holder], starts[holder + 1]):
                    gain[members[at]] -= 1
    return picks, gains
