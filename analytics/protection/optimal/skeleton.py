"""A sampled graph in the form that regions are kept on, whatever the items are.

An edge that can be cut becomes a node of no value between its ends. Neighbours that cannot be chosen become one node,
as nothing can come between them. Direction, time and efficacy are left to whoever scores the plans.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ...arrays import Flags, Floats, Ints, Matrix
from ...spreading.stays import hazard_of
from .regions import LOSS, Skeleton, regions_of
from .setting import Setting

# The mass of a certain seed: enough to make its region's infection all but certain too.
_CERTAIN = 8.0


@dataclass(frozen=True, eq=False)
class Sketch:
    """``item`` is what each node of ``graph`` stands for; one that cannot be a wall has ``size``, past the last."""

    graph: Skeleton
    item: Ints
    size: int

    @classmethod
    def sampled(cls, setting: Setting, passes: Floats, seeded: Floats, overlaid: float, seed: int) -> "Sketch":
        """The arcs that are live in any of ``overlaid`` samples, given each one's chance and each node's as a seed."""
        problem, contacts, count = setting.problem, setting.process.contacts, len(seeded)
        luck = np.random.default_rng(seed).random(problem.network.edge_count)[contacts.edge]
        live = luck >= (1 - passes) ** overlaid
        tail, head = contacts.sender[live], contacts.receiver[live]
        hazard, mass = hazard_of(passes, np.inf), hazard_of(seeded, _CERTAIN)
        # A seed counts as far as it infects anyone, and a node as far as anyone can infect it.
        mass = mass * -np.expm1(-np.bincount(contacts.sender, hazard, count))
        value = setting.value * -np.expm1(-np.bincount(contacts.receiver, hazard, count))
        item = np.arange(count)
        if not setting.controls.on_nodes:
            edges, middle = np.unique(contacts.edge[live], return_inverse=True)
            tail, head = np.append(tail, head), np.tile(count + middle, 2)
            item = np.append(np.full(count, problem.size), edges)
            mass, value = (np.append(each, np.zeros(len(edges))) for each in (mass, value))
        cost = np.append(np.where(problem.allowed & (problem.costs <= problem.limit), problem.costs, np.inf), np.inf)
        fixed = np.isinf(cost[item])
        welded = fixed[tail] & fixed[head]
        count, group = connected_components(_links(tail[welded], head[welded], len(item)), directed=False)
        apart = group[tail] != group[head]
        links, stands_for = _links(group[tail[apart]], group[head[apart]], count), np.full(count, problem.size)
        stands_for[group[~fixed]] = item[~fixed]
        graph = Skeleton(
            links.indptr.astype(np.int64),
            links.indices.astype(np.int64),
            np.bincount(group, mass).astype(np.float64),
            np.bincount(group, value).astype(np.float64),
            cost[stands_for],
            1 - 1 / max(float(mass.sum()), 1.0),
        )
        return cls(graph, stands_for, problem.size)

    def walls(self, chosen: Flags) -> Flags:
        walls: Flags = np.append(chosen, False)[self.item]
        return walls

    def chosen(self, walls: Flags) -> Flags:
        return np.bincount(self.item[walls], minlength=self.size + 1)[:-1] > 0

    def loss(self, chosen: Flags) -> float:
        return float(regions_of(self.graph, self.walls(chosen)).totals[LOSS])


def evened(graph: Skeleton) -> Skeleton:
    """With one seed that may fall anywhere, and some value everywhere: every narrow place is then worth a wall."""
    counts = (graph.mass > 0) | (graph.value > 0)
    even = counts / max(counts.sum(), 1)
    mass, value = ((each / (each.sum() or 1) + 3 * even) / 4 for each in (graph.mass, graph.value))
    return graph._replace(mass=mass, value=value * (graph.value.sum() or 1), crowding=0.0)


def pieces(graph: Skeleton, among: Flags) -> Ints:
    """The component of each node when only these are linked."""
    count = len(among)
    carries = np.repeat(among, np.diff(graph.indptr)) & among[graph.neighbour]
    indptr = np.append(0, np.cumsum(carries))[graph.indptr]
    links = csr_array((np.ones(indptr[-1]), graph.neighbour[carries], indptr), shape=(count, count))
    # Links go both ways, and SciPy finds strong components without transposing.
    return connected_components(links, connection="strong")[1]


def _links(tail: Ints, head: Ints, count: int) -> Matrix:
    return csr_array((np.ones(2 * len(tail)), (np.append(tail, head), np.append(head, tail))), shape=(count, count))
