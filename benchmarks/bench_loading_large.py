"""Ten million edges, from a text file into Neo4j, with the peak memory of the Python process. Takes some minutes."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from .harness import Figure
from .loading_process import cost_of, write_edges
from .neo4j_server import temporary_server


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch, temporary_server(gds=False):
        cost = cost_of("store", write_edges(Path(scratch, "large.txt"), 10_000_000))
    yield Figure(
        f"peak memory for {cost.edges:,} edges", cost.peak / 1e9, "GB", at_most=3, detail=f"{cost.seconds:.0f} s"
    )
