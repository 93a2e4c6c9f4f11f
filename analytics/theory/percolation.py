"""The largest outbreak that a real network allows, measured by percolation."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import kernel
from ..network import Network
from ..parallel import Mapper, on_threads

LEVELS = 5000
SHARES = np.linspace(0, 1, LEVELS + 1)


@dataclass(frozen=True)
class _Sweep:
    network: Network
    seed: int
    transmissibility: float | None
    immune: float | None
    targeted: bool = False


def by_immune_share(
    network: Network, transmissibility: float, samples: int, seed: int, *, targeted: bool, mapper: Mapper = on_threads
) -> Floats:
    """The mean share of nodes in the largest component, at each immune share of ``SHARES``.

    Each edge is open with chance ``transmissibility``. Targeting takes the highest degrees of the whole network
    first, and breaks ties at random.
    """
    sweep = _Sweep(network, seed, transmissibility, None, targeted)
    return _mean(sweep, samples, mapper)[::-1]


def by_transmissibility(
    network: Network, immune: float, samples: int, seed: int, *, mapper: Mapper = on_threads
) -> Floats:
    """The same at each transmissibility of ``SHARES``, with a share of the nodes immune at random."""
    return _mean(_Sweep(network, seed, None, immune), samples, mapper)


def _mean(sweep: _Sweep, samples: int, mapper: Mapper) -> Floats:
    return sum(mapper(_sample, sweep, range(samples)), np.zeros(LEVELS + 1)) / samples


def _sample(sweep: _Sweep, number: int) -> Floats:
    network, count = sweep.network, sweep.network.node_count
    random = np.random.default_rng([sweep.seed, number])
    order, draws = random.permutation(count), 1 - random.random(network.edge_count)
    if sweep.targeted:
        order = order[np.argsort(network.degree[order], kind="stable")]
    # Nodes lose their immunity in this order, each at the level nearest to its place.
    joins = np.empty(count, dtype=np.int32)
    joins[order] = np.ceil((np.arange(count) + 0.5) / count * LEVELS)
    both = np.maximum(joins[network.source], joins[network.target])
    if sweep.immune is None:
        level = np.where(draws <= (sweep.transmissibility or 0.0), both, LEVELS + 1)
        anyone = np.arange(LEVELS + 1) >= joins.min()
    else:
        free = round((1 - sweep.immune) * LEVELS)
        level = np.where(both <= free, np.ceil(draws * LEVELS), LEVELS + 1)
        anyone = np.full(LEVELS + 1, joins.min() <= free)
    ends = network.source.astype(np.int32), network.target.astype(np.int32)
    order = np.argsort(level.astype(np.int16), kind="stable")
    largest = _largest(
        ends[0][order], ends[1][order], np.cumsum(np.bincount(level.astype(np.int64), None, LEVELS + 2)), count
    )
    return np.asarray(largest[:-1] * anyone / count)


@kernel
def _largest(source: Ints, target: Ints, stops: Ints, count: int) -> Ints:
    """The largest component once the edges before each stop are open.

    Opening an edge only ever merges components, so one union-find pass serves all stops (Newman and Ziff 2000).
    A root holds minus its size.
    """
    parent = np.full(count, -1, dtype=np.int32)
    result = np.empty(len(stops), dtype=np.int64)
    largest, edge = 1, 0
    for level in range(len(stops)):
        while edge < stops[level]:
            first, second = _root(parent, source[edge]), _root(parent, target[edge])
            edge += 1
            if first != second:
                if parent[first] > parent[second]:
                    first, second = second, first
                parent[first] += parent[second]
                parent[second] = first
                largest = max(largest, -parent[first])
        result[level] = largest
    return result


@kernel
def _root(parent: Ints, node: int) -> int:
    while parent[node] >= 0:
        if parent[parent[node]] >= 0:
            parent[node] = parent[parent[node]]
        node = parent[node]
    return node
