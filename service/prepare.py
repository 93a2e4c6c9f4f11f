"""Pull what a scenario needs of a stored network, and set the scenario on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..analytics.errors import InputError
from ..store.records import Pulled
from .messages import chosen_seed
from .pulling import pull
from .scenario import FromProperty, Scenario, StoredCurve
from .setup.initial import run_properties
from .setup.rates import model_of
from .setup.resolved import Resolved, resolve
from .subgraph import SubgraphRequest
from .usecase import Context


@dataclass(frozen=True, eq=False)
class Prepared(Resolved):
    """``notes`` includes the pull's. ``scenario`` has the seed filled in, so it repeats exactly."""

    pulled: Pulled

    def varied(self, scenario: Scenario) -> Resolved:
        """Another scenario on the same pull. It may read no further property."""
        return resolve(self.network, scenario, self.seed, self.process.exposure_curve)


def prepare(
    context: Context,
    name: str,
    scenario: Scenario,
    *,
    subgraph: SubgraphRequest | None = None,
    node_properties: Iterable[str] = (),
    edge_properties: Iterable[str] = (),
    save_as: str | None = None,
    seed: int | None = None,
) -> Prepared:
    """The further properties are pulled too. ``save_as`` is checked before any work is done. ``seed`` serves when
    the scenario has none.
    """
    if subgraph is not None and scenario.subgraph not in (None, subgraph):
        raise InputError("both the scenario and the request name a subgraph; keep one")
    of_nodes, of_edges = properties_read(scenario)
    stored_curve = _check_runs(context, name, scenario)
    pulled = pull(
        context,
        name,
        subgraph or scenario.subgraph,
        node_properties=sorted({*of_nodes, *node_properties} - {"id"}),
        edge_properties=sorted({*of_edges, *edge_properties} - {"weight", "sign"}),
        save_as=save_as,
    )
    seed = chosen_seed(seed if scenario.seed is None else scenario.seed)
    resolved = resolve(pulled.network, scenario.model_copy(update={"seed": seed}), seed, stored_curve)
    return Prepared(**vars(replace(resolved, notes=(*pulled.notes, *resolved.notes))), pulled=pulled)


def properties_read(scenario: Scenario) -> tuple[list[str], list[str]]:
    """The node properties and the edge properties that a scenario reads."""
    model = model_of(scenario)
    nodes: list[str | None] = [f"{run}_protected" for run in _node_plans(scenario)]
    edges: list[str | None] = [f"{run}_protected" for run in _edge_plans(scenario)]
    for table in (scenario.rates, *scenario.profiles.values()):
        for name, rate in table.items():
            if isinstance(rate, FromProperty):
                (edges if name == "weight" else nodes).append(rate.property)
                edges.append(rate.reverse if name == "weight" else None)
    rule = scenario.profile_by
    nodes.append(rule if rule is None or isinstance(rule, str) else rule.property)
    if scenario.initial:
        nodes.append(scenario.initial.state_by)
        if scenario.initial.run is not None:
            nodes += run_properties(scenario.initial.run, model.compartments)
    for cut in (scenario.cut, *(step.cut for step in scenario.interventions)):
        edges += (cut and cut.where) or ()
    return [name for name in nodes if name is not None], [name for name in edges if name is not None]


def _node_plans(scenario: Scenario) -> list[str]:
    choices = (scenario.protected, *(step.protect for step in scenario.interventions))
    return [choice.run for choice in choices if choice and choice.run is not None]


def _edge_plans(scenario: Scenario) -> list[str]:
    choices = (scenario.cut, *(step.cut for step in scenario.interventions))
    return [choice.run for choice in choices if choice and choice.run is not None]


def _check_runs(context: Context, name: str, scenario: Scenario) -> Sequence[float]:
    """Refuse a stored run of the wrong kind, and give the stored exposure curve if one is named."""
    for run in _node_plans(scenario):
        if f"{run}_protected" not in context.store.run(name, run).node_properties:
            raise InputError(f"the run {run!r} is not a ranking of nodes, so it protects nobody")
    for run in _edge_plans(scenario):
        if f"{run}_protected" not in context.store.run(name, run).edge_properties:
            raise InputError(f"the run {run!r} is not a ranking of edges, so it cuts nothing")
    if scenario.initial and scenario.initial.run is not None:
        stored = context.store.run(name, scenario.initial.run)
        had, wanted = stored.summary.get("compartments"), list(model_of(scenario).compartments)
        if had is None or sorted(had[1:]) != sorted(wanted[1:]):
            raise InputError(f"the run {stored.name!r} is not a simulation with the compartments {', '.join(wanted)}")
    if not isinstance(scenario.exposure_curve, StoredCurve):
        return ()
    stored = context.store.run(name, scenario.exposure_curve.run)
    if not (curve := stored.summary.get("exposure_curve")):
        raise InputError(f"the run {stored.name!r} holds no exposure curve")
    return [float(chance) for chance in curve]
