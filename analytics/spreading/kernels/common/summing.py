"""From the tallies of all pieces to an outcome."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ....arrays import Floats, Ints
from ...model import Model
from ...outcome import NEW_INFECTIONS, Curve, Outcome, SingleRuns
from .tally import (
    EXTINCTION,
    FINAL_INFECTED,
    FINAL_SIZE,
    ISOLATION,
    PEAK,
    PEAK_TIME,
    TESTS,
    TRIGGERED,
    Observables,
    Tally,
)


def outcome_of(model: Model, observables: Observables, tallies: Sequence[Tally]) -> Outcome:
    """The first tally's arrays become the outcome's."""
    sums, by_node = tallies[0].sums, tallies[0].by_node
    for other in tallies[1:]:
        sums += other.sums
        by_node += other.by_node
    by_run = np.concatenate([tally.by_run for tally in tallies], axis=1)
    runs, states = by_run.shape[1], model.protected_state + 1
    total, squares = np.cumsum(sums[:, :-1], axis=1)
    mean, deviation = _moments(total, squares, runs)
    rows = {name: row for row, name in enumerate((*model.compartments, "protected"))}
    rows |= {"infected": states, "ever_infected": states + 1}
    rows.setdefault(NEW_INFECTIONS, states + 2)

    ever, first = by_node[states], by_node[states + 1]
    if observables.parts:
        first[:] = (first + by_node[-1] / observables.parts) * observables.tick
    with np.errstate(invalid="ignore"):
        first /= ever
    by_node[0] = runs
    for state in np.flatnonzero(total[-1, 1:states, -1]) + 1:
        by_node[0] -= by_node[state]
    if runs > 1:
        by_node[: states + 1] /= runs
    responsive = len(by_run) > TESTS
    return Outcome(
        times=observables.times,
        curves={name: Curve(mean[:, rows[name]], deviation[:, rows[name]]) for name in (*model.series, NEW_INFECTIONS)},
        final_infected=by_run[FINAL_INFECTED],
        final_size=by_run[FINAL_SIZE],
        peak=by_run[PEAK],
        peak_time=by_run[PEAK_TIME],
        extinction_time=by_run[EXTINCTION],
        final_state=by_node[:states].T,
        ever_infected=ever,
        first_infected=first,
        single_runs=SingleRuns(rows, [tally.paths for tally in tallies], [tally.ends for tally in tallies]),
        tests=by_run[TESTS] if responsive else None,
        isolation=by_run[ISOLATION] if responsive else None,
        triggered=by_run[TRIGGERED:] if responsive else None,
    )


def among_all(outcome: Outcome, nodes: Ints, count: int) -> Outcome:
    """From an outcome that has figures of these nodes alone, as the others stayed in the first compartment."""
    untouched = np.arange(outcome.final_state.shape[1]) == 0
    return replace(
        outcome,
        final_state=partial(_filled, outcome.final_state, nodes, count, untouched),
        ever_infected=partial(_filled, outcome.ever_infected, nodes, count, 0.0),
        first_infected=partial(_filled, outcome.first_infected, nodes, count, np.nan),
    )


def _filled(values: Floats, nodes: Ints, count: int, others: ArrayLike) -> Floats:
    whole = np.empty((*values.shape[1:], count)).T
    whole[:] = others
    whole[nodes] = values
    return whole


def _moments(total: Ints, squares: Ints, runs: int) -> tuple[Floats, Floats]:
    """Squares are first centred on a whole number, in integers: nothing cancels, and an overflow undoes itself."""
    if runs == 1:
        return total.astype(np.float64), np.zeros(total.shape)
    centre = total // runs
    rest = total - centre * runs
    centred = squares - centre * (total + rest)
    return total / runs, np.sqrt(np.maximum(centred - rest * (rest / runs), 0) / (runs - 1))
