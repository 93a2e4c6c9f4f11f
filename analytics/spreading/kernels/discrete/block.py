"""A block of runs: the state of 64 of them in discrete time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....arrays import Floats, Ints
from ..common.native import LANES, at, count_into, count_lanes, inline, lowest_lane, other_lanes, part
from ..common.rules import CONTACT, LAW, Rules
from ..common.seeding import Seeding, draw_start
from ..common.tally import EVER, FINAL_INFECTED, FINAL_SIZE, FIRST, INFECTED, RUN, STEP, Observables, Tally, recount
from .bit_planes import chunks, fill, first_lanes, index_of, mark, plane_size, present, wipe
from .sending import BATCH, MOST_POINTS
from .team import APART, new_signals, share_bounds


class RunBlock(NamedTuple):
    """``fired`` to ``listed`` have a row for each member of the team that works on it."""

    planes: Ints  # bit planes: the states, then ever infected
    fired: Ints  # by move: the lanes in which its draw succeeded; all 0 between steps
    flows: NDArray[np.uint8]  # by group: byte counters of the nodes that move, then of those first infected
    held: Ints  # by group: how many words those counters hold
    listed: Ints
    changes: Ints  # for each member but the first: what it has yet to add to the tally's counts
    bounds: Ints
    signals: Ints
    drawn: Ints  # by node, for the start
    memory: Ints  # two bit planes for each threshold or exposure move
    pressure: Ints  # for each such move, by node and lane
    kept: int  # all lanes if moves are to stay in ``fired`` for a trace to read and clear, or else none


def new_block(rules: Rules, tally: Tally, members: int, kept: int) -> RunBlock:
    count, (rows, columns, lanes) = len(rules.indptr) - 1, tally.counts.shape
    padded, remembering = plane_size(count), int((rules.moves[:, LAW] > CONTACT).sum())
    planes = np.empty((rows - 3, padded), dtype=np.int64)
    planes[0, count:] = planes[1:] = 0
    return RunBlock(
        planes=planes,
        fired=np.zeros((members, len(rules.moves), padded), dtype=np.int64),
        flows=np.zeros((members, columns * 2 * LANES + APART), dtype=np.uint8),
        held=np.zeros((members, columns + APART // 8), dtype=np.int64),
        listed=np.empty((members, padded + 4 * BATCH + 8 * MOST_POINTS), dtype=np.int64),
        changes=np.zeros((members - 1, rows, columns, lanes), dtype=np.int64),
        bounds=share_bounds(rules.indptr, members),
        signals=new_signals(),
        drawn=np.zeros(count, dtype=np.int8),
        memory=np.empty((remembering, 2, padded), dtype=np.int64),
        pressure=np.empty((remembering, count, lanes), dtype=np.int64),
        kept=kept,
    )


class Mover(NamedTuple):
    """What one member needs to move the nodes from ``first`` up to ``last`` at the time ``now``."""

    planes: Ints
    flows: NDArray[np.uint8]
    held: Ints
    counts: Ints
    ticks: Floats
    first: int
    last: int
    now: int


@inline
def mover_of(block: RunBlock, tally: Tally, member: int, first: int, last: int) -> Mover:
    counts = block.changes[member - 1] if member else tally.counts
    flows, held = block.flows[member], block.held[member]
    return Mover(block.planes, flows, held, counts, tally.by_node[-1], first, last, tally.cursor[STEP])


@part
def shift(mover: Mover, observables: Observables, words: Ints, source: int, target: int, kept: int) -> None:
    """Move the nodes marked in ``words`` that are still in ``source``, count them, and clear the marks.

    A node that an earlier move took in this step has left ``source``, so the move listed first wins. ``words`` may
    be the target's own bit plane while that is otherwise empty.
    """
    leaving, entering, ever = mover.planes[source], mover.planes[target], mover.planes[-1]
    flows, held, ticks, infects = mover.flows, mover.held, mover.ticks, observables.infected[target]
    for base in range(mover.first, mover.last, LANES):
        nodes, index, emptied, entered = present(words, base), index_of(words, base), 0, 0
        if not nodes:
            continue
        words[index] = nodes & kept
        while nodes:
            place, nodes = lowest_lane(nodes), other_lanes(nodes)
            node = at(base + place)
            lanes = words[node] & leaving[node]
            words[node] = lanes & kept
            leaving[node] ^= lanes
            entering[node] |= lanes
            emptied, entered = emptied | (leaving[node] == 0) << place, entered | (lanes != 0) << place
            column = observables.group[node] if len(observables.group) else 0
            count_into(flows, column * 2 * LANES, lanes)
            if infects:
                fresh = lanes & ~ever[node]
                ever[node] |= fresh
                ticks[node] += count_lanes(fresh) * mover.now
                count_into(flows, column * 2 * LANES + LANES, fresh)
            held[at(column)] += 1
            if held[at(column)] == 255:
                _settle(mover, observables, source, target, column)
        leaving[index] &= ~emptied
        entering[index] |= entered
        ever[index] |= entered * infects
    for group in range(mover.counts.shape[1]):
        if held[group]:
            _settle(mover, observables, source, target, group)


@part
def _settle(mover: Mover, observables: Observables, source: int, target: int, group: int) -> None:
    """Empty a group's byte counters into its own column, and into everyone's if that is another."""
    flows, counts = mover.flows[group * 2 * LANES : (group + 1) * 2 * LANES], mover.counts
    everyone = counts.shape[1] - 1
    for column in range(group, everyone + 1, max(everyone - group, 1)):
        for lane in range(counts.shape[2]):
            recount(counts, observables, source, target, column, lane, flows[at(lane)])
            counts[EVER, column, lane] += flows[at(LANES + lane)]
    for place in range(2 * LANES):
        flows[at(place)] = 0
    mover.held[group] = 0


@inline
def add_changes(changes: Ints, counts: Ints) -> None:
    for member in range(len(changes)):
        for row in range(counts.shape[0]):
            for column in range(counts.shape[1]):
                for lane in range(counts.shape[2]):
                    counts[row, column, lane] += changes[member, row, column, lane]
                    changes[member, row, column, lane] = 0


@part
def start_block(block: RunBlock, seeding: Seeding, key: int, run: int, lanes: int) -> None:
    """Put everyone in the first bit plane, and mark in the others who is to be shifted there at the start."""
    planes, everyone = block.planes, first_lanes(lanes)
    for row in range(1, len(planes)):
        wipe(planes[row])
    fill(planes[0, : len(seeding.state)], everyone)
    for base in chunks(planes[0]):
        planes[0, index_of(planes[0], base)] = first_lanes(min(LANES, len(seeding.state) - base))
    for node in seeding.placed:
        mark(planes[seeding.state[node]], node, everyone)
    for lane in range(lanes):
        for place in range(draw_start(seeding, key, run + lane, block.listed[0], block.drawn)):
            node = block.listed[0, place]
            mark(planes[block.drawn[node]], node, 1 << lane)
            block.drawn[node] = 0


@part
def finish_block(block: RunBlock, observables: Observables, tally: Tally, lanes: int) -> None:
    """Add the last state of these runs to the tally."""
    by_run, first, ever = tally.by_run, tally.cursor[RUN] - tally.cursor[FIRST], len(block.planes) - 1
    if not len(observables.value):
        for lane in range(lanes):
            by_run[FINAL_INFECTED, first + lane] = tally.counts[INFECTED, -1, lane]
            by_run[FINAL_SIZE, first + lane] = tally.counts[EVER, -1, lane]
    for row in range(1, ever + 1):
        words, valued = block.planes[row], len(observables.value) > 0 and (row == ever or observables.infected[row] > 0)
        for base in chunks(words):
            nodes = present(words, base)
            while nodes:
                node, nodes = at(base + lowest_lane(nodes)), other_lanes(nodes)
                tally.by_node[row, node] += count_lanes(words[node])
                rest = words[node] if valued else 0
                while rest:
                    by_run[FINAL_SIZE if row == ever else FINAL_INFECTED, first + lowest_lane(rest)] += (
                        observables.value[node]
                    )
                    rest = other_lanes(rest)
