"""One chain of the sampler: where it starts, and the stretches that it runs."""

from dataclasses import dataclass
from itertools import groupby
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from ...arrays import Floats, Ints, Matrix
from ..evidence import open_nodes
from ..histories import log_chance
from ..model import CAUGHT, EXPOSED, OVER, RIPE, SUSCEPTIBLE, StepModel
from ..posterior import Inquiry, UnexplainedError, infectors
from .hubs import costs_of, hubs_of
from .seeds import Walks
from .state import LEAK, ChainState
from .sweeps import advance, carry_on, fit_of, unexplained

# Sums of multiples of this are exact, so pressure that is put on and taken off again leaves nothing behind.
_QUANTUM = 2.0**-34
_TRIED_STARTS, _PATIENCE, _SEARCHES, _ROUNDS_OF_A_SEARCH = 16, 20, 4, 150


@dataclass(frozen=True, eq=False)
class EarlierHistories:
    """Samples of an earlier inference of ``steps`` steps on the same nodes, and the unknown numbers of each."""

    histories: Ints
    steps: int
    rates: Floats


@dataclass(frozen=True, eq=False)
class Stretch:
    """Means over some rounds of a chain: ``tally`` has the four states and being a seed. Then the kept samples."""

    tally: Floats
    histories: Ints
    rates: Floats
    infector: Matrix


class GibbsChain:
    def __init__(
        self, inquiry: Inquiry, pairs: Matrix, seed: tuple[int, int], earlier: EarlierHistories | None = None
    ) -> None:
        """Start from the best of a few outbreaks drawn from the prior, or carried on from ``earlier`` ones."""
        self._inquiry, self._random = inquiry, np.random.default_rng(seed)
        self._model = model = _quantised(inquiry.model)
        self._free = open_nodes(inquiry.likelihood)
        room = np.zeros(model.node_count + 2, dtype=np.int32)
        self._walks = Walks(pairs.indptr.astype(np.int64), pairs.indices.astype(np.int32), room)
        self._hubs = hubs_of(model, self._free, float(costs_of(model)[self._free].sum()) / 2)
        self._state = _empty_state(model, int(self._random.integers(2**63)))
        self._possible: Ints | None = None
        self._start(earlier)

    def __getstate__(self) -> dict[str, object]:
        """A chain travels without what :meth:`rejoin` can give back, which is most of its size."""
        return {name: value for name, value in vars(self).items() if name not in ("_inquiry", "_model")}

    def rejoin(self, inquiry: Inquiry) -> Self:
        if "_inquiry" not in vars(self):
            self._inquiry = inquiry
            self._model = _quantised(inquiry.model) if inquiry.unknown is None else self._model_at(self._values)
        return self

    def _start(self, earlier: EarlierHistories | None) -> None:
        inquiry, model = self._inquiry, self._model
        watched, best = np.flatnonzero(inquiry.likelihood.row).astype(np.int32), -np.inf
        if (inquiry.likelihood.weight[0] != 1).any():
            watched = np.arange(model.node_count, dtype=np.int32)
        for _ in range(_TRIED_STARTS if earlier is None else min(len(earlier.histories), _TRIED_STARTS // 4)):
            values = self._draw_start(earlier)
            if (fit := fit_of(self._model, inquiry.likelihood, self._state, watched)) > best:
                best, times, self._values, model = fit, self._state.times.copy(), values, self._model
        self._state.times[:] = times
        self._use(model)

    def _draw_start(self, earlier: EarlierHistories | None) -> Floats:
        unknown, values, times = self._inquiry.unknown, np.zeros(0), self._state.times
        sample = 0 if earlier is None else self._random.integers(len(earlier.histories))
        if unknown is not None:
            values = self._random.uniform(unknown.low, unknown.high) if earlier is None else earlier.rates[sample]
            self._model = self._model_at(values)
        times[:] = self._model.steps + 1
        known = 0 if earlier is None else min(earlier.steps, self._model.steps)
        times[self._free] = (self._seeds() if earlier is None else earlier.histories[sample])[self._free]
        carry_on(self._model, self._inquiry.likelihood, self._state, known)
        return values

    def _model_at(self, values: Floats) -> StepModel:
        assert self._inquiry.unknown is not None
        return _quantised(self._inquiry.unknown.model_at(values))

    def _seeds(self) -> Ints:
        """Histories as far as step 0."""
        model = self._model
        state = (self._random.random((model.node_count, 1)) >= model.begin.cumsum(axis=1)[:, :3]).sum(axis=1)
        state[model.pool >= 0] = SUSCEPTIBLE
        for pool, seeds in enumerate(model.seeds):
            members = self._free[model.pool[self._free] == pool]
            state[self._random.choice(members, min(seeds, len(members)), replace=False)] = EXPOSED + 1
        return np.asarray(state[:, np.newaxis] <= np.array([CAUGHT, RIPE, OVER]), dtype=np.int16)

    def _use(self, model: StepModel) -> None:
        self._model = model
        carry_on(model, self._inquiry.likelihood, self._state, model.steps)

    def _advance(self, wanted: int, most: int, tuning: bool) -> int:
        arguments = (self._free, self._walks, *self._hubs, wanted, most, tuning, self._inquiry.step)
        measured: int = advance(self._model, self._inquiry.likelihood, self._state, *arguments)
        if measured == wanted:
            self._possible = self._state.times.copy()
        return measured

    def find_possible(self) -> bool:
        """Look for a first history that fits the evidence and the number of seeds.

        A start often explains two clusters by two seeds. Once a seed too many is as dear as an infection out of
        nowhere, the root of a cluster is free to drift to a later step, where the other cluster can reach it.
        """
        if self._advance(1, _PATIENCE, True):
            return True
        for search in range(_SEARCHES):
            if search:
                self._start(None)
            self._state.tolls[:] = 30 * LEAK
            if self._advance(1, _ROUNDS_OF_A_SEARCH, False):
                break
        self._state.tolls[:] = 1e-3
        return self._possible is not None

    def follow(self, other: "GibbsChain") -> None:
        """Go on from another chain's last possible history."""
        self._possible, self._values, self._model = other._possible, other._values, other._model
        self._go_back()

    def _go_back(self) -> None:
        """To the last possible history, with tolls that make it harder to stray from the number of seeds again."""
        assert self._possible is not None
        self._state.times[:] = self._possible
        self._state.tolls[:] *= 1e-3
        self._use(self._model)

    def run(self, blocks: int, rounds: int, tuning: bool = False) -> Stretch:
        """After :meth:`find_possible`: keep the history after each block of so many measured rounds."""
        inquiry, state, count = self._inquiry, self._state, self._model.node_count
        rates, models = [], []
        state.tally[:] = 0
        histories = np.zeros((blocks, count, 3), dtype=np.int16)
        for block in range(blocks):
            wanted, strayed = rounds, 0
            while wanted:
                wanted -= (measured := self._advance(wanted, _PATIENCE * max(rounds, 10), tuning))
                if not measured:
                    if (strayed := strayed + 1) > _PATIENCE:
                        raise self.failure()
                    self._go_back()
            if inquiry.unknown is not None:
                self._redraw_rates()
            histories[block] = state.times
            rates.append(self._values)
            models.append(self._model)
        tally = state.tally / (blocks * rounds)
        tally[np.setdiff1d(np.arange(count), self._free, assume_unique=True), SUSCEPTIBLE] = 1
        blame: Matrix = csr_array((count, count))
        for _, alike in groupby(range(0 if tuning else blocks), key=lambda block: id(models[block])):
            some = list(alike)
            blame = blame + infectors(models[some[0]], histories[some], np.full(len(some), 1 / blocks))
        return Stretch(tally, histories, np.array(rates), blame)

    def _redraw_rates(self) -> None:
        """A Metropolis step for each, on the log scale, as wide as so many infections leave a rate open."""
        unknown, times = self._inquiry.unknown, self._state.times
        assert unknown is not None
        model, now = self._model, log_chance(self._model, times)
        for place in range(len(self._values)):
            shift = self._random.normal() * 2 / np.sqrt(1 + (times[:, CAUGHT] <= model.steps).sum())
            values = self._values.copy()
            values[place] *= np.exp(shift)
            if unknown.low[place] <= values[place] <= unknown.high[place]:
                proposed = self._model_at(values)
                if (then := log_chance(proposed, times)) + shift + self._random.exponential() > now:
                    model, now, self._values = proposed, then, values
        if model is not self._model:
            self._use(model)

    def failure(self) -> UnexplainedError:
        nodes = [-1]
        while (node := unexplained(self._model, self._inquiry.likelihood, self._state, nodes[-1] + 1)) >= 0:
            nodes.append(node)
        found = np.array(nodes[1:]) if nodes[1:] else np.flatnonzero(self._state.times[:, CAUGHT] == 0)
        return UnexplainedError(found, proven=False, seeds=not nodes[1:])


def _quantised(model: StepModel) -> StepModel:
    hazard, outside = (np.ceil(values / _QUANTUM) * _QUANTUM for values in (model.hazard, model.outside))
    return model._replace(hazard=hazard, outside=outside)


def _empty_state(model: StepModel, key: int) -> ChainState:
    length, ages, pools = model.steps + 1, model.leave.shape[2], len(model.seeds)
    return ChainState(
        times=np.zeros((model.node_count, 3), dtype=np.int16),
        pressure=np.zeros((model.node_count, length)),
        sending=np.zeros((model.node_count, length)),
        extra=np.zeros(pools, dtype=np.int64),
        tolls=np.full((pools, 2), 0.3),
        random=np.array([key, 0], dtype=np.int64),
        tally=np.zeros((model.node_count, 5)),
        ahead=np.zeros((length, ages + 2)),
        catch=np.zeros(length),
        escape=np.zeros(length),
        cost=np.zeros(length),
        gain=np.zeros(length),
        opening=np.zeros(6),
        held=np.zeros(ages),
        listed=np.zeros(int(np.diff(model.indptr).max(initial=0)) + 1, dtype=np.int64),
        saved=np.zeros((int(np.diff(model.indptr).max(initial=0)), 4), dtype=np.int32),
    )
