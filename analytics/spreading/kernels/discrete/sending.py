"""One step of one contact move, for 64 runs at once. Three samplers give the same law at different costs.

Each reads the bit planes of the senders and of the nodes that can move, and marks in ``fired`` the lanes in which a
contact succeeded. A lane's numbers never depend on what the other lanes hold.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....arrays import Floats, Ints
from ..common.chance import LEAPS, THINNING, between, exponential, keyed, uniform
from ..common.native import LANES, at, inline, lowest_lane, other_lanes, part, prefetch
from ..common.rules import value_at
from .bit_planes import mark, present

# Work is listed without branches, and done when this much has gathered: a wrong guess costs more than a draw.
BATCH = 512
# A patch is 8 lanes of a stretch of at most 2^13 arcs, so that 16 bits name one of its cells.
_WIDEST = 13
# A patch expects 96 points at most, so the chance of more than this is below 1e-40.
MOST_POINTS = 256


class Contact(NamedTuple):
    """The move along arc a from j to i has the range ``sending[j] × weight[a] × (low[i] to high[i])`` of its draw."""

    indptr: Ints
    sender: NDArray[np.uint32]
    receiver: NDArray[np.uint32]
    weight: Floats
    sending: Floats
    low: Floats
    high: Floats
    senders: Ints
    movable: Ints
    fired: Ints
    listed: Ints  # scratch space
    key: int
    ceiling: float  # no range ends above it
    first: int  # the nodes of this share, in whole chunks
    last: int


def stretch_table(ceiling: float) -> tuple[int, Floats]:
    """For :func:`scatter`: log2 of the arcs in a stretch, and the chance of at most 0, 1, … points in a patch."""
    hazard = -math.log1p(-ceiling)
    bits = min(_WIDEST, int(math.log2(12 / hazard)))
    mean = hazard * 8 * 2**bits
    table = np.cumsum(np.cumprod(np.append(math.exp(-mean), mean / np.arange(1, MOST_POINTS))))
    return bits, table / table[-1]


@part
def try_all(contact: Contact, among: int) -> None:
    """For large chances: draw all 64 lanes of each arc that has a sender and an unmoved receiver in some lane."""
    indptr, receiver, senders, listed = contact.indptr, contact.receiver, contact.senders, contact.listed
    movable, fired, count = contact.movable, contact.fired, 0
    for base in range(contact.first, contact.last, LANES):
        nodes = present(senders, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            lanes = senders[at(node)] & among
            for arc in range(indptr[at(node)], indptr[at(node + 1)] if lanes else 0):
                other = receiver[at(arc)]
                listed[at(count)] = (arc << 32) + node
                count += (lanes & movable[other] & ~fired[other]) != 0
            if count >= BATCH:
                _try_arcs(contact, among, count)
                count = 0
    _try_arcs(contact, among, count)


@part
def _try_arcs(contact: Contact, among: int, count: int) -> None:
    for place in range(count):
        arc, node = contact.listed[at(place)] >> 32, contact.listed[at(place)] & 0xFFFFFFFF
        other = contact.receiver[at(arc)]
        low, high = _range(contact, arc, node, other)
        lanes = contact.senders[at(node)] & contact.movable[other] & among
        mark(contact.fired, other, between(keyed(contact.key, arc), lanes, low, high))


@inline
def _range(contact: Contact, arc: int, node: int, other: int) -> tuple[float, float]:
    scale = value_at(contact.sending, node) * value_at(contact.weight, arc)
    return scale * value_at(contact.low, other), scale * value_at(contact.high, other)


@part
def scatter(contact: Contact, inward: bool, bits: int, table: Floats) -> None:
    """For small chances: throw a Poisson number of points at each patch of arcs × lanes that may matter.

    With ``-log(1 - ceiling)`` points to a cell on average, each cell is hit with chance ``ceiling``, independently of
    the others. A point costs 16 random bits and no logarithm. Arcs are in order of their *near* end, which is the
    receiver if ``inward``. That end is in the cache, so it is looked at first.
    """
    indptr, near, lanes = contact.indptr, contact.movable if inward else contact.senders, 0
    # Two shares may both throw at the stretch between them, and then hit the same cells.
    stretch = indptr[min(contact.first, len(indptr) - 1)] >> bits
    for base in range(contact.first, contact.last, LANES):
        nodes = present(near, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            last = (indptr[at(node + 1)] - 1) >> bits
            while stretch < last:
                _throw(contact, inward, bits, table, stretch, lanes | near[at(node)])
                stretch, lanes = max(stretch + 1, indptr[at(node)] >> bits), 0
            lanes |= near[at(node)]
    _throw(contact, inward, bits, table, stretch, lanes)


@part
def _throw(contact: Contact, inward: bool, bits: int, table: Floats, stretch: int, lanes: int) -> None:
    near, far = (contact.movable, contact.senders) if inward else (contact.senders, contact.movable)
    near_end, far_end = (contact.receiver, contact.sender) if inward else (contact.sender, contact.receiver)
    listed, first, count, kept = contact.listed, stretch << bits, 0, 0
    for lowest in range(0, LANES, 8):
        if (lanes >> lowest) & 255:
            key = keyed(contact.key, stretch * LANES + lowest)
            points = _poisson(table, uniform(key))
            for four in range(0, points, 4):
                word = keyed(key, four)
                for point in range(4):
                    cell = word >> 16 * point
                    arc, lane = first + ((cell >> 3) & ((1 << bits) - 1)), lowest + (cell & 7)
                    if arc < len(near_end):
                        listed[at(count)] = arc * LANES + lane
                        count += (near[near_end[at(arc)]] >> lane) & (four + point < points)
                ahead = first + (1 << bits) + (lowest << bits >> 6) + four * 4
                prefetch(near_end, ahead)
                prefetch(far_end, ahead)
    for place in range(count):
        cell = listed[at(kept)] = listed[at(place)]
        kept += (far[far_end[at(cell >> 6)]] >> (cell & 63)) & 1
    _thin(contact, kept)


@inline
def _poisson(table: Floats, number: float) -> int:
    count = 0
    for power in range(7, -1, -1):
        count += (table[at(count + (1 << power) - 1)] <= number) << power
    return count


@part
def _thin(contact: Contact, count: int) -> None:
    """A cell that was hit has a number below the ceiling. It is looked up by cell, so two hits count as one."""
    key, sure = keyed(contact.key, THINNING), False
    if count and len(contact.sending) == len(contact.weight) == len(contact.high) == 1:
        low, high = _range(contact, 0, 0, 0)
        sure = low == 0 and high >= contact.ceiling
    for place in range(count):
        cell, inside = contact.listed[at(place)], True
        other = contact.receiver[at(cell >> 6)]
        if not sure:
            low, high = _range(contact, cell >> 6, contact.sender[at(cell >> 6)], other)
            number = uniform(keyed(key, cell)) * contact.ceiling
            inside = (low <= number) & (number < high)
        mark(contact.fired, other, (inside << (cell & 63)) & contact.movable[other])


@part
def leap(contact: Contact, among: int) -> None:
    """For small chances and senders that last one step, and so are seldom in many lanes at once.

    Each sender, in each of its lanes, leaps over the arcs that fail at the ceiling: their number is geometric.
    """
    indptr, senders, count = contact.indptr, contact.senders, 0
    for base in range(contact.first, contact.last, LANES):
        nodes = present(senders, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            lanes = senders[at(node)] & among
            while lanes:
                contact.listed[at(count)] = (indptr[at(node)] - 1) * LANES + lowest_lane(lanes)
                contact.listed[at(2 * BATCH + count)] = indptr[at(node + 1)]
                count, lanes = count + 1, other_lanes(lanes)
            while count >= BATCH:
                count = _leap_once(contact, count)
    while count:
        count = _leap_once(contact, count)


@part
def _leap_once(contact: Contact, count: int) -> int:
    """Take each listed cell to its sender's next hit, and keep those that are still short of the end of its arcs."""
    cells, ends, kept = contact.listed, contact.listed[2 * BATCH :], 0
    key, stride = keyed(contact.key, LEAPS), -1 / math.log1p(-contact.ceiling)
    for place in range(count):
        cell, end = cells[at(place)] + LANES, ends[at(place)]
        cell += int(min(exponential(keyed(key, cell)) * stride, 2.0**40)) * LANES
        cells[at(kept)], ends[at(kept)] = cell, end
        prefetch(contact.receiver, (cell >> 6) * (cell >> 6 < end))
        kept += cell >> 6 < end
    _thin(contact, kept)
    return kept
