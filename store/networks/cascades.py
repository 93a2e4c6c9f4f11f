"""Observed cascades, beside their network.

    (node)-[:ADOPTED {time}]->(:Cascade {item, category})-[:ON]->(:Log {name})-[:ON]->(:Network)

A source known only to have come first has no ``time``. ``(node)-[:UNOBSERVED]->(:Cascade)`` says that nobody knows
whether the node adopted. Adopters that the network lacks are in the cascade's lists: ``outsiders`` with their
``outsider_times``, and ``outside_sources`` for those without a time.
"""

from dataclasses import dataclass
from itertools import chain
from typing import Any

import neo4j
import numpy as np
import pandas as pd

from ...analytics.arrays import Flags, Ints
from ...analytics.cascades.log import Adoptions, Log, earliest
from ...analytics.errors import ConflictError, InputError, NotFoundError, listed, suggestion
from ...analytics.network import id_order
from ...analytics.parallel import Progress, silent
from ...analytics.remedies import remedy
from ..connection.batches import slices, to_list
from ..connection.database import Transaction, value_of
from ..connection.names import is_network_name
from ..records import NetworkRecord, Pulled
from ..store import Store
from . import catalog
from .ids import internal_ids_of

_ROWS_AT_ONCE = 50_000
_LOGS = "MATCH (g:Log)-[:ON]->(:Network {token: $token}) "
_CASCADES = "MATCH (c:Cascade)-[:ON]->(:Log {name: $log})-[:ON]->(:Network {token: $token}) "


@dataclass(frozen=True)
class LogRecord:
    """A ``Log`` node. The counts are those at loading; when ``dated``, times are seconds since 1970 in UTC."""

    name: str
    created: str
    dated: bool
    cascades: int
    adoptions: int
    outside_adoptions: int
    unobserved: int


def logs(store: Store, network: str) -> list[LogRecord]:
    def read(record: NetworkRecord) -> list[neo4j.Record]:
        return store.read(_LOGS + "RETURN properties(g) ORDER BY g.name", token=record.token)

    return [
        LogRecord(**{key: row[0].get(key) for key in LogRecord.__annotations__})
        for row in store.steadily(network, read)
    ]


def named(store: Store, network: str, name: str | None) -> LogRecord:
    """Without a name, the network's only log."""
    found = {log.name: log for log in logs(store, network)}
    if not found:
        raise NotFoundError(f"{network!r} has no log of cascades; load one with `epigraph cascades load`")
    if name is None and len(found) > 1:
        raise InputError(f"{network!r} has the logs {listed(found)}; choose one with {remedy(log=None)}")
    if name is not None and name not in found:
        raise NotFoundError(f"{network!r} has no log {name[:80]!r}; {suggestion(name, found)}")
    return found[name or next(iter(found))]


def check_name(store: Store, network: str, name: str, *, replace: bool) -> None:
    if not is_network_name(name):
        raise InputError(
            f"{name[:80]!r} cannot name a log: pass {remedy(log=None)} with up to 64 letters, digits, '_', '-' or '.'"
        )
    if any(log.name == name for log in logs(store, network)) and not replace:
        raise _taken(network, name)


def save(
    store: Store, record: NetworkRecord, name: str, events: Adoptions, *, replace: bool, progress: Progress = silent
) -> tuple[LogRecord, Flags]:
    """Store a log in one transaction. Also gives which events are of nodes that the network lacks."""

    def work(transaction: Transaction) -> tuple[LogRecord, Flags]:
        if value_of(transaction, _LOGS + "WHERE g.name = $log RETURN true", token=record.token, log=name):
            if not replace:
                raise _taken(record.name, name)
            _erase(transaction, record, name)
        internal = internal_ids_of(transaction, record, events.node)
        outside, seen = internal < 0, ~np.isnan(events.time)
        if outside[seen].all():
            raise InputError(f"no adopter is a node of {record.name!r}; the log has ids such as {events.node[0]!r}")
        counts = len(events.items), int(seen.sum()), int((outside & seen).sum()), int((~outside & ~seen).sum())
        log = LogRecord(name, catalog.now(), events.dated, *counts)
        query = "MATCH (w:Network {token: $token}) CREATE (g:Log)-[:ON]->(w) SET g = $log RETURN id(g)"
        owner = value_of(transaction, query, token=record.token, log=vars(log))
        cascades = _create_cascades(transaction, owner, events, np.flatnonzero(outside & seen))
        done = 0
        for kind, among in (("ADOPTED {time: $times[i]}", seen), ("UNOBSERVED", ~seen)):
            rows = np.flatnonzero(among & ~outside)
            # Neo4j then meets each node's records once, and not once for each of its adoptions.
            rows = rows[np.argsort(internal[rows], kind="stable")]
            for part in slices(len(rows), _ROWS_AT_ONCE):
                progress(done / len(seen))
                times = events.time[rows[part]]
                value_of(
                    transaction,
                    "UNWIND range(0, size($nodes) - 1) AS i MATCH (n) WHERE id(n) = $nodes[i] "
                    f"MATCH (c) WHERE id(c) = $cascades[i] CREATE (n)-[:{kind}]->(c)",
                    nodes=internal[rows[part]].tolist(),
                    cascades=cascades[events.item[rows[part]]].tolist(),
                    times=to_list(np.where(np.isfinite(times), times, np.nan)),
                )
                done += len(times)
        return log, outside

    return store.change(record, work)


def drop(store: Store, network: str, name: str) -> LogRecord:
    record, log = store.describe(network), named(store, network, name)
    store.change(record, lambda transaction: _erase(transaction, record, name))
    return log


def pull(store: Store, pulled: Pulled, name: str) -> Log:
    """A log as it is now, over a pulled network. Adopters outside a subgraph count as outside the network."""
    query = _CASCADES + (
        "CALL (c) { MATCH (n)-[r:ADOPTED]->(c) "
        "RETURN collect(id(n)) AS nodes, collect(coalesce(r.time, -Inf)) AS times } "
        "CALL (c) { MATCH (n)-[:UNOBSERVED]->(c) RETURN collect(id(n)) AS unobserved } "
        "RETURN toString(c.item), toStringOrNull(c.category), nodes + unobserved, times + [n IN unobserved | NaN], "
        "coalesce(c.outsider_times, []) + [n IN coalesce(c.outside_sources, []) | -Inf]"
    )

    def read(record: NetworkRecord) -> list[neo4j.Record]:
        if record.token != pulled.record.token:
            raise ConflictError(f"the network {record.name!r} was replaced while it was being read")
        return store.read(query, token=record.token, log=name)

    rows = store.steadily(pulled.record.name, read)
    if not rows:
        raise NotFoundError(f"the log {name!r} has no cascades")
    rows = [rows[at] for at in id_order([row[0] or "" for row in rows])]
    items, category, nodes, times, outside_times = zip(*rows, strict=True)
    values = list(chain.from_iterable((*times, *outside_times)))
    if wrong := {kind.__name__ for kind in set(map(type, values))} - {"int", "float"}:
        raise InputError(f"a time in the log {name!r} is of the type {listed(wrong)}; times must be numbers")
    item = np.repeat(np.tile(np.arange(len(rows)), 2), [len(part) for part in (*times, *outside_times)])
    node = np.full(len(item), -1)
    internal = np.fromiter(chain.from_iterable(nodes), dtype=np.int64)
    node[: len(internal)] = pd.Index(pulled.internal_ids).get_indexer(pd.Index(internal))
    time = np.array(values, dtype=np.float64)
    # An edit in Cypher may have repeated an adoption, or marked an adopter as unobserved: the earliest time holds.
    pair = np.where(node >= 0, item.astype(np.int64) * pulled.network.node_count + node, -1 - np.arange(len(item)))
    kept = earliest(pair, time)
    return Log.of(np.array(items, dtype=object), np.array(category, dtype=object), item[kept], node[kept], time[kept])


def _taken(network: str, name: str) -> ConflictError:
    return ConflictError(
        f"{network!r} already has a log {name!r}; pass {remedy(replace=True)}, or another name with {remedy(log=None)}"
    )


def _erase(transaction: Transaction, record: NetworkRecord, name: str) -> None:
    transaction.run(_CASCADES + "DETACH DELETE c", token=record.token, log=name).consume()
    transaction.run(_LOGS + "WHERE g.name = $log DETACH DELETE g", token=record.token, log=name).consume()


def _create_cascades(transaction: Transaction, owner: int, events: Adoptions, outside: Ints) -> Ints:
    rows: list[dict[str, Any]] = [
        {"item": item, "category": category} for item, category in zip(events.items, events.category, strict=True)
    ]
    for at in outside.tolist():
        row, time = rows[events.item[at]], float(events.time[at])
        row.setdefault("outsiders" if time > -np.inf else "outside_sources", []).append(events.node[at])
        if time > -np.inf:
            row.setdefault("outsider_times", []).append(time)
    query = (
        "MATCH (g) WHERE id(g) = $owner UNWIND $rows AS row CREATE (c:Cascade)-[:ON]->(g) SET c = row "
        "RETURN collect(id(c))"
    )
    parts = slices(len(rows), _ROWS_AT_ONCE)
    return np.concatenate([value_of(transaction, query, owner=owner, rows=rows[part]) for part in parts])
