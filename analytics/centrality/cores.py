"""Core numbers."""

import numpy as np

from ..arrays import Ints
from ..compiled import kernel
from ..network import Network
from .graphs import either_way, rows_of


def core_numbers(network: Network) -> Ints:
    """The largest k such that the node is in a subgraph where all have k neighbours. Direction is dropped."""
    indptr, neighbours = rows_of(either_way(network))
    degree = np.diff(indptr)
    order = np.argsort(degree, kind="stable")
    first = np.searchsorted(degree[order], np.arange(degree.max(initial=0) + 1))
    _peel(indptr, neighbours, degree, order, np.argsort(order), first)
    return degree


@kernel
def _peel(indptr: Ints, neighbours: Ints, degree: Ints, order: Ints, place: Ints, first: Ints) -> None:
    """Batagelj and Zaveršnik 2003: ``order`` stays sorted by degree, as one swap moves a node to the bin below."""
    for at in range(len(order)):
        node = order[at]
        for arc in range(indptr[node], indptr[node + 1]):
            other = neighbours[arc]
            if degree[other] > degree[node]:
                front = first[degree[other]]
                displaced = order[front]
                order[place[other]], place[displaced] = displaced, place[other]
                order[front], place[other] = other, front
                first[degree[other]] += 1
                degree[other] -= 1
