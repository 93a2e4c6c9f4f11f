"""What is done with communities, once they are found."""

import numpy as np
from scipy.sparse import triu

from ..arrays import Ints
from ..network import Network
from .graphs import either_way, link_matrix


def undirected(network: Network) -> Network:
    """Each linked pair once. Weights that run both ways add up."""
    if not network.directed:
        return network
    weighted = network.weight is not None
    links = link_matrix(network, weighted=weighted)
    pairs = triu(links + links.T if weighted else either_way(network), format="coo")
    return Network(network.ids, pairs.row, pairs.col, weight=pairs.data if weighted else None)


def numbered_by_size(labels: Ints) -> Ints:
    """The same groups, numbered from 1 for the largest. Ties go to the group with the lowest position.

    >>> numbered_by_size(np.array([7, 3, 9, 9])).tolist()
    [2, 3, 1, 1]
    """
    _, first, group, sizes = np.unique(labels, return_index=True, return_inverse=True, return_counts=True)
    return np.argsort(np.lexsort((first, -sizes)))[group] + 1


def modularity(network: Network, community: Ints) -> float:
    """The share of an undirected network's weight inside communities, less what chance would put there."""
    weight = np.ones(network.edge_count) if network.weight is None else network.weight
    if not weight.any():
        return 0.0
    share, first, second = weight / weight.sum(), community[network.source], community[network.target]
    ends = np.bincount(np.concatenate([first, second]), np.tile(share / 2, 2))
    return float(share[first == second].sum() - ends @ ends)
