"""The service under load.

32 clients, each on a connection of its own, ask for small reads without pause: for 30 s with no job, and for 30 s
while a simulation that uses every core runs as a job. Then 1,000 mixed requests show whether memory grows, in the
service and its workers together, after as many have warmed it up.
"""

import asyncio
import itertools
import time

import numpy as np
import psutil

from .harness import Figure
from .neo4j_server import temporary_server
from .service_process import Service, until

CLIENTS, SECONDS, REQUESTS = 32, 30, 1000
TOWN = "/v1/networks/town"
SMALL_READS = ("/v1/networks", f"{TOWN}/runs", f"{TOWN}/nodes?limit=10&properties=age")
SCENARIO = {
    "model": "sis",
    "steps": 20,
    "runs": 8,
    "rates": {"susceptibility": 0.1, "recovery": 0.2},
    "initial": {"random": "1%"},
}
PATIENT = {"Prefer": "wait=280"}


async def _client(port, first, deadline, times):
    """A bare HTTP client, so that the clients take little of the machine from the service. Gives its errors."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    errors = 0
    for path in itertools.islice(itertools.cycle(SMALL_READS), first, None):
        if (began := time.perf_counter()) > deadline:
            break
        writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
        head = await reader.readuntil(b"\r\n\r\n")
        await reader.readexactly(int(head.split(b"content-length: ")[1].split()[0]))
        times.append(time.perf_counter() - began)
        errors += not head.startswith(b"HTTP/1.1 200")
    writer.close()
    return errors


def _crowd(service, seconds):
    """The time of each read, and how many failed."""

    async def run():
        deadline, times = time.perf_counter() + seconds, []
        errors = await asyncio.gather(
            *(_client(service.http.base_url.port, at, deadline, times) for at in range(CLIENTS))
        )
        return np.array(times), sum(errors)

    return asyncio.run(run())


def _mixed_requests(service):
    http = service.http
    kinds = [
        *(lambda path=path: http.get(path) for path in SMALL_READS),
        lambda: http.get(TOWN),
        lambda: http.get("/v1/jobs"),
        lambda: http.post("/v1/query", json={"query": "MATCH (n:town) RETURN n LIMIT 100"}),
        lambda: http.post(f"{TOWN}/threshold", json=SCENARIO, headers=PATIENT),
        lambda: http.post(f"{TOWN}/simulations", json=SCENARIO, headers=PATIENT),
        lambda: http.post(f"{TOWN}/simulations", json={"model": "unknown"}),
        lambda: http.get("/v1/networks/absent"),
    ]
    for ask in itertools.islice(itertools.cycle(kinds), REQUESTS):
        assert ask().status_code < 500


def _megabytes(service):
    process = psutil.Process(service.process.pid)
    return sum(each.memory_info().rss for each in (process, *process.children())) / 2**20


def figures():
    with temporary_server(), Service(EPIGRAPH_WORKER_NICE="") as service:
        http = service.http
        http.post(
            f"{TOWN}/generate", json={"kind": "town", "nodes": 1000, "seed": 1}, headers=PATIENT
        ).raise_for_status()
        http.post(f"{TOWN}/simulations", json=SCENARIO | {"as": "flu"}, headers=PATIENT).raise_for_status()
        # Until Java has compiled Neo4j's hot paths, the first measurement would be the slower for no other reason.
        _crowd(service, SECONDS / 2)
        alone, errors = _crowd(service, SECONDS)

        job = http.post(f"{TOWN}/simulations", json=SCENARIO | {"steps": 10_000, "runs": 500_000}).json()["url"]
        before = until(lambda: http.get(job).json()["progress"])
        beside, more_errors = _crowd(service, SECONDS)
        after = http.get(job).json()
        assert after["state"] == "running", after
        assert after["progress"] > before, after
        began = time.perf_counter()
        assert http.delete(job).json()["state"] == "cancelled"
        cancelling = time.perf_counter() - began

        quiet, busy = (np.percentile(times, 95) * 1000 for times in (alone, beside))
        counts = f"{len(alone):,} reads with no job, {len(beside):,} beside one"
        yield Figure(f"Errors from {CLIENTS} clients", errors + more_errors, "requests", at_most=0, detail=counts)
        detail = f"{busy:.0f} ms against {quiet:.0f} ms"
        yield Figure("Small read beside a long job, 95th percentile", busy / quiet, at_most=3, detail=detail)
        yield Figure("Cancelling that job", cancelling, "s")

        _mixed_requests(service)
        warm = _megabytes(service)
        _mixed_requests(service)
        grown = _megabytes(service)
        detail = f"{grown:.0f} MiB against {warm:.0f} MiB"
        yield Figure(f"Memory after {REQUESTS:,} more requests", grown / warm, at_most=1.03, detail=detail)
