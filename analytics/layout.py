"""Where to draw each node, so that groups with many edges among them stand apart."""

import numpy as np

from .arrays import Floats, Ints, Matrix
from .centrality.graphs import either_way, rows_of
from .compiled import kernel
from .layout_groups import groups_of
from .network import Network
from .parallel import Progress, silent

_ROUNDS = 20
_STRANGERS = 5
_WITHIN_GROUP = 16
# Neighbours settle this far apart, so that a tight group stays a patch and does not shrink to a point.
_REST = 0.25
_GRAVITY = 0.0002


def layout(network: Network, seed: int, progress: Progress = silent) -> Floats:
    """An (x, y) within the unit circle for each node. Nodes with no friendly edge lie on the rim.

    Neighbours attract and random strangers repel, by stochastic gradient descent, as in LargeVis.
    Every node draws one neighbour in each sweep, so hubs do not pull the whole picture into a ball.
    Edges within a group pull harder than those between groups. Direction and weight are ignored.
    """
    links = either_way(network.friendly())
    linked = np.diff(links.indptr) > 0
    places = np.empty((network.node_count, 2))
    angles = np.linspace(0, 2 * np.pi, int((~linked).sum()), endpoint=False)
    places[~linked] = np.column_stack([np.cos(angles), np.sin(angles)])
    if linked.any():
        settled = _settled(links[linked][:, linked], seed, progress)
        places[linked] = 0.95 * _within_circle(settled)
    return places


def _lots(links: Matrix, random: np.random.Generator) -> tuple[Ints, Ints]:
    """Where each node's lots start, and the neighbour on each lot. Those in the node's own group have several."""
    group, (starts, neighbours) = groups_of(links, random), rows_of(links)
    # A small network is legible with less help.
    within = min(_WITHIN_GROUP, 1 + len(group) // 50)
    repeats = np.where(np.repeat(group, np.diff(starts)) == group[neighbours], within, 1)
    return np.concatenate([[0], np.cumsum(repeats)])[starts], np.repeat(neighbours, repeats)


def _settled(links: Matrix, seed: int, progress: Progress) -> Floats:
    count, random = links.shape[0], np.random.default_rng(seed)
    starts, neighbours = _lots(links, random)
    places = random.normal(size=(count, 2))
    sweeps = int(np.clip(1_200_000 // count, 10, 100))
    for done in range(_ROUNDS):
        # Weak repulsion at first lets groups find each other before they spread out.
        repulsion = 0.1 if done < _ROUNDS // 5 else 1.0
        step = (1 - done / _ROUNDS) ** 1.5
        _sweep(places, starts, neighbours, sweeps, step, repulsion, int(random.integers(2**62)))
        progress((done + 1) / _ROUNDS)
    return places


def _within_circle(places: Floats) -> Floats:
    """Centred, and with the few far-flung nodes drawn in, so that they do not squeeze all the rest."""
    centred = places - places.mean(axis=0)
    radius = np.maximum(np.hypot(centred[:, 0], centred[:, 1]), 1e-12)
    usual = np.quantile(radius, 0.97)
    drawn_in = np.minimum(radius / usual, 1) + 0.1 * np.tanh(10 * np.maximum(radius / usual - 1, 0))
    return np.asarray(centred * (drawn_in / drawn_in.max() / radius)[:, None])


@kernel
def _sweep(
    places: Floats, starts: Ints, neighbours: Ints, sweeps: int, step: float, repulsion: float, seed: int
) -> None:
    """Draws come from the high bits of a linear congruential generator, which is ample for a picture."""
    count, state, high = len(places), np.uint64(seed), np.uint64(32)
    for _ in range(sweeps):
        for node in range(count):
            x, y = places[node, 0], places[node, 1]
            for draw in range(1 + _STRANGERS):
                state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
                choices = count if draw else starts[node + 1] - starts[node]
                pick = np.int64(((state >> high) * np.uint64(choices)) >> high)
                other = pick if draw else neighbours[starts[node] + pick]
                if other == node:
                    continue
                across, up = x - places[other, 0], y - places[other, 1]
                square = across * across + up * up
                if draw:
                    push = step * repulsion / ((0.1 + square) * (1 + square))
                else:
                    push = -step * min(0.5, 1 / (1 + square)) * (1 - _REST / np.sqrt(square + 1e-9))
                    places[other, 0] -= push * across
                    places[other, 1] -= push * up
                x, y = x + push * across, y + push * up
            places[node, 0], places[node, 1] = x * (1 - step * _GRAVITY), y * (1 - step * _GRAVITY)
