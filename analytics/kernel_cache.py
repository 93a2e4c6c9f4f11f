"""Where compiled kernels are kept.

Numba's own cache watches only a kernel's file, and so keeps old code after an update changes a helper. Here a kernel's
folder is named by a digest of its module and of all that the module imports from ``analytics``, however indirectly.
"""

import hashlib
import logging
import os
import re
import secrets
import shutil
import tempfile
import time
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any, Self

import platformdirs
from numba.core import caching
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime.nrt import rtsys

_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_SECONDS_KEPT = 30 * 86_400
# Then the other is taken to be stopped or starved.
_SECONDS_TO_WAIT = 60
_compiler_lock: Any = global_compiler_lock
_caching: Any = caching
_runtime: Any = rtsys


def keep_on_disk(dispatcher: Any) -> Any:
    """Give a Numba function its cache. Where no folder can be written, it is compiled in each process instead."""
    if hasattr(dispatcher, "py_func") and _root() is not None:
        kept = dispatcher._cache = _KernelCache(dispatcher.py_func)
        load_or_compile = dispatcher.compile

        def in_turn(signature: Any) -> Any:
            with _compiler_lock, kept.turn:
                return load_or_compile(signature)

        dispatcher.compile = in_turn
    return dispatcher


@cache
def source_digest(module: Path) -> str:
    """Changes when the module does, or one that it imports at its top. The checkout's place plays no part."""
    sources, waiting = dict[Path, bytes](), [module]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path], imported = _read(path)
            waiting += imported
    return hashlib.sha256(b"\0".join(sorted(sources.values()))).hexdigest()[:20]


@cache
def _read(path: Path) -> tuple[bytes, list[Path]]:
    source, imported = path.read_bytes(), []
    for dots, name, members in _RELATIVE_IMPORT.findall(source):
        imported += _files_of(path.parents[len(dots) - 1], name.decode(), members.decode())
    return source, imported


@cache
def _files_of(folder: Path, name: str, members: str) -> list[Path]:
    base = folder.joinpath(*name.split("."))
    inside = ("__init__", *re.findall(r"\w+", members)) if base.is_dir() else ()
    files = (base.with_suffix(".py"), *(base / f"{member}.py" for member in inside))
    return [each for each in files if each.is_file()]


@cache
def _root() -> Path | None:
    named = os.environ.get("EPIGRAPH_CACHE")
    root = (Path(named).expanduser() if named else platformdirs.user_cache_path("epigraph", False)) / "kernels"
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root.resolve()


class _KernelLocator:
    def __init__(self, function: Any, module: Path) -> None:
        self._line = function.__code__.co_firstlineno
        self._folder = Path(str(_root()), f"{function.__module__}-{source_digest(module)}")

    @classmethod
    def from_function(cls, function: Any, file: str) -> Self:
        return cls(function, Path(file))

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        """Also deletes what other versions of the module left long ago."""
        for other in self._folder.parent.glob(f"{self._folder.name.rpartition('-')[0]}-*"):
            with suppress(OSError):
                if other != self._folder and other.stat().st_mtime < time.time() - _SECONDS_KEPT:
                    shutil.rmtree(other)
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


class _KernelFiles(_caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_KernelLocator,)


class _KernelIndex(_caching.IndexDataCacheFile):  # type: ignore[misc]
    def _data_name(self, number: int) -> Any:
        """Numba numbers them, so two processes that save at once could each enter the other's code as its own."""
        return super()._data_name(secrets.randbits(48))


class _KernelCache(_caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _KernelFiles

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _KernelIndex(self.cache_path, self._impl.filename_base, stamp)
        self.turn = ExitStack()

    def load_overload(self, signature: Any, target: Any) -> Any:
        """Numba would first import all that it needs to compile. Code that is compiled needs only its runtime."""
        _runtime.initialize(target)
        with suppress(OSError):
            if found := self._load_overload(signature, target):
                return found
        logging.getLogger("epigraph.kernels").info("Compiling for this kind of work, once")
        with suppress(OSError, NotImplementedError):
            self._await_turn()
            return self._load_overload(signature, target)
        return None

    def _await_turn(self) -> None:
        """Another process may be compiling this kernel already, and then ends sooner than this one would."""
        from filelock import FileLock

        self._impl.locator.ensure_cache_path()
        self.turn.enter_context(FileLock(Path(self.cache_path, f"{self._impl.filename_base}.lock"), _SECONDS_TO_WAIT))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # A full disk costs only the next process's time.
        with suppress(OSError):
            super().save_overload(signature, compiled)
