"""The prior on histories that every method of inference reads: a process and its start, in whole steps.

A node's *history* is three steps: the first at which it is not susceptible, the first at which it is infectious, and
the first at which it has recovered. Each is ``steps + 1`` if that has not happened by the end. A node that is
infectious at step s can infect a neighbour, who then leaves the susceptible state at s + 1.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, Matrix
from ..errors import InputError
from ..spreading.model import Model, Transition

SUSCEPTIBLE, EXPOSED, INFECTIOUS, RECOVERED = range(4)
CAUGHT, RIPE, OVER = range(3)
# The hazard of a try that cannot fail. It is finite, so that sums of hazards can be taken apart again.
CERTAIN = 200.0


class StepModel(NamedTuple):
    """Node j's *windows* are ``indptr[j]`` up to ``indptr[j + 1]``, by receiver. In each step from ``first`` up to but
    not at ``last``, j infects ``receiver`` with chance 1 − exp(−``hazard``). Windows of one arc do not overlap.

    In step s, node i is infected from outside at the hazard ``outside[stage[s], i]``, and ends a stay with chance
    ``leave[stage[s], i, age]``. The first ``latent_ages`` ages are those of the exposed state and the rest those of the
    infectious one; the last of each stands for all later ages too.

    ``begin`` is each node's chance of each state at step 0. The start is conditioned on exactly ``seeds[p]`` of the
    nodes whose ``pool`` is p being seeds; other nodes have the pool -1.
    """

    steps: int
    indptr: Ints
    receiver: Ints
    first: Ints
    last: Ints
    hazard: Floats
    stage: Ints
    outside: Floats
    leave: Floats
    latent_ages: int
    begin: Floats
    pool: Ints
    seeds: Ints

    @property
    def node_count(self) -> int:
        return len(self.pool)

    @property
    def sender(self) -> Ints:
        return np.repeat(np.arange(self.node_count, dtype=np.int32), np.diff(self.indptr))

    def pairs(self) -> Matrix:
        """Has an entry for any two nodes between which something can pass, either way."""
        ends = np.concatenate([self.sender, self.receiver]), np.concatenate([self.receiver, self.sender])
        return csr_array((np.ones(len(ends[0])), ends), shape=(self.node_count, self.node_count))


def compartments_of(model: Model) -> tuple[str | None, ...]:
    """The model's names for susceptible, exposed, infectious and recovered; None for one that it lacks.

    Raises InputError for a model that is not such a chain.

    >>> from ..spreading.models import MODELS
    >>> compartments_of(MODELS["sir"])
    ('susceptible', None, 'infected', 'recovered')
    """
    order = [model.compartments[0]]
    while len(targets := {move.target for move in model.transitions if move.source == order[-1]} - set(order)) == 1:
        order += targets
    infectious, caused = model.infected[0], [move for move in model.transitions if move.by]
    chain = len(order) == len(model.compartments) and all(
        order.index(move.target) == order.index(move.source) + 1 for move in model.transitions
    )
    plain = [(move.source, move.by, move.law) for move in caused] == [(order[0], infectious, "contact")]
    if not (chain and plain and len(model.infected) == 1 and len(order) - 2 <= order.index(infectious) <= 2):
        raise InputError(
            f"infer cannot follow the {model.name} model: it serves si, sir, seir and others in which contact with "
            "the infectious is the only thing that spreads, and nobody is infected twice"
        )
    place = order.index(infectious)
    return order[0], order[1] if place == 2 else None, infectious, order[-1] if order[-1] != infectious else None


def catching(model: Model) -> Transition:
    """The one move that contacts cause."""
    return next(move for move in model.transitions if move.by)
