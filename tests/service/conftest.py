"""Services on the session's Neo4j. `service` is open, and `strict` has keys and tight limits."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from benchmarks.service_process import Service

from .helpers import FULL_KEY, READ_KEY, make_town


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="package")
def offline(tmp_path_factory):
    """Settings under which the catalogue is an empty folder on loopback, so that no test can start a real download."""
    handler = partial(_QuietHandler, directory=tmp_path_factory.mktemp("mirror"))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as mirror:
        threading.Thread(target=mirror.serve_forever, daemon=True).start()
        yield {"EPIGRAPH_CATALOGUE_MIRROR": f"http://127.0.0.1:{mirror.server_port}/", "no_proxy": "*"}
        mirror.shutdown()


@pytest.fixture(scope="package")
def service(neo4j, offline):
    with Service(**offline, EPIGRAPH_WORKER_NICE=0) as running:
        yield running


@pytest.fixture
def fuzzed(neo4j, offline):
    """It refuses all but small work, so that generated requests end soon."""
    with Service(**offline, EPIGRAPH_WORKER_NICE=0, EPIGRAPH_MAX_WORK=5e6) as running:
        yield running


@pytest.fixture(scope="package")
def strict(neo4j):
    settings = {"API_KEY": FULL_KEY, "READ_KEY": READ_KEY, "HOSTS": "epigraph.test", "WORKERS": 1, "QUEUE": 1}
    settings |= {"MAX_BODY_MB": 1, "MAX_UPLOAD_MB": 1, "MAX_WORK": 1e12, "WAIT": 0.5, "THREADS": 1, "WORKER_NICE": 1}
    with Service(**{f"EPIGRAPH_{key}": value for key, value in settings.items()}) as running:
        yield running


@pytest.fixture(scope="package")
def town(service, store):
    """The path of a network of 300 people, named `rest_town`."""
    make_town(service, "rest_town")
    yield "/v1/networks/rest_town"
    store.drop("rest_town")
