"""Betweenness on the arrays, so that ranking by it needs no GDS."""

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import kernel
from ..network import Network
from ..parallel import Mapper, Progress, on_threads, reporting, silent
from .graphs import rows_of

_SOURCES_PER_PIECE = 32


def betweenness(network: Network, sources: Ints, *, mapper: Mapper = on_threads, progress: Progress = silent) -> Floats:
    """Summed over pairs, the share of shortest paths that pass through each node (Brandes 2001).

    Only paths from ``sources`` are followed, and the sum is scaled up to all nodes. An undirected pair counts once.
    """
    pieces = [sources[at : at + _SOURCES_PER_PIECE] for at in range(0, len(sources), _SOURCES_PER_PIECE)]
    total = np.zeros(network.node_count)
    for part in reporting(mapper(_piece, rows_of(network.adjacency), pieces), len(pieces), progress):
        total += part
    return total * (network.node_count / max(len(sources), 1) / (1 if network.directed else 2))


def _piece(rows: tuple[Ints, Ints], sources: Ints) -> Floats:
    return _dependencies(*rows, sources.astype(np.int64))


@kernel
def _dependencies(indptr: Ints, neighbours: Ints, sources: Ints) -> Floats:
    """The search lists the arcs that lie on shortest paths, so that the way back looks at no others."""
    count = len(indptr) - 1
    total, paths, carried = np.zeros(count), np.zeros(count), np.zeros(count)
    depth, queue = np.full(count, -1, np.int32), np.empty(count, np.int32)
    onward, first = np.empty(len(neighbours), np.int32), np.zeros(count + 1, np.int64)
    for source in sources:
        queue[0], depth[source], paths[source] = source, 0, 1.0
        head, tail, listed = 0, 1, 0
        while head < tail:
            node = queue[head]
            deeper = depth[node] + 1
            for arc in range(indptr[node], indptr[node + 1]):
                other = neighbours[arc]
                if depth[other] < 0:
                    depth[other], paths[other], queue[tail] = deeper, 0.0, other
                    tail += 1
                if depth[other] == deeper:
                    paths[other] += paths[node]
                    onward[listed] = other
                    listed += 1
            head += 1
            first[head] = listed
        for at in range(tail - 1, 0, -1):
            node, beyond = queue[at], 0.0
            for arc in range(first[at], first[at + 1]):
                beyond += carried[onward[arc]]
            total[node] += paths[node] * beyond
            carried[node], depth[node] = 1 / paths[node] + beyond, -1
        depth[source] = -1
    return total
