"""The peak memory of the Python process for ten million edges: read from a text file, then loaded into Neo4j too.

Their load is set beside that of two million, on the same server, after a small one that lets Java compile its hot code.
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
            cost_of("store", write_edges(Path(scratch, "warm.txt"), 400_000))
            fifth, whole = (
                cost_of("store", each) for each in (write_edges(Path(scratch, "fifth.txt"), 2_000_000), path)
            )
        yield _peak("whole load", whole)
        ratio, detail = whole.seconds / (5 * fifth.seconds), f"{whole.seconds:.0f} s and {fifth.seconds:.1f} s"
        yield Figure("10 million edges over five times 2 million", ratio, at_most=1.1, aim=1, detail=detail)


def _peak(name: str, cost: Cost) -> Figure:
    detail = f"{cost.edges:,} edges, {cost.seconds:.0f} s"
    return Figure(f"{name}: peak memory", cost.peak / 1e9, "GB", at_most=3, detail=detail)
