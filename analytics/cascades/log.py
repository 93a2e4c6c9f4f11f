"""A log of adoptions in memory."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints, Texts


@dataclass(frozen=True, eq=False)
class Log:
    """Event ``e`` says that ``node[e]`` adopted ``items[item[e]]`` at ``time[e]``; a node adopts an item once.

    ``node`` is a position in a network, or −1 for an adopter that it lacks. A time of −∞ marks a source known only
    to have come first. NaN marks a node of which nobody knows whether it adopted: it neither exposes others nor
    counts as exposed. Events are in order of item, then time, with NaN last. ``category`` has None for an item
    without one.
    """

    items: Texts
    category: Texts
    item: Ints
    node: Ints
    time: Floats

    @classmethod
    def of(cls, items: Texts, category: Texts, item: Ints, node: Ints, time: Floats) -> "Log":
        """From events in any order."""
        order = np.lexsort((node, time, item))
        return cls(items, category, item[order].astype(np.int32), node[order].astype(np.int32), time[order])

    @cached_property
    def starts(self) -> Ints:
        """Item i's events are ``starts[i]`` up to ``starts[i + 1]``."""
        return np.searchsorted(self.item, np.arange(len(self.items) + 1)).astype(np.int64)

    def by_item(self, values: Floats | Flags | Ints) -> Floats:
        """The sum of one value per event, for each item."""
        return np.bincount(self.item, values, len(self.items)).astype(np.float64)


@dataclass(frozen=True, eq=False)
class Adoptions:
    """A log before it meets a network: each ``node`` is an id. When ``dated``, times are seconds since 1970 in UTC."""

    items: Texts
    category: Texts
    item: Ints
    node: Texts
    time: Floats
    dated: bool


def earliest(pair: Ints, time: Floats) -> Ints:
    """The events that are the first of their pair, in their old order. +∞ comes after any time, and NaN last."""
    order = np.argsort(time, kind="stable")
    return np.sort(order[np.unique(pair[order], return_index=True)[1]])
