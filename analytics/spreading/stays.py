"""How long a node stays in a compartment.

A law gives only the shape of a stay, at mean 1. The node's rate of leaving sets its scale, so a period of mean m is
the rate 1 / m with a law, and whatever scales a rate scales a period too.
"""

from dataclasses import dataclass
from functools import cached_property
from math import lgamma, log1p, sqrt

import numpy as np
from scipy import special

from ..arrays import Floats, Ints
from ..errors import InputError

LAWS = ("memoryless", "fixed", "gamma", "lognormal", "weibull")
MEMORYLESS, FIXED, GAMMA, LOGNORMAL, WEIBULL = range(5)
_NEGLIGIBLE, _CELLS, _MOST_STEPS = 1e-12, 1 << 20, 1 << 24


def hazard_of(chance: Floats, most: float) -> Floats:
    """The rate at which an exponential clock rings within one unit of time with this chance, up to ``most``."""
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-np.minimum(chance, 1.0)), most)


@dataclass(frozen=True, eq=False)
class StayLaws:
    """By node: a place in ``LAWS``, and gamma's or Weibull's shape or the lognormal's σ."""

    kind: Ints
    shape: Floats

    @classmethod
    def of(cls, count: int, law: str, spread: float = 1.0) -> "StayLaws":
        """The same for ``count`` nodes. ``spread`` is the deviation over the mean.

        >>> StayLaws.of(1, "weibull", 0.5).shape.round(6).tolist()
        [2.101349]
        """
        kind = LAWS.index(law) if spread else FIXED
        return cls(np.full(count, kind, dtype=np.int8), np.full(count, _shape(kind, spread)))


def _shape(kind: int, spread: float) -> float:
    if kind == WEIBULL:
        from scipy.optimize import brentq

        return float(brentq(lambda k: lgamma(1 + 2 / k) - 2 * lgamma(1 + 1 / k) - log1p(spread**2), 0.01, 1e5))
    return spread**-2 if kind == GAMMA else sqrt(log1p(spread**2)) if kind == LOGNORMAL else 1.0


def _outlasts(kind: int, shape: Floats, length: Floats) -> Floats:
    """The chance that a draw of mean 1 is at least this long."""
    if kind == FIXED:
        return (length <= 1 + _NEGLIGIBLE).astype(np.float64)
    if kind == GAMMA:
        return np.asarray(special.gammaincc(shape, shape * length))
    with np.errstate(divide="ignore", over="ignore"):
        if kind == LOGNORMAL:
            return np.asarray(special.ndtr(-np.log(length) / shape - shape / 2))
        return np.asarray(np.exp(-((length * special.gamma(1 + 1 / shape)) ** shape)))


def _atoms(kind: int, shape: float) -> tuple[Floats, Floats]:
    """Lengths and weights that give the mean of any smooth function of a draw: tanh-sinh quadrature on quantiles."""
    if kind == FIXED:
        return np.ones(1), np.ones(1)
    grid = np.arange(-36, 37) / 12
    above = special.expit(np.pi * np.sinh(grid))
    weight = np.cosh(grid) * above * above[::-1]
    if kind == GAMMA:
        length = special.gammainccinv(shape, above) / shape
    elif kind == LOGNORMAL:
        length = np.exp(-shape * special.ndtri(above) - shape**2 / 2)
    else:
        length = (-np.log(above)) ** (1 / shape) / special.gamma(1 + 1 / shape)
    return np.asarray(length, dtype=np.float64), weight / weight.sum()


@dataclass(frozen=True, eq=False)
class Stay:
    """Each node's stay in one compartment: the earliest of a memoryless clock at ``rate``, and of a draw for each of
    ``clocks``, which pair a rate with its laws. In discrete time a draw is rounded to whole steps, at least 1.

    >>> stay = Stay(False, np.zeros(1), ((np.full(1, 1 / 5), StayLaws.of(1, "gamma", 0.5)),))
    >>> stay.transmissibility(np.array([0.04]), np.array([0])).round(6).tolist()
    [0.177298]
    """

    discrete: bool
    rate: Floats
    clocks: tuple[tuple[Floats, StayLaws], ...] = ()

    def survival(self, times: Floats, nodes: Ints | slice = slice(None)) -> Floats:
        """Nodes × times: the chance of still being there so long after entering. In steps, that is P(L > k)."""
        times, rate = np.asarray(times, dtype=np.float64), self.rate[nodes, np.newaxis]
        still = (1 - rate).clip(min=0) ** times if self.discrete else np.exp(-rate * times)
        reach = np.where(times < 1, 0, times + 0.5) if self.discrete else times * (1 + 2 * _NEGLIGIBLE)
        for speed, laws in self.clocks:
            kinds, shape, length = laws.kind[nodes], laws.shape[nodes, np.newaxis], speed[nodes, np.newaxis] * reach
            for kind in set(kinds.tolist()) - {MEMORYLESS}:
                among = kinds == kind
                still[among] *= _outlasts(kind, shape[among], length[among])
        return still

    @property
    def has_one_clock(self) -> bool:
        """Whether no node has a draw by law that races another way out."""
        return not self.clocks or (len(self.clocks) == 1 and not (self.rate * self.clocks[0][0]).any())

    def lengths(self, steps: int) -> Floats:
        """Nodes × (steps + 1): the chance of a stay of exactly 0, 1, … steps."""
        first, alike = self._classes
        return np.diff(1 - self.survival(np.arange(steps + 1.0), first), prepend=0.0)[alike]

    @cached_property
    def mean(self) -> Floats:
        """By node, after any rounding; infinite for a node that never leaves."""
        return self.discounted(np.zeros(len(self.rate)), np.arange(len(self.rate)))

    def transmissibility(self, rate: Floats, sender: Ints) -> Floats:
        """For arcs with these rates and senders: 1 − E[exp(−rate × L)], or 1 − E[(1 − rate)^L] in steps."""
        with np.errstate(invalid="ignore"):
            return np.where(rate > 0, rate * self.discounted(rate, sender), 0.0).clip(max=1)

    @cached_property
    def _classes(self) -> tuple[Ints, Ints]:
        """One node of each set whose stays are alike, and each node's set."""
        columns = [self.rate, *(each for speed, laws in self.clocks for each in (speed, laws.kind, laws.shape))]
        return _distinct(*columns)

    def discounted(self, rate: Floats, node: Ints) -> Floats:
        """The mean time until the stay ends, or a clock at this rate rings. A rate below 0 compounds the time."""
        both = rate + self.rate[node] - (rate * self.rate[node] if self.discrete else 0)
        with np.errstate(divide="ignore"):
            result: Floats = 1 / both
        if not self.clocks:
            return result
        lawful = np.sum([(laws.kind != MEMORYLESS) & (speed > 0) for speed, laws in self.clocks], axis=0)
        if not self.discrete and lawful.max(initial=0) > 1:
            raise InputError("two periods race out of one compartment, which only simulation and discrete time follow")
        among = np.flatnonzero(lawful[node])
        first, alike = _distinct(both[among], self._classes[1][node[among]])
        cases = among[first]
        found = self._in_steps(rate[cases], node[cases]) if self.discrete else self._flowing(both[cases], node[cases])
        result[among] = found[alike]
        return result

    def _flowing(self, rate: Floats, node: Ints) -> Floats:
        total = np.zeros(len(rate))
        for speed, laws in self.clocks:
            first, alike = _distinct(laws.kind[node], laws.shape[node])
            for number, example in enumerate(node[first]):
                if (kind := laws.kind[example]) != MEMORYLESS:
                    among = np.flatnonzero((alike == number) & (speed[node] > 0))
                    mean = 1 / speed[node[among]]
                    decay = rate[among] * mean
                    atoms = zip(*_atoms(kind, laws.shape[example]), strict=True)
                    share = sum(weight * length * special.exprel(-decay * length) for length, weight in atoms)
                    total[among] = mean * np.where(decay != 0, share, 1)
        return total

    def _in_steps(self, chance: Floats, node: Ints) -> Floats:
        total, going, done = np.zeros(len(chance)), np.arange(len(chance)), 0
        while len(going):
            if done > _MOST_STEPS:
                raise InputError(f"a period can last over {_MOST_STEPS:,} steps; choose a longer unit")
            steps = done + np.arange(max(1.0, min(done + 64, _CELLS // len(going))))
            sets, alike = np.unique(self._classes[1][node[going]], return_inverse=True)
            terms = self.survival(steps, self._classes[0][sets])[alike]
            terms *= (1 - chance[going, np.newaxis]).clip(min=0) ** steps
            total[going] += terms.sum(axis=1)
            # A heavy tail that is compounded has no end to its sum.
            going, done = going[(terms[:, -1] > _NEGLIGIBLE) & np.isfinite(total[going])], done + len(steps)
        return total


def _distinct(*columns: Floats | Ints) -> tuple[Ints, Ints]:
    """The first of each set of equal rows, and each row's set."""
    alike = np.zeros(len(columns[0]), dtype=np.int64)
    first = alike[:1]
    for column in columns:
        if (column != column[:1]).any():
            values, places = np.unique(column, return_inverse=True)
            _, first, alike = np.unique(alike * len(values) + places, return_index=True, return_inverse=True)
    return first, alike
