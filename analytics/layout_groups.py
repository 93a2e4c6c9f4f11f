"""The groups that a layout sets apart. The Louvain method runs on arrays here, so that a drawing needs no GDS."""

import numpy as np
from scipy.sparse import csr_array

from .arrays import Floats, Ints, Matrix
from .centrality.communities import modularity
from .centrality.graphs import rows_of
from .compiled import kernel
from .network import Network

_MOST_PASSES = 8
_LEAST_LEAD = 0.05


def groups_of(links: Matrix, random: np.random.Generator) -> Ints:
    """Each node's group in a symmetric 0/1 matrix; or one group for all, if chance would give groups as good.

    Even a random network can be cut into groups, and a picture of those would mislead. So they have to beat the
    groups of a network with the same degrees and shuffled edges.
    """
    first, second = random.permutation(links.indices).reshape(2, -1)
    shuffled = csr_array((np.ones(len(first)), (first, second)), shape=links.shape)
    shuffled = csr_array(shuffled + shuffled.T)
    group = _louvain(links, random)
    lead = _modularity(links, group) - _modularity(shuffled, _louvain(shuffled, random))
    return group if lead > _LEAST_LEAD else np.zeros_like(group)


def _modularity(links: Matrix, group: Ints) -> float:
    pairs = links.tocoo()
    return modularity(Network(np.empty(len(group), dtype=object), pairs.row, pairs.col, weight=pairs.data), group)


def _louvain(links: Matrix, random: np.random.Generator) -> Ints:
    """Join nodes into groups, and those into larger ones, for as long as modularity rises."""
    group = np.arange(links.shape[0])
    while True:
        count = links.shape[0]
        joined = _joined(*rows_of(links), links.data, links.sum(axis=1), random.permutation(count))
        kept, joined = np.unique(joined, return_inverse=True)
        if len(kept) == count:
            return group
        members = csr_array((np.ones(count), (np.arange(count), joined)))
        group, links = joined[group], csr_array(members.T @ links @ members)


@kernel
def _joined(starts: Ints, neighbours: Ints, weights: Floats, strength: Floats, order: Ints) -> Ints:
    """Nodes start alone, and move in turn to the neighbouring group that raises modularity most."""
    group, held, toward, total = np.arange(len(order)), strength.copy(), np.zeros(len(order)), strength.sum()
    for _ in range(_MOST_PASSES):
        for node in order:
            for link in range(starts[node], starts[node + 1]):
                if neighbours[link] != node:
                    toward[group[neighbours[link]]] += weights[link]
            best, share = group[node], strength[node] / total
            held[best] -= strength[node]
            most = toward[best] - share * held[best]
            for link in range(starts[node], starts[node + 1]):
                other = group[neighbours[link]]
                if toward[other] - share * held[other] > most:
                    best, most = other, toward[other] - share * held[other]
                toward[other] = 0
            group[node] = best
            held[best] += strength[node]
    return group
