"""The real Neo4j that tests run against."""

import os
from pathlib import Path

import pytest

from benchmarks.neo4j_server import as_default, spare_server, temporary_server
from epigraph.store.server.local import LocalServer


@pytest.fixture(scope="session")
def neo4j():
    """The server that ``connect()`` and all commands use. With ``EPIGRAPH_TEST_HOME`` it is kept for the next run."""
    if home := os.environ.get("EPIGRAPH_TEST_HOME"):
        with as_default(LocalServer(Path(home))) as server:
            server.start()
            yield server
    else:
        with temporary_server(heap=2048, page_cache=512) as server:
            yield server


@pytest.fixture(scope="session")
def store(neo4j):
    from epigraph.store.store import Store

    opened = Store.open()
    yield opened
    opened.close()


@pytest.fixture(scope="session")
def _second_server():
    with spare_server(heap=512, page_cache=128, gds=False) as server:
        yield server


@pytest.fixture
def private_neo4j(_second_server):
    """A small server without GDS, which a test may kill, stop and start. Reach it through its ``environment()``."""
    _second_server.start()
    return _second_server
