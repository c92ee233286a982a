"""A path goes in, and a file comes out that has one writer at a time and is written whole or not at all."""

import errno
import fcntl
import glob
import io
import os
import re
import select
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from time import sleep
from typing import Any, BinaryIO
from uuid import uuid4

from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import printable
from lhtui.files.reading import file_error

# Pipes, devices and open descriptors such as /dev/stdout, which are written to and never replaced.


_MOST_LINKS = 40
_STALL_MILLISECONDS = 2000


def _named_descriptor(path: Path) -> int | None:
    """Links are followed one by one, since the last of them hides that a descriptor was meant."""
    own = re.compile(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})")
    with suppress(OSError, ValueError):
        for _ in range(_MOST_LINKS):
            path = Path(os.path.realpath(path.parent), path.name)
            if found := own.fullmatch(str(path)):
                return int(found[1])
            path = path.parent / os.readlink(path)
    return None


def is_stream(path: Path) -> bool:
    is_special = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    return is_special or _named_descriptor(path) is not None


def is_standard_output(path: Path) -> bool:
    descriptor = _named_descriptor(path)
    return descriptor is not None and os.path.sameopenfile(descriptor, 1)


def _open_stream(path: Path) -> int | None:
    """None for a named pipe that nobody reads yet."""
    if (named := _named_descriptor(path)) is not None:
        if fcntl.fcntl(named, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise OSError(errno.EBADF, "it is open only for reading")
        return os.dup(named)  # Opening it anew would lose its position, and the shell's >>.
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError as error:
        if error.errno == errno.ENXIO and stat.S_ISFIFO(path.stat().st_mode):
            return None
        raise
    os.set_blocking(descriptor, True)
    return descriptor


class _Stream(io.RawIOBase):
    """The wait for a reader that is absent or stalled can be stopped."""

    _descriptor: int | None = None

    def __init__(self, path: Path) -> None:
        self._path, self._descriptor = path, _open_stream(path)

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        while self._descriptor is None:
            checkpoint()
            sleep(0.05)
            self._descriptor = _open_stream(self._path)
        for printed in (sys.stdout, sys.stderr):  # What Python still holds was written first.
            with suppress(AttributeError, OSError, ValueError):
                printed.flush()
        room = select.poll()
        room.register(self._descriptor, select.POLLOUT)
        while not room.poll(_STALL_MILLISECONDS):
            checkpoint()
        return os.write(self._descriptor, data[: select.PIPE_BUF])

    def close(self) -> None:
        if self._descriptor is not None and not self.closed:
            os.close(self._descriptor)
        super().close()


# The temporary file that takes a file's place once it is whole.


_OWN_DESCRIPTORS = "/proc/self/fd"
_unfinished: set[Path] = set()


def remove_temp_files() -> None:
    """Remove every temporary file, before an exit that will not unwind. Any thread may call this."""
    for path in _unfinished.copy():
        with suppress(OSError):
            path.unlink()


def _lock(descriptor: int) -> bool:
    """False if another holds the file. The system drops a lock when its holder ends in any way."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # A file system without locks is still written to.
        return error.errno not in (errno.EWOULDBLOCK, errno.EACCES)
    return True


def _open_nameless(folder: Path) -> int | None:
    """A file that not even `kill -9` leaves behind, where the system has such files."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OWN_DESCRIPTORS):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    return None


def _remove_abandoned(folder: Path, prefix: str) -> None:
    for path in folder.glob(f"{glob.escape(prefix)}.{'[0-9a-f]' * 8}.tmp"):
        with suppress(OSError), path.open("r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            path.unlink()


class TempFile:
    """It is locked from the start, so the file that it becomes is never without its writer's lock."""

    def __init__(self, target: Path) -> None:
        prefix = f".{os.fsdecode(os.fsencode(target.name)[:200])}"
        self._target, self._path = target, target.with_name(f"{prefix}.{uuid4().hex[:8]}.tmp")
        _unfinished.add(self._path)
        descriptor = _open_nameless(target.parent)
        self._nameless = descriptor is not None
        if descriptor is None:
            _remove_abandoned(target.parent, prefix)
            descriptor = os.open(self._path, os.O_CREAT | os.O_EXCL | os.O_RDWR, 0o666)
        self.descriptor = descriptor
        _lock(descriptor)

    def resemble(self, old: int) -> bool:
        """Take on the old file's permissions and owner. False if the owner is not ours to give."""
        wanted, own = os.fstat(old), os.fstat(self.descriptor)
        with suppress(OSError):
            os.fchmod(self.descriptor, stat.S_IMODE(wanted.st_mode))
        with suppress(OSError, AttributeError):  # Access lists are among these.
            for name in os.listxattr(old):
                with suppress(OSError):
                    os.setxattr(self.descriptor, name, os.getxattr(old, name))
        try:
            if (own.st_uid, own.st_gid) != (wanted.st_uid, wanted.st_gid):
                os.fchown(self.descriptor, wanted.st_uid, wanted.st_gid)
        except OSError:
            return False
        return True

    def take_the_place(self) -> None:
        if self._nameless:
            # Only when given a folder's descriptor does Python follow the link. An absolute path ignores it.
            os.link(f"{_OWN_DESCRIPTORS}/{self.descriptor}", self._path, src_dir_fd=self.descriptor)
        os.replace(self._path, self._target)

    def copy_into(self, old: int) -> None:
        """For a file that would lose its owner. What it grows by comes first, since the disk may be full."""
        old_size = os.fstat(old).st_size
        with open(self.descriptor, "rb", closefd=False) as draft:
            for start in (old_size, 0):
                try:
                    with open(old, "wb", closefd=False) as file:
                        file.seek(draft.seek(start))
                        shutil.copyfileobj(draft, file)
                except OSError:
                    os.ftruncate(old, old_size)
                    raise
            os.ftruncate(old, draft.tell())
        os.fsync(old)

    def close(self) -> None:
        os.close(self.descriptor)
        with suppress(OSError):
            self._path.unlink()
        _unfinished.discard(self._path)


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
        raise file_error(path, error, "write") from None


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


class OutputFile:
    """The sole right to write a file, from when the file exists until `close`.

    The lock is on the file itself and passes to each new version, so no other file is needed.
    """

    def __init__(self, path: Path) -> None:
        self.path, self._target = path, Path(os.path.realpath(path))
        self._held: int | None = None
        with _in_words(path):
            self._stream = _Stream(path) if is_stream(path) else None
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
                if not _lock(descriptor):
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
            with closing(TempFile(self._target)) as draft:
                if self._held is not None:  # A private file's draft is private too.
                    draft.resemble(self._held)
                with _buffered(partial(os.write, draft.descriptor), check) as file:
                    yield file
                os.fsync(draft.descriptor)
                check()
                self._commit(draft)

    def _commit(self, draft: TempFile) -> None:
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
def write_atomically(path: Path, *, stoppable: bool = False) -> Iterator[BinaryIO]:
    """Write a file once."""
    with closing(OutputFile(path)) as output, output.writing(stoppable=stoppable) as file:
        yield file


def write_text(path: Path, text: str) -> None:
    with write_atomically(path) as file:
        file.write(text.encode())
