"""A *bit plane* says who is in some state, with a word for each node and a bit for each of 64 runs.

Its nodes come in chunks of 64. Each chunk has an *index*, kept at the plane's far end, with a bit for each of its
nodes whose word is not 0. So a pass over a plane costs what is in it, and hardly the size of the network.
"""

from ....arrays import Ints
from ..common.native import LANES, at, inline, lowest_lane, other_lanes, part


def plane_size(nodes: int) -> int:
    return -(-nodes // LANES) * (LANES + 1)


@inline
def chunks(plane: Ints) -> range:
    """The first node of each chunk."""
    return range(0, len(plane) // (LANES + 1) * LANES, LANES)


@inline
def index_of(plane: Ints, node: int) -> int:
    return at(len(plane) - 1 - (node >> 6))


@inline
def present(plane: Ints, base: int) -> int:
    """Which nodes of a chunk are in the plane in some lane, as a word."""
    nodes: int = plane[index_of(plane, base)]
    return nodes


@inline
def mark(plane: Ints, node: int, lanes: int) -> None:
    plane[at(node)] |= lanes
    plane[index_of(plane, node)] |= (lanes != 0) << (node & 63)


@part
def wipe(plane: Ints) -> None:
    for base in chunks(plane):
        nodes, plane[index_of(plane, base)] = present(plane, base), 0
        while nodes:
            plane[at(base + lowest_lane(nodes))], nodes = 0, other_lanes(nodes)


@part
def gather(plane: Ints, other: Ints, first: int, last: int) -> None:
    """Move the marks of these nodes from ``other`` into ``plane``."""
    for base in range(first, last, LANES):
        nodes = present(other, base)
        if nodes:
            plane[index_of(plane, base)] |= nodes
            other[index_of(other, base)] = 0
            for node in range(base, base + LANES):
                plane[at(node)] |= other[at(node)]
                other[at(node)] = 0


@inline
def fill(words: Ints, word: int) -> None:
    for place in range(len(words)):
        words[at(place)] = word


@inline
def first_lanes(count: int) -> int:
    """The word with so many of its lowest lanes set, from 1 to 64."""
    return ~(-2 << (count - 1))
