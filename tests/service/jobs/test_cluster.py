"""A real Dask scheduler and workers on loopback."""

import gc
import json
import os
import socket
import time

import numpy as np
import pytest
from distributed import Client

from benchmarks.dask_cluster import Dask
from epigraph.analytics.inference.posterior import UnexplainedError
from epigraph.service import InputError, UnavailableError, connect
from epigraph.service.core import cluster
from epigraph.service.core.cluster import Cluster
from tests.service.helpers import FLU


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    running = Dask(tmp_path_factory.mktemp("dask"))
    try:
        running.have_workers(2)
        yield running
    finally:
        running.close()
        # Dask's finalisers format tracebacks, which breaks Python 3.11's parser if they run in the middle of it.
        gc.collect()


@pytest.fixture(scope="module")
def people(epigraph):
    epigraph.generate("dask_town", "town", nodes=300, seed=1, replace=True)
    yield "dask_town"
    epigraph.drop("dask_town")


@pytest.fixture
def mapper(dask):
    opened = Cluster(dask.address)
    yield opened
    opened.close()


def where(shared, item):
    time.sleep(0.05)
    if item < 0:
        raise InputError("a negative item")
    return os.getpid(), float(shared["graph"][item]) * shared["factor"], shared["graph"].flags.writeable


def refuse(shared, item):
    raise UnexplainedError(np.array([item]), proven=False, seeds=True)


def timeless(result):
    return json.loads(result.model_dump_json(exclude={"timings"}), object_hook=lambda keys: keys | {"seconds": 0})


def test_pieces_spread_over_the_workers_and_the_graph_is_sent_once(dask, mapper, monkeypatch):
    sent, submit = [], Client.submit

    def counted(self, function, *arguments, **options):
        sent.extend(len(argument) for argument in arguments if isinstance(argument, bytes))
        return submit(self, function, *arguments, **options)

    monkeypatch.setattr(Client, "submit", counted)
    graph = np.arange(500_000.0)
    for factor in (1, 2):
        processes, values, writeable = zip(*mapper(where, {"graph": graph, "factor": factor}, range(20)), strict=True)
        assert list(values) == [factor * item for item in range(20)]
        assert set(processes) == {worker.pid for worker in dask.workers}
        assert all(writeable)
    assert graph.nbytes < sum(sent) < 1.01 * graph.nbytes
    with pytest.raises(InputError, match="a negative item"):
        list(mapper(where, {"graph": graph, "factor": 1}, [1, -1]))
    with pytest.raises(UnexplainedError) as refusal:
        list(mapper(refuse, None, [7]))
    assert (refusal.value.nodes.tolist(), refusal.value.proven, refusal.value.seeds) == ([7], False, True)


def test_one_seed_gives_the_result_of_one_machine(dask, epigraph, people, monkeypatch):
    grid = {"rates.susceptibility": [0.01 * step for step in range(1, 10)]}
    seen = {"id": [1, 2, 3], "time": [3, 3, 4], "result": ["positive", "negative", "positive"]}
    known = {"susceptibility": 0.1, "recovery": 0.2}
    rates = known | {"susceptibility": {"between": [0.05, 0.3]}}
    unsure = {"model": "sir", "rates": rates, "initial": {"random": 2}, "observation": {"specificity": 0.99}}
    questions = [
        lambda client: client.infer(people, unsure, observations=seen, effort=0.05, seed=1),
        lambda client: client.infer(people, unsure | {"rates": known}, observations=seen, effort=0.05, seed=1),
        lambda client: client.simulate(people, FLU | {"runs": 300}),
        lambda client: client.sweep(people, FLU, vary=grid),
        lambda client: client.compare(people, FLU, methods=["degree", "eigen-drop", "betweenness"], budget=10, seed=1),
    ]
    monkeypatch.setenv("EPIGRAPH_SCHEDULER", dask.address)
    with connect() as shared_out:
        for ask in questions:
            before = dask.client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)
            assert timeless(ask(shared_out)) == timeless(ask(epigraph))
            assert dask.client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > before + 3


def test_killed_workers_change_nothing(dask, epigraph, people, monkeypatch):
    reports = []

    def progress(share):
        reports.append(share)
        if len(reports) == 1:
            dask.kill_worker()
        elif len(reports) == 3:
            # Now no worker that had the graph is left.
            dask.kill_worker()
            dask.add_worker()

    scenario = FLU | {"runs": 2048}
    monkeypatch.setenv("EPIGRAPH_SCHEDULER", dask.address)
    with connect(progress=lambda stage: progress if stage == "Simulating" else lambda share: None) as shared_out:
        result = shared_out.simulate(people, scenario)
    assert reports[2] < 0.5
    assert timeless(result) == timeless(epigraph.simulate(people, scenario))


def test_a_cluster_that_cannot_work_is_named(dask, mapper, monkeypatch):
    shared = {"graph": np.zeros(100), "factor": 1}
    dask.have_workers(1)
    monkeypatch.setattr(cluster, "_SECONDS_WITHOUT_WORKERS", 0.2)
    monkeypatch.setattr(cluster, "_SECONDS_TO_CONNECT", 1)
    answers = mapper(where, shared, range(100))
    next(answers)
    dask.kill_worker()
    with pytest.raises(UnavailableError, match="has no workers"):
        list(answers)
    dask.client.close()
    dask.scheduler.kill()
    dask.scheduler.wait()
    with pytest.raises(UnavailableError, match="cannot reach the Dask scheduler"):
        list(mapper(where, shared, range(3)))
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(UnavailableError, match="cannot reach the Dask scheduler"):
            list(Cluster(f"tcp://127.0.0.1:{unused.getsockname()[1]}")(where, shared, range(3)))
    with pytest.raises(InputError, match="EPIGRAPH_SCHEDULER"):
        Cluster("scheduler")
