"""Continuous time: one run after another, event by event."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from .agenda import ROOT, Agenda, book, clear
from .chance import WHOLE_RUN, keyed, uniform
from .clocks import NODE, Clocks, look_ahead, wind
from .native import at, entry, inline, part
from .rules import BY, NONE, SOURCE, TARGET, Rules, value_at
from .seeding import Seeding, draw_start
from .tally import (
    CARRIERS,
    EVER,
    FINAL_INFECTED,
    FINAL_SIZE,
    FIRST,
    LAST,
    POINT,
    RUN,
    STAGE,
    Ledger,
    Tally,
    can_happen,
    observe,
    record,
    recount,
    restart,
)

# The entries of ``Crowd.sizes``.
TOUCHED, CAUGHT, LOGGED = range(3)


class Crowd(NamedTuple):
    """The nodes in the run under way. Only those that it touches are ever read or reset."""

    nodes: NDArray[Any]
    closed: Floats  # by channel and node
    touched: Ints
    caught: Floats  # rows of node and time, one for each first infection
    listed: Ints  # scratch space for the start
    drawn: Ints  # likewise
    log: Floats  # rows of sender, receiver and time, for a trace to read and clear; none otherwise
    sizes: Ints
    now: Floats  # one number: how far the run has come


def new_crowd(clocks: Clocks, count: int, logged: int) -> Crowd:
    return Crowd(
        nodes=np.zeros(count, dtype=NODE),
        closed=np.zeros((clocks.reach.shape[1], count)),
        touched=np.empty(count, dtype=np.int32),
        caught=np.empty((count, 2)),
        listed=np.empty(count, dtype=np.int64),
        drawn=np.zeros(count, dtype=np.int8),
        log=np.empty((logged, 3)),
        sizes=np.zeros(3, dtype=np.int64),
        now=np.zeros(1),
    )


@entry
def take_events(
    rules: Rules,
    clocks: Clocks,
    seeding: Seeding,
    ledger: Ledger,
    sizes: Ints,
    crowd: Crowd,
    agenda: Agenda,
    tally: Tally,
    budget: int,
) -> None:
    """Go on for about ``budget`` events, or to the end of the piece's runs."""
    cursor, times = tally.cursor, ledger.times
    while budget > 0 and cursor[RUN] < cursor[LAST]:
        key, next_event = keyed(keyed(rules.key, WHOLE_RUN), cursor[RUN]), agenda.when[agenda.marks[ROOT]]
        next_change = rules.begins[cursor[STAGE] + 1]
        if cursor[STAGE] == NONE or next_change <= min(next_event, times[cursor[POINT]]):
            if cursor[STAGE] == NONE:
                restart(tally, ledger, sizes, 1)
                budget -= _start(rules, seeding, ledger, crowd, tally)
            crowd.now[0] = next_change
            budget -= _begin_stage(rules, clocks, ledger, crowd, agenda, tally, key)
        elif next_event <= times[cursor[POINT]]:
            until = min(np.nextafter(next_change, 0.0), times[cursor[POINT]])
            budget = _happen(rules, clocks, ledger, crowd, agenda, tally, key, until, budget)
        else:
            record(tally, times, min(next_event, next_change))
            if cursor[POINT] == len(times):
                budget -= _finish(ledger, crowd, tally)


@part
def _happen(
    rules: Rules,
    clocks: Clocks,
    ledger: Ledger,
    crowd: Crowd,
    agenda: Agenda,
    tally: Tally,
    key: int,
    until: float,
    budget: int,
) -> int:
    """Take the events up to ``until``, and say how much of the budget is left."""
    nodes, moves, stage = crowd.nodes, rules.moves, tally.cursor[STAGE]
    high = rules.high[stage]
    while budget > 0 and agenda.when[at(agenda.marks[ROOT])] <= until:
        budget, now = budget - 1, agenda.when[at(agenda.marks[ROOT])]
        node = agenda.node[at(agenda.winner[at(agenda.marks[ROOT])])]
        own = nodes[at(node)]
        mover, by, number = own.target, own.state, own.number
        if mover == NONE:
            own.draws += 1
            number = uniform(keyed(keyed(key, node), own.draws)) * value_at(high[at(clocks.last_exit[at(by)])], node)
            mover, by = node, NONE
        source, move = nodes[at(mover)].state, 0
        while move < len(moves) and not (
            moves[at(move), SOURCE] == source and moves[at(move), BY] == by and number < value_at(high[at(move)], mover)
        ):
            move += 1
        if move < len(moves):
            _put(ledger, crowd, tally, mover, moves[at(move), TARGET], now)
            observe(tally, 0, now)
            wind(rules, clocks, nodes, crowd.closed, stage, mover, keyed(key, mover), now)
            if len(crowd.log) and clocks.transmits[move]:
                row = crowd.log[crowd.sizes[LOGGED]]
                row[0], row[1], row[2] = node, mover, now
                crowd.sizes[LOGGED] += 1
        elif tally.counts[CARRIERS, -1, 0] == 0 and _at_rest(rules, tally):
            clear(agenda)
            break
        else:
            mover = node
        while True:
            book(agenda, mover, look_ahead(rules, clocks, nodes, crowd.closed, stage, mover, keyed(key, mover), now))
            if mover == node:
                break
            mover = node
        crowd.now[0] = now
    return budget


@inline
def _put(ledger: Ledger, crowd: Crowd, tally: Tally, node: int, target: int, now: float) -> None:
    own, counts = crowd.nodes[at(node)], tally.counts
    source, own.state = own.state, target
    if not own.touched:
        own.touched, crowd.touched[at(crowd.sizes[TOUCHED])] = True, node
        crowd.sizes[TOUCHED] += 1
    fresh = ledger.infected[at(target)] != 0 and not own.ever
    recount(counts, ledger, source, target, -1, 0, 1)
    counts[EVER, -1, 0] += fresh
    if len(ledger.group):
        recount(counts, ledger, source, target, ledger.group[at(node)], 0, 1)
        counts[EVER, ledger.group[at(node)], 0] += fresh
    if fresh:
        own.ever, place = True, at(crowd.sizes[CAUGHT])
        crowd.caught[place, 0], crowd.caught[place, 1] = node, now
        crowd.sizes[CAUGHT] += 1


@inline
def _at_rest(rules: Rules, tally: Tally) -> bool:
    possible = False
    for move in range(len(rules.moves)):
        possible |= can_happen(rules, tally, move)
    return not possible


@inline
def _start(rules: Rules, seeding: Seeding, ledger: Ledger, crowd: Crowd, tally: Tally) -> int:
    drawn = draw_start(seeding, rules.key, tally.cursor[RUN], crowd.listed, crowd.drawn)
    for place in range(len(seeding.placed) + drawn):
        node = crowd.listed[place] if place < drawn else seeding.placed[place - drawn]
        _put(ledger, crowd, tally, node, seeding.state[node] + crowd.drawn[node], 0.0)
        crowd.drawn[node] = 0
    return len(seeding.chances) // 8


@inline
def _begin_stage(
    rules: Rules, clocks: Clocks, ledger: Ledger, crowd: Crowd, agenda: Agenda, tally: Tally, key: int
) -> int:
    """Make the changes that are due, and draw every clock afresh, which their lack of memory allows."""
    cursor, nodes, now = tally.cursor, crowd.nodes, crowd.now[0]
    while rules.begins[cursor[STAGE] + 1] <= now:
        cursor[STAGE] += 1
        for node in range(len(nodes)):
            if rules.protected[cursor[STAGE], node]:
                _put(ledger, crowd, tally, node, len(ledger.infected) - 1, now)
    if clocks.channel[0] != NONE or clocks.last_exit[0] != NONE:
        for node in range(len(nodes)):
            nodes[node].touched, crowd.touched[node] = True, node
        crowd.sizes[TOUCHED] = len(nodes)
    observe(tally, 0, now)
    clear(agenda)
    touched = crowd.touched[: crowd.sizes[TOUCHED]]
    for node in touched:
        wind(rules, clocks, nodes, crowd.closed, cursor[STAGE], node, keyed(key, node), now)
    for node in touched:
        book(agenda, node, look_ahead(rules, clocks, nodes, crowd.closed, cursor[STAGE], node, keyed(key, node), now))
    return len(touched) + 1


@inline
def _finish(ledger: Ledger, crowd: Crowd, tally: Tally) -> int:
    """Add the run's last state to the tally, and put the nodes back as they were before it."""
    touched, infected, size = crowd.touched[: crowd.sizes[TOUCHED]], 0.0, 0.0
    for node in touched:
        own, value = crowd.nodes[at(node)], ledger.value[at(node)] if len(ledger.value) else 1.0
        tally.by_node[at(own.state), at(node)] += 1
        infected += value * ledger.infected[at(own.state)]
        size += value * own.ever
        own.state, own.draws, own.touched, own.ever = 0, 0, False, False
        for channel in range(len(crowd.closed)):
            crowd.closed[at(channel), at(node)] = 0.0
    for place in range(crowd.sizes[CAUGHT]):
        caught, ticks = at(int(crowd.caught[place, 0])), crowd.caught[place, 1] / ledger.tick
        tally.by_node[-3, caught] += 1
        tally.by_node[-2, caught] += np.floor(ticks)
        tally.by_node[-1, caught] += np.floor((ticks - np.floor(ticks)) * ledger.parts)
    crowd.sizes[CAUGHT] = 0
    run = tally.cursor[RUN] - tally.cursor[FIRST]
    tally.by_run[FINAL_INFECTED, run], tally.by_run[FINAL_SIZE, run] = infected, size
    tally.cursor[RUN] += 1
    tally.cursor[STAGE], tally.cursor[POINT], crowd.sizes[TOUCHED], crowd.now[0] = NONE, 0, 0, 0.0
    return len(touched) // 8
