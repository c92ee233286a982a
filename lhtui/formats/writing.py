"""A path goes in, and a file comes out that is written whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from lhtui.formats.files import describe

_unfinished: set[Path] = set()


def discard_unfinished() -> None:
    """Remove every temporary file, before an exit that will not unwind. Any thread may call this."""
    for draft in _unfinished.copy():
        with suppress(OSError):
            draft.unlink()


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
        _unfinished.add(draft)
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
            _unfinished.discard(draft)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise describe(path, error, "write") from None


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())
