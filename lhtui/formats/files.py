"""A path goes in, and a file to read or to replace comes out, with messages in place of system errors."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from lhtui.common.errors import GameError
from lhtui.common.text import printable

MAX_BYTES = 2 * 1024**3
_BYTES_AT_ONCE = 16 * 1024**2


def describe(path: Path, error: Exception, doing: str) -> GameError:
    cause = getattr(error, "strerror", None) or error
    return GameError(f"cannot {doing} {printable(str(path))}: {str(cause).lower()}")


def as_path(name: str | os.PathLike[str]) -> Path:
    return Path(os.path.expanduser(name))


def stamp(path: Path) -> str:
    """Changes when the file does. Empty if there is no such file."""
    try:
        return "{0.st_size}-{0.st_mtime_ns}".format(path.stat()) if path.is_file() else ""
    except (OSError, ValueError):
        return ""


@contextmanager
def opened(path: Path | None) -> Iterator[BinaryIO]:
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
        raise describe(path or Path("standard input"), error, "read") from None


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


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file whole or not at all: until the block ends well, the old file stays as it is."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
            with path.open("wb") as file:
                yield file
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:60]}.{uuid4().hex[:8]}.tmp")
        try:
            with draft.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise describe(path, error, "write") from None


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())
