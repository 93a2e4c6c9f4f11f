"""A replayed record as the sampled outbreaks read it: by arc, with its tries' hazards added up over time."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...compiled import inlined
from ...spreading.replay import Replay
from ...spreading.stays import hazard_of

_MOST_TRIES = 20_000_000
# The hazard of a certain try: it fails once in 10^17.
_CERTAIN = 40.0


class Doses(NamedTuple):
    """The tries of arc ``a`` are ``first[a]`` up to ``first[a + 1]``, by rising ``time``. A try's *dose* is the time in
    which the arc's mean hazard would do as much; ``total`` adds them up within the arc. All are empty if static.
    """

    first: Ints
    time: Floats
    total: Floats
    horizon: float = np.inf


STATIC = Doses(np.zeros(0, dtype=np.int64), np.zeros(0), np.zeros(0))


def mean_hazards(replay: Replay, rate: Floats, discrete: bool, horizon: float) -> tuple[Floats, Doses]:
    """By arc, the steady hazard that does as much as the record; and the doses, where they can be written out."""
    if discrete and replay.end is not None:
        replay = replay.step_by_step()[0]
    length, own = replay.length(discrete), rate[replay.arc] * (1.0 if replay.weight is None else replay.weight)
    hazard = hazard_of(own, _CERTAIN)
    if replay.end is not None:
        hazard = np.where(replay.end > replay.time, own * (replay.end - replay.time), hazard)
    # A try of step k shows at time k + 1, and seeds date from just before time 0.
    time = replay.time + 1 if discrete else replay.time
    if replay.period is None and not replay.random_start:
        hazard, length = hazard * (time <= horizon), min(length, horizon)
    mean = np.minimum(np.bincount(replay.arc, hazard, len(rate)) / (length or 1.0), 20 if discrete else np.inf)
    laps = 1 if replay.period is None else np.floor(horizon / replay.period) + 1
    if replay.random_start or replay.end is not None or (laps > 1 and laps * len(time) > _MOST_TRIES):
        return mean, STATIC
    kept = np.flatnonzero(hazard)
    time = (np.arange(laps)[:, np.newaxis] * (replay.period or 0) + time[kept]).ravel().clip(min=1e-300)
    arc, dose = np.tile(replay.arc[kept], int(laps)), np.tile(hazard[kept], int(laps))
    order = np.argsort(arc, kind="stable")
    first = np.concatenate([[0], np.cumsum(np.bincount(arc, minlength=len(rate)))])
    total = np.concatenate([[0], np.cumsum(dose[order])])
    total = (total[1:] - np.repeat(total[first[:-1]], np.diff(first))) / mean[arc[order]]
    return mean, Doses(first, time[order], total, min(horizon, 1e300))


@inlined
def _past(values: Floats, low: int, high: int, value: float) -> int:
    """The first place from ``low`` on that holds more than ``value``, or ``high``."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] > value:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def _until(doses: Doses, arc: int, now: float) -> float:
    place = _past(doses.time, doses.first[arc], doses.first[arc + 1], now)
    return doses.total[place - 1] if place > doses.first[arc] else 0.0


@inlined
def dose(doses: Doses, arc: int, now: float, span: float) -> float:
    """Of the arc's tries strictly after ``now`` and within ``span`` of it. On a static network that is the span."""
    return _until(doses, arc, now + span) - _until(doses, arc, now) if len(doses.first) else span


@inlined
def dosed_at(doses: Doses, arc: int, now: float, amount: float) -> float:
    """The time of the try with which the dose since ``now`` passes this amount. The caller knows that one does."""
    place = _past(doses.total, doses.first[arc], doses.first[arc + 1] - 1, _until(doses, arc, now) + amount)
    time: float = doses.time[place]
    return time
