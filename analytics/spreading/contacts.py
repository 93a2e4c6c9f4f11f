"""Who can pass something to whom, and with what weight."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, Matrix
from ..errors import InputError
from ..network import Network


@dataclass(frozen=True, eq=False)
class Contacts:
    """Arcs in compressed rows by sender: node j's are ``indptr[j]`` up to ``indptr[j + 1]``, sorted by receiver.

    ``edge`` is the network edge that each arc runs along. Hostile edges and self-loops have no arcs. An arc of
    weight 0 keeps its place, so cutting edges moves no other arc.
    """

    indptr: Ints
    receiver: Ints
    weight: Floats
    edge: Ints

    @classmethod
    def of(cls, network: Network, weight: Floats | None = None, reverse_weight: Floats | None = None) -> "Contacts":
        """``weight`` replaces the network's own; ``reverse_weight`` serves from target to source when undirected."""
        if weight is None:
            weight = np.ones(network.edge_count) if network.weight is None else network.weight
        if not network.directed:
            weight = np.concatenate([weight, weight if reverse_weight is None else reverse_weight])
        sender, receiver, edge = network.arcs()
        carries = sender != receiver if network.sign is None else (sender != receiver) & (network.sign[edge] > 0)
        arcs = np.flatnonzero(carries)
        if len(bad := arcs[~(np.isfinite(weight[arcs]) & (weight[arcs] >= 0))]):
            ends = f"{network.ids[sender[bad[0]]]!r} to {network.ids[receiver[bad[0]]]!r}"
            raise InputError(f"the weight from {ends} is {weight[bad[0]]:g}; weights must be 0 or more")
        rows = csr_array((arcs, (sender[arcs], receiver[arcs])), shape=(network.node_count, network.node_count))
        return cls(rows.indptr.astype(np.int64), rows.indices.astype(np.int32), weight[rows.data], edge[rows.data])

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    @cached_property
    def sender(self) -> Ints:
        return np.repeat(np.arange(self.node_count, dtype=np.int32), np.diff(self.indptr))

    def as_shares(self) -> "Contacts":
        """Each weight over the total weight into its receiver."""
        total = np.bincount(self.receiver, self.weight, minlength=self.node_count)
        return replace(self, weight=self.weight / np.where(total > 0, total, 1.0)[self.receiver])

    def matrix(self, values: Floats) -> Matrix:
        """One value per arc as a matrix, ``M[i, j]`` being that from j to i. Zeros are left out."""
        shape = (self.node_count, self.node_count)
        result: Matrix = (
            csr_array((values, self.receiver, self.indptr), shape=shape).T.tocsr().astype(np.float64, copy=False)
        )
        result.eliminate_zeros()
        return result
