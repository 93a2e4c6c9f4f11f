"""Discrete time: blocks of 64 runs move together, step by step."""

from ....arrays import Flags, Ints
from ..common.chance import STEPS, WHOLE_RUN, between, keyed
from ..common.native import LANES, at, entry, inline, lowest_lane, other_lanes, part
from ..common.rules import BEFORE, BY, DRAW, NONE, SOURCE, TARGET, Rules, value_at
from ..common.seeding import Seeding
from ..common.tally import LAST, POINT, RUN, STAGE, STEP, Observables, Tally, can_happen, observe, record, restart
from .bit_planes import chunks, fill, gather, mark, present
from .block import Mover, RunBlock, add_changes, finish_block, mover_of, shift, start_block
from .pressure import expose, press
from .samplers import ALONE, EXPOSE, PRESS, SCATTER, SCATTER_INWARD, TRY_OR_LEAP, Samplers
from .sending import Contact, leap, scatter, try_all
from .team import (
    DRAWING,
    LIVELY,
    MOVING,
    PHASE,
    STARTING,
    STEPS_LEFT,
    UNDONE,
    UNTAKEN,
    count_down,
    open_phase,
    post,
    read,
)

# How often an idle member looks for a share before it hands its core back: a few tenths of a millisecond.
_PATIENCE = 400_000


@entry
def take_steps(
    rules: Rules,
    samplers: Samplers,
    seeding: Seeding,
    observables: Observables,
    sizes: Ints,
    block: RunBlock,
    tally: Tally,
    member: int,
) -> None:
    """Work in the team until no steps are left, or no share has come for a while. A start counts as a step."""
    cursor, moves, signals, idle = tally.cursor, rules.moves, block.signals, 0
    shares = block.bounds.shape[1] - 1
    while idle < _PATIENCE and read(signals, STEPS_LEFT) > 0:
        idle += 1
        left = count_down(signals, UNTAKEN) if read(signals, UNTAKEN) > 0 else -1
        if left < 0:
            continue
        phase, idle = signals[PHASE], 0
        first, last = block.bounds[phase, shares - 1 - left], block.bounds[phase, shares - left]
        if phase == DRAWING and _draw(rules, samplers, block, tally, member, first, last, left == 0):
            post(signals, LIVELY, 1)
        elif phase == MOVING:
            mover = mover_of(block, tally, member, first, last)
            for move in range(len(moves)):
                own = block.fired[member, move]
                for other in range(1, len(block.fired)):
                    gather(own, block.fired[(member + other) % len(block.fired), move], first, last)
                shift(mover, observables, own, moves[move, SOURCE], moves[move, TARGET], block.kept)
        if count_down(signals, UNDONE):
            continue
        if phase == DRAWING:
            cursor[STEP] += 1
            open_phase(signals, MOVING, shares)
            continue
        _conclude(rules, samplers, seeding, observables, sizes, block, tally)
        more = cursor[RUN] < cursor[LAST]
        post(signals, STEPS_LEFT, max(signals[STEPS_LEFT] - 1, 0) * more)
        if cursor[STAGE] != NONE:
            open_phase(signals, DRAWING, shares)
        elif more:
            open_phase(signals, STARTING, 1)


@inline
def _conclude(
    rules: Rules,
    samplers: Samplers,
    seeding: Seeding,
    observables: Observables,
    sizes: Ints,
    block: RunBlock,
    tally: Tally,
) -> None:
    """The part of a step that one member does alone, and all of a start."""
    cursor, lively = tally.cursor, post(block.signals, LIVELY, 0)
    lanes, mover = min(LANES, cursor[LAST] - cursor[RUN]), mover_of(block, tally, 0, 0, block.bounds[MOVING, -1])
    add_changes(block.changes, tally.counts)
    if cursor[STAGE] == NONE:
        restart(tally, observables, sizes, lanes)
        start_block(block, seeding, rules.key, cursor[RUN], lanes)
        _forget(block.memory, block.pressure, samplers.kind[0], True)
        for state in range(1, len(observables.infected)):
            shift(mover, observables, block.planes[state], 0, state, 0)
        lively = 1
    while rules.begins[cursor[STAGE] + 1] <= cursor[STEP]:
        cursor[STAGE] += 1
        _protect(rules.protected[cursor[STAGE]], mover, observables, block.listed[0, : block.planes.shape[1]])
        _forget(block.memory, block.pressure, samplers.kind[0], False)
        lively = 1
    for lane in range(lanes):
        observe(tally, lane, float(cursor[STEP]))
    if not lively:
        # Nothing can move before the next change.
        cursor[STEP] = max(cursor[STEP], int(min(rules.begins[cursor[STAGE] + 1] - 1, observables.times[-1])))
    record(tally, observables.times, cursor[STEP] + 1.0)
    if cursor[POINT] == len(observables.times):
        finish_block(block, observables, tally, lanes)
        cursor[RUN] += lanes
        cursor[STAGE], cursor[STEP] = NONE, 0


@inline
def _draw(
    rules: Rules, samplers: Samplers, block: RunBlock, tally: Tally, member: int, first: int, last: int, whole: bool
) -> bool:
    """Make every move's draws for these nodes. Say whether any could succeed, now or in a later step.

    Moves that remember cannot be cut by node, so the one share that has ``whole`` makes them for all.
    """
    stage, number = tally.cursor[STAGE], tally.cursor[RUN] // LANES
    whole_run = keyed(keyed(rules.key, WHOLE_RUN), number)
    this_step = keyed(keyed(keyed(rules.key, STEPS), number), tally.cursor[STEP])
    lively, slot = False, 0
    for move in range(len(rules.moves)):
        kind, row = samplers.kind[stage, move], rules.moves[move]
        if not (can_happen(rules, tally, move) if kind < PRESS else whole):
            continue
        arcs = samplers.inward if kind == SCATTER_INWARD else samplers.outward
        contact = Contact(
            arcs.indptr,
            arcs.sender,
            arcs.receiver,
            arcs.weights[rules.weight_row[stage]],
            rules.sending[stage],
            samplers.zero if row[BEFORE] == NONE else rules.high[stage, row[BEFORE]],
            rules.high[stage, move],
            block.planes[row[BY]],
            block.planes[row[SOURCE]],
            block.fired[member, move],
            block.listed[member],
            keyed(whole_run if samplers.once[stage, move] else this_step, row[DRAW]),
            samplers.ceiling[stage, move],
            first,
            last,
        )
        if kind == ALONE:
            _alone(contact)
        elif kind == TRY_OR_LEAP:
            if samplers.leaping[stage, move] != 0:
                leap(contact, samplers.leaping[stage, move])
            if samplers.leaping[stage, move] != -1:
                try_all(contact, ~samplers.leaping[stage, move])
        elif kind in (SCATTER, SCATTER_INWARD):
            scatter(contact, kind == SCATTER_INWARD, samplers.bits[stage, move], samplers.table[stage, move])
        elif kind == PRESS:
            press(contact, block.memory[slot, 0], block.memory[slot, 1], block.pressure[slot], samplers.totals[stage])
        else:
            expose(contact, block.memory[slot, 0], block.pressure[slot], samplers.curves[stage])
        slot += kind >= PRESS
        lively = lively or kind < PRESS or _any(contact.fired)
    return lively


@part
def _alone(contact: Contact) -> None:
    movable, fired, low, high, key = contact.movable, contact.fired, contact.low, contact.high, contact.key
    for base in range(contact.first, contact.last, LANES):
        nodes = present(movable, base)
        while nodes:
            node, nodes = base + lowest_lane(nodes), other_lanes(nodes)
            mark(fired, node, between(keyed(key, node), movable[at(node)], value_at(low, node), value_at(high, node)))


@inline
def _any(plane: Ints) -> bool:
    found = 0
    for base in chunks(plane):
        found |= present(plane, base)
    return found != 0


@inline
def _protect(protected: Flags, mover: Mover, observables: Observables, marks: Ints) -> None:
    state = len(observables.infected) - 1
    for source in range(state):
        fill(marks, 0)
        for node in range(len(protected)):
            if protected[node]:
                mark(marks, node, -1)
        shift(mover, observables, marks, source, state, 0)


@inline
def _forget(memory: Ints, pressure: Ints, kinds: Ints, exposures_too: bool) -> None:
    """Pressure is summed afresh under each stage's weights, but exposures are history and last the whole run."""
    slot = 0
    for kind in kinds:
        if kind == PRESS or (kind == EXPOSE and exposures_too):
            fill(memory[slot, 0], 0)
            fill(memory[slot, 1], 0)
            for node in range(pressure.shape[1]):
                for lane in range(pressure.shape[2]):
                    pressure[slot, node, lane] = 0
        slot += kind >= PRESS
