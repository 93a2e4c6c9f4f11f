"""Removes a network: out of sight in one transaction, then deleted in batches."""

from . import catalog
from .database import Database, Transaction
from .names import quoted
from .records import NetworkRecord
from .runs import erase, runs_on
from .schema import drop_index
from .staging import HIDE, staged


def discard(transaction: Transaction, record: NetworkRecord, stage: str) -> None:
    """Hide all that Epigraph wrote for a network, which for an attached one is only the results."""
    if record.attached:
        for run in runs_on(transaction, record):
            erase(transaction, record, run)
    else:
        transaction.run(f"MATCH (n:{quoted(record.label)}) {HIDE}", stage=stage)
    transaction.run(
        f"MATCH (:Network {{token: $token}})<-[:ON*0..3]-(n) WITH DISTINCT n {HIDE}", token=record.token, stage=stage
    ).consume()


def drop(database: Database, name: str) -> NetworkRecord:
    record = catalog.describe(database, name)
    with staged(database) as stage:

        def hide(transaction: Transaction) -> NetworkRecord:
            current = catalog.lock(transaction, name)
            if current is not None:
                discard(transaction, current, stage.token)
            database.before_change(transaction)
            return current or record

        record = stage.transact(hide)
    drop_index(database, name)
    return record
