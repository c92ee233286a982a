"""Opening and reading a file or standard input, up to a limit on its size."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lhtui.common.errors import GameError
from lhtui.common.text import printable

MAX_BYTES = 2 * 1024**3
_CHUNK_BYTES = 16 * 1024**2


def file_error(path: Path, error: Exception, verb: str) -> GameError:
    """Turn a system error into the message "cannot VERB PATH: cause"."""
    cause = getattr(error, "strerror", None) or error
    return GameError(f"cannot {verb} {printable(str(path))}: {str(cause).lower()}")


def as_path(name: str | os.PathLike[str]) -> Path:
    """Return the path that a user typed, with `~` expanded."""
    return Path(os.path.expanduser(name))


def file_stamp(path: Path) -> str:
    """Return a text that changes whenever the file does, or "" if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_size}-{status.st_mtime_ns}" if stat.S_ISREG(status.st_mode) else ""


@contextmanager
def open_for_reading(path: Path | None) -> Iterator[BinaryIO]:
    """Open a file, or standard input for None. A system error inside the block becomes a GameError."""
    try:
        if path is None:
            if sys.stdin is None:
                raise GameError("standard input is closed")
            yield sys.stdin.buffer
        else:
            with path.open("rb") as file:
                yield file
    except OSError as error:
        raise file_error(path or Path("standard input"), error, "read") from None


def read_rest(file: BinaryIO, start: bytes = b"") -> bytes:
    """Return the whole content of a file of which `start` has been read already."""
    parts, size = [start], 0
    with suppress(OSError):
        size = os.fstat(file.fileno()).st_size
    while size <= MAX_BYTES and (part := file.read(_CHUNK_BYTES)):
        parts.append(part)
        size = max(size, sum(map(len, parts)))  # A pipe states no size.
    if size > MAX_BYTES:
        raise GameError("too large: the limit for a file is 2 GB")
    return b"".join(parts)
