"""The :class:`Mapper` that shares work out over the workers of a Dask scheduler."""

import hashlib
import importlib.util
import itertools
import pickle
import re
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

from ...analytics.errors import InputError, UnavailableError
from ...analytics.parallel import Answer, Item, Shared

_SECONDS_TO_CONNECT = 10
_SECONDS_WITHOUT_WORKERS = 60
# Smaller arrays travel inside the pickle.
_BYTES_TO_SEND_APART = 2**15


class Cluster:
    """Connects on first use, and again after the scheduler was lost.

    What the pieces share goes to the scheduler as tasks, not as scattered data, so Dask can restore it whichever
    workers die. Each large array is remembered by its digest, so a graph that several calls use is sent once.
    """

    def __init__(self, address: str) -> None:
        if not re.fullmatch(r"((tcp|tls)://)?[\w.:\[\]-]+:[0-9]{1,5}", address):
            raise InputError("EPIGRAPH_SCHEDULER must be an address such as tcp://scheduler:8786")
        if importlib.util.find_spec("distributed") is None:
            raise UnavailableError("EPIGRAPH_SCHEDULER is set, but Dask is missing; install Epigraph's dask extra")
        self._address = address
        self._client: Any = None
        self._sent: dict[bytes, Any] = {}
        self._lock = threading.Lock()

    def __call__(
        self, function: Callable[[Shared, Item], Answer], shared: Shared, items: Sequence[Item]
    ) -> Iterator[Answer]:
        from distributed import CancelledError, KilledWorker
        from distributed.client import ClosedClientError

        pending: deque[Any] = deque()
        try:
            client = self._connected()
            places = self._places(client)
            parcel = self._send(client, (function, shared))
            # Left alone, the scheduler would keep the pieces on the one worker that has the parcel first.
            for item, place in zip(items, itertools.cycle(places)):
                piece, placing = pickle.dumps(item), {"workers": place, "allow_other_workers": True}
                with self._submitting():
                    pending.append(client.submit(_run, parcel, piece, pure=False, **placing))
                if len(pending) > 4 * len(places):
                    yield self._answer(client, pending)
            while pending:
                yield self._answer(client, pending)
        except KilledWorker:
            raise UnavailableError("one piece of the work killed several Dask workers; give them more memory") from None
        except ImportError as error:
            raise UnavailableError(f"a Dask worker lacks a module: {error}; install Epigraph on each") from None
        except (OSError, CancelledError, ClosedClientError):
            self.close()
            raise UnavailableError(
                f"cannot reach the Dask scheduler at {self._address}; start it, or unset EPIGRAPH_SCHEDULER"
            ) from None
        finally:
            for future in pending:
                future.release()

    def close(self) -> None:
        with self._lock:
            client, self._client, self._sent = self._client, None, {}
        if client is not None:
            client.close()

    def _connected(self) -> Any:
        import distributed

        if self._client is not None and self._client.status != "running":
            self.close()
        with self._lock:
            if self._client is None:
                client: Any = distributed.Client
                self._client = client(self._address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
            return self._client

    def _places(self, client: Any) -> list[str]:
        """Each worker's address, once for each of its threads."""
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        while not (threads := client.nthreads()):
            if time.monotonic() > deadline:
                raise UnavailableError(f"the Dask scheduler at {self._address} has no workers")
            time.sleep(0.2)
        return [place for turn in range(max(threads.values())) for place, count in threads.items() if turn < count]

    @contextmanager
    def _submitting(self) -> Iterator[None]:
        """Without Dask's warning of large tasks, as they are large on purpose."""
        import dask

        with self._lock, dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
            yield

    def _send(self, client: Any, value: object) -> Any:
        parts: list[bytes] = []

        def small(buffer: pickle.PickleBuffer) -> bool:
            if buffer.raw().nbytes >= _BYTES_TO_SEND_APART:
                parts.append(bytes(buffer.raw()))
            return buffer.raw().nbytes < _BYTES_TO_SEND_APART

        frame = pickle.dumps(value, protocol=5, buffer_callback=small)
        digests = [hashlib.sha256(part).digest() for part in (frame, *parts)]
        with self._submitting():
            self._sent = {
                digest: self._sent.get(digest) or client.submit(bytes, part, pure=False)
                for digest, part in dict(zip(digests, (frame, *parts), strict=True)).items()
            }
            return client.submit(_Parcel, version("epigraph"), *map(self._sent.get, digests), pure=False)

    def _answer(self, client: Any, pending: deque[Any]) -> Any:
        while True:
            try:
                answer = pending[0].result(timeout=2)
            except TimeoutError:
                self._places(client)
            else:
                pending.popleft()
                return answer


class _Parcel:
    """Travels between workers as bytes, and is opened once on each."""

    def __init__(self, sender: str, frame: bytes, *buffers: bytes) -> None:
        self._packed = (sender, frame, *buffers)
        self._sender, self._frame, self._buffers = sender, frame, buffers
        self._lock = threading.Lock()
        self._contents: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parcel, self._packed

    def __sizeof__(self) -> int:
        return sum(map(len, self._packed))

    def open(self) -> Any:
        with self._lock:
            if self._contents is None:
                if (own := version("epigraph")) != self._sender:
                    raise UnavailableError(f"a Dask worker has Epigraph {own}, and this is {self._sender}")
                # Numba would compile each kernel again for read-only arrays.
                self._contents = pickle.loads(self._frame, buffers=map(bytearray, self._buffers))
            return self._contents


def _run(parcel: _Parcel, piece: bytes) -> Any:
    function, shared = parcel.open()
    return function(shared, pickle.loads(piece))
