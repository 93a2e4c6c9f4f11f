"""Hidden nodes: a network on its way in or out, which is too large for one transaction.

They carry only the label of their ``EpigraphStage`` node. A process shows that its stage is alive by holding a
transaction open, which the server ends as soon as the process dies.
"""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import count

import neo4j
import numpy as np

from ...analytics.errors import ConflictError, EpigraphError
from ..connection.batches import slices, spans
from ..connection.database import Answer, Database, Transaction, value_of
from ..connection.names import quoted
from .catalog import LOCK

LANES = 4  # The most transactions that may write to a stage at once.

_DELETED_AT_ONCE = 50_000
_STAGE = "MATCH (s:EpigraphStage {token: $token}) "


@dataclass(frozen=True)
class Stage:
    """Neo4j never forgets a label, so stages take turns with a few, numbered by ``slot``."""

    database: Database
    token: str
    slot: int

    @property
    def label(self) -> str:
        return f"EpigraphHidden{self.slot:d}"

    def transact(self, work: Callable[[Transaction], Answer], lane: int = 0) -> Answer:
        """Run ``work`` unless the stage was swept, after which its label and internal ids may belong to others."""

        def guarded(transaction: Transaction) -> Answer:
            if not value_of(transaction, LOCK + _STAGE + "RETURN s.open", name=self._lock(lane), token=self.token):
                raise ConflictError("the connection to Neo4j was interrupted, so nothing was changed; try again")
            return work(transaction)

        return self.database.transact(guarded)

    def hide(self, transaction: Transaction, ids: list[int]) -> None:
        """Give nodes the stage's label in place of all they have."""
        _change_each(transaction, ids, f"REMOVE n:$(labels(n)) SET n:{self.label}")

    def reveal(self, transaction: Transaction, ids: list[int], network: str) -> None:
        _change_each(transaction, ids, f"REMOVE n:{self.label} SET n:Node:{quoted(network)}")

    def sweep(self) -> None:
        """Delete the hidden nodes, then the stage. Several processes may do so at once."""
        write = partial(self.database.write, name=self._lock(0), token=self.token, most=_DELETED_AT_ONCE)
        # Taking every lane's lock waits for the batches that are under way.
        write(
            "FOREACH (name IN $lanes | CREATE (lock:EpigraphLock {name: name}) DELETE lock) WITH count(*) AS locked "
            f"{_STAGE} SET s.open = false",
            lanes=[self._lock(lane) for lane in range(LANES)],
        )
        these = f"{LOCK} {_STAGE} UNWIND $ids AS i MATCH (n) WHERE id(n) = i AND '{self.label}' IN labels(n) "
        # Relationships go first and in bounded numbers, because one hub may have millions.
        for shape in ("(n)-[{}]->()", "(n)<-[{}]-()"):
            query = f"MATCH (n:{self.label}) RETURN collect(id(n)), collect(COUNT {{ {shape.format('')} }})"
            ids, degrees = self.database.read(query)[0]
            for span in spans(np.array(degrees, dtype=np.int64), _DELETED_AT_ONCE):
                for _ in range(0, sum(degrees[span]), _DELETED_AT_ONCE):
                    write(these + f"MATCH {shape.format('r')} WITH r LIMIT $most DELETE r", ids=ids[span])
        for part in slices(len(ids), _DELETED_AT_ONCE):
            write(these + "DETACH DELETE n", ids=ids[part])
        write(LOCK + _STAGE + "DELETE s")

    def _lock(self, lane: int) -> str:
        return f"{self.token} {lane}"


def _change_each(transaction: Transaction, ids: list[int], change: str) -> None:
    """Short queries keep the server's memory down."""
    for part in slices(len(ids), _DELETED_AT_ONCE):
        value_of(transaction, f"UNWIND $ids AS i MATCH (n) WHERE id(n) = i {change}", ids=ids[part])


@contextmanager
def staged(database: Database) -> Iterator[Stage]:
    """A stage whose hidden nodes are deleted at the end, along with those that dead processes left."""
    for dead in _abandoned(database):
        dead.sweep()
    token = uuid.uuid4().hex
    with database.session() as session:
        lease = session.begin_transaction(metadata={"epigraph_stage": token}, timeout=0)
        stage = None
        try:
            lease.run("RETURN 1").consume()
            stage = Stage(database, token, database.transact(lambda tx: _open(tx, token, database.username)))
            yield stage
        except KeyboardInterrupt:
            stage = None
            raise
        finally:
            # What is left is invisible, and the next load or drop deletes it.
            with suppress(EpigraphError):
                if stage is not None:
                    stage.sweep()
            with suppress(neo4j.exceptions.GqlError):
                lease.close()


def _open(transaction: Transaction, token: str, user: str) -> int:
    taken = value_of(transaction, LOCK + "MATCH (s:EpigraphStage) RETURN collect(s.slot)", name="all stages")
    slot = next(slot for slot in count() if slot not in taken)
    query = "CREATE (:EpigraphStage {token: $token, slot: $slot, open: true, user: $user, created: datetime()})"
    transaction.run(query, token=token, slot=slot, user=user).consume()
    return slot


def _abandoned(database: Database) -> list[Stage]:
    # One user may be unable to see another's transactions, so others' stages get a day.
    stages = database.read(
        "MATCH (s:EpigraphStage) WHERE s.slot >= 0 AND (s.user = $user OR s.created < datetime() - duration('P1D')) "
        "RETURN s.token, s.slot",
        user=database.username,
    )
    if not stages:
        return []
    alive = {row[0] for row in database.write("SHOW TRANSACTIONS YIELD metaData RETURN metaData.epigraph_stage")}
    return [Stage(database, token, slot) for token, slot in stages if token not in alive]
