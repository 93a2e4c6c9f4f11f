"""Writing files so that a failure leaves no half file, and whatever was there before."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..analytics.errors import InputError


@contextmanager
def replacing(*paths: Path) -> Iterator[list[Path]]:
    """Gives a scratch file beside each path. They take the paths' places only when the block ends well."""
    for path in paths:
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
    # A link is followed, and a device or pipe such as /dev/stdout is written in place.
    moves = {
        path: (path.resolve().with_name(f".{secrets.token_hex(8)}.part"), path.resolve())
        for path in paths
        if path.is_file() or not path.exists()
    }
    try:
        for scratch, _ in moves.values():
            scratch.touch(exist_ok=False)
        yield [moves[path][0] if path in moves else path for path in paths]
        for scratch, final in moves.values():
            if final.exists():
                shutil.copymode(final, scratch)
            scratch.replace(final)
    except OSError as error:
        raise InputError(f"cannot write {' and '.join(map(str, paths))}: {error.strerror or error}") from None
    finally:
        for scratch, _ in moves.values():
            with suppress(OSError):
                scratch.unlink()
