"""An undirected network laid out so that the triangles on an edge can be counted 64 at a time.

Each node's neighbours are a row of bits, of which only the 64-bit words that hold any are kept. Columns are in order
of falling degree, so the hubs that most triangles pass through share a few words. Memory is in step with edges, and
no triangle is ever listed.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints
from ..compiled import inlined, kernel
from ..errors import InputError
from ..network import Network

Bits: TypeAlias = NDArray[np.uint64]

# A row that holds more than one word in this many keeps them all, and is then read by position with no search.
_FULL_ROW = 6


class Wiring(NamedTuple):
    """What never changes. Signs live apart, in a ``hostile`` array of bits shaped like ``present``.

    Node v's arcs are ``arcs[v]`` up to ``arcs[v + 1]`` of ``neighbour`` and ``edge``. Its words are ``rows[v]`` up to
    ``rows[v + 1]`` of ``present``, and ``word`` says which of the ``width`` words of a full row each one is. Edge e
    owns the two bits ``bit[e]``, and lies on ``triangles[e]`` triangles.
    """

    ends: Ints
    arcs: Ints
    neighbour: Ints
    edge: Ints
    rows: Ints
    word: Ints
    present: Bits
    width: int
    bit: Ints
    triangles: Ints

    @property
    def node_count(self) -> int:
        return len(self.rows) - 1

    @property
    def edge_count(self) -> int:
        return len(self.ends)

    @property
    def triangle_count(self) -> int:
        return int(self.triangles.sum(dtype=np.int64)) // 3


def wiring_of(network: Network) -> Wiring:
    """Raises InputError for a network that is directed or has no edge."""
    if network.directed:
        raise InputError("signs evolve and balance on undirected edges; merge the two directions first")
    if not network.edge_count:
        raise InputError("the network has no edges, so it has no signs to study")
    nodes, edges = network.node_count, network.edge_count
    sender, receiver, edge = network.arcs()
    column = np.empty(nodes, dtype=np.int64)
    column[np.argsort(-network.degree, kind="stable")] = np.arange(nodes)
    width = -(-nodes // 64)

    # A word is known by row × width + its place in the row.
    home = sender.astype(np.int64) * width + (column[receiver] >> 6)
    used = _distinct(home)
    full = np.flatnonzero(np.bincount(used // width, minlength=nodes) * _FULL_ROW > width)
    kept = _distinct(np.concatenate([used, (full[:, None] * width + np.arange(width)).ravel()]))
    bit = np.searchsorted(kept, home) * 64 + (column[receiver] & 63)

    by_sender = np.argsort(sender, kind="stable")
    wiring = Wiring(
        ends=np.column_stack([network.source, network.target]).astype(np.int32),
        arcs=np.concatenate([[0], np.cumsum(network.degree)]).astype(np.int64),
        neighbour=receiver[by_sender].astype(np.int32),
        edge=edge[by_sender].astype(np.int32),
        rows=np.searchsorted(kept, np.arange(nodes + 1) * width).astype(np.int64),
        word=(kept % width).astype(np.int32),
        present=np.zeros(len(kept), dtype=np.uint64),
        width=width,
        bit=np.column_stack([bit[:edges], bit[edges:]]).astype(np.int64),
        triangles=np.zeros(edges, dtype=np.int32),
    )
    all_hostile = np.full(edges, -1, dtype=np.int8)
    mark_hostile(wiring.bit, all_hostile, wiring.present)
    wiring.triangles[:] = triangles_by_legs(wiring, all_hostile)[:, 2]
    return wiring


def _distinct(values: Ints) -> Ints:
    ordered = np.sort(values)
    return ordered.compress(np.append(True, ordered[1:] != ordered[:-1]))


@inlined
def _ones(bits: np.uint64) -> int:
    """Count set bits. LLVM knows this form, and emits the processor's own instruction."""
    bits -= (bits >> np.uint64(1)) & np.uint64(0x5555555555555555)
    bits = (bits & np.uint64(0x3333333333333333)) + ((bits >> np.uint64(2)) & np.uint64(0x3333333333333333))
    bits = (bits + (bits >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return int(np.int64((bits * np.uint64(0x0101010101010101)) >> np.uint64(56)))


@inlined
def _seek(word: Ints, at: int, last: int, wanted: int) -> int:
    """The first place from ``at`` to ``last`` whose word is not below ``wanted``, or else ``last``, by galloping."""
    while at < last and word[at] < wanted:
        stride = 1
        while at + 2 * stride < last and word[at + 2 * stride] < wanted:
            stride *= 2
        at += stride
    return at


@inlined
def legs(
    rows: Ints, word: Ints, present: Bits, hostile: Bits, width: int, first: int, second: int
) -> tuple[int, int, int]:
    """How many neighbours two nodes share, and to how many of those just one, or both, are hostile."""
    if rows[first + 1] - rows[first] > rows[second + 1] - rows[second]:
        first, second = second, first
    begin, last = rows[second], rows[second + 1] - 1
    is_full = last - begin + 1 == width
    shared = one = both = 0
    there = begin
    for here in range(rows[first], rows[first + 1]):
        if is_full:
            there = begin + word[here]
        else:
            there = _seek(word, there, last, word[here])
            if word[there] != word[here]:
                continue
        common = present[here] & present[there]
        shared += _ones(common)
        one += _ones(common & (hostile[here] ^ hostile[there]))
        both += _ones(hostile[here] & hostile[there])
    return shared, one, both


@inlined
def toggle(bit: Ints, edge: int, hostile: Bits) -> None:
    for end in range(2):
        hostile[bit[edge, end] >> 6] ^= np.uint64(1) << np.uint64(bit[edge, end] & 63)


@kernel
def mark_hostile(bit: Ints, sign: Ints, hostile: Bits) -> None:
    hostile[:] = 0
    for edge in range(len(sign)):
        if sign[edge] < 0:
            toggle(bit, edge, hostile)


@kernel
def triangles_by_legs(wiring: Wiring, sign: Ints) -> Ints:
    """For each edge, its triangles whose other two edges include 0, 1 and 2 hostile ones."""
    ends, rows, word, present = wiring.ends, wiring.rows, wiring.word, wiring.present
    hostile = np.empty_like(present)
    mark_hostile(wiring.bit, sign, hostile)
    counts = np.empty((len(sign), 3), dtype=np.int32)
    for edge in range(len(sign)):
        shared, one, both = legs(rows, word, present, hostile, wiring.width, ends[edge, 0], ends[edge, 1])
        counts[edge, 0], counts[edge, 1], counts[edge, 2] = shared - one - both, one, both
    return counts
