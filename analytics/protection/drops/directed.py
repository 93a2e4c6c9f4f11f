"""Drops in a strongly connected directed graph, where ``rest`` is a power series in ``B = A − λ × right × leftᵀ``."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.sparse import csr_array

from ...arrays import Flags, Floats, Ints, Matrix
from ...spectral import leading_block
from .deflated import remaining_edge

_MOST_TERMS = 400


@dataclass(frozen=True, eq=False)
class Directed:
    """``bounded`` marks the nodes whose root is proven to lie clear of the other eigenvalues."""

    links: Matrix
    value: float
    right: Floats
    left: Floats
    bounded: Flags
    ceiling: Floats

    @classmethod
    def of(cls, links: Matrix, value: float, right: Floats) -> "Directed":
        """Past the edge ω of B's symmetric part, ``rest(μ) + share / μ ≥ (μ − ω) / |row i of (μ − B)|²``.

        So the root comes no later than that of a quadratic, where that has one, and within half the gap to ω.
        """
        left = leading_block(csr_array(links.T)).vector
        left = left / max(float(left @ right), 1e-100)
        share = left * right
        gap = value - remaining_edge(links, value, right, left, symmetric=False)
        product = share * (links.sum(axis=1) + value**2 * (1 + 2 * share + right**2 * (left @ left)))
        product *= value / (value - gap / 2)
        bounded = (gap > 0) & (gap**2 > 4 * product)
        ceiling = np.full(len(right), value)
        ceiling[bounded] = 2 * product[bounded] / (gap + np.sqrt(gap**2 - 4 * product[bounded]))
        return cls(links, value, right, left, bounded, ceiling)

    def drops(self, nodes: Ints) -> Floats:
        """NaN where the series is of no use."""
        found, bounded = np.full(len(nodes), np.nan), self.bounded[nodes]
        if bounded.any():
            found[bounded] = self._by_series(nodes[bounded])
        return found

    def _by_series(self, nodes: Ints) -> Floats:
        # Terms are scaled for the lowest μ that the root can have, where they shrink the slowest.
        columns, lowest = np.arange(len(nodes)), self.value - self.ceiling[nodes]
        power = np.zeros((len(self.right), len(nodes)))
        power[nodes, columns] = 1
        share = self.left[nodes] * self.right[nodes]
        terms = [1 - share]
        for _ in range(_MOST_TERMS):
            power = (self.links @ power - np.outer(self.right, self.value * (self.left @ power))) / lowest
            terms.append(power[nodes, columns])
            size = np.sqrt(np.einsum("ij,ij->j", power, power))
            if (size < 1e-12).all() or size.max() > 1e100:
                break
        series = np.array(terms)
        low, high = np.zeros(len(nodes)), self.ceiling[nodes]
        for _ in range(56):
            drop = (low + high) / 2
            rest = polyval(lowest / (self.value - drop), series, tensor=False) / (self.value - drop)
            low, high = np.where(drop * rest < share, (drop, high), (low, drop))
        return np.where(size < 1e-12, high, np.nan)
