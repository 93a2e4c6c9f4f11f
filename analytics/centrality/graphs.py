"""The forms of a network that centralities read."""

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Ints, Matrix
from ..errors import InputError
from ..network import Network
from ..spreading.contacts import Contacts


def link_matrix(network: Network, *, weighted: bool) -> Matrix:
    """``A[u, v]`` for an edge from u to v: its weight, or else 1."""
    if not weighted:
        return network.adjacency
    if network.weight is None:
        raise InputError("weights were asked for, but the network has none")
    contacts = Contacts.of(network)
    return csr_array(contacts.matrix(contacts.weight).T)


def either_way(network: Network) -> Matrix:
    """The 0/1 matrix with direction dropped, so that a pair joined both ways counts once."""
    return csr_array(network.adjacency.maximum(network.adjacency.T)) if network.directed else network.adjacency


def rows_of(matrix: Matrix) -> tuple[Ints, Ints]:
    """Where each row starts, and its columns, in the types that kernels are compiled for."""
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False)
