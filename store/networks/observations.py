"""What was seen of an outbreak, beside its network.

    (node)-[:OBSERVED {time, result, origin}]->(:EpigraphObservations {dated})-[:ON]->(:Network)

``time`` is a number, a Date, or a DateTime in UTC, as in dated rows.
"""

import hashlib
import json

import numpy as np

from ...analytics.errors import InputError
from ...analytics.inference.records import Observations
from ...analytics.network import id_order
from ..connection.batches import slices
from ..connection.database import Database, Transaction, value_of
from ..records import NetworkRecord
from . import catalog
from .ids import internal_ids_of
from .rows import DATE, DATETIME, DAY, MICRO, microseconds, sent

_OWNER = "(o:EpigraphObservations)-[:ON]->(:Network {token: $token})"
_ROWS_AT_ONCE = 50_000


def read(database: Database, name: str) -> Observations | None:
    """As they are now, with any edits made in Cypher, by id and time. None if there are none."""

    def work(record: NetworkRecord) -> Observations | None:
        time = f"CASE WHEN o.dated THEN {microseconds('r.time')} ELSE r.time END"
        found = database.read(
            f"MATCH (n:{record.any_label})-[r:OBSERVED]->{_OWNER} RETURN o.dated, collect([toStringOrNull("
            f"{record.id_of('n')}), {time}, toLower(toStringOrNull(r.result)), toStringOrNull(r.origin)])",
            token=record.token,
        )
        return _observations(*found[0]) if found else None

    return catalog.steadily(database, name, work)


def _observations(dated: bool, rows: list[list[str | float | None]]) -> Observations:
    for row in rows:
        row[3] = row[3] or f"the OBSERVED relationship of node {row[0]!r}"
        if row[0] is None or not row[2] or type(row[1]) not in (int, float) or not np.isfinite(float(row[1] or 0)):
            kind = "a date" if dated else "a number"
            raise InputError(
                f"{row[3]}: a stored observation needs a result, and {kind} as its time; mend it in Cypher"
            )
    node, time, result, origin = np.array(sorted(rows, key=lambda row: row[1:3]), dtype=object).T
    found = Observations(node, time.astype(np.float64) / (MICRO if dated else 1), result, origin, dated)
    return found.with_rows(id_order(node.tolist()))


def save(database: Database, record: NetworkRecord, rows: Observations, *, append: bool) -> None:
    """In one transaction. With ``append`` the rows join the stored ones, and those that are there already stay one."""
    is_day = not (rows.time % DAY).any()

    def work(transaction: Transaction) -> None:
        if not append:
            transaction.run(f"MATCH {_OWNER} DETACH DELETE o", token=record.token).consume()
        owner, whole_days, joins = value_of(
            transaction,
            "MATCH (w:Network {token: $token}) MERGE (o:EpigraphObservations)-[:ON]->(w) "
            "ON CREATE SET o.dated = $dated, o.whole_days = $whole_days "
            "RETURN [id(o), o.whole_days, COUNT { ()-[:OBSERVED]->(o) } > 0]",
            token=record.token,
            dated=rows.dated,
            whole_days=rows.dated and is_day,
        )
        if whole_days and not is_day:
            # Cypher cannot compare dates with times, so all become times.
            transaction.run(
                "MATCH (o) WHERE id(o) = $owner SET o.whole_days = false WITH o MATCH ()-[r:OBSERVED]->(o) "
                "SET r.time = datetime({date: r.time, timezone: 'UTC'})",
                owner=owner,
            ).consume()
        time = (DATE if whole_days and is_day else DATETIME).format("$times[i]") if rows.dated else "$times[i]"
        fresh = "WHERE NOT EXISTS { (n)-[:OBSERVED {time: time, result: $results[i]}]->(o) } " if joins else ""
        nodes, times = internal_ids_of(transaction, record, rows.node), sent(rows.time, rows.dated)
        for part in slices(len(rows), _ROWS_AT_ONCE):
            value_of(
                transaction,
                "MATCH (o) WHERE id(o) = $owner UNWIND range(0, size($nodes) - 1) AS i "
                f"MATCH (n) WHERE id(n) = $nodes[i] WITH o, n, i, {time} AS time {fresh}"
                "CREATE (n)-[:OBSERVED {time: time, result: $results[i], origin: $origins[i]}]->(o)",
                owner=owner,
                nodes=nodes[part].tolist(),
                times=times[part].tolist(),
                results=rows.result[part].tolist(),
                origins=rows.origin[part].tolist(),
            )

    catalog.change(database, record, work)


def digest_of(database: Database, name: str) -> str | None:
    """Of the stored observations; None if an edit has left them unreadable."""
    try:
        return digest(read(database, name))
    except InputError:
        return None


def digest(rows: Observations | None) -> str:
    """The same for the same observations, in any order."""
    return hashlib.sha256(json.dumps(sorted(set(rows.keys() if rows else ()))).encode()).hexdigest()[:24]
