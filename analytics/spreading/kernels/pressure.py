"""The two laws under which a node remembers its neighbours: thresholds and exposure curves.

Both keep a whole number for each node and lane, and visit a sender's arcs only when it enters or leaves ``by``.
"""

import math

from ...arrays import Floats, Ints
from .chance import keyed, uniform
from .native import LANES, at, lowest_lane, other_lanes, part
from .sending import Contact

# A node's whole in-weight, in units. Whole numbers let a sender leave without a trace of rounding.
_UNITS = 2.0**60
# Ten shares of 0.1 must reach a threshold of 1, though rounding leaves their sum short.
_SLACK = 1 - 1e-12


@part
def press(contact: Contact, seen: Ints, ripe: Ints, pressure: Ints, total: Floats) -> None:
    """``pressure`` sums the arcs from the senders in ``seen``; ``ripe`` marks where it reaches the threshold."""
    for node in range(len(contact.sending)):
        now = contact.senders[node]
        changed, seen[node] = now ^ seen[node], now
        if changed:
            for arc in range(contact.indptr[node], contact.indptr[node + 1]):
                other, amount = contact.receiver[at(arc)], contact.sending[node] * contact.weight[at(arc)]
                if amount == 0:
                    continue
                units, lanes = math.ceil(amount / total[other] * _UNITS), changed
                while lanes:
                    lane, lanes = lowest_lane(lanes), other_lanes(lanes)
                    reached = pressure[other, at(lane)] + (units if (now >> lane) & 1 else -units)
                    pressure[other, at(lane)], threshold = reached, contact.high[other]
                    if math.isnan(threshold):
                        threshold = uniform(keyed(contact.key, other * LANES + lane))
                    enough = (reached > 0) & (reached / _UNITS * total[other] >= threshold * _SLACK)
                    ripe[other] = (ripe[other] & ~(1 << lane)) | (enough << lane)
    for node in range(len(ripe)):
        contact.fired[at(node)] = ripe[at(node)] & contact.movable[at(node)]


@part
def expose(contact: Contact, seen: Ints, exposures: Ints, curve: Floats) -> None:
    """``seen`` marks who has ever been a sender. Each new one is the next exposure along its arcs of weight above 0."""
    for node in range(len(contact.sending)):
        fresh = contact.senders[node] & ~seen[node]
        if fresh:
            seen[node] |= fresh
            for arc in range(contact.indptr[node], contact.indptr[node + 1]):
                other, lanes = contact.receiver[at(arc)], fresh if contact.weight[at(arc)] > 0 else 0
                while lanes:
                    lane, lanes = lowest_lane(lanes), other_lanes(lanes)
                    chance = curve[min(exposures[other, at(lane)], len(curve) - 1)] * contact.high[other]
                    exposures[other, at(lane)] += 1
                    taken = uniform(keyed(contact.key, arc * LANES + lane)) < chance
                    contact.fired[other] |= (taken << lane) & contact.movable[other]
