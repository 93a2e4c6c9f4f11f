"""The peak memory of the Python process for ten million edges: read from a text file, then loaded into Neo4j too.

Storing them takes several minutes.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from .harness import Figure
from .loading_process import Cost, cost_of, write_edges
from .neo4j_server import temporary_server


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        path = write_edges(Path(scratch, "large.txt"), 10_000_000)
        yield _peak("reading", cost_of("read", path))
        with temporary_server(gds=False):
            yield _peak("whole load", cost_of("store", path))


def _peak(name: str, cost: Cost) -> Figure:
    detail = f"{cost.edges:,} edges, {cost.seconds:.0f} s"
    return Figure(f"{name}: peak memory", cost.peak / 1e9, "GB", at_most=3, detail=detail)
