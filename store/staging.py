"""Hidden nodes: a network on its way in or out, which is too large for one transaction.

They have the label ``EpigraphHidden`` alone, and name their ``EpigraphStage`` node. A process shows that its stage
is alive by holding a transaction open, which the server ends as soon as the process dies.
"""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

import neo4j
import numpy as np

from ..analytics.errors import ConflictError, EpigraphError
from .batches import spans
from .catalog import LOCK
from .database import Answer, Database, Transaction, value_of

STAGE_KEY = "epigraph_stage"
HIDE = f"REMOVE n:$(labels(n)) SET n:EpigraphHidden, n.{STAGE_KEY} = $stage"
HIDDEN = f"(n:EpigraphHidden {{{STAGE_KEY}: $stage}})"

LANES = 4  # The most transactions that may write to a stage at once.

_DELETED_AT_ONCE = 50_000


@dataclass(frozen=True)
class Stage:
    database: Database
    token: str

    def transact(self, work: Callable[[Transaction], Answer], lane: int = 0) -> Answer:
        """Run ``work`` unless the stage was swept, after which its nodes' internal ids may belong to others."""

        def guarded(transaction: Transaction) -> Answer:
            query = LOCK + "MATCH (s:EpigraphStage {token: $stage}) RETURN s.open"
            if not value_of(transaction, query, name=f"{self.token} {lane}", stage=self.token):
                raise ConflictError("the connection to Neo4j was interrupted, so nothing was changed; try again")
            return work(transaction)

        return self.database.transact(guarded)


@contextmanager
def staged(database: Database) -> Iterator[Stage]:
    """A stage whose hidden nodes are deleted at the end, along with those that dead processes left."""
    for token in _abandoned(database):
        _sweep(database, token)
    token = uuid.uuid4().hex
    with database.session() as session:
        lease = session.begin_transaction(metadata={STAGE_KEY: token}, timeout=0)
        interrupted = False
        try:
            lease.run("RETURN 1").consume()
            database.write(
                "CREATE (:EpigraphStage {token: $stage, open: true, user: $user, created: datetime()})",
                stage=token,
                user=database.username,
            )
            yield Stage(database, token)
        except KeyboardInterrupt:
            interrupted = True
            raise
        finally:
            # What is left is invisible, and the next load or drop deletes it.
            with suppress(EpigraphError):
                if not interrupted:
                    _sweep(database, token)
            with suppress(neo4j.exceptions.GqlError):
                lease.close()


def _abandoned(database: Database) -> list[str]:
    # One user may be unable to see another's transactions, so others' stages get a day.
    stages = database.read(
        "MATCH (s:EpigraphStage) WHERE s.user = $user OR s.created < datetime() - duration('P1D') RETURN s.token",
        user=database.username,
    )
    if not stages:
        return []
    alive = {row[0] for row in database.write(f"SHOW TRANSACTIONS YIELD metaData RETURN metaData.{STAGE_KEY}")}
    return [row[0] for row in stages if row[0] not in alive]


def _sweep(database: Database, token: str) -> None:
    # The lock keeps two sweepers out of each other's way.
    write = partial(database.write, name=f"{token} 0", stage=token, most=_DELETED_AT_ONCE)
    # Taking every lane's lock waits for the batches that are under way.
    write(
        "FOREACH (name IN $lanes | CREATE (lock:EpigraphLock {name: name}) DELETE lock) WITH count(*) AS locked "
        "MATCH (s:EpigraphStage {token: $stage}) SET s.open = false",
        lanes=[f"{token} {lane}" for lane in range(LANES)],
    )
    these = LOCK + f"UNWIND $ids AS i MATCH {HIDDEN} WHERE id(n) = i "
    # Relationships go first and in bounded numbers, because one hub may have millions.
    for pattern in ("(n)-[r]->()", "(n)<-[r]-()"):
        ids, degrees = database.read(
            f"MATCH {HIDDEN} RETURN collect(id(n)), collect(COUNT {{ {pattern.replace('r', '')} }})", stage=token
        )[0]
        for span in spans(np.array(degrees, dtype=np.int64), _DELETED_AT_ONCE):
            left = sum(degrees[span])
            while left > 0:
                write(these + f"MATCH {pattern} WITH r LIMIT $most DELETE r", ids=ids[span])
                left -= _DELETED_AT_ONCE
        if not ids:
            break
    for start in range(0, len(ids), _DELETED_AT_ONCE):
        write(these + "DETACH DELETE n", ids=ids[start : start + _DELETED_AT_ONCE])
    write(LOCK + "MATCH (s:EpigraphStage {token: $stage}) DELETE s")
