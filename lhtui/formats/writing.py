"""A path goes in, and a file comes out that has one writer at a time and is written whole or not at all."""

import errno
import io
import os
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import printable
from lhtui.formats.drafts import Draft, lock
from lhtui.formats.files import describe
from lhtui.formats.streams import Stream, is_stream

_BUFFER_BYTES = 64 * 1024


class InUseError(GameError):
    """Another writer holds the file."""


@contextmanager
def _in_words(path: Path) -> Iterator[None]:
    """A system error becomes a message, but a reader that has closed its pipe needs none."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise describe(path, error, "write") from None


def check_writable(path: Path) -> None:
    """Refuse a read-only file, since renaming would get past its permissions, and so would root."""
    with _in_words(path):
        is_file = os.path.isfile(path) and not is_stream(path)
        if is_file and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError(errno.EACCES, "it is read-only")


class _Sink(io.RawIOBase):
    """After a failure it drops what it is given, so that clearing up cannot fail or wait again."""

    def __init__(self, write: Callable[[Any], int], check: Callable[[], None]) -> None:
        self._write, self._check = write, check
        self.failed = False

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self.failed:
            return len(data)
        self.failed = True
        self._check()
        written = self._write(data)
        self.failed = False
        return written


@contextmanager
def _buffered(write: Callable[[Any], int], check: Callable[[], None]) -> Iterator[BinaryIO]:
    sink = _Sink(write, check)
    with io.BufferedWriter(sink, _BUFFER_BYTES) as file:
        try:
            yield file
        except BaseException:
            sink.failed = True
            raise


class Output:
    """The sole right to write a file, from when the file exists until `close`.

    The lock is on the file itself and passes to each new version, so no other file is needed.
    """

    def __init__(self, path: Path) -> None:
        self.path, self._target = path, Path(os.path.realpath(path))
        self._held: int | None = None
        with _in_words(path):
            self._stream = Stream(path) if is_stream(path) else None
            if not self._stream:
                self._claim()

    @property
    def is_stream(self) -> bool:
        return self._stream is not None

    def _claim(self) -> None:
        """Hold whichever file has the name now, if any does."""
        check_writable(self.path)
        try:
            while self._held is None or not os.path.samestat(os.fstat(self._held), self._target.stat()):
                descriptor = os.open(self._target, os.O_WRONLY)
                if not lock(descriptor):
                    os.close(descriptor)
                    raise InUseError(
                        f"{printable(str(self.path))} is being written by another run of lhtui; "
                        "stop that one, or wait until it ends"
                    )
                self._hold(descriptor)
        except FileNotFoundError:
            self._hold(None)

    def _hold(self, descriptor: int | None) -> None:
        before, self._held = self._held, descriptor
        if before is not None:
            with suppress(OSError):
                os.close(before)

    @contextmanager
    def writing(self, *, stoppable: bool = False) -> Iterator[BinaryIO]:
        """Until the block ends well, the old file stays as it is. Work that saves on being stopped must
        not be `stoppable`.
        """
        check = checkpoint if stoppable else lambda: None
        with _in_words(self.path):
            if self._stream:
                with _buffered(self._stream.write, check) as file:
                    yield file
                return
            with closing(Draft(self._target)) as draft:
                if self._held is not None:  # A private file's draft is private too.
                    draft.resemble(self._held)
                with _buffered(partial(os.write, draft.descriptor), check) as file:
                    yield file
                os.fsync(draft.descriptor)
                check()
                self._commit(draft)

    def _commit(self, draft: Draft) -> None:
        self._claim()
        if self._held is None or draft.resemble(self._held):
            draft.take_the_place()
            self._hold(os.dup(draft.descriptor))
        else:
            draft.copy_into(self._held)

    def close(self) -> None:
        self._hold(None)
        if self._stream:
            self._stream.close()


@contextmanager
def replacing(path: Path, *, stoppable: bool = False) -> Iterator[BinaryIO]:
    """Write a file once."""
    with closing(Output(path)) as output, output.writing(stoppable=stoppable) as file:
        yield file


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())
