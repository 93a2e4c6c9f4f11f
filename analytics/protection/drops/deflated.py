"""What is left of a matrix without its leading eigenvalue."""

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from ...arrays import Floats, Matrix

_DENSE_UP_TO = 200


def remaining_edge(links: Matrix, value: float, right: Floats, left: Floats, *, symmetric: bool) -> float:
    """The largest eigenvalue of the symmetric part of ``A − value × right × leftᵀ``, where ``left · right = 1``.

    No other eigenvalue of A lies to the right of it. For a symmetric A it is the second largest, or 0.
    """
    size = links.shape[0]
    balanced = links if symmetric else ((links + links.T) / 2).tocsr()
    if size <= _DENSE_UP_TO:
        leading = value * np.outer(right, left)
        return float(np.linalg.eigvalsh(balanced.toarray() - (leading + leading.T) / 2)[-1])

    # Shifted by the eigenvalue, since the solver's tolerance is relative and the answer may be 0.
    def times(vector: Floats) -> Floats:
        leading = (right * (left @ vector) + left * (right @ vector)) / 2
        return np.asarray(balanced @ vector + value * (vector - leading))

    # A start with no symmetry, or else the solver could miss every eigenvector that lacks the graph's.
    start = np.random.default_rng(0).standard_normal(size)
    operator = LinearOperator((size, size), times, dtype=np.float64)
    return float(eigsh(operator, k=1, which="LA", v0=start, tol=1e-11, return_eigenvectors=False)[0]) - value
