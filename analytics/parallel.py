"""How long work is shared out, watched and stopped.

Kernels are compiled with ``nogil`` and run from plain threads rather than Numba's own pool: several requests can
then call them at once, and Ctrl-C is seen between pieces.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol, TypeAlias, TypeVar

from .errors import InputError

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Told the share of the work that is done, from 0 to 1. It may raise, which is how a job is cancelled.
Progress: TypeAlias = Callable[[float], None]


def silent(share: float) -> None:
    """The :data:`Progress` of work that nobody watches."""


class Mapper(Protocol):
    """Yields ``function(shared, item)`` for each item, in order, wherever it is computed.

    A cluster pickles all three, so ``function`` stands at module level. It sends ``shared`` once.
    """

    def __call__(
        self, function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Answer]: ...


def thread_count() -> int:
    """``EPIGRAPH_THREADS``, else ``NUMBA_NUM_THREADS``, else the cores that this process may use."""
    for setting in ("EPIGRAPH_THREADS", "NUMBA_NUM_THREADS"):
        if value := os.environ.get(setting):
            if not value.isdecimal() or int(value) < 1:
                raise InputError(f"{setting} must be a whole number from 1 up, not {value!r}")
            return int(value)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_turn(function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]) -> Iterator[Answer]:
    """The :class:`Mapper` that stays on the calling thread, for pieces of work that is already shared out."""
    return (function(shared, item) for item in items)


def on_threads(function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]) -> Iterator[Answer]:
    """The :class:`Mapper` for all local cores. It runs only a little ahead, so finished answers never pile up."""
    threads = min(thread_count(), len(items)) if len(items) > 1 else 1
    if threads <= 1:
        yield from in_turn(function, shared, items)
        return
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[Answer]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(function, shared, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def reporting(answers: Iterable[Answer], total: int, progress: Progress) -> Iterator[Answer]:
    """Pass the answers on, telling ``progress`` after each."""
    for done, answer in enumerate(answers, start=1):
        progress(done / total)
        yield answer
