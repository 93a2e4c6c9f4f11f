"""Two Dask worker processes of one thread each, beside one local thread, on Enron.

Each figure is the gain of a whole Python call, after a small one that lets both sides load their kernels. The two
workers and the scheduler share this machine's cores, so 2 is the most that can be gained.
"""

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

from epigraph.service import connect

from .dask_cluster import Dask
from .harness import Figure, data_file, seconds
from .neo4j_server import temporary_server

_SIR = {
    "model": "sir",
    "steps": 100,
    "seed": 1,
    "rates": {"susceptibility": 0.05, "recovery": 0.2},
    "initial": {"random": 10},
    "observation": {"sensitivity": 0.9, "specificity": 0.99},
}
_SEEN = {"id": list(range(100, 400)), "time": [3] * 300, "result": ["positive"] * 5 + ["negative"] * 295}
_WORK = {
    "simulate, 128 runs": lambda client: client.simulate("enron", _SIR, runs=128),
    "simulate, 1,024 runs": lambda client: client.simulate("enron", _SIR, runs=1024),
    "simulate, 8,192 runs": lambda client: client.simulate("enron", _SIR, runs=8192),
    "compare, three methods": lambda client: client.compare(
        "enron", _SIR, methods=["degree", "pagerank", "random"], runs=1024
    ),
    "rank": lambda client: client.rank("enron", _SIR, budget="1%"),
    "infer": lambda client: client.infer("enron", _SIR, observations=_SEEN),
    "infer, at three times the effort": lambda client: client.infer("enron", _SIR, observations=_SEEN, effort=3),
}


def figures() -> Iterator[Figure]:
    with (
        temporary_server(),
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, EPIGRAPH_THREADS="1"),
        closing(Dask(Path(folder))) as dask,
        connect() as local,
    ):
        local.load("enron", data_file("email-enron/email-Enron.txt.gz"))
        dask.have_workers(2)
        with patch.dict(os.environ, EPIGRAPH_SCHEDULER=dask.address), connect() as shared:
            for client in (local, shared):
                client.simulate("enron", _SIR, runs=1024)
                client.rank("enron", _SIR, budget=2, subgraph="around=0:2", effort=0.1)
                client.infer("enron", _SIR, observations=_SEEN, effort=0.05)
            for name, work in _WORK.items():
                alone, together = (seconds(lambda: work(client), 1) for client in (local, shared))  # noqa: B023
                yield Figure(name, alone / together, detail=f"{together:.2f} s against {alone:.2f} s")
