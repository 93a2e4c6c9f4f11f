"""Ceilings on every node's drop, and the exact drops of any few."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ...network import Network
from ...spectral import leading_block, leading_eigenvalue
from .directed import Directed
from .symmetric import Symmetric

# Eigenvalues this close, as a share, are equal; and a drop this small is the eigenvector's rounding error.
_SAME, _NOISE = 1e-10, 1e-15


@dataclass(frozen=True, eq=False)
class Drops:
    """Only ``nodes``, the strongly connected ``part`` with the largest eigenvalue, can lower it, and only by
    ``most``: then another part takes the lead. ``ceiling`` is at least each node's drop.
    """

    ceiling: Floats
    nodes: Ints
    most: float = 0.0
    part: Symmetric | Directed | None = None

    @classmethod
    def of(cls, network: Network) -> "Drops":
        links, ceiling = network.adjacency, np.zeros(network.node_count)
        block = leading_block(links)
        others = np.delete(np.arange(network.node_count), block.nodes)
        most = block.value - leading_eigenvalue(links[others][:, others])
        if most <= _SAME * block.value:
            return cls(ceiling, block.nodes)
        inside = links[block.nodes][:, block.nodes] if len(others) else links
        kind = Directed if network.directed and (inside - inside.T).count_nonzero() else Symmetric
        part = kind.of(inside, block.value, block.vector)
        ceiling[block.nodes] = np.minimum(part.ceiling, most)
        return cls(np.where(ceiling > _NOISE * block.value, ceiling, 0.0), block.nodes, most, part)


def solve(drops: Drops, nodes: Ints) -> Floats:
    """The drops of a batch of nodes whose ceilings are above 0."""
    part = drops.part
    assert part is not None
    places = np.searchsorted(drops.nodes, nodes)
    found = part.drops(places)
    # A root that crowds another eigenvalue can defeat the iteration; it is rare, and solved the plain way.
    for at in np.flatnonzero(np.isnan(found)):
        kept = np.delete(np.arange(len(drops.nodes)), places[at])
        found[at] = part.value - leading_eigenvalue(part.links[kept][:, kept])
    return np.clip(found, 0, drops.most)
