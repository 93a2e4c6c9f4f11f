"""What runs add up to. Sums hold whole numbers only, so the order in which pieces are merged cannot change a bit."""

import math
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Ints
from ...outcome import Experiment
from .native import at, inline, part
from .rules import BY, NONE, SOURCE, Rules, plain

# The rows of ``counts`` after the states, counted from the end. NEW holds the infections since the last record.
INFECTED, EVER, NEW, CARRIERS = -4, -3, -2, -1
# The rows of ``by_run``. Only a responsive experiment has those from TESTS on, with a TRIGGERED for each trigger.
FINAL_INFECTED, FINAL_SIZE, PEAK, PEAK_TIME, EXTINCTION, TESTS, ISOLATION, TRIGGERED = range(8)
# The entries of ``cursor``. POINT is the next of the times to record, and STAGE is NONE before a run has begun.
FIRST, RUN, LAST, STAGE, POINT, STEP = range(6)
# Quantiles need single runs. The first are a fair sample and the same however the work is cut, so only they are kept.
_MOST_PATHS, _LEAST_PATHS, _MOST_COUNTS = 2048, 40, 2**24


class Observables(NamedTuple):
    """What is to be counted."""

    times: Floats
    group: Ints  # by node; empty without groups
    value: Floats  # by node; empty without values
    infected: Ints  # by state, 1 or 0
    carrier: Ints  # likewise
    tick: float  # times are summed in whole ticks, and their remainders in whole ``1 / parts`` of a tick
    parts: float  # 0 in discrete time, which has no remainders
    paths: int  # how many runs, from the first, keep their own counts at every time
    ends: int  # and how many at the last time
    figures: int  # the rows of ``by_run``


class Tally(NamedTuple):
    """The sums over one piece's runs, from FIRST up to LAST, and the counts of those now under way."""

    cursor: Ints
    counts: Ints  # by row, column (groups, then everyone) and lane
    sums: Ints  # of counts and of their squares, by time, row and column; each holds the rise since the time before
    by_run: Floats
    by_node: Floats  # runs that end in each state (row 0 is left for last), that ever infect, and the ticks and parts
    paths: Ints  # by time, row, column and kept run; rises, as in ``sums``
    ends: Ints  # by row, column and kept run


def observables_of(experiment: Experiment, runs: int) -> Observables:
    model, discrete = experiment.process.model, experiment.process.time == "discrete"
    states, carriers = (*model.compartments, None), model.carriers
    parts = 2.0 ** (53 - runs.bit_length())
    finest = max(2.0 ** math.frexp(experiment.times[-1])[1] / parts, np.finfo(np.float64).tiny)
    room = _MOST_COUNTS // ((len(states) + 3) * (experiment.group_count + 1))
    triggers = len(experiment.triggered.measures) if experiment.triggered else 0
    return Observables(
        times=plain(experiment.times, np.float64),
        group=plain([] if experiment.group is None else experiment.group, np.int32),
        value=plain([] if experiment.value is None else experiment.value, np.float64),
        infected=np.array([state in model.infected for state in states], dtype=np.int64),
        carrier=np.array([state in carriers for state in states], dtype=np.int64),
        tick=1.0 if discrete else float(finest),
        parts=0.0 if discrete else parts,
        paths=min(max(room // len(experiment.times), _LEAST_PATHS), _MOST_PATHS),
        ends=room,
        figures=TRIGGERED + triggers if experiment.responsive else TESTS,
    )


def new_tally(
    observables: Observables, sizes: Ints, first: int, last: int, lanes: int, by_node: Floats | None = None
) -> Tally:
    states, columns = len(observables.infected), len(sizes)
    paths, ends = (max(min(last, kept) - first, 0) for kept in (observables.paths, observables.ends))
    return Tally(
        cursor=np.array([first, first, last, NONE, 0, 0], dtype=np.int64),
        counts=np.zeros((states + 4, columns, lanes), dtype=np.int64),
        sums=np.zeros((2, len(observables.times) + 1, states + 3, columns), dtype=np.int64),
        by_run=np.zeros((observables.figures, last - first)),
        by_node=np.zeros((states + (3 if observables.parts else 2), sizes[-1])) if by_node is None else by_node,
        paths=np.zeros((len(observables.times) + 1, states + 3, columns, paths), dtype=np.int32),
        ends=np.zeros((states + 3, columns, ends), dtype=np.int32),
    )


def sizes_of(experiment: Experiment) -> Ints:
    """How many nodes each column counts."""
    sizes = [] if experiment.group is None else np.bincount(experiment.group).tolist()
    return np.array([*sizes, experiment.process.node_count], dtype=np.int64)


@part
def restart(tally: Tally, observables: Observables, sizes: Ints, lanes: int) -> None:
    """Count everyone in the first compartment, for the next ``lanes`` runs."""
    counts, cursor = tally.counts, tally.cursor
    for row in range(counts.shape[0]):
        holds_all = row == 0 or (row == len(counts) + CARRIERS and observables.carrier[0] > 0)
        for column in range(counts.shape[1]):
            for lane in range(counts.shape[2]):
                counts[row, column, lane] = sizes[column] if holds_all and lane < lanes else 0
    for run in range(cursor[RUN] - cursor[FIRST], cursor[RUN] - cursor[FIRST] + lanes):
        tally.by_run[PEAK, run], tally.by_run[EXTINCTION, run] = -1.0, np.nan
    cursor[STAGE], cursor[POINT], cursor[STEP] = 0, 0, 0


@inline
def recount(
    counts: Ints, observables: Observables, source: int, target: int, column: int, lane: int, moved: int
) -> None:
    counts[source, column, lane] -= moved
    counts[target, column, lane] += moved
    counts[INFECTED, column, lane] += moved * (observables.infected[target] - observables.infected[source])
    counts[NEW, column, lane] += moved * (observables.infected[target] > observables.infected[source])
    counts[CARRIERS, column, lane] += moved * (observables.carrier[target] - observables.carrier[source])


@inline
def observe(tally: Tally, lane: int, now: float) -> None:
    """Keep a run's peak and its time of extinction up to date. The first call must come right after the start."""
    by_run, run = tally.by_run, tally.cursor[RUN] - tally.cursor[FIRST] + lane
    if tally.counts[INFECTED, -1, lane] > by_run[PEAK, run]:
        if by_run[PEAK, run] < 0:
            # Seeds are no new infections.
            for column in range(tally.counts.shape[1]):
                tally.counts[NEW, column, lane] = 0
        by_run[PEAK, run], by_run[PEAK_TIME, run] = tally.counts[INFECTED, -1, lane], now
    if tally.counts[CARRIERS, -1, lane]:
        by_run[EXTINCTION, run] = np.nan
    elif np.isnan(by_run[EXTINCTION, run]):
        by_run[EXTINCTION, run] = now


@part
def record(tally: Tally, times: Floats, before: float) -> None:
    """Give the present counts to all times not yet recorded that are before ``before``, at the cost of one."""
    first = tally.cursor[POINT]
    last = first
    while last < len(times) and times[last] < before:
        last += 1
    if last == first:
        return
    tally.cursor[POINT] = last
    counts, run = tally.counts, tally.cursor[RUN] - tally.cursor[FIRST]
    paths = min(counts.shape[2], tally.paths.shape[3] - run)
    ends = min(counts.shape[2], tally.ends.shape[2] - run) if last == len(times) else 0
    for row in range(tally.sums.shape[2]):
        stop = first + 1 if row == len(counts) + NEW else last
        for column in range(tally.sums.shape[3]):
            total, squares = 0, 0
            for lane in range(counts.shape[2]):
                total += counts[row, column, lane]
                squares += counts[row, column, lane] * counts[row, column, lane]
            if not total:
                continue
            tally.sums[0, first, row, column] += total
            tally.sums[0, stop, row, column] -= total
            tally.sums[1, first, row, column] += squares
            tally.sums[1, stop, row, column] -= squares
            for lane in range(paths):
                tally.paths[first, row, column, at(run + lane)] += counts[row, column, lane]
            for lane in range(paths):
                tally.paths[stop, row, column, at(run + lane)] -= counts[row, column, lane]
            for lane in range(ends):
                tally.ends[row, column, at(run + lane)] = counts[row, column, lane]
    for column in range(counts.shape[1]):
        for lane in range(counts.shape[2]):
            counts[NEW, column, lane] = 0


@inline
def can_happen(rules: Rules, tally: Tally, move: int) -> bool:
    """Whether some run under way has both a node to move and one to move it."""
    source, by = rules.moves[move, SOURCE], rules.moves[move, BY]
    if rules.highest[tally.cursor[STAGE], move] > 0:
        for lane in range(tally.counts.shape[2]):
            if tally.counts[source, -1, lane] and (by == NONE or tally.counts[by, -1, lane]):
                return True
    return False


@inline
def at_rest(rules: Rules, tally: Tally) -> bool:
    possible = False
    for move in range(len(rules.moves)):
        possible |= can_happen(rules, tally, move)
    return not possible
