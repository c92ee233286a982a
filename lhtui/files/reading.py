"""A path goes in, and a file to read comes out, with messages in place of system errors."""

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
_BYTES_AT_ONCE = 16 * 1024**2


def file_error(path: Path, error: Exception, doing: str) -> GameError:
    cause = getattr(error, "strerror", None) or error
    return GameError(f"cannot {doing} {printable(str(path))}: {str(cause).lower()}")


def as_path(name: str | os.PathLike[str]) -> Path:
    return Path(os.path.expanduser(name))


def file_stamp(path: Path) -> str:
    """Changes when the file does. Empty if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_size}-{status.st_mtime_ns}" if stat.S_ISREG(status.st_mode) else ""


@contextmanager
def open_for_reading(path: Path | None) -> Iterator[BinaryIO]:
    """A file, or standard input for None."""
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
    """All of a file whose `start` has been read. A pipe states no size, so its bytes are counted too."""
    parts, size = [start], 0
    with suppress(OSError):
        size = os.fstat(file.fileno()).st_size
    while size <= MAX_BYTES and (part := file.read(_BYTES_AT_ONCE)):
        parts.append(part)
        size = max(size, sum(map(len, parts)))
    if size > MAX_BYTES:
        raise GameError("too large: the limit for a file is 2 GB")
    return b"".join(parts)
