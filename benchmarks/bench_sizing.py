"""Bytes per node and per edge, for sizing a deployment.

Two random graphs, one mostly nodes and one mostly edges, each go into a fresh Neo4j and get a stored SIR simulation.
Two sizes give the two unknowns. Neo4j's is its store on disk after a clean stop, less that of a tiny graph. A
worker's is the peak that ``tracemalloc`` sees during the simulation, pull and write-back included, on two threads.
"""

import os
import tracemalloc
from unittest.mock import patch

import numpy as np

from epigraph.service import connect

from .harness import Figure
from .neo4j_server import temporary_server

GRAPHS = ((200, 400), (100_000, 50_000), (5_000, 500_000))
SCENARIO = {
    "model": "sir",
    "steps": 30,
    "runs": 128,
    "seed": 1,
    "rates": {"susceptibility": 0.05, "recovery": 0.2},
    "initial": {"random": "5%"},
}


def _measure(nodes, edges):
    with temporary_server(gds=False) as server:
        with connect() as epigraph:
            made = epigraph.generate("sized", "gnp", nodes=nodes, probability=2 * edges / nodes**2, seed=1)
            epigraph.simulate("sized", SCENARIO | {"steps": 1})
            tracemalloc.start()
            epigraph.simulate("sized", SCENARIO, save_as="flu")
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        server.stop()
        files = (server.folder / "data" / "databases" / "neo4j").rglob("*")
        return made.nodes, made.edges, sum(file.stat().st_size for file in files if file.is_file()), peak


def figures():
    with patch.dict(os.environ, EPIGRAPH_THREADS="2"):
        tiny, *large = np.array([_measure(*graph) for graph in GRAPHS], dtype=float)
    sizes = np.array(large) - tiny
    for place, column in (("Neo4j's store", 2), ("A worker's peak", 3)):
        per_node, per_edge = np.linalg.solve(sizes[:, :2], sizes[:, column])
        yield Figure(f"{place}, per node", per_node, "bytes")
        yield Figure(f"{place}, per edge", per_edge, "bytes")
