"""The one connection to Neo4j: sessions, transactions, and recovery after the server was lost."""

import random
import re
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self, TypeAlias, TypeVar

import neo4j

from ...analytics.errors import InputError, UnavailableError
from ...analytics.parallel import Progress, silent
from ..server.local import LocalServer
from .faults import is_clash, is_lost_connection, translated
from .settings import Address, named_server

Answer = TypeVar("Answer")
Transaction: TypeAlias = neo4j.Transaction

_ATTEMPTS = 20


class Database:
    """Safe to share between threads.

    ``before_change`` runs last in each transaction that changes what users see. It may write, or raise to roll back.
    """

    def __init__(self, address: Address, server: LocalServer | None = None) -> None:
        self._address = address
        self._server = server
        self._lock = threading.Lock()
        self.driver = _driver(address)
        # In a cluster, reads go to other members than writes. Bookmarks make them wait for what this process has seen.
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager() if address.uri.startswith("neo4j") else None
        self.before_change: Callable[[Transaction], None] = lambda transaction: None

    @classmethod
    def open(
        cls,
        uri: str | None = None,
        username: str | None = None,
        password: str | None = None,
        database: str | None = None,
        announce: Callable[[str], Progress] = lambda name: silent,
    ) -> Self:
        """Use the server named here or in ``NEO4J_URI``, else Epigraph's own, which starts now if need be."""
        if address := named_server(uri, username, password, database):
            return cls(address)
        server = LocalServer()
        server.start(announce)
        return cls(server.address(), server)

    @property
    def database(self) -> str | None:
        """None stands for the account's home database."""
        return self._address.database

    @property
    def username(self) -> str:
        return self._address.username

    def close(self) -> None:
        self.driver.close()

    def ping(self) -> None:
        """Raises UnavailableError, with the cause, unless the database answers."""
        self.read("RETURN 1")

    @contextmanager
    def session(self, **config: Any) -> Iterator[neo4j.Session]:
        """A session in which the driver's faults become Epigraph's errors."""
        self._revive()
        usual: dict[str, Any] = {"database": self.database, "fetch_size": -1, "bookmark_manager": self._bookmarks}
        try:
            with self.driver.session(**(usual | config)) as session:
                yield session
        except (neo4j.exceptions.GqlError, UnicodeEncodeError, OverflowError) as error:
            if self._server and is_lost_connection(error) and self._server.pid is None and not self._server.died:
                raise UnavailableError("Epigraph's Neo4j was stopped; run `epigraph db start`") from None
            if ours := translated(error, self._address):
                raise ours from None
            raise

    def read(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        with self.session(default_access_mode=neo4j.READ_ACCESS) as session:
            return _retried(lambda: _rows(session, query, parameters))

    def write(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        with self.session() as session:
            return _retried(lambda: _rows(session, query, parameters))

    def transact(self, work: Callable[[Transaction], Answer]) -> Answer:
        """Commit all of ``work`` or none. It is called again after a deadlock."""
        with self.session() as session:

            def attempt() -> Answer:
                with session.begin_transaction() as transaction:
                    return work(transaction)

            return _retried(attempt)

    def _revive(self) -> None:
        """Restart Epigraph's own server if it died, and follow it if it moved to another port."""
        if self._server is None:
            return
        if self._server.died:
            self._server.start()
        if self._server.uri not in (self._address.uri, None):
            with self._lock:
                if (address := self._server.address()) != self._address:
                    old, self.driver, self._address = self.driver, _driver(address), address
                    old.close()


def value_of(transaction: Transaction, query: str, /, **parameters: Any) -> Any:
    """The first value of a query's first row; None when it has no rows."""
    rows = _rows(transaction, query, parameters)
    return rows[0][0] if rows else None


def reading(reader: Database | Transaction) -> Callable[..., Sequence[Any]]:
    """The way to ask either for a query's rows."""
    return reader.read if isinstance(reader, Database) else lambda query, **values: _rows(reader, query, values)


class _Unprinted(list[Any]):
    """The driver prints all parameters for its log, even with that off, which takes far longer than sending them."""

    def __repr__(self) -> str:
        return f"<{len(self)} values>"


def _rows(runner: neo4j.Session | Transaction, query: str, parameters: Mapping[str, Any]) -> list[neo4j.Record]:
    sent = {key: _Unprinted(value) if type(value) is list else value for key, value in parameters.items()}
    return list(runner.run(query, sent))


def _retried(attempt: Callable[[], Answer]) -> Answer:
    for number in range(_ATTEMPTS - 1):
        try:
            return attempt()
        except neo4j.exceptions.Neo4jError as error:
            if not is_clash(error):
                raise
        time.sleep(random.uniform(0, min(0.02 * 2**number, 1)))
    return attempt()


def _driver(address: Address) -> neo4j.Driver:
    wrong = InputError(f"{address.uri!r} is not a Bolt URI such as bolt://localhost:7687 or neo4j+s://host")
    if not re.match(r"(bolt|neo4j)(\+s|\+ssc)?://", address.uri):
        raise wrong
    try:
        return neo4j.GraphDatabase.driver(
            address.uri,
            auth=None if address.password is None else (address.username, address.password),
            telemetry_disabled=True,
            notifications_min_severity="OFF",
            connection_timeout=10,
            # A pooled connection is tried before each use, so the first call after a restart succeeds.
            liveness_check_timeout=0,
        )
    except (neo4j.exceptions.ConfigurationError, ValueError):
        raise wrong from None
