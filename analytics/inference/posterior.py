"""What every method of inference is asked, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Literal, Self, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints, Matrix
from ..errors import InputError
from .evidence import Likelihood
from .histories import spreading
from .model import StepModel

InferenceMethod: TypeAlias = Literal["exact", "gibbs", "belief-propagation"]
_BYTES_OF_MODELS = 300_000_000


@dataclass(frozen=True, eq=False)
class UnknownRates:
    """Numbers that are each uniform from ``low`` to ``high`` beforehand, and the model that values of them give."""

    low: Floats
    high: Floats
    model_at: Callable[[Floats], StepModel]

    @classmethod
    def on_a_grid(cls, low: Floats, high: Floats, model_at: Callable[[Floats], StepModel], like: StepModel) -> Self:
        """A model is dear to make, so values are rounded to far finer than so many nodes can tell, and models kept."""
        spacing = float(np.clip(0.5 / like.node_count**0.5, 0.005, 0.03))
        room = max(_BYTES_OF_MODELS // sum(np.asarray(part).nbytes for part in like), 4)
        return cls(low, high, _ModelGrid(cls(low, high, model_at), spacing, room))

    def at_an_end(self, samples: Floats) -> Flags:
        """Which have four times their share of the samples in a twentieth of their range, at either end."""
        place = (samples - self.low) / (self.high - self.low)
        return np.asarray(
            ((place < 0.05).mean(axis=0) * (self.low > 0.05 * self.high) > 0.2) | ((place > 0.95).mean(axis=0) > 0.2)
        )


class _ModelGrid:
    """The models at rates that are ``spacing`` apart on the log scale. Those it keeps do not travel to a cluster."""

    def __init__(self, exact: UnknownRates, spacing: float, room: int) -> None:
        def made(levels: tuple[int, ...]) -> StepModel:
            return exact.model_at(np.exp(np.array(levels) * spacing).clip(exact.low, exact.high))

        self._spacing, self._made, self._given = spacing, lru_cache(maxsize=room)(made), (exact, spacing, room)

    def __call__(self, values: Floats) -> StepModel:
        return self._made(tuple(np.rint(np.log(values) / self._spacing).astype(int).tolist()))

    def __reduce__(self) -> tuple[object, ...]:
        return _ModelGrid, self._given


@dataclass(frozen=True, eq=False)
class Inquiry:
    """Given the evidence of all steps, what was each node's state at ``step``?"""

    model: StepModel
    likelihood: Likelihood
    step: int
    unknown: UnknownRates | None = None


@dataclass(frozen=True, eq=False)
class Posterior:
    """``state`` is nodes × the four states, at the step asked for. ``source`` is each node's chance of being a seed,
    and ``infector[j, i]`` the chance that j infected i. ``histories`` are equally likely samples, and ``rates`` holds
    the unknown numbers of each.

    ``error`` is the standard error that sampling leaves in ``state``, and ``source_error`` that in ``source``.
    ``disagreement`` is the highest R̂ between chains, which is 1 if they agree. Each of ``doubts`` is a sentence on why
    the answer is not to be trusted, and each of ``cautions`` on a part of it. ``evidence``
    is the chance of the observations, where the method finds it.
    """

    method: InferenceMethod
    state: Floats
    source: Floats
    infector: Matrix
    histories: Ints
    error: Floats
    source_error: Floats
    rates: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    sweeps: int = 0
    disagreement: float | None = None
    doubts: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    evidence: float | None = None


class UnexplainedError(InputError):
    """No history was found that fits what was seen of ``nodes``. With ``proven`` there is none.

    ``seeds`` says that the number of seeds is what stands in the way.
    """

    def __init__(self, nodes: Ints, *, proven: bool, seeds: bool = False) -> None:
        super().__init__("the observations cannot all be true" if proven else "no history fits all the observations")
        self.nodes, self.proven, self.seeds = nodes, proven, seeds

    def __reduce__(self) -> tuple[object, ...]:
        return partial(UnexplainedError, proven=self.proven, seeds=self.seeds), (self.nodes,)


def infectors(model: StepModel, histories: Ints, weights: Floats) -> Matrix:
    """The summed weight of the histories in which j infected i. Those who tried in that step share by hazard."""
    blame = spreading(model, histories, weights)[1]
    some = np.flatnonzero(blame)
    ends = np.searchsorted(model.indptr, some, side="right") - 1, model.receiver[some]
    return csr_array((blame[some], ends), shape=(model.node_count, model.node_count))
