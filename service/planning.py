"""What ``rank`` and ``compare`` share: the request's fields, and how they become a problem for the methods."""

import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from ..analytics.errors import InputError
from .messages import NodeId, Number, Request, Seed, chosen_seed, count_of
from .scenario import Scenario
from .subgraph import SubgraphRequest
from .usecase import Context

if TYPE_CHECKING:
    from ..analytics.arrays import Flags
    from ..analytics.network import Network
    from ..analytics.protection.problem import Problem
    from ..store.records import Pulled
    from .prepare import Prepared

_SHARE = r"^[0-9]{1,3}(\.[0-9]{1,15})?%$"


def _budget(value: Any) -> int | float | str:
    text = str(value).strip().replace(" %", "%")
    if re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,20})?", text):
        return float(text) if "." in text else int(text)
    if re.fullmatch(_SHARE, text) and float(text[:-1]) <= 100:
        return text
    raise ValueError(f'expected a count or total cost such as 20, or a share such as "5%", not {value!r}')


Budget = Annotated[
    int | float | str,
    BeforeValidator(_budget),
    WithJsonSchema({"anyOf": [{"type": "number", "minimum": 0}, {"type": "string", "pattern": _SHARE}]}),
]
PropertyName = Annotated[str, Field(min_length=1, max_length=200)]


class PlanningRequest(Request):
    scenario: Scenario | None = None
    """What spreads. Without one, every node has the same rates and the objective is R."""
    target: Literal["nodes", "edges"] = "nodes"
    """Protect nodes, or cut edges."""
    objective: Literal["steady", "outbreak", "reproduction"] | None = None
    """What to lower: the steady number infected, the size of an outbreak, or R. By default the model's own."""
    cost: PropertyName | None = None
    """The property that holds each node's cost, or each edge's. The budget is then a total cost."""
    value: PropertyName | None = None
    """The node property that says how much each node's health counts."""
    exclude: list[NodeId] = Field(default_factory=list, max_length=1_000_000)
    """Ids of nodes that cannot be protected. When cutting, their edges stay."""
    eligible: PropertyName | None = None
    """A true-or-false property of nodes, or of edges when cutting: only where it is true can one be chosen."""
    efficacy: Number = Field(1.0, gt=0, le=1)
    """The share of infections that protection stops."""
    subgraph: SubgraphRequest | None = None
    """Analyse only this part of the network."""
    seed: Seed | None = None
    """Fixes the random numbers, in place of the scenario's seed."""

    @model_validator(mode="after")
    def _objective_has_a_scenario(self) -> Self:
        if self.scenario is None and self.objective not in (None, "reproduction"):
            raise ValueError(f"the objective {self.objective!r} needs a scenario")
        return self


PlanningT = TypeVar("PlanningT", bound=PlanningRequest)


def seeded(request: PlanningT) -> PlanningT:
    """The request with its seed settled, so that it repeats exactly when stored."""
    scenario = request.scenario
    seed = chosen_seed(scenario.seed if scenario and request.seed is None else request.seed)
    return request.model_copy(
        update={"seed": seed, "scenario": scenario and scenario.model_copy(update={"seed": seed})}
    )


@dataclass(frozen=True)
class Posed:
    """``problem`` has no options yet, and a budget of 0 or else None. ``prepared`` is None without a scenario."""

    pulled: "Pulled"
    prepared: "Prepared | None"
    problem: "Problem"
    notes: tuple[str, ...]


def pose(
    context: Context, name: str, request: PlanningRequest, *, save_as: str | None = None, contain: bool = False
) -> Posed:
    """Pull the network and set the problem on it. Pass a request that has been through :func:`seeded`."""
    from ..analytics.protection.problem import Problem
    from .prepare import prepare
    from .pulling import pull

    of_items = [key for key in (request.cost, request.eligible) if key]
    on_nodes = request.target == "nodes"
    node_properties = (of_items if on_nodes else []) + ([request.value] if request.value else [])
    wanted: dict[str, Any] = {"node_properties": node_properties, "edge_properties": [] if on_nodes else of_items}
    if request.scenario is None:
        prepared, pulled = None, pull(context, name, request.subgraph, save_as=save_as, **wanted)
    else:
        prepared = prepare(context, name, request.scenario, subgraph=request.subgraph, save_as=save_as, **wanted)
        pulled = prepared.pulled
    network = pulled.network
    numbers = network.node_numbers if on_nodes else network.edge_numbers
    problem = Problem(
        network,
        budget=None if contain else 0,
        process=prepared.process if prepared else None,
        cost=numbers(request.cost) if request.cost else None,
        value=network.node_numbers(request.value) if request.value else None,
        eligible=_eligible(network, request),
        efficacy=request.efficacy,
        target=request.target,
        objective=request.objective,
        seed=request.seed or 0,
        mapper=context.mapper,
    )
    notes = list(pulled.notes)
    if prepared and prepared.scenario.initial is not None:
        problem = replace(problem, experiment=prepared.experiment())
    if problem.experiment and problem.goal == "outbreak" and on_nodes:
        infected = problem.allowed & _start_infected(problem)
        if infected.any():
            problem = replace(problem, eligible=problem.allowed & ~infected)
            notes.append(f"Protection comes too late for those who start infected ({infected.sum():,}).")
    if network.sign is not None and (hostile := int((network.sign < 0).sum())):
        notes.append(f"Hostile edges ({hostile:,}) carry nothing, so they count for nothing here.")
    return Posed(pulled, prepared, problem, tuple(notes))


def budget_of(budget: int | float | str, problem: "Problem") -> float:
    """A :data:`Budget` as a total cost. A share is of all nodes or edges, or of what they would all cost."""
    if problem.cost is not None:
        return float(budget[:-1]) / 100 * float(problem.cost.sum()) if isinstance(budget, str) else budget
    if isinstance(budget, float) and not budget.is_integer():
        raise InputError(f'the budget {budget:g} is not a count; write a share as "5%", or name a cost property')
    return count_of(budget if isinstance(budget, str) else int(budget), problem.size, problem.target)


def _start_infected(problem: "Problem") -> "Flags":
    assert problem.experiment is not None
    process, start = problem.experiment.process, problem.experiment.start
    carriers = [process.model.index(name) for name in process.model.carriers if name != process.model.compartments[0]]
    certain: Flags = replace(start, draws=()).expected(process)[:, carriers].sum(axis=1) >= 1
    return certain


def _eligible(network: "Network", request: PlanningRequest) -> "Flags":
    import numpy as np

    on_nodes = request.target == "nodes"
    free = np.ones(network.node_count, dtype=bool)
    if request.exclude:
        free[network.positions(request.exclude)] = False
    eligible = free if on_nodes else free[network.source] & free[network.target]
    if request.eligible:
        flags = (network.node_numbers if on_nodes else network.edge_numbers)(request.eligible)
        if len(odd := flags[(flags != 0) & (flags != 1)]):
            raise InputError(f"eligible must name a true-or-false property, but {request.eligible!r} holds {odd[0]:g}")
        eligible &= flags == 1
    return eligible
