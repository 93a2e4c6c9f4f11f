"""Who can be reached only through whom.

A node dominates those that every path from the root to them passes. Removing it cuts off exactly its subtree of the
dominator tree, so one tree gives every node's saving (Xie et al. 2023). The tree comes from the semi-NCA form of
Lengauer and Tarjan's algorithm.
"""

import numpy as np

from ...arrays import Floats, Ints
from ...compiled import kernel


@kernel
def dominator_tree(indptr: Ints, head: Ints) -> tuple[Ints, Ints]:
    """Each node's nearest dominator, and an order that lists dominators first. Node 0 must reach all the others."""
    count = len(indptr) - 1
    order, number, parent = _depth_first(indptr, head)
    starts = np.zeros(count + 2, dtype=np.int32)
    for arc in range(indptr[count]):
        starts[number[head[arc]] + 2] += 1
    for place in range(count):
        starts[place + 2] += starts[place + 1]
    tails = np.empty(indptr[count], dtype=np.int32)
    for node in range(count):
        for arc in range(indptr[node], indptr[node + 1]):
            tails[starts[number[head[arc]] + 1]] = number[node]
            starts[number[head[arc]] + 1] += 1

    # From here on nodes go by their numbers. `lowest` is the least semi-dominator on the way up to `ancestor`.
    # Here and below, a loop compiles much faster than NumPy's `arange`, `full` and `copy`.
    semi, lowest = np.empty(count, dtype=np.int32), np.empty(count, dtype=np.int32)
    ancestor, path = np.empty(count, dtype=np.int32), np.empty(count, dtype=np.int32)
    for node in range(count):
        semi[node], lowest[node], ancestor[node] = node, node, parent[node]
    for node in range(count - 1, 0, -1):
        least = parent[node]
        for arc in range(starts[node], starts[node + 1]):
            tail = tails[arc]
            if tail > node:
                depth, above = 0, tail
                while ancestor[above] > node:
                    path[depth] = above
                    depth, above = depth + 1, ancestor[above]
                for place in range(depth - 1, -1, -1):
                    below = path[place]
                    lowest[below] = min(lowest[below], lowest[ancestor[below]])
                    ancestor[below] = ancestor[above]
            least = min(least, lowest[tail])
        semi[node] = lowest[node] = least
    dominator = np.zeros(count, dtype=np.int32)
    for node in range(1, count):
        while parent[node] > semi[node]:
            parent[node] = parent[parent[node]]
        dominator[order[node]] = order[parent[node]]
    return dominator, order


@kernel
def _depth_first(indptr: Ints, head: Ints) -> tuple[Ints, Ints, Ints]:
    """The nodes in the order found, each node's number in it, and by number its parent's."""
    count = len(indptr) - 1
    order, parent = np.zeros(count, dtype=np.int32), np.zeros(count, dtype=np.int32)
    number, cursor = np.empty(count, dtype=np.int32), np.empty(count, dtype=np.int32)
    for node in range(count):
        number[node], cursor[node] = -1, indptr[node]
    number[0], found, node = 0, 1, 0
    while node or cursor[0] < indptr[1]:
        arc, end = cursor[node], indptr[node + 1]
        while arc < end and number[head[arc]] >= 0:
            arc += 1
        cursor[node] = arc
        if arc == end:
            node = order[parent[number[node]]]
        else:
            order[found], number[head[arc]], parent[found] = head[arc], found, number[node]
            found, node = found + 1, head[arc]
    return order, number, parent


@kernel
def subtree_sums(dominator: Ints, order: Ints, values: Floats) -> Floats:
    """The value of each node and of all that it dominates."""
    sums = values.copy()
    for place in range(len(order) - 1, 0, -1):
        sums[dominator[order[place]]] += sums[order[place]]
    return sums


@kernel
def subtree_spans(dominator: Ints, order: Ints) -> tuple[Floats, Floats]:
    """Places such that a dominates b exactly when ``first[a] <= first[b] < end[a]``."""
    size = subtree_sums(dominator, order, np.ones(len(order)))
    first, end = np.zeros(len(order)), np.ones(len(order))
    for place in range(1, len(order)):
        node = order[place]
        first[node] = end[dominator[node]]
        end[dominator[node]] += size[node]
        end[node] = first[node] + 1
    return first, end
