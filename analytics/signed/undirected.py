"""The undirected signed graph behind a directed one."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Ints
from ..network import Network


@dataclass(frozen=True, eq=False)
class Merged:
    """``pair[e]`` is the edge of ``network`` that the given edge e became. ``conflicts`` pairs had both signs."""

    network: Network
    pair: Ints
    conflicts: int


def merged(network: Network) -> Merged:
    """One edge for each pair joined in either direction, hostile if either direction is.

    >>> both_ways = Network.from_pairs([(0, 1), (1, 0), (2, 1)], directed=True, sign=[1, -1, 1])
    >>> merged(both_ways).network.sign.tolist(), merged(both_ways).conflicts
    ([-1, 1], 1)
    """
    if not network.directed:
        return Merged(network, np.arange(network.edge_count), 0)
    low, high = np.minimum(network.source, network.target), np.maximum(network.source, network.target)
    _, kept, pair = np.unique(low.astype(np.int64) * network.node_count + high, return_index=True, return_inverse=True)
    sign, conflicts = None, 0
    if network.sign is not None:
        sign = np.ones(len(kept), dtype=np.int8)
        sign[pair[network.sign < 0]] = -1
        conflicts = int(np.count_nonzero(sign[pair] != network.sign))
    plain = Network(network.ids, low[kept], high[kept], sign=sign, node_properties=network.node_properties)
    return Merged(plain, pair, conflicts)
