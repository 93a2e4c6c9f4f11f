"""Drops in a connected undirected graph.

There ``rest`` is an integral over the spectrum. Lanczos steps from the node give Gauss's rule for it, which is too
low, and Gauss and Radau's, which is too high (Golub and Meurant 2010). They stop when the two roots agree.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints, Matrix
from ...centrality.graphs import rows_of
from ...compiled import inlined, kernel
from .deflated import remaining_edge

# Nodes solved in one sweep over the edges.
BATCH = 16
_TOLERANCE = 1e-11


@dataclass(frozen=True, eq=False)
class Symmetric:
    """``gap`` reaches from the largest eigenvalue to just above the second. By interlacing no drop passes it."""

    links: Matrix
    value: float
    vector: Floats
    gap: float
    ceiling: Floats

    @classmethod
    def of(cls, links: Matrix, value: float, vector: Floats) -> "Symmetric":
        gap = max(value * (1 - _TOLERANCE) - remaining_edge(links, value, vector, vector, symmetric=True), 0.0)
        # The Rayleigh quotient of the old eigenvector with the node's entry struck out.
        return cls(links, value, vector, gap, np.minimum(value * vector**2 / (1 - vector**2), gap))

    def drops(self, nodes: Ints) -> Floats:
        """NaN where the two rules never meet."""
        indptr, neighbours = rows_of(self.links)
        padded = np.resize(nodes, BATCH).astype(np.int64)
        vector = self.vector
        current = -np.outer(vector, vector[padded])
        current[padded, np.arange(BATCH)] += 1
        current /= np.sqrt(1 - vector[padded] ** 2)
        return _lanczos(indptr, neighbours, vector, vector[padded] ** 2, current, self.value, self.gap)[: len(nodes)]


@kernel
def _lanczos(
    indptr: Ints, neighbours: Ints, vector: Floats, shares: Floats, current: Floats, value: float, gap: float
) -> Floats:
    most = min(2 * len(vector) + 20, 20_000)
    diagonal, beside = np.zeros((most + 1, BATCH)), np.zeros((most + 1, BATCH))
    previous, found = np.zeros(current.shape), np.full(BATCH, np.nan)
    done, next_check = np.zeros(BATCH, np.bool_), 1
    for steps in range(1, most + 1):
        _step(indptr, neighbours, vector, current, previous, beside[steps - 1], diagonal[steps - 1], beside[steps])
        current, previous = previous, current
        finished = True
        for column in range(BATCH):
            exhausted = beside[steps, column] <= 1e-9 * value
            if not done[column] and (exhausted or steps == next_check):
                alphas, betas = diagonal[: steps + 1, column], beside[: steps + 1, column]
                high = _root(alphas, betas, steps, 0.0, shares[column], value, gap)
                last = _radau_entry(alphas, betas, steps, value - gap)
                if exhausted:
                    found[column], done[column] = high, True
                elif np.isnan(last):
                    done[column] = True
                elif high - _root(alphas, betas, steps + 1, last, shares[column], value, gap) <= _TOLERANCE * high:
                    found[column], done[column] = high, True
            finished = finished and done[column]
        if finished:
            break
        if steps == next_check:
            next_check += 1 + steps // 16
    return found


@inlined
def _step(
    indptr: Ints,
    neighbours: Ints,
    vector: Floats,
    current: Floats,
    previous: Floats,
    before: Floats,
    alpha: Floats,
    beta: Floats,
) -> None:
    """One step for every column, written over ``previous``, with the leading eigenvector kept out."""
    row, overlap, squares = np.empty(BATCH), np.zeros(BATCH), np.zeros(BATCH)
    for node in range(len(vector)):
        for column in range(BATCH):
            row[column] = -before[column] * previous[node, column]
        for arc in range(indptr[node], indptr[node + 1]):
            other = np.uint32(neighbours[arc])
            for column in range(BATCH):
                row[column] += current[other, column]
        for column in range(BATCH):
            previous[node, column] = row[column]
            alpha[column] += row[column] * current[node, column]
            overlap[column] += row[column] * vector[node]
    for node in range(len(vector)):
        for column in range(BATCH):
            previous[node, column] -= alpha[column] * current[node, column] + overlap[column] * vector[node]
            squares[column] += previous[node, column] ** 2
    for column in range(BATCH):
        beta[column] = np.sqrt(squares[column])
        row[column] = 1 / beta[column] if beta[column] > 0 else 0.0
    for node in range(len(vector)):
        for column in range(BATCH):
            previous[node, column] *= row[column]


@inlined
def _radau_entry(alphas: Floats, betas: Floats, steps: int, edge: float) -> float:
    """The further diagonal entry that makes ``edge`` an eigenvalue; NaN if rounding has put one beyond it."""
    pivot = 1.0
    for at in range(steps):
        pivot = edge - alphas[at] - betas[at] ** 2 / pivot
        if pivot <= 0:
            return np.nan
    return float(edge - betas[steps] ** 2 / pivot)


@inlined
def _root(alphas: Floats, betas: Floats, size: int, last: float, share: float, value: float, gap: float) -> float:
    """Bisect on the drop, with ``rest`` as a continued fraction. ``last`` is added to the last diagonal entry."""
    low, high = 0.0, gap
    while high - low > 1e-14 * high:
        drop = (low + high) / 2
        pivot = value - drop - alphas[size - 1] - last
        for at in range(size - 2, -1, -1):
            if pivot <= 0:
                break
            pivot = value - drop - alphas[at] - betas[at + 1] ** 2 / pivot
        if drop * (1 - share) < share * pivot:
            low = drop
        else:
            high = drop
    return high
