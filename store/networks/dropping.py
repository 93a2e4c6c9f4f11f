"""Removes a network: out of sight in one transaction, then deleted in batches."""

from ..connection.database import Database, Transaction, value_of
from ..connection.names import quoted
from ..connection.schema import drop_index
from ..records import NetworkRecord
from ..runs.catalog import erase, runs_on
from . import catalog
from .staging import Stage, staged


def discard(transaction: Transaction, record: NetworkRecord, stage: Stage) -> None:
    """Hide all that Epigraph wrote for a network, which for an attached one is only the results."""
    if record.attached:
        for run in runs_on(transaction, record):
            erase(transaction, record, run)
    else:
        nodes = value_of(transaction, f"MATCH (n:{quoted(record.label)}) RETURN collect(id(n))")
        stage.hide(transaction, nodes)
    query = "MATCH (:Network {token: $token})<-[:ON*0..3]-(n) RETURN collect(DISTINCT id(n))"
    stage.hide(transaction, value_of(transaction, query, token=record.token))


def drop(database: Database, name: str) -> NetworkRecord:
    record = catalog.describe(database, name)
    drop_index(database, name)
    with staged(database) as stage:

        def hide(transaction: Transaction) -> NetworkRecord:
            current = catalog.lock(transaction, name)
            if current is not None:
                discard(transaction, current, stage)
            database.before_change(transaction)
            return current or record

        record = stage.transact(hide)
    return record
