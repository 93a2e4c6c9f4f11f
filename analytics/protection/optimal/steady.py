"""The steady infected value of the SIS and SIRS mean field, and every item's margin on it.

The adjoint y of the fixed-point equation is what one more unit of infection at a node costs in all, and p·y is the
first-order saving of protecting it. That estimate counts the echo that comes back through the node itself, and
misses that a neighbour with no other source recovers altogether. So the node and its neighbours are solved exactly
here, and the adjoint, less that echo, prices only what lies beyond them.
"""

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...compiled import inlined, kernel
from .chain import SURE, Chain
from .links import Controls, Places

# Per node, as a chance of being infected.
_TOLERANCE = 1e-6
_MOST_SWEEPS = 150
_ADJOINT_SWEEPS = 3


class Steady:
    """Each solve starts from the last, since the plans that a search looks at differ little.

    ``crowding`` is that of :class:`~epigraph.analytics.spreading.endemic.Endemic`, and infinite for nodes that
    the infection never reaches.
    """

    def __init__(self, controls: Controls, chain: Chain, crowding: Floats, value: Floats) -> None:
        links = controls.links
        self.controls = controls
        self._inward = links.inward(np.minimum(chain.rate, SURE) if chain.discrete else chain.rate)
        self._outward = self._inward[links.opposite]
        self._nodes = (chain.recovery, np.minimum(crowding, 1e30), chain.discrete)
        self._value = value
        self._top = 1 / self._nodes[1]
        self._infected, self._adjoint = self._top.copy(), value.copy()
        self._hit = np.zeros(links.node_count)
        self._chosen: Flags | None = None
        self._rates = (self._inward, self._outward)
        felt = self._inward * self._top[links.neighbour]
        self.coupling = felt + felt[links.opposite]

    def infected(self, chosen: Flags) -> Floats:
        """Each node's steady chance of being infected."""
        self._settle(chosen, _TOLERANCE)
        return self._infected.copy()

    def loss(self, chosen: Flags) -> float:
        return float(self._value @ self.infected(chosen))

    def margins(self, chosen: Flags) -> Floats:
        controls, links = self.controls, self.controls.links
        sweeps = _ADJOINT_SWEEPS if self._chosen is not None else 4 * _ADJOINT_SWEEPS
        self._settle(chosen, 100 * _TOLERANCE)
        catching = controls.catching(chosen)
        state = (self._infected, self._hit, self._adjoint)
        graph = (links.indptr, links.neighbour, *self._rates)
        slope = _adjoin(*graph, catching, *self._nodes, self._value, *state, sweeps)
        if controls.on_nodes:
            flipped = controls.catching(~chosen)
            return _node_margins(*graph, catching, flipped, *self._nodes, self._value, *state, slope)
        flipped = np.where(chosen[controls.item], self._inward, controls.kept * self._inward)
        return controls.by_item(_link_margins(*graph, flipped, flipped[links.opposite], *self._nodes, *state, slope))

    def _settle(self, chosen: Flags, tolerance: float) -> None:
        controls, links = self.controls, self.controls.links
        if self._chosen is None or (chosen != self._chosen).any():
            self._rates = controls.carrying(chosen, self._inward, self._outward)
        if self._chosen is not None:
            # No infection at all is a solution too, so whatever is reopened starts again from the top.
            reopened = self._chosen & ~chosen
            nodes = np.flatnonzero(reopened) if controls.on_nodes else links.node[reopened[controls.item]]
            self._infected[nodes] = self._top[nodes]
            last = np.zeros(links.node_count, dtype=bool)
            last[nodes] = True
            order = np.argsort(last, kind="stable")
        else:
            order = np.arange(links.node_count)
        self._chosen = chosen.copy()
        graph = (links.indptr, links.neighbour, self._rates[0])
        _sweep(*graph, controls.catching(chosen), *self._nodes, order, self._infected, self._hit, tolerance)


@inlined
def _level(hit: float, recovery: float, crowding: float) -> float:
    return hit / (recovery + hit * crowding) if recovery > 0 else 1 / crowding


@inlined
def _exchanged(hit: float, old: float, new: float, discrete: bool) -> float:
    """The pressure on a node once one neighbour's part in it has gone from ``old`` to ``new``."""
    return max(hit + (new - old) * ((1 - hit) / (1 - old) if discrete else 1.0), 0.0)


@kernel
def _sweep(
    indptr: Places,
    neighbour: Places,
    inward: Floats,
    catching: Floats,
    recovery: Floats,
    crowding: Floats,
    discrete: bool,
    order: Ints,
    infected: Floats,
    hit: Floats,
    tolerance: float,
) -> None:
    """Gauss-Seidel sweeps in place, until the mean change is within the tolerance."""
    for node in order:
        if catching[node] == 0:
            infected[node] = hit[node] = 0.0
    for _ in range(_MOST_SWEEPS):
        change = 0.0
        for node in order:
            factor = catching[node]
            if factor == 0:
                continue
            pressure = 0.0
            for link in range(indptr[node], indptr[node + 1]):
                chance = factor * inward[link] * infected[neighbour[link]]
                pressure = pressure * (1 - chance) + chance if discrete else pressure + chance
            level = _level(pressure, recovery[node], crowding[node])
            change += abs(level - infected[node])
            infected[node], hit[node] = level if level > 1e-100 else 0.0, pressure
        if change <= tolerance * len(order):
            return


@kernel
def _adjoin(
    indptr: Places,
    neighbour: Places,
    inward: Floats,
    outward: Floats,
    catching: Floats,
    recovery: Floats,
    crowding: Floats,
    discrete: bool,
    value: Floats,
    infected: Floats,
    hit: Floats,
    adjoint: Floats,
    sweeps: int,
) -> Floats:
    """Sweeps of y = value + Jᵀy in place. Gives each node's slope: its rows of J, less the arcs' own factors."""
    slope = np.zeros(len(hit))
    for node in range(len(hit)):
        if recovery[node] > 0:
            slope[node] = catching[node] * recovery[node] / (recovery[node] + hit[node] * crowding[node]) ** 2
            slope[node] *= 1 - hit[node] if discrete else 1.0
    # At the threshold the adjoint has no bound.
    ceiling = 1e3 * value.sum()
    priced = slope * adjoint
    for _ in range(sweeps):
        for node in range(len(hit)):
            if catching[node] == 0:
                continue
            total, level = value[node], infected[node] if discrete else 0.0
            for link in range(indptr[node], indptr[node + 1]):
                other = neighbour[link]
                total += priced[other] * outward[link] / (1 - catching[other] * outward[link] * level)
            adjoint[node] = min(total, ceiling)
            priced[node] = slope[node] * adjoint[node]
    return slope


@kernel
def _node_margins(
    indptr: Places,
    neighbour: Places,
    inward: Floats,
    outward: Floats,
    catching: Floats,
    flipped: Floats,
    recovery: Floats,
    crowding: Floats,
    discrete: bool,
    value: Floats,
    infected: Floats,
    hit: Floats,
    adjoint: Floats,
    slope: Floats,
) -> Floats:
    """Give one node at a time its ``flipped`` factor, and let it and its neighbours answer each other."""
    margins = np.zeros(len(hit))
    for node in range(len(hit)):
        was, factor = infected[node], flipped[node]
        echo = adjoint[node] * slope[node]
        level = 0.0 if factor == 0 else 1 / crowding[node] if factor > catching[node] else was
        for _ in range(1 if factor == 0 else 4):
            pressure = 0.0
            margins[node] = value[node] * abs(level - was)
            for link in range(indptr[node], indptr[node + 1]):
                other = neighbour[link]
                if catching[other] == 0:
                    continue
                rate = catching[other] * outward[link]
                felt = _exchanged(hit[other], rate * was, rate * level, discrete)
                answer = _level(felt, recovery[other], crowding[other])
                back = echo * inward[link] / (1 - catching[node] * inward[link] * infected[other] * discrete)
                margins[node] += max(adjoint[other] - back, value[other]) * abs(answer - infected[other])
                chance = factor * inward[link] * answer
                pressure = pressure * (1 - chance) + chance if discrete else pressure + chance
            last, level = level, _level(pressure, recovery[node], crowding[node])
            if abs(level - last) < 0.15 * abs(level - was):
                margins[node] *= (level - was) / (last - was)
                break
    return margins


@kernel
def _link_margins(
    indptr: Places,
    neighbour: Places,
    inward: Floats,
    outward: Floats,
    flipped: Floats,
    flipped_out: Floats,
    recovery: Floats,
    crowding: Floats,
    discrete: bool,
    infected: Floats,
    hit: Floats,
    adjoint: Floats,
    slope: Floats,
) -> Floats:
    """The receiver's exact answer to each link's ``flipped`` rate, priced by its adjoint as the flip leaves it."""
    margins = np.zeros(len(inward))
    for node in range(len(hit)):
        for link in range(indptr[node], indptr[node + 1]):
            other = neighbour[link]
            felt = _exchanged(hit[node], inward[link] * infected[other], flipped[link] * infected[other], discrete)
            back = (flipped_out[link] - outward[link]) / (1 - outward[link] * infected[node] * discrete)
            price = max(adjoint[node] + adjoint[other] * slope[other] * back, 0.0)
            margins[link] = price * abs(_level(felt, recovery[node], crowding[node]) - infected[node])
    return margins
