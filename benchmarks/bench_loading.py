"""Does loading grow in step with edges?

Edge lists of 200 thousand and 2 million edges, evenly spread or with one node that holds half of them, are each
loaded in a fresh process. A figure is the cost per edge at 2 million over that at 200 thousand, so 1 is exactly in
step. Reading is timed on the CPU; a whole load, into a warmed Neo4j, on the clock. Memory is the Python process's
peak beyond its imports.
"""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from .harness import Figure
from .loading_process import Cost, cost_of, write_edges
from .neo4j_server import temporary_server

SMALL, LARGE = 200_000, 2_000_000


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch, temporary_server(gds=False):
        folder = Path(scratch)
        cost_of("store", write_edges(folder / "warm.txt", SMALL))
        for shape, hub in (("even", False), ("hub", True)):
            paths = [write_edges(folder / f"{shape}{edges}.txt", edges, hub=hub) for edges in (SMALL, LARGE)]
            small, large = (cost_of("read", path) for path in paths)
            yield _time_growth(f"reading, {shape}", small, large)
            if not hub:
                yield _beside_networkx(paths[0], small)
            small, large = (cost_of("store", path) for path in paths)
            yield _time_growth(f"whole load, {shape}", small, large)
            yield Figure(
                f"whole load, {shape}: growth of memory per edge",
                (large.added / large.edges) / (small.added / small.edges),
                at_most=1.5,
                detail=f"{small.added / 1e6:.0f} MB, then {large.added / 1e6:.0f} MB",
            )


def _time_growth(name: str, small: Cost, large: Cost) -> Figure:
    growth = (large.seconds / large.edges) / (small.seconds / small.edges)
    detail = f"{small.seconds:.2f} s, then {large.seconds:.2f} s"
    return Figure(f"{name}: growth of time per edge", growth, at_most=1.5, detail=detail)


def _beside_networkx(path: Path, ours: Cost) -> Figure:
    import networkx as nx

    began = time.process_time()
    nx.read_edgelist(path)
    return Figure("reading, beside NetworkX's read_edgelist", (time.process_time() - began) / ours.seconds)
