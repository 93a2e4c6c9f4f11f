"""An experiment as the arrays that the general kernel reads beside the rules."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Ints
from ....errors import InputError, LimitError
from ...outcome import Experiment
from ...process import Process
from ...replay import Replay
from ...stays import hazard_of
from ..common.rules import CONTACT, LAW, Rules, plain, squeezed, stacked, stages_of
from ..continuous.clocks import Clocks, clocks_of
from ..passage.course import NO_COURSE, Course, course_of
from ..responses.isolation import Programme, programme_of
from ..responses.triggers import Triggers, triggers_of
from .exits import CERTAIN, Exits, exits_of
from .tries import Leaps, Stamps

_MOST_LAPS, _LONGEST_LEAP = 2**31, 2**40
# As a share of the times in play, a few times what rounding can lose.
_GRACE = 2.0**-48


class Timing(NamedTuple):
    clocks: Clocks
    exits: Exits
    tries: Stamps
    spells: Stamps
    leaps: Leaps
    flowing: bool  # continuous time without a replay: every arc is an exponential clock, and there are no tries
    lead: float  # runs and changes begin so much before their time, and so meet the contacts of that very moment
    random_start: float  # each run's time 0 is uniform over so long
    remembers: bool  # thresholds and exposure curves count each sender once, at its first contact
    curve: Floats
    start_state: Ints  # by sample and node; no rows unless the start has samples
    start_age: Floats
    responsive: bool
    triggers: Triggers
    programme: Programme
    course: Course  # NO_COURSE unless the quicker kernel can make the same runs


def needs_timing(experiment: Experiment) -> bool:
    """Whether only the general kernel can run it."""
    return experiment.process.timed or experiment.start.samples is not None or experiment.responsive


def timing_of(experiment: Experiment, rules: Rules) -> Timing:
    processes, _ = stages_of(experiment)
    first, samples, horizon = experiment.process, experiment.start.samples, float(experiment.times[-1])
    discrete, remembers = first.time == "discrete", bool((rules.moves[:, LAW] > CONTACT).any())
    if remembers and len(rules.moves) > 1:
        raise InputError("a threshold or an exposure curve follows replay only as a model's one transition")
    replays = [process.replay for process in processes if process.replay is not None]
    length = float(replays[0].length(discrete)) if replays else 0.0
    period = (replays[0].period or 0.0) if replays else float(discrete)
    if period and horizon / period > _MOST_LAPS:
        raise LimitError(f"the record would repeat over {_MOST_LAPS:,} times; shorten the scenario")
    grace = 0.0 if discrete or not replays else _GRACE * ((length + min(horizon, 1000 * period)) or 1.0)
    tries, spells = _stamps_of(processes, period)
    heaviest, heaviest_row = _heaviest(processes, rules)
    bounding = rules._replace(weights=heaviest, weight_row=heaviest_row)
    if remembers:
        # Every contact counts, so each must pass as certain.
        bounding = bounding._replace(high=np.full((len(processes), 1, 1), 1e300), highest=np.ones_like(rules.highest))
    clocks = clocks_of(experiment, bounding)
    exits = exits_of(experiment, grace)
    if (course := course_of(experiment, rules, clocks, exits)) != NO_COURSE:
        # The quicker kernel makes every attempt, so the general one must too, or a later change would alter the past.
        clocks = clocks._replace(patience=2**62)
    still = len(processes) == 1 and samples is None and not experiment.responsive
    return Timing(
        clocks=clocks,
        exits=exits,
        tries=tries,
        spells=spells,
        leaps=_leaps_of(rules, clocks, heaviest, heaviest_row),
        flowing=not discrete and not replays,
        lead=64 * grace,
        random_start=length if replays and replays[0].random_start else 0.0,
        remembers=remembers,
        curve=np.array(first.exposure_curve, dtype=np.float64),
        start_state=plain(np.zeros((0, 0)) if samples is None else samples.state, np.int8),
        start_age=plain(np.zeros((0, 0)) if samples is None else samples.age, np.float64),
        responsive=experiment.responsive,
        triggers=triggers_of(experiment, len(processes)),
        programme=programme_of(experiment),
        course=course if still else NO_COURSE,
    )


def _stamps_of(processes: list[Process], period: float) -> tuple[Stamps, Stamps]:
    """The tries, and the spells of continuous time. Static steps are a record of one step that repeats."""
    discrete, indptr = processes[0].time == "discrete", processes[0].contacts.indptr
    replays = [process.replay for process in processes if process.replay is not None]
    if not replays:
        arcs = np.arange(indptr[-1] * discrete)
        replays = [Replay(indptr * discrete, arcs, np.zeros(len(arcs)), arcs)] * len(processes)
    record, weights = replays[0], {id(each.weight): each.weight for each in replays}
    row = [list(weights).index(id(each.weight)) for each in replays]

    def stamps(part: Replay, chosen: Ints | slice) -> Stamps:
        tables = [np.ones(1) if weight is None else squeezed(weight[chosen]) for weight in weights.values()]
        return Stamps(
            first=plain(part.indptr, np.int64),
            arc=plain(part.arc, np.int32),
            # A try of step k shows at time k + 1.
            time=plain(part.time + 1 if discrete else part.time, np.float64),
            end=plain([] if part.end is None else part.end, np.float64),
            weights=stacked(tables),
            weight_row=np.array(row, dtype=np.int64),
            period=float(period),
        )

    none = np.zeros(0, dtype=np.int64)
    if record.end is None:
        return stamps(record, slice(None)), stamps(record.with_tries(none), none)
    if discrete:
        steps, chosen = record.step_by_step()
        return stamps(steps, chosen), stamps(record.with_tries(none), none)
    instants, lasting = np.flatnonzero(record.end == record.time), np.flatnonzero(record.end > record.time)
    return stamps(replace(record.with_tries(instants), end=None), instants), stamps(record.with_tries(lasting), lasting)


def _heaviest(processes: list[Process], rules: Rules) -> tuple[Floats, Ints]:
    """A table of weights by arc, and each stage's row in it. The many stages of a roll-out share one."""
    places: dict[tuple[int, int], int] = {}
    rows, own = list[Floats](), np.zeros(len(processes), dtype=np.int64)
    for stage, (process, row) in enumerate(zip(processes, rules.weight_row.tolist(), strict=True)):
        if (replay := process.replay) is None:
            return rules.weights, rules.weight_row
        own[stage] = places.setdefault((row, id(replay.weight)), len(places))
        if len(rows) < len(places):
            rows.append(rules.weights[row] * squeezed(replay.heaviest(len(rules.receiver))))
    return stacked(rows), own


def _leaps_of(rules: Rules, clocks: Clocks, heaviest: Floats, row: Ints) -> Leaps:
    bound = np.minimum(rules.sending[:, np.newaxis] * clocks.ceiling, 1.0)
    with np.errstate(divide="ignore", over="ignore"):
        gap = np.minimum(1 / hazard_of(bound, CERTAIN), 1e300)
    mask = 2 ** np.ceil(np.log2((2 * gap).clip(1, _LONGEST_LEAP))) - 1
    return Leaps(plain(bound, np.float64), plain(gap, np.float64), plain(mask, np.float64), heaviest, row)
