"""Carries a deterministic system through an experiment's times and changes, in either kind of time."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Protocol

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..parallel import Progress
from .outcome import Curve, Experiment, Outcome
from .process import Process

_ORDER = 5
_RELATIVE, _ABSOLUTE = 1e-7, 1e-11


class System(Protocol):
    """Equations over one flat, non-negative state vector."""

    process: Process

    def step(self, state: Floats, span: float) -> Floats:
        """One step of discrete time, or one first-order step of length ``span`` that is stable however long."""

    def switch(self, process: Process, state: Floats) -> Floats:
        """Go on under another process."""

    def occupancy(self, state: Floats) -> Floats:
        """The chance of each state (compartments, then protected) by node."""

    def ever_infected(self, state: Floats) -> Floats: ...


def follow(system: System, state: Floats, experiment: Experiment, progress: Progress) -> Outcome:
    model, count = system.process.model, system.process.node_count
    times = experiment.times.tolist()
    end, recorded = times[-1], set(times)
    infected = [model.index(name) for name in model.infected]
    discrete = system.process.time == "discrete"

    # The time spent ever infected rides along behind the state, and gives the mean time of first infection.
    def step(joint: Floats, span: float) -> Floats:
        return np.append(
            system.step(joint[:-count], span), joint[-count:] + span * system.ever_infected(joint[:-count])
        )

    joint = np.append(state, np.zeros(count))
    stepper = Stepper(step, discrete, first_span=end / 1000)
    rows, peak, peak_time = [], -1.0, 0.0
    stops = sorted(recorded | {change.at for change in experiment.changes if change.at <= end})
    for before, stop in pairwise([0.0, *stops]):
        for now, reached in stepper.between(joint, before, stop):
            joint = reached
            progress(now / end)
            if now < stop and (total := system.occupancy(joint[:-count])[infected].sum()) > peak:
                peak, peak_time = float(total), now
        for change in experiment.changes:
            if change.at == stop:
                joint[:-count] = system.switch(change.process, joint[:-count])
        occupancy, ever = system.occupancy(joint[:-count]), system.ever_infected(joint[:-count])
        if (total := occupancy[infected].sum()) > peak:
            peak, peak_time = float(total), stop
        if stop in recorded:
            rows.append(counted(experiment, occupancy, ever))

    value = np.ones(count) if experiment.value is None else experiment.value
    return Outcome(
        times=experiment.times,
        curves={name: _curve([row[name] for row in rows]) for name in model.series},
        final_infected=np.array([value @ occupancy[infected].sum(axis=0)]),
        final_size=np.array([value @ ever]),
        peak=np.array([peak]),
        peak_time=np.array([peak_time]),
        extinction_time=np.array([np.nan]),
        final_state=occupancy.T,
        ever_infected=ever,
        # Below the integrator's own error, the ratio would be noise.
        first_infected=np.clip(end - joint[-count:] / np.where(ever > 1e-9, ever, np.nan), 0, end),
    )


def counted(experiment: Experiment, occupancy: Floats, ever: Floats) -> dict[str, Floats]:
    """The expected count of each series in each group, and last in all."""
    model, group = experiment.process.model, experiment.group
    chances = dict(zip((*model.compartments, "protected"), occupancy, strict=True))
    chances |= {"infected": np.sum([chances[name] for name in model.infected], axis=0), "ever_infected": ever}
    return {
        name: np.append([] if group is None else np.bincount(group, values, experiment.group_count), values.sum())
        for name, values in chances.items()
    }


def _curve(rows: list[Floats]) -> Curve:
    return Curve(np.array(rows), np.zeros((len(rows), len(rows[0]))))


class Stepper:
    """Moves a state through time, remembering the step length that last worked.

    In continuous time it extrapolates 1, 2, … substeps of the system's first-order step to zero length (Richardson).
    That is accurate to a high order, and keeps the long steps that hubs, with their fast rates, would deny an
    explicit Runge-Kutta method.
    """

    def __init__(self, step: Callable[[Floats, float], Floats], discrete: bool, first_span: float) -> None:
        self._step, self._discrete, self._span = step, discrete, first_span

    def between(self, state: Floats, now: float, stop: float) -> Iterator[tuple[float, Floats]]:
        """The time and state after each step from ``now`` to ``stop``."""
        while now < stop:
            if self._discrete:
                now, state = now + 1, self._step(state, 1.0)
                yield now, state
                continue
            last = self._span >= stop - now
            span = stop - now if last else self._span
            if not now + span > now:
                raise InputError("the rates differ too much in size for the equations to be solved")
            reached, error = self._extrapolated(state, span)
            fitting = span * float(np.clip(0.85 * max(error, 1e-30) ** (-1 / _ORDER), 0.1, 5))
            self._span = max(fitting, self._span) if last and error <= 1 else fitting
            if error <= 1:
                now, state = stop if last else now + span, reached.clip(min=0)
                yield now, state

    def _extrapolated(self, state: Floats, span: float) -> tuple[Floats, float]:
        """The state after ``span``, and its error as a share of what is allowed."""
        row: list[Floats] = []
        error = np.inf
        for parts in range(1, _ORDER + 1):
            reached = state
            for _ in range(parts):
                reached = self._step(reached, span / parts)
            previous, row = row, [reached]
            for depth, older in enumerate(previous, start=1):
                row.append(row[-1] + (row[-1] - older) * (parts - depth) / depth)
            if parts > 1:
                error = float(np.max(np.abs(row[-1] - row[-2]) / (_ABSOLUTE + _RELATIVE * np.abs(row[-1]))))
                if error < 1e-2:
                    break
        return row[-1], error if np.isfinite(error) else np.inf
