"""Writes a run's results onto its network, all in one transaction."""

import uuid
from collections.abc import Collection, Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import numpy as np

from ...analytics.arrays import Column
from ...analytics.errors import ConflictError
from ..connection.batches import assignments, slices, to_list
from ..connection.database import Database, Transaction, value_of
from ..connection.names import check_property_key, check_run_name
from ..networks import catalog
from ..networks.edges import relationships_of
from ..records import NetworkRecord, Pulled, RunRecord
from . import catalog as runs
from . import samples as sampled
from .fingerprint import fingerprint

if TYPE_CHECKING:
    from ...analytics.spreading.outcome import Transmissions

_ROWS_AT_ONCE = 100_000


def write_run(
    database: Database,
    pulled: Pulled,
    name: str,
    kind: str,
    request: Mapping[str, Any],
    seed: int | None,
    summary: Mapping[str, Any],
    node_values: Mapping[str, Column],
    edge_values: Mapping[str, Column],
    transmissions: "Transmissions | None",
    samples: sampled.StoredSamples | None,
) -> RunRecord:
    check_run_name(name)
    record = pulled.record
    on_nodes = _prefixed(name, node_values, pulled.network.node_count)
    on_edges = _prefixed(name, edge_values, pulled.network.edge_count)
    if transmissions is not None and runs.TRANSMISSION in record.relationships:
        raise ConflictError(f"who infected whom cannot be stored, as {runs.TRANSMISSION} is this network's own type")
    run = RunRecord(
        network=record.name,
        name=name,
        token=uuid.uuid4().hex,
        kind=kind,
        request=request,
        seed=None if seed is None else int(seed),
        summary=summary,
        created=catalog.now(),
        node_properties=tuple(on_nodes),
        edge_properties=tuple(on_edges),
        transmissions=0 if transmissions is None else len(transmissions.time),
        fingerprint=fingerprint(pulled, {*on_nodes, *on_edges}),
        version=version("epigraph"),
    )

    def work(transaction: Transaction) -> None:
        if old := check_room(transaction, record, name, on_nodes, on_edges):
            runs.erase(transaction, record, old)
        _write_nodes(transaction, pulled, on_nodes)
        if on_edges:
            _write_edges(transaction, pulled, on_edges)
        if transmissions is not None:
            _write_transmissions(transaction, pulled, run, transmissions)
        runs.create(transaction, record, run)
        if samples is not None:
            sampled.write(transaction, run, samples)

    catalog.change(database, record, work)
    return run


def check_room(
    transaction: Transaction, record: NetworkRecord, name: str, node_keys: Collection[str], edge_keys: Collection[str]
) -> RunRecord | None:
    """Refuse properties that are not this run's to write. Gives the earlier run of that name."""
    stored = runs.runs_on(transaction, record)
    old = next((run for run in stored if run.name == name), None)
    for owner, pattern, variable, keys, owners in (
        ("node", f"(n:{record.any_label})", "n", node_keys, {k: r for r in stored for k in r.node_properties}),
        ("edge", record.edge_pattern, "r", edge_keys, {k: r for r in stored for k in r.edge_properties}),
    ):
        for key in keys:
            if key in record.derived(variable):
                raise ConflictError(f"{key!r} gives the kind of each {owner}; choose another name for this run")
            if key in owners and owners[key] is not old:
                raise ConflictError(
                    f"{key!r} belongs to the run {owners[key].name!r}; choose another name for this one"
                )
        # A key that the database has never seen needs no search.
        known = "CALL db.propertyKeys() YIELD propertyKey AS key WHERE key IN $keys RETURN collect(key)"
        if (new := [key for key in keys if key not in owners]) and value_of(transaction, known, keys=new):
            query = f"MATCH {pattern} UNWIND keys({variable}) AS key WITH key WHERE key IN $keys RETURN key LIMIT 1"
            if taken := value_of(transaction, query, keys=new):
                raise ConflictError(
                    f"the run {name!r} would overwrite the {owner} property {taken!r}, which it did not write; "
                    "choose another name"
                )
    return old


def _prefixed(name: str, values: Mapping[str, Column], count: int) -> dict[str, Column]:
    columns = {f"{name}_{suffix}": np.asarray(column) for suffix, column in values.items()}
    for key, column in columns.items():
        check_property_key(key)
        if column.shape != (count,):
            raise ValueError(f"{key} has the shape {column.shape}, not ({count},)")
    return columns


def _write_nodes(transaction: Transaction, pulled: Pulled, columns: Mapping[str, Column]) -> None:
    # Internal ids are reused after a delete, so each node must still have its own id and label too.
    # Inside CASE, the label cannot lure the planner into a scan.
    own_id = f"toStringOrNull({pulled.record.id_of('n')})"
    query = (
        "UNWIND range(0, size($internal) - 1) AS i MATCH (n) WHERE id(n) = $internal[i] "
        f"AND CASE WHEN n:{pulled.record.any_label} THEN {own_id} END = $ids[i] "
        f"{assignments('n', columns)} RETURN count(*)"
    )
    order = np.argsort(pulled.internal_ids)
    for part in slices(len(order), _ROWS_AT_ONCE):
        rows = order[part]
        found = value_of(
            transaction,
            query,
            internal=pulled.internal_ids[rows].tolist(),
            ids=pulled.network.ids[rows].tolist(),
            keys=list(columns),
            columns=[to_list(column[rows]) for column in columns.values()],
        )
        if found != len(rows):
            raise _edited(pulled, "nodes")


def _write_edges(transaction: Transaction, pulled: Pulled, columns: Mapping[str, Column]) -> None:
    relationships, edges = relationships_of(transaction, pulled)
    if len(np.unique(edges)) != pulled.network.edge_count:
        raise _edited(pulled, "edges")
    query = f"UNWIND range(0, size($ids) - 1) AS i MATCH ()-[r]->() WHERE id(r) = $ids[i] {assignments('r', columns)}"
    for part in slices(len(edges), _ROWS_AT_ONCE):
        values = [to_list(column[edges[part]]) for column in columns.values()]
        value_of(transaction, query, ids=relationships[part].tolist(), keys=list(columns), columns=values)


def _write_transmissions(transaction: Transaction, pulled: Pulled, run: RunRecord, chain: "Transmissions") -> None:
    query = (
        "UNWIND range(0, size($times) - 1) AS i MATCH (a) WHERE id(a) = $senders[i] "
        "MATCH (b) WHERE id(b) = $receivers[i] "
        f"CREATE (a)-[:{runs.TRANSMISSION} {{run: $run, time: $times[i], chance: $chances[i], "
        "run_token: $token}]->(b)"
    )
    for part in slices(len(chain.time), _ROWS_AT_ONCE):
        value_of(
            transaction,
            query,
            senders=pulled.internal_ids[chain.sender[part]].tolist(),
            receivers=pulled.internal_ids[chain.receiver[part]].tolist(),
            times=chain.time[part].tolist(),
            chances=[] if chain.chance is None else chain.chance[part].tolist(),
            run=run.name,
            token=run.token,
        )


def _edited(pulled: Pulled, what: str) -> ConflictError:
    return ConflictError(
        f"{what} of {pulled.record.name!r} were deleted or renamed during the run; nothing was written"
    )
