"""The process that simulation runs, as the prior of inference. Continuous time is cut into steps."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError, LimitError
from ..spreading.process import Change, Process
from ..spreading.replay import MOST_TRIES_UNROLLED, Replay
from ..spreading.start import Start
from ..spreading.stays import Stay, hazard_of
from .model import CERTAIN, EXPOSED, INFECTIOUS, StepModel, catching, compartments_of

MOST_STEPS, MOST_NODE_STEPS = 2000, 50_000_000
# Of a stay that has a law, ages that fewer than this share reach are left out.
_NEVER_REACHED = 1e-10
Windows = tuple[Ints, Ints, Ints, Floats]


def step_width(process: Process, end: float) -> float:
    """1 in discrete time. Otherwise a power of two: at most a quarter of the shortest mean stay and of the time in
    which a typical node infects another, and an eighth of ``end``; but no more than 256 steps are made.
    """
    if process.time == "discrete" or end <= 0:
        return 1.0
    _, exposed, infectious, _ = compartments_of(process.model)
    scales = [end / 2, *(float(process.stay(name).mean.min()) for name in (exposed, infectious) if name)]
    if process.replay is None and (pace := process.arc_rate(catching(process.model)).sum() / process.node_count):
        scales.append(1 / pace)
    return float(2 ** max(np.floor(np.log2(min(scales) / 4)), np.ceil(np.log2(end / 256))))


def steps_of(times: Floats, process: Process, width: float) -> Ints:
    """The step that a time falls in; in continuous time, the one that begins nearest to it."""
    steps = np.floor(times.round(9)) if process.time == "discrete" else np.rint(times / width)
    return steps.clip(max=2**53).astype(np.int64)


def step_model(
    process: Process, start: Start | None, steps: int, width: float = 1.0, changes: Sequence[Change] = ()
) -> StepModel:
    """Raises InputError for what inference cannot follow, and LimitError for too many steps."""
    if steps > MOST_STEPS or process.node_count * (steps + 1) > MOST_NODE_STEPS:
        raise LimitError(
            f"infer takes up to {MOST_STEPS:,} steps and {MOST_NODE_STEPS:,} nodes × steps, not {steps:,} steps of "
            f"{process.node_count:,} nodes; choose a longer unit, a later start or a subgraph"
        )
    if process.replay is not None and process.replay.random_start:
        raise InputError("infer needs to know when the replay starts, so it cannot follow a random start")
    begun = {0: process} | {step: each.process for each in changes if (step := round(each.at / width)) < steps}
    stages = list(zip(begun.values(), begun, [*list(begun)[1:], steps], strict=True))
    arc, first, last, hazard = _lasting(stages, width) if process.replay is None else _dated(stages, width)
    order = np.flatnonzero(hazard > 0)
    order = order[np.argsort(arc[order], kind="stable")]
    stage, outside, leave, latent_ages = _own_moves(stages, steps, width)
    return StepModel(
        steps,
        np.searchsorted(arc[order], process.contacts.indptr).astype(np.int64),
        process.contacts.receiver[arc[order]].astype(np.int32),
        first[order].astype(np.int16),
        last[order].astype(np.int16),
        hazard[order].clip(max=CERTAIN),
        stage,
        outside,
        leave,
        latent_ages,
        *_begin(process, start),
    )


def protected_from(process: Process, changes: Sequence[Change], width: float) -> Ints:
    """The step at which each node is first protected; past any end for one that never is."""
    since = np.where(process.protected, 0, MOST_STEPS + 1)
    for change in changes:
        since = np.minimum(since, np.where(change.process.protected, round(change.at / width), since))
    return since


def _hazard(process: Process, rate: Floats, width: float) -> Floats:
    return hazard_of(rate, CERTAIN) if process.time == "discrete" else rate * width


def _joined(parts: Sequence[Windows]) -> Windows:
    arc, first, last, hazard = (np.concatenate(column) for column in zip(*parts, strict=True))
    return arc, first, last, hazard


def _lasting(stages: Sequence[tuple[Process, int, int]], width: float) -> Windows:
    """An arc's window ends only where its rate changes."""
    hazards = (_hazard(each, each.arc_rate(catching(each.model)), width) for each, _, _ in stages)
    held, parts = next(hazards), []
    since = np.zeros(len(held), dtype=np.int64)
    for _, _, end in stages:
        following = next(hazards, np.full(len(held), np.nan))
        arc = np.flatnonzero(following != held)
        parts.append((arc, since[arc], np.full(len(arc), end), held[arc]))
        since[arc], held = end, following
    return _joined(parts)


def _dated(stages: Sequence[tuple[Process, int, int]], width: float) -> Windows:
    """One window for each step in which an arc has tries."""
    parts = []
    for process, begun, end in stages:
        assert process.replay is not None
        rate = process.arc_rate(catching(process.model))
        if process.time == "discrete":
            step, arc, weight = process.replay.in_steps(end)
            hazard = hazard_of(rate[arc] * weight, CERTAIN)
        else:
            step, arc, hazard = _cut_tries(process.replay, rate, end, width)
        kept = step >= begun
        keys, place = np.unique(step[kept] * len(rate) + arc[kept], return_inverse=True)
        step, arc = np.divmod(keys, max(len(rate), 1))
        parts.append((arc, step, step + 1, np.bincount(place, hazard[kept], len(keys)).astype(np.float64)))
    return _joined(parts)


def _cut_tries(replay: Replay, rate: Floats, steps: int, width: float) -> tuple[Ints, Ints, Floats]:
    """Tries of continuous time, by step. A spell gives each step the part of it that falls there."""
    laps = np.arange(ceil(steps * width / replay.period)) * replay.period if replay.period else np.zeros(1)
    length = np.zeros(len(replay.time)) if replay.end is None else replay.end - replay.time
    if len(laps) * float((length.clip(max=steps * width) / width + 1).sum()) > MOST_TRIES_UNROLLED:
        raise LimitError(f"{steps:,} steps of this replay hold over {MOST_TRIES_UNROLLED:,} tries; take wider ones")
    opens = (laps[:, np.newaxis] + replay.time).ravel()
    which = np.tile(np.arange(len(length)), len(laps))
    step = np.floor((opens / width).round(9)).astype(np.int64)
    spans = (np.ceil((opens + length[which]) / width).clip(step + 1, steps) - step).clip(min=0).astype(np.int64)
    which, opens = np.repeat(which, spans), np.repeat(opens, spans)
    step = np.repeat(step - (np.cumsum(spans) - spans), spans) + np.arange(len(which))
    within = np.minimum(opens + length[which], (step + 1) * width) - np.maximum(opens, step * width)
    force = rate[replay.arc[which]] * (1.0 if replay.weight is None else replay.weight[which])
    return step, replay.arc[which], np.where(length[which] > 0, force * within.clip(min=0), hazard_of(force, CERTAIN))


def _own_moves(
    stages: Sequence[tuple[Process, int, int]], steps: int, width: float
) -> tuple[Ints, Floats, Floats, int]:
    names = compartments_of(stages[0][0].model)
    stage, outsides, leaves = np.zeros(steps + 1, dtype=np.int32), list[Floats](), list[Floats]()
    for process, begun, _ in stages:
        if process.stay(str(names[0])).clocks:
            raise InputError(f"infer cannot follow a period with a deviation in {names[0]!r}")
        if any((process.rates[name] != stages[0][0].rates[name]).any() for name in process.laws):
            raise InputError("infer cannot follow an intervention that scales a period with a deviation")
        outside = _hazard(process, process.stay(str(names[0])).rate * ~process.protected, width)
        tables = [_leaving(process.stay(name), steps, width) for name in names[EXPOSED : INFECTIOUS + 1] if name]
        leave = np.hstack(tables)
        if not (leaves and np.array_equal(outside, outsides[-1]) and np.array_equal(leave, leaves[-1])):
            stage[begun:] = len(leaves)
            outsides.append(outside)
            leaves.append(leave)
    return stage, np.array(outsides), np.array(leaves), tables[0].shape[1] if names[EXPOSED] else 0


def _leaving(stay: Stay, steps: int, width: float) -> Floats:
    """Nodes × ages: the chance that a stay ends after this step, if it lasted so far. Cutting time keeps its mean."""
    if (stay.rate * width).max() > 1 + 1e-9:
        raise InputError(
            f"steps of {width:g} are longer than a mean stay of {1 / stay.rate.max():g}; take shorter ones"
        )
    if not stay.clocks:
        return (stay.rate * width).clip(max=1)[:, np.newaxis]
    in_steps = Stay(True, stay.rate * width, tuple((speed * width, laws) for speed, laws in stay.clocks))
    exactly = in_steps.lengths(max(steps, 1))[:, 1:]
    reached = 1 - np.cumsum(exactly, axis=1) + exactly
    ages = int((reached > _NEVER_REACHED).any(axis=0).sum())
    return np.divide(exactly, reached, out=np.ones_like(exactly), where=reached > _NEVER_REACHED)[:, :ages].clip(0, 1)


def _begin(process: Process, start: Start | None) -> tuple[Floats, Ints, Ints]:
    if start is None and not process.stay(process.model.compartments[0]).rate.any():
        raise InputError("infer needs [initial], to say how it may have begun: random = 1 is one seed, who is unknown")
    start = start or Start.at_random(process, 0)
    if start.samples is not None:
        raise InputError("infer cannot start from another inference; give it all the observations instead")
    expected, begin = start.expected(process), np.zeros((process.node_count, 4))
    for role, name in enumerate(compartments_of(process.model)):
        if name:
            begin[:, role] = expected[:, process.model.index(name)].clip(0, 1)
    begin[process.protected, 0] = 1
    pool = np.full(process.node_count, -1, dtype=np.int32)
    draws = [
        (free, draw.count) for draw in start.draws if 0 < draw.count < len(free := start.candidates(draw, process))
    ]
    for number, (free, _) in enumerate(draws):
        pool[free] = number
    return begin, pool, np.array([count for _, count in draws], dtype=np.int64)
