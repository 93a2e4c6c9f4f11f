from dataclasses import replace

import numpy as np
import pytest

from epigraph.analytics.network import Network


def column(*values):
    return np.array(values, dtype=object)


def village():
    """The path 0-1-2-3-4, the triangle 5-6-7, and 8 alone."""
    return replace(
        Network.from_pairs([(0, 1), (1, 2), (2, 3), (3, 4), (5, 6), (5, 7), (6, 7)], 9),
        node_properties={"age": np.arange(10, 100, 10), "group": column(*"AABBAABB", None)},
        edge_properties={"setting": column("home", "school", "school", "home", "work", "work", "home")},
    )


def pairs(network):
    ends = zip(network.ids[network.source], network.ids[network.target], strict=True)
    return {pair if network.directed else tuple(sorted(pair)) for pair in ends}


def write(store, pulled, name, nodes=None, edges=None, transmissions=None):
    return store.write_run(pulled, name, "test", {"seed": 1}, 1, {}, nodes, edges, transmissions)


@pytest.fixture
def kept(store):
    """A name that is free again after the test. One name for all lets Neo4j keep its query plans."""
    yield "kept"
    if any(record.name == "kept" for record in store.networks()):
        store.drop("kept")


@pytest.fixture
def saved(store, kept):
    store.save(kept, village())
    return kept
