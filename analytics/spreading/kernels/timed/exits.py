"""When and how a node leaves its state unaided.

Each way out has a clock: one for all memoryless moves, and one for each law. On entering, a node draws for each an
amount of *work* of mean 1, which wears away at the clock's *pace*. A change of rates changes the pace and keeps what
is left, so a stay keeps its age. The earliest clock wins, and of equals the one whose move is listed first.
"""

from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats, Ints
from ...outcome import Experiment
from ...stays import FIXED, MEMORYLESS, hazard_of
from ..common.chance import keyed, uniform
from ..common.native import at, inline
from ..common.rules import NONE, squeezed, stacked, stages_of, value_at
from .draws import stay_draw

# The hazard of a move that is certain in one step.
CERTAIN = 1e30
# A stay of 2.5 steps rounds up, though 1 / (1 / 2.5) may fall short.
_HALF = 0.5 + 1e-9


class Exits(NamedTuple):
    first_clock: Ints  # by state, and one more
    kind: Floats  # by clock and node
    shape: Floats  # likewise
    pace: Floats  # by stage, clock and node
    first_entry: Ints  # by clock, and one more
    move: Ints  # by entry
    high: Floats  # by stage, entry and node: the rates of a clock's moves, added up
    discrete: bool
    grace: float  # added to a fixed stay, so that rounding cannot lose it the contacts of its last moment


def exits_of(experiment: Experiment, grace: float) -> Exits:
    processes, _ = stages_of(experiment)
    first, model = experiment.process, experiment.process.model
    discrete, nothing = first.time == "discrete", np.zeros((len(processes), 1))
    first_clock, first_entry, entries = [0], [0], list[int]()
    kinds, shapes, paces, highs = [], [], [], []
    for state in (*model.compartments, None):
        moves = {number: move for number, move in enumerate(model.transitions) if move.source == state and not move.by}
        for law in (None, *dict.fromkeys(filter(None, map(first.law_of, moves.values())))):
            total = nothing
            for number, move in moves.items():
                own = first.law_of(move)
                lawful = np.array(False) if own is None else first.laws[own].kind != MEMORYLESS
                if (among := ~lawful if law is None else lawful & (own == law)).any():
                    total = total + stacked([squeezed(process.node_rate(move) * among) for process in processes])
                    entries.append(number)
                    highs.append(total)
            if len(entries) > first_entry[-1]:
                first_entry.append(len(entries))
                kinds.append(np.zeros(1) if law is None else squeezed(first.laws[law].kind.astype(np.float64)))
                shapes.append(np.zeros(1) if law is None else squeezed(first.laws[law].shape))
                paces.append(hazard_of(total, CERTAIN) if discrete and law is None else total)
        first_clock.append(len(kinds))
    pace, high = (np.ascontiguousarray(stacked(each or [nothing]).swapaxes(0, 1)) for each in (paces, highs))
    return Exits(
        first_clock=np.array(first_clock, dtype=np.int64),
        kind=stacked(kinds or [np.zeros(1)]),
        shape=stacked(shapes or [np.zeros(1)]),
        pace=pace,
        first_entry=np.array(first_entry, dtype=np.int64),
        move=np.array(entries, dtype=np.int64),
        high=high,
        discrete=discrete,
        grace=grace,
    )


@inline
def draw_work(exits: Exits, own: Any, work: Floats, stage: int, node: int, key: int, now: float, age: float) -> None:
    """For a node that entered its state ``age`` ago, and is still in it."""
    own.draws += 1
    own.stay, own.since = keyed(key, own.draws), now
    first, known = exits.first_clock[at(own.state)], age + 0.5 * (exits.discrete and age > 0)
    for clock in range(first, exits.first_clock[at(own.state + 1)]):
        kind, pace = int(value_at(exits.kind[at(clock)], node)), value_at(exits.pace[at(stage), at(clock)], node)
        pace *= kind != MEMORYLESS
        drawn = stay_draw(keyed(own.stay, 2 * clock), kind, value_at(exits.shape[at(clock)], node), known * pace)
        work[at(node), at(clock - first)] = drawn - age * pace


@inline
def wear(exits: Exits, own: Any, work: Floats, stage: int, node: int, now: float) -> None:
    """Take off the work that was done at this stage's pace."""
    first = exits.first_clock[at(own.state)]
    for clock in range(first, exits.first_clock[at(own.state + 1)]):
        work[at(node), at(clock - first)] -= (now - own.since) * value_at(exits.pace[at(stage), at(clock)], node)
    own.since = now


@inline
def _end(exits: Exits, since: float, work: float, pace: float, kind: float) -> float:
    left = max(work, 0.0) / pace
    if exits.discrete:
        left = max(1.0, np.ceil(left) if kind == MEMORYLESS else np.floor(left + _HALF))
    return since + left + exits.grace * (kind == FIXED)


@inline
def stay_end(exits: Exits, state: int, node: int, stay: int, now: float) -> float:
    """What :func:`draw_work` and :func:`set_exit` come to for the stay with this key, if the pace never changes."""
    leaves = np.inf
    for clock in range(exits.first_clock[at(state)], exits.first_clock[at(state + 1)]):
        pace, kind = value_at(exits.pace[0, at(clock)], node), value_at(exits.kind[at(clock)], node)
        if pace > 0:
            work = stay_draw(keyed(stay, 2 * clock), int(kind), value_at(exits.shape[at(clock)], node), 0.0)
            leaves = min(leaves, _end(exits, now, work, pace, kind))
    return leaves


@inline
def set_exit(exits: Exits, own: Any, work: Floats, stage: int, node: int) -> None:
    """Say in ``leaves`` and ``exit`` when the node will leave at this stage's pace, and by which move."""
    first, own.leaves, own.exit = exits.first_clock[at(own.state)], np.inf, NONE
    for clock in range(first, exits.first_clock[at(own.state + 1)]):
        pace, kind = value_at(exits.pace[at(stage), at(clock)], node), value_at(exits.kind[at(clock)], node)
        if not pace > 0:
            continue
        leaves = _end(exits, own.since, work[at(node), at(clock - first)], pace, kind)
        entry, last = exits.first_entry[at(clock)], exits.first_entry[at(clock + 1)] - 1
        if entry < last:
            number = uniform(keyed(own.stay, 2 * clock + 1)) * value_at(exits.high[at(stage), at(last)], node)
            while entry < last and number >= value_at(exits.high[at(stage), at(entry)], node):
                entry += 1
        if leaves < own.leaves or (leaves == own.leaves and exits.move[at(entry)] < own.exit):
            own.leaves, own.exit = leaves, exits.move[at(entry)]
