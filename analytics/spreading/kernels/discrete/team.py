"""How a *team* of threads shares one block of runs.

A step has two *phases*: all draws are made, and then the nodes move. Each phase is cut by node into *shares*, and a
member takes whichever share is next. Whoever finishes the last one opens the next phase. So no member leads, and the
work goes on whichever of them the system has put to sleep between shares.
"""

from typing import Any

import numpy as np

from ....arrays import Ints
from ..common.native import LANES, WORD, inline, instruction

STARTING, DRAWING, MOVING = range(3)
# The entries of ``signals``: shares not yet taken and not yet done, steps that are left, and whether anything can move.
UNTAKEN, UNDONE, STEPS_LEFT, PHASE, LIVELY = range(5)
# Bytes that keep what two members write out of each other's cache lines.
APART = 128
# More shares even out the members' loads, but each has its own overhead.
_SHARES_EACH = 8


def new_signals() -> Ints:
    signals = np.zeros(APART // 8, dtype=np.int64)
    signals[UNTAKEN] = signals[UNDONE] = 1
    return signals


def share_bounds(indptr: Ints, members: int) -> Ints:
    """By phase, where each share's nodes begin, and then where the last ends. Draws cost by arc, and moves by node."""
    chunks = -(-(len(indptr) - 1) // LANES)
    if members == 1:
        return np.array([[0, chunks * LANES]] * 3, dtype=np.int64)
    parts = np.linspace(0, 1, _SHARES_EACH * members + 1)
    work = np.append(indptr[:-1:LANES], indptr[-1]) + LANES * np.arange(chunks + 1)
    by_arc, by_node = np.searchsorted(work, parts * work[-1]), np.rint(parts * chunks)
    return np.array([by_node, by_arc, by_node], dtype=np.int64) * LANES


@instruction()
def read(builder: Any, signals: Any, entry: Any) -> Any:
    """An entry that another thread may have written, along with all that the thread wrote before it."""
    return builder.load_atomic(builder.gep(signals, [entry]), "acquire", 8)


@instruction()
def post(builder: Any, signals: Any, entry: Any, value: Any) -> Any:
    return builder.atomic_rmw("xchg", builder.gep(signals, [entry]), value, "seq_cst")


@instruction()
def count_down(builder: Any, signals: Any, entry: Any) -> Any:
    """Lower an entry by 1, and give what is left. No two threads get the same answer."""
    return builder.sub(builder.atomic_rmw("sub", builder.gep(signals, [entry]), WORD(1), "seq_cst"), WORD(1))


@inline
def open_phase(signals: Ints, phase: int, shares: int) -> None:
    signals[PHASE], signals[UNDONE] = phase, shares
    post(signals, UNTAKEN, shares)
