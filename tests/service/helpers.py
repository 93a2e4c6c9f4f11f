"""What the service's tests say again and again."""

import json
from contextlib import contextmanager

import psutil
import pytest

from benchmarks.service_process import until

FULL_KEY, READ_KEY = "full-0123456789abcdef", "read-0123456789abcdef"
ASYNC = {"Prefer": "respond-async"}
# A cold Numba cache can take longer than the usual wait.
PATIENT = {"Prefer": "wait=280"}

FLU = {
    "model": "sir",
    "steps": 30,
    "runs": 8,
    "seed": 1,
    "rates": {"susceptibility": 0.05, "recovery": 0.2},
    "initial": {"random": 5},
}
ENDLESS = FLU | {"model": "sis", "steps": 2000, "runs": 1_000_000, "rates": {"susceptibility": 0.5, "recovery": 0.3}}


def ok(response, status=200):
    assert response.status_code == status, response.text
    return json.loads(response.text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def refused(response, status):
    """The one line of a problem."""
    problem = ok(response, status)
    assert response.headers["content-type"] == "application/problem+json"
    assert problem["status"] == status
    assert "\n" not in problem["detail"]
    return problem["detail"]


def post(service, path, body=None, status=200):
    return ok(service.http.post(path, json=body, headers=PATIENT), status)


def make_town(service, name, nodes=300, seed=1):
    body = {"kind": "town", "nodes": nodes, "seed": seed, "replace": True}
    return post(service, f"/v1/networks/{name}/generate", body, 201)


def rows(service, query, **parameters):
    return post(service, "/v1/query", {"query": query, "parameters": parameters})["rows"]


def start(service, path, body=None):
    return ok(service.http.post(path, json=body, headers=ASYNC), 202)


def look(service, job):
    return ok(service.http.get(job["url"]))


def ended(service, job):
    return ok(service.http.get(job["url"], headers=PATIENT))


def simulating(service, job):
    until(lambda: look(service, job)["stage"] == "Simulating")
    return job


def worker_of(service, job):
    started = until(lambda: [line for line in service.log() if line.get("job") == job["id"] and "worker" in line])
    return psutil.Process(started[-1]["worker"])


def is_dead(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def locked(store, pattern, **parameters):
    """Hold the write lock on the nodes ``n`` of a pattern, so that whoever changes one stops just there."""
    session = store.driver.session(database=store.database)
    transaction = session.begin_transaction()
    assert transaction.run(f"MATCH {pattern} SET n.held = true RETURN count(n)", parameters).single()[0]
    try:
        yield
    finally:
        # The server may have been killed meanwhile, and then there is nothing to roll back.
        session._connection.kill()
        session.close()


def blocked(store):
    return store.read("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status")
