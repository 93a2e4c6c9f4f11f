"""What every method of simulation is given, and what it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .measures import Measure
from .process import Change, Process
from .start import Start

# The curve of entries into an infected compartment since the time before. It has no final count, so is no series.
NEW_INFECTIONS = "new_infections"


@dataclass(frozen=True, eq=False)
class Triggered:
    """The measures that each run starts in its own time.

    ``processes`` has a row for each combination of their choices but the first, in which all are off; the last measure
    changes fastest. A row holds the process at the start and after each of the experiment's changes.
    """

    measures: tuple[Measure, ...]
    processes: tuple[tuple[Process, ...], ...]


@dataclass(frozen=True, eq=False)
class Experiment:
    """Run ``process`` from ``start``, and count nodes at ``times``.

    ``times`` rises from 0 to the end, in whole steps when time is discrete. ``group`` numbers each node's profile
    from 0. ``value`` is what each node is worth, for the per-run losses. ``changes`` is in order of time.
    """

    process: Process
    start: Start
    times: Floats
    group: Ints | None = None
    value: Floats | None = None
    changes: tuple[Change, ...] = ()
    triggered: Triggered | None = None

    @property
    def responsive(self) -> bool:
        """Whether what is done depends on what happens in a run."""
        processes = (self.process, *(change.process for change in self.changes))
        return self.triggered is not None or any(process.case_finding for process in processes)

    @property
    def group_count(self) -> int:
        return 0 if self.group is None else int(self.group.max(initial=-1)) + 1


@dataclass(frozen=True, eq=False)
class Curve:
    """Counts by time and group. The last column is everyone, and the only one when there are no groups.

    ``deviation`` is the sample standard deviation between runs: 0 for one run or a deterministic method.
    """

    mean: Floats
    deviation: Floats


@dataclass(frozen=True, eq=False)
class SingleRuns:
    """The counts of single runs, as pieces left them. Past a fixed amount of memory only the first runs are here."""

    rows: Mapping[str, int]
    rises: Sequence[Ints]
    ends: Sequence[Ints]

    @property
    def with_curves(self) -> int:
        return sum(part.shape[-1] for part in self.rises)

    def curves(self, series: str, column: int) -> Ints:
        """By time and run."""
        return np.concatenate([part[:-1, self.rows[series], column] for part in self.rises], axis=1).cumsum(axis=0)

    def finals(self, series: str, column: int) -> Ints:
        return np.concatenate([part[self.rows[series], column] for part in self.ends])


class _OnDemand:
    """A field that takes an array, or a function that makes it when it is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, holder: object, value: Floats | Callable[[], Floats]) -> None:
        vars(holder)[self._name] = value

    def __get__(self, holder: object, owner: type) -> Floats:
        if holder is None:
            # That tells the dataclass that there is no default.
            raise AttributeError(self._name)
        value: Floats | Callable[[], Floats] = vars(holder)[self._name]
        if callable(value):
            value = vars(holder)[self._name] = value()
        return value


@dataclass(frozen=True, eq=False)
class Outcome:
    """``curves`` has the model's ``series`` and ``new_infections``. A deterministic method counts as one run.

    By run: ``final_infected`` and ``final_size`` (nodes ever infected, seeds included) are counts, or sums of the
    experiment's ``value`` when it has one; ``peak`` and ``peak_time`` are the highest infected count and when it
    was first reached; ``extinction_time`` is NaN while a carrier remains. Only a responsive experiment has ``tests``,
    ``isolation`` (the time that all nodes spent in it) and ``triggered`` (by measure: when, or NaN).

    By node: ``final_state`` is the chance of ending in each compartment or protected; ``first_infected`` is the
    mean time over the runs that infect the node, and NaN when none does.
    """

    times: Floats
    curves: Mapping[str, Curve]
    final_infected: Floats
    final_size: Floats
    peak: Floats
    peak_time: Floats
    extinction_time: Floats
    final_state: _OnDemand = _OnDemand()
    ever_infected: _OnDemand = _OnDemand()
    first_infected: _OnDemand = _OnDemand()
    single_runs: SingleRuns | None = None
    tests: Floats | None = None
    isolation: Floats | None = None
    triggered: Floats | None = None

    @property
    def runs(self) -> int:
        return len(self.final_size)


@dataclass(frozen=True, eq=False)
class Transmissions:
    """Who infected whom in one run, in order of time; or with ``chance``, who may have, and about when."""

    sender: Ints
    receiver: Ints
    time: Floats
    chance: Floats | None = None


def record_times(end: float, points: int, *, whole: bool) -> Floats:
    """At most ``points`` evenly spaced times from 0 to ``end``, the last gap perhaps shorter.

    >>> record_times(7, 4, whole=True).tolist()
    [0.0, 3.0, 6.0, 7.0]
    """
    if not whole:
        return np.linspace(0.0, end, points if end else 1)
    stride = max(1, -(-int(end) // (points - 1)))
    return np.append(np.arange(0, end, stride, dtype=np.float64), float(end))
