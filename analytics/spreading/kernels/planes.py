"""A *plane* says who is in some state, with a word for each node and a bit for each of 64 runs.

Its nodes come in chunks of 64. A flag for each chunk, kept at the plane's far end, is 0 only if the chunk is empty, so
a pass over a plane costs what is in it and not the size of the network.
"""

from ...arrays import Ints
from .native import LANES, at, inline, occupied


def plane_size(nodes: int) -> int:
    return -(-nodes // LANES) * (LANES + 1)


@inline
def chunks(plane: Ints) -> range:
    """The first node of each chunk."""
    return range(0, len(plane) // (LANES + 1) * LANES, LANES)


@inline
def flag(plane: Ints, node: int, value: int) -> None:
    plane[at(len(plane) - 1 - (node >> 6))] = value


@inline
def present(plane: Ints, base: int) -> int:
    """Which nodes of a chunk are in the plane in some lane, as a word."""
    if plane[at(len(plane) - 1 - (base >> 6))] == 0:
        return 0
    nodes = occupied(plane, base)
    flag(plane, base, nodes)
    return nodes


@inline
def mark(plane: Ints, node: int, lanes: int) -> None:
    plane[at(node)] |= lanes
    flag(plane, node, 1)


@inline
def wipe(plane: Ints) -> None:
    for base in chunks(plane):
        if present(plane, base):
            fill(plane[base : base + LANES], 0)


@inline
def fill(words: Ints, word: int) -> None:
    for place in range(len(words)):
        words[at(place)] = word
