"""The command line. It imports only the use case that is named, so that ``--help`` is instant."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import typer

from ...analytics.errors import EpigraphError, InputError
from ...analytics.remedies import as_flag, worded
from ..core.text import plain_text
from .tree import application

_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def run(arguments: Sequence[str]) -> int:
    """Run one command and give its exit code: 2 for bad input, 1 for another fault, 130 after Ctrl-C."""
    try:
        code = application(arguments)(list(arguments) or ["--help"], prog_name="epigraph", standalone_mode=False)
    except EpigraphError as error:
        return _fail(worded(error.marked, as_flag, " "), 2 if isinstance(error, InputError) else 1)
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except Exception as error:
        # Typer's usage errors have no public base class.
        if not hasattr(error, "format_message"):
            raise
        return _fail(error.format_message(), 2)
    return code if isinstance(code, int) else 0


def _fail(message: str, code: int) -> int:
    print(f"error: {plain_text(' '.join(message.split()))}", file=sys.stderr)
    return code


def main() -> None:
    # Files and pipes get UTF-8 in any locale. A terminal shows "?" for what its own encoding lacks.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    # Imports make many objects and no garbage, and searching them for it takes a fifth of a short command's time.
    # The service's requests do leave garbage, which would pile up.
    if "serve" not in sys.argv[1:]:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if sys.argv[1:] and not {"--help", "--version", "serve"} & set(sys.argv[1:]):
        _import_the_driver_alone()
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 1
    gc.freeze()
    sys.exit(code)


def _import_the_driver_alone() -> None:
    """The driver imports pandas and Arrow if it can, to take their values as parameters. The store gives it none."""
    hidden: dict[str, Any] = {name: None for name in ("pandas", "pyarrow") if name not in sys.modules}
    sys.modules.update(hidden)
    try:
        import_module("neo4j")
    finally:
        for name in hidden:
            del sys.modules[name]
