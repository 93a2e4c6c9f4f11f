"""Finds a subgraph's nodes on the server, so that the ids and properties of the rest never travel."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from neo4j.graph import Node, Path, Relationship

from ..analytics.arrays import Ints
from ..analytics.errors import InputError, listed
from ..analytics.network import id_order
from .conditions import Test, among, is_range, is_weight_or_sign, spellings, stored_key, test_of
from .database import Database
from .edges import relationships_among
from .names import quoted
from .properties import pattern_of, require
from .query import guarded_records
from .records import NetworkRecord
from .subgraph import Condition, Subgraph

MOST_ROWS = 5_000_000


def select(database: Database, record: NetworkRecord, subgraph: Subgraph) -> tuple[Ints, Test]:
    """The internal ids of the subgraph's nodes, and the test that its edges pass."""
    _check_conditions(database, record, "n", subgraph.nodes)
    _check_conditions(database, record, "r", subgraph.edges)
    node_test, edge_test = test_of(record, "n", subgraph.nodes), test_of(record, "r", subgraph.edges)
    if subgraph.cypher is not None:
        returned_nodes, returned_edges = _returned(database, record, subgraph)
        node_test, edge_test = node_test & among("n", returned_nodes), edge_test & among("r", returned_edges)
    if subgraph.around:
        chosen = _around(database, record, subgraph, node_test, edge_test)
    else:
        query = f"MATCH {pattern_of(record, 'n')} WHERE {node_test.cypher} RETURN collect(id(n))"
        chosen = database.read(query, **node_test.parameters)[0][0]
    if not chosen:
        raise InputError(f"the subgraph is empty: no node of {record.name!r} meets its conditions")
    nodes = np.array(sorted(chosen), dtype=np.int64)
    if subgraph.largest:
        nodes = _largest_component(database, record, nodes, edge_test & among("b", chosen))
    return nodes, edge_test & among("b", nodes.tolist())


def _check_conditions(
    database: Database, record: NetworkRecord, variable: str, conditions: Sequence[Condition]
) -> None:
    """Refuse a condition that would drop things for a reason other than their value."""
    owner, pattern = "edge" if variable == "r" else "node", pattern_of(record, variable)
    for condition in conditions:
        key = stored_key(record, variable, condition.key)
        require(database, record, variable, [key])
        found = f"MATCH {pattern} WITH {variable}[$key] AS value "
        own = is_weight_or_sign(record, variable, condition.key)
        if (own or is_range(condition)) and (
            odd := database.read(found + "WHERE NOT value IS :: INTEGER | FLOAT RETURN value LIMIT 1", key=key)
        ):
            raise InputError(
                f"the {owner} property {key!r} cannot be compared with a number, as it holds {odd[0][0]!r}"
            )
        named = [*(condition.one_of or ()), *(condition.none_of or ())]
        if own and (words := [value for value in named if all(type(twin) is str for twin in spellings([value]))]):
            raise InputError(f"an edge's {condition.key} is a number, such as 1, and never {listed(words)}")
        if named and not own:
            query = found + "WHERE value IN $values RETURN collect(DISTINCT value)"
            present = set(database.read(query, key=key, values=spellings(named))[0][0])
            if absent := [value for value in named if present.isdisjoint(spellings([value]))]:
                rows = database.read(found + "WHERE value IS NOT NULL RETURN DISTINCT value LIMIT 8", key=key)
                others = listed(row[0] for row in rows)
                raise InputError(f"no {owner} has {listed(absent)} for {key!r}; its values include {others}")


def internal_ids(database: Database, record: NetworkRecord, ids: Iterable[str]) -> list[int]:
    """Raises InputError, naming the ids that no node has."""
    wanted = dict.fromkeys(ids)
    key = quoted(record.id_property)
    query = f"MATCH {pattern_of(record, 'n')} WHERE n.{key} IN $ids RETURN collect(id(n)), collect(n.{key})"
    internal, found = database.read(query, ids=[id for id in spellings(wanted) if type(id) in (str, int)])[0]
    known = set(map(str, found))
    if unknown := [node for node in wanted if node not in known]:
        raise InputError(f"no node of {record.name!r} has the id {listed(unknown)}")
    return [node for node, id in zip(internal, found, strict=True) if str(id) in wanted]


def _around(
    database: Database, record: NetworkRecord, subgraph: Subgraph, node_test: Test, edge_test: Test
) -> set[int]:
    """Breadth first, along edges in either direction."""
    frontier = internal_ids(database, record, subgraph.around)
    query = f"MATCH (n) WHERE id(n) IN $centres AND NOT ({node_test.cypher}) RETURN n[$id]"
    if outside := database.read(query, centres=frontier, id=record.id_property, **node_test.parameters):
        raise InputError(f"the subgraph's other conditions leave out its centre {listed(row[0] for row in outside)}")
    test, reached = edge_test & node_test, set(frontier)
    query = (
        f"UNWIND $frontier AS i MATCH (a) WHERE id(a) = i "
        f"MATCH (a)-[r:{quoted(record.relationship)}]-{pattern_of(record, 'n')} WHERE {test.cypher} "
        "RETURN collect(DISTINCT id(n))"
    )
    for _ in range(subgraph.hops):
        frontier = list(set(database.read(query, frontier=frontier, **test.parameters)[0][0]) - reached)
        if not frontier:
            break
        reached.update(frontier)
    return reached


def _largest_component(database: Database, record: NetworkRecord, nodes: Ints, test: Test) -> Ints:
    """Direction is ignored. Of equally large ones, that with the first id wins."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    bare = relationships_among(database, record, nodes, (), test)
    matrix = coo_array((np.ones(len(bare.source)), (bare.source, bare.target)), shape=(len(nodes), len(nodes)))
    component = connected_components(matrix, directed=False)[1]
    sizes = np.bincount(component)
    members = np.flatnonzero(sizes[component] == sizes.max())
    first = members[0]
    if len(members) > sizes.max():
        query = "UNWIND $nodes AS i OPTIONAL MATCH (n) WHERE id(n) = i RETURN collect(coalesce(n[$id], ''))"
        ids = database.read(query, nodes=nodes[members].tolist(), id=record.id_property)[0][0]
        first = members[id_order([str(node) for node in ids])[0]]
    kept: Ints = nodes[component == component[first]]
    return kept


@dataclass
class _Returned:
    ids: set[str] = field(default_factory=set)
    nodes: set[str] = field(default_factory=set)
    edges: set[str] = field(default_factory=set)

    def add(self, value: Any) -> None:
        if isinstance(value, Node):
            self.nodes.add(value.element_id)
        elif isinstance(value, Relationship):
            self.edges.add(value.element_id)
            self.add(list(value.nodes))
        elif isinstance(value, Path):
            self.add([*value.nodes, *value.relationships])
        elif isinstance(value, list):
            for item in value:
                self.add(item)
        elif type(value) in (str, int):
            self.ids.add(str(value))
        elif value is not None:
            raise InputError(f"a subgraph's query must return nodes, ids, relationships or paths, not {value!r:.60}")


def _returned(database: Database, record: NetworkRecord, subgraph: Subgraph) -> tuple[list[int], list[int] | None]:
    """The nodes that the user's query returns, and its edges if it returns any."""
    found = _Returned()
    rows = guarded_records(database, subgraph.cypher or "", dict(subgraph.parameters), max_rows=MOST_ROWS)
    for row in rows:
        found.add(list(row))
    # In `RETURN n, n.age` the age would pass for an id.
    if found.ids and (found.nodes or len(rows[0]) > 1):
        raise InputError("a subgraph's query that returns ids must return one column, and nothing else")
    if found.ids:
        return internal_ids(database, record, sorted(found.ids)), None
    query = "UNWIND $elements AS e MATCH {0} WHERE elementId({1}) = e RETURN collect(id({1}))"
    nodes = database.read(query.format(pattern_of(record, "n"), "n"), elements=list(found.nodes))[0][0]
    if strangers := len(found.nodes) - len(nodes):
        raise InputError(
            f"the subgraph's query returns {strangers:,} nodes that are not in {record.name!r}; "
            f"match them as {pattern_of(record, 'n')}"
        )
    if not found.edges:
        return nodes, None
    edges = database.read(query.format(f"()-[r:{quoted(record.relationship)}]->()", "r"), elements=list(found.edges))[
        0
    ][0]
    if len(edges) < len(found.edges):
        raise InputError(f"the subgraph's query returns relationships that are not {record.relationship}; return nodes")
    return nodes, edges
