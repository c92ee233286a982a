"""Writing a file whole or not at all, with one writer at a time.

The new content goes to a `TempFile` in the same folder, which takes the file's name once it is complete.
Streams (pipes, devices and open descriptors such as /dev/stdout) cannot be replaced, and are written
directly.
"""

from __future__ import annotations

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

_MAX_LINKS = 40
_BUFFER_BYTES = 64 * 1024
_POLL_MILLISECONDS = 2000
_OWN_DESCRIPTORS = "/proc/self/fd"
_temp_paths: set[Path] = set()


class InUseError(GameError):
    """Another writer holds the file."""


class OutputFile:
    """A file to be written once or many times, which no other writer may use until `close`.

    It is locked as soon as it exists. The lock is on the file itself and passes to each new version, so no
    lock file is needed.
    """

    def __init__(self, path: Path) -> None:
        self.path, self._target = path, Path(os.path.realpath(path))
        self._locked: int | None = None
        with _errors_as_messages(path):
            self._stream = _Stream(path) if is_stream(path) else None
            if not self._stream:
                self._lock_target()

    @property
    def is_stream(self) -> bool:
        return self._stream is not None

    def _lock_target(self) -> None:
        """Lock the file that has the target's name now, if there is one."""
        check_writable(self.path)
        try:
            while self._locked is None or not os.path.samestat(os.fstat(self._locked), self._target.stat()):
                descriptor = os.open(self._target, os.O_WRONLY)
                if not _lock(descriptor):
                    os.close(descriptor)
                    raise InUseError(
                        f"{printable(str(self.path))} is being written by another run of lhtui; "
                        "stop that one, or wait until it ends"
                    )
                self._keep_open(descriptor)
        except FileNotFoundError:
            self._keep_open(None)

    def _keep_open(self, descriptor: int | None) -> None:
        """Keep this descriptor open and close the one before, which releases its lock."""
        before, self._locked = self._locked, descriptor
        if before is not None:
            with suppress(OSError):
                os.close(before)

    @contextmanager
    def writing(self, *, stoppable: bool = False) -> Iterator[BinaryIO]:
        """Yield a file for the new content, which replaces the old only if the block ends without an error.

        With `stoppable`, a request to stop interrupts the writing. Work that saves itself when it is stopped
        must not set that.
        """
        check_stop = checkpoint if stoppable else lambda: None
        with _errors_as_messages(self.path):
            if self._stream:
                with _buffered(self._stream.write, check_stop) as file:
                    yield file
                return
            with closing(TempFile(self._target)) as temp:
                if self._locked is not None:  # A private file must not be readable while it is being written.
                    temp.copy_permissions(self._locked)
                with _buffered(partial(os.write, temp.descriptor), check_stop) as file:
                    yield file
                os.fsync(temp.descriptor)
                check_stop()
                self._commit(temp)

    def _commit(self, temp: TempFile) -> None:
        self._lock_target()
        if self._locked is None or temp.copy_permissions(self._locked):
            temp.replace_target()
            self._keep_open(os.dup(temp.descriptor))
        else:
            temp.copy_into(self._locked)

    def close(self) -> None:
        self._keep_open(None)
        if self._stream:
            self._stream.close()


@contextmanager
def write_atomically(path: Path, *, stoppable: bool = False) -> Iterator[BinaryIO]:
    """Write a file once, as `OutputFile.writing` does."""
    with closing(OutputFile(path)) as output, output.writing(stoppable=stoppable) as file:
        yield file


def write_text(path: Path, text: str) -> None:
    with write_atomically(path) as file:
        file.write(text.encode())


def check_writable(path: Path) -> None:
    """Refuse a read-only file, since renaming would get past its permissions, and so would root."""
    with _errors_as_messages(path):
        is_file = os.path.isfile(path) and not is_stream(path)
        if is_file and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            raise OSError(errno.EACCES, "it is read-only")


@contextmanager
def _errors_as_messages(path: Path) -> Iterator[None]:
    """Turn a system error into a GameError, except a closed pipe, which needs no message."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise file_error(path, error, "write") from None


def _lock(descriptor: int) -> bool:
    """Lock an open file, or return False if another writer has. The lock ends with its holder."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # A file system without locks is still written to.
        return error.errno not in (errno.EWOULDBLOCK, errno.EACCES)
    return True


class _RawWriter(io.RawIOBase):
    """A raw file that calls `check_stop` before each `write`.

    After a failure it discards what it is given, so that closing its buffer cannot fail or wait again.
    """

    def __init__(self, write: Callable[[Any], int], check_stop: Callable[[], None]) -> None:
        self._write, self._check_stop = write, check_stop
        self.failed = False

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self.failed:
            return len(data)
        self.failed = True
        self._check_stop()
        written = self._write(data)
        self.failed = False
        return written


@contextmanager
def _buffered(write: Callable[[Any], int], check_stop: Callable[[], None]) -> Iterator[BinaryIO]:
    raw = _RawWriter(write, check_stop)
    with io.BufferedWriter(raw, _BUFFER_BYTES) as file:
        try:
            yield file
        except BaseException:
            raw.failed = True
            raise


class TempFile:
    """The temporary file that replaces `target` once it is complete.

    It is locked from the start, so the file that it becomes is never without its writer's lock.
    """

    def __init__(self, target: Path) -> None:
        prefix = f".{os.fsdecode(os.fsencode(target.name)[:200])}"
        self._target, self._path = target, target.with_name(f"{prefix}.{uuid4().hex[:8]}.tmp")
        _temp_paths.add(self._path)
        descriptor = _open_nameless(target.parent)
        self._nameless = descriptor is not None
        if descriptor is None:
            _remove_abandoned(target.parent, prefix)
            descriptor = os.open(self._path, os.O_CREAT | os.O_EXCL | os.O_RDWR, 0o666)
        self.descriptor = descriptor
        _lock(descriptor)

    def copy_permissions(self, old: int) -> bool:
        """Take the old file's permissions and owner. Return False if we may not give it that owner."""
        wanted, own = os.fstat(old), os.fstat(self.descriptor)
        with suppress(OSError):
            os.fchmod(self.descriptor, stat.S_IMODE(wanted.st_mode))
        with suppress(OSError, AttributeError):  # Access control lists are extended attributes.
            for name in os.listxattr(old):
                with suppress(OSError):
                    os.setxattr(self.descriptor, name, os.getxattr(old, name))
        try:
            if (own.st_uid, own.st_gid) != (wanted.st_uid, wanted.st_gid):
                os.fchown(self.descriptor, wanted.st_uid, wanted.st_gid)
        except OSError:
            return False
        return True

    def replace_target(self) -> None:
        if self._nameless:
            # Only when given a folder's descriptor does Python follow the link. An absolute path ignores it.
            os.link(f"{_OWN_DESCRIPTORS}/{self.descriptor}", self._path, src_dir_fd=self.descriptor)
        os.replace(self._path, self._target)

    def copy_into(self, old: int) -> None:
        """Overwrite the old file in place, where replacing it would change its owner.

        The part beyond its old end is written first, so that a full disk leaves the old content intact.
        """
        old_size = os.fstat(old).st_size
        with open(self.descriptor, "rb", closefd=False) as temp:
            for start in (old_size, 0):
                try:
                    with open(old, "wb", closefd=False) as file:
                        file.seek(temp.seek(start))
                        shutil.copyfileobj(temp, file)
                except OSError:
                    os.ftruncate(old, old_size)
                    raise
            os.ftruncate(old, temp.tell())
        os.fsync(old)

    def close(self) -> None:
        os.close(self.descriptor)
        with suppress(OSError):
            self._path.unlink()
        _temp_paths.discard(self._path)


def _open_nameless(folder: Path) -> int | None:
    """Open a file without a name, which not even `kill -9` leaves behind, if the system can."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OWN_DESCRIPTORS):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    return None


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """Remove the temporary files of killed writers, which are those that nobody has locked."""
    for path in folder.glob(f"{glob.escape(prefix)}.{'[0-9a-f]' * 8}.tmp"):
        with suppress(OSError), path.open("r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            path.unlink()


def remove_temp_files() -> None:
    """Remove every temporary file, before an exit that will not unwind. Any thread may call this."""
    for path in _temp_paths.copy():
        with suppress(OSError):
            path.unlink()


def is_stream(path: Path) -> bool:
    is_special = os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
    return is_special or _named_descriptor(path) is not None


def is_standard_output(path: Path) -> bool:
    descriptor = _named_descriptor(path)
    return descriptor is not None and os.path.sameopenfile(descriptor, 1)


def _named_descriptor(path: Path) -> int | None:
    """Return the open descriptor that a path stands for, such as 1 for /dev/stdout, or None.

    Links are followed one by one, since the last of them hides that a descriptor was meant.
    """
    own = re.compile(rf"(?:/dev|/proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d{{1,9}})")
    with suppress(OSError, ValueError):
        for _ in range(_MAX_LINKS):
            path = Path(os.path.realpath(path.parent), path.name)
            if found := own.fullmatch(str(path)):
                return int(found[1])
            path = path.parent / os.readlink(path)
    return None


def _open_stream(path: Path) -> int | None:
    """Open a stream for writing. Return None for a named pipe that nobody reads yet."""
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
    """A stream that is being written. Waiting for an absent or stalled reader can be stopped."""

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
        for standard in (sys.stdout, sys.stderr):  # What was printed earlier must come out first.
            with suppress(AttributeError, OSError, ValueError):
                standard.flush()
        poller = select.poll()
        poller.register(self._descriptor, select.POLLOUT)
        while not poller.poll(_POLL_MILLISECONDS):
            checkpoint()
        return os.write(self._descriptor, data[: select.PIPE_BUF])

    def close(self) -> None:
        if self._descriptor is not None and not self.closed:
            os.close(self._descriptor)
        super().close()
