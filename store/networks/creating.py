"""Creates a network's nodes and relationships, batch by batch."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...analytics.arrays import Column, Ints
from ...analytics.network import Network
from ...analytics.parallel import Progress, on_threads, thread_count
from ..connection.batches import assignments, slices, to_list
from ..connection.database import Answer, Transaction, value_of
from .staging import LANES, Stage

_NODE_VALUES_AT_ONCE = 200_000
_EDGES_AT_ONCE = 20_000


@dataclass(frozen=True)
class InPlace:
    """Takes a stage's place for writes that belong to one open transaction. ``label`` is Cypher."""

    transaction: Transaction
    label: str

    def transact(self, work: Callable[[Transaction], Answer], lane: int = 0) -> Answer:
        return work(self.transaction)


def create_nodes(stage: Stage | InPlace, network: Network, progress: Progress) -> Ints:
    """Gives their internal ids."""
    columns = network.node_properties
    query = (
        f"UNWIND range(0, size($ids) - 1) AS i CREATE (n:{stage.label} {{id: $ids[i]}}) "
        f"{assignments('n', columns)} RETURN collect(id(n))"
    )
    internal = np.empty(network.node_count, dtype=np.int64)
    for part in slices(network.node_count, _NODE_VALUES_AT_ONCE // (4 + len(columns)) + 1):
        internal[part] = _send(stage, 0, query, columns, part, ids=network.ids[part].tolist())
        progress(part.stop / network.node_count)
    return internal


def create_edges(
    stage: Stage | InPlace,
    network: Network,
    internal: Ints,
    progress: Progress,
    type_: str = "CONTACT",
    forms: Mapping[str, str] | None = None,
) -> None:
    """Neo4j locks both ends of a new relationship, so writers gain only while they work on different nodes."""
    own = {key: values for key, values in (("weight", network.weight), ("sign", network.sign)) if values is not None}
    columns = {**own, **network.edge_properties}
    # Rows that need no number of their own are made a fifth faster.
    targets = (
        "UNWIND range($starts[s], $starts[s + 1] - 1) AS i WITH i, a, nodes[$targets[i]] AS b"
        if columns
        else "UNWIND [t IN $targets[$starts[s]..$starts[s + 1]] | nodes[t]] AS b"
    )
    query = (
        "UNWIND $nodes AS i MATCH (n) WHERE id(n) = i WITH collect(n) AS nodes WHERE size(nodes) = size($nodes) "
        "UNWIND range(0, size($sources) - 1) AS s WITH nodes, s, nodes[$sources[s]] AS a "
        f"{targets} CREATE (a)-[r:{type_}]->(b) {assignments('r', columns, forms)}"
    )
    size = _EDGES_AT_ONCE // (1 + len(columns) // 8) + 1
    done, reporting, ended = 0, threading.Lock(), threading.Event()

    def write(lanes: list[Ints], lane: int) -> None:
        nonlocal done
        for part in slices(len(lanes[lane]), size):
            if ended.is_set():
                return
            edges = lanes[lane][part]
            _send(stage, lane, query, columns, edges, **_ends(network, internal, edges))
            with reporting:
                done += len(edges)
                progress(done / network.edge_count)

    most = LANES if isinstance(stage, Stage) else 1
    try:
        for lanes in rounds(network, max(1, min(thread_count(), most, network.edge_count // (2 * _EDGES_AT_ONCE)))):
            list(on_threads(write, lanes, range(len(lanes))))
    finally:
        ended.set()


def rounds(network: Network, lanes: int) -> Iterator[list[Ints]]:
    """Every edge once, in rounds of ``lanes`` lists that share no node. Each list is sorted by source.

    The nodes fall into twice as many groups of equal total degree, which meet in pairs as in a round-robin
    tournament. The edges inside a group go with its first match.
    """
    order = np.argsort(network.source, kind="stable").astype(np.int32)
    if lanes == 1:
        yield [order]
        return
    groups = 2 * lanes
    degree = sum(np.bincount(ends, minlength=network.node_count) for ends in (network.source, network.target))
    group = (np.maximum(np.cumsum(degree) - 1, 0) * groups // (2 * network.edge_count)).astype(np.int8)
    first, second = group[network.source[order]], group[network.target[order]]
    for turn in range(groups - 1):
        circle = np.roll(np.arange(groups - 1), turn).tolist()
        lane_of = np.full((groups, groups), -1, dtype=np.int8)
        for lane in range(lanes):
            one, other = circle[lane], circle[-lane] if lane else groups - 1
            lane_of[one, other] = lane_of[other, one] = lane
            if turn == 0:
                lane_of[one, one] = lane_of[other, other] = lane
        chosen = lane_of[first, second]
        yield [order[chosen == lane] for lane in range(lanes)]


def _ends(network: Network, internal: Ints, edges: Ints) -> dict[str, list[int]]:
    """The server looks each node up once a batch, and each source once for all its edges."""
    nodes, (source, target) = np.unique(np.stack([network.source[edges], network.target[edges]]), return_inverse=True)
    sources, starts = np.unique(source, return_index=True)
    return {
        "nodes": internal[nodes].tolist(),
        "sources": sources.tolist(),
        "starts": [*starts.tolist(), len(edges)],
        "targets": target.tolist(),
    }


def _send(
    stage: Stage | InPlace,
    lane: int,
    query: str,
    columns: Mapping[str, Column],
    rows: slice | Ints,
    /,
    **parameters: Any,
) -> Any:
    values = [to_list(column[rows]) for column in columns.values()]
    return stage.transact(lambda tx: value_of(tx, query, keys=list(columns), columns=values, **parameters), lane)
