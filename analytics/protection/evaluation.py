"""Score plans by stochastic simulation, on random numbers that no method saw and that are the same for every plan."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..arrays import Flags, Ints
from ..spreading.outcome import Experiment
from ..spreading.process import Change, Process
from ..spreading.start import Start
from .problem import Problem


def under_plan(problem: Problem, experiment: Experiment, chosen: Ints) -> Experiment:
    """The experiment with these items protected or cut from the start, and through every later change."""
    changes = tuple(Change(change.at, problem.applied(chosen, change.process)) for change in experiment.changes)
    process = problem.applied(chosen, experiment.process)
    return replace(experiment, process=process, changes=changes, value=problem.value)


def reachable(process: Process, start: Start | None) -> Flags:
    """The unprotected nodes that an infection can come to from this start; without one, all of them."""
    if start is None:
        return ~process.protected
    model = process.model
    seeded: Flags = start.expected(process)[:, [model.index(name) for name in model.carriers]].sum(axis=1) > 0
    if not seeded.any() or (seeded | process.protected).all():
        return seeded
    rate = np.sum([process.arc_rate(move) for move in model.transitions if move.by], axis=0)
    hops = dijkstra(process.contacts.matrix(rate).T, indices=np.flatnonzero(seeded), min_only=True, unweighted=True)
    return np.isfinite(hops)
