"""Arrays by node that pass from one short simulation to the next.

A few runs that reach few nodes take less time than clearing fresh arrays for all the nodes does. A finished block can
start again as it is, and the sums by node are cleared only where they were written.
"""

from collections import deque

import numpy as np

from ....arrays import Floats, Ints
from ..common.native import LANES
from ..common.rules import LAW, Rules
from ..common.tally import Observables, Tally, new_tally
from .block import RunBlock, new_block
from .team import new_signals

_MOST_BYTES = 64_000_000
# Past this share of the nodes, listing them costs more than it saves.
_FEW = 1 / 8
_spare = deque[tuple[object, RunBlock, Floats]](maxlen=1)


def borrowed(rules: Rules, observables: Observables, sizes: Ints, runs: int) -> tuple[RunBlock, Tally]:
    """For at most 64 runs on one thread. Fresh arrays, unless the spare ones fit."""
    try:
        shape, block, by_node = _spare.pop()
    except IndexError:
        shape = None
    if shape == _shape(rules, observables, sizes, runs):
        return block._replace(signals=new_signals()), new_tally(observables, sizes, 0, runs, runs, by_node)
    tally = new_tally(observables, sizes, 0, runs, runs)
    return new_block(rules, tally, 1, 0), tally


def handed_back(
    rules: Rules, observables: Observables, sizes: Ints, block: RunBlock, tally: Tally
) -> tuple[Tally, Ints | None]:
    """Once the runs are over: a tally whose ``by_node`` is of the listed nodes alone, or of all if there is no list."""
    chunks = block.planes.shape[1] // (LANES + 1)
    index = np.bitwise_or.reduce(block.planes[1:, : -chunks - 1 : -1])
    nodes = np.unpackbits(index.astype("<i8").view(np.uint8), bitorder="little").view(bool).nonzero()[0]
    size = tally.by_node.nbytes + block.planes.nbytes + block.fired.nbytes + block.pressure.nbytes
    if len(nodes) > _FEW * sizes[-1] or size > _MOST_BYTES:
        return tally, None
    listed = tally.by_node.take(nodes, axis=1)
    tally.by_node[:, nodes] = 0
    _spare.append((_shape(rules, observables, sizes, tally.counts.shape[2]), block, tally.by_node))
    return tally._replace(by_node=listed), nodes


def _shape(rules: Rules, observables: Observables, sizes: Ints, runs: int) -> object:
    return rules.moves[:, LAW].tolist(), len(observables.infected), len(sizes), int(sizes[-1]), runs
