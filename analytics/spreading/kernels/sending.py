"""One step of one contact move, for 64 runs at once. Three ways give the same law at different costs.

Each reads the planes of the senders and of the nodes that can move, and marks in ``fired`` the lanes in which a contact
succeeded. A lane's numbers never depend on what the other lanes hold.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from .chance import THINNING, between, exponential, keyed, uniform
from .native import LANES, at, inline, lowest_lane, occupied, other_lanes, part

# Work is listed without branches, and done when this much has gathered: a wrong guess costs more than a draw.
BATCH = 512
# A stretch holds at most 2^10 arcs, so that 16 bits name an arc and a lane.
WIDEST = 10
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


def stretch_table(ceiling: float) -> tuple[int, Floats]:
    """For :func:`scatter`: log2 of the arcs in a stretch, and the chance of at most 0, 1, … points in one."""
    hazard = -math.log1p(-ceiling)
    bits = min(WIDEST, int(-math.log2(hazard)))
    mean = hazard * LANES * 2**bits
    table = np.cumsum(np.cumprod(np.append(math.exp(-mean), mean / np.arange(1, MOST_POINTS))))
    return bits, table / table[-1]


@part
def try_all(contact: Contact) -> None:
    """For large chances: draw all 64 lanes of each arc that has a sender and an unmoved receiver in some lane."""
    indptr, receiver, senders, listed = contact.indptr, contact.receiver, contact.senders, contact.listed
    movable, fired, count = contact.movable, contact.fired, 0
    for base in range(0, len(senders), LANES):
        nodes = occupied(senders, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            lanes = senders[at(node)]
            for arc in range(indptr[at(node)], indptr[at(node + 1)]):
                other = receiver[at(arc)]
                listed[at(count)] = arc
                count += (lanes & movable[other] & ~fired[other]) != 0
            if count >= BATCH:
                _try_arcs(contact, count)
                count = 0
    _try_arcs(contact, count)


@part
def _try_arcs(contact: Contact, count: int) -> None:
    for place in range(count):
        arc = at(contact.listed[at(place)])
        node, other = contact.sender[arc], contact.receiver[arc]
        lanes, scale = contact.senders[node] & contact.movable[other], contact.sending[node] * contact.weight[arc]
        low, high = scale * contact.low[other], scale * contact.high[other]
        contact.fired[other] |= between(keyed(contact.key, arc), lanes, low, high)


@part
def scatter(contact: Contact, bits: int, table: Floats) -> None:
    """For small chances: throw a Poisson number of points at each stretch of arcs × lanes that has a sender.

    With ``-log(1 - ceiling)`` points to a cell on average, each cell is hit with chance ``ceiling``, independently of
    the others. A point costs 16 random bits and no logarithm.
    """
    indptr, sender, receiver, listed = contact.indptr, contact.sender, contact.receiver, contact.listed
    senders, movable = contact.senders, contact.movable
    cells, last, done, count = LANES << bits, len(receiver) - 1, 0, 0
    for base in range(0, len(senders), LANES):
        nodes = occupied(senders, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            if indptr[at(node + 1)] <= done << bits:
                continue
            for stretch in range(max(done, indptr[at(node)] >> bits), ((indptr[at(node + 1)] - 1) >> bits) + 1):
                key, done = keyed(contact.key, stretch), stretch + 1
                points = _poisson(table, uniform(key))
                for four in range(0, points, 4):
                    word = keyed(key, four)
                    for point in range(4):
                        cell = stretch * cells + ((word >> 16 * point) & (cells - 1))
                        arc = at(min(cell >> 6, last))
                        listed[at(count)] = cell
                        live = (senders[sender[arc]] & movable[receiver[arc]]) >> (cell & 63)
                        count += live & (four + point < points)
                if count >= BATCH:
                    _thin(contact, count)
                    count = 0
    _thin(contact, count)


@inline
def _poisson(table: Floats, number: float) -> int:
    count = 0
    for power in range(7, -1, -1):
        count += (table[at(count + (1 << power) - 1)] <= number) << power
    return count


@part
def _thin(contact: Contact, count: int) -> None:
    """A cell that was hit has a number below the ceiling. It is looked up by cell, so two hits count as one."""
    key = keyed(contact.key, THINNING)
    for place in range(count):
        cell = contact.listed[at(place)]
        arc = at(cell >> 6)
        if cell >> 6 < len(contact.receiver):
            other, scale = contact.receiver[arc], contact.sending[contact.sender[arc]] * contact.weight[arc]
            number = uniform(keyed(key, cell)) * contact.ceiling
            inside = (scale * contact.low[other] <= number) & (number < scale * contact.high[other])
            contact.fired[other] |= (inside << (cell & 63)) & contact.movable[other]


@part
def leap(contact: Contact) -> None:
    """For small chances and senders that last one step, and so are seldom in many lanes at once.

    Each sender, in each of its lanes, leaps over the arcs that fail at the ceiling: their number is geometric.
    """
    indptr, senders, listed = contact.indptr, contact.senders, contact.listed
    stride, count = -1 / math.log1p(-contact.ceiling), 0
    for base in range(0, len(senders), LANES):
        nodes = occupied(senders, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            lanes, end = senders[at(node)], indptr[at(node + 1)]
            while lanes:
                lane, lanes = lowest_lane(lanes), other_lanes(lanes)
                arc = indptr[at(node)]
                while True:
                    gap = exponential(keyed(contact.key, arc * LANES + lane)) * stride
                    if not gap < end - arc:
                        break
                    arc += int(gap) + 1
                    listed[at(count)] = (arc - 1) * LANES + lane
                    count += 1
                if count >= BATCH:
                    _thin(contact, count)
                    count = 0
    _thin(contact, count)
