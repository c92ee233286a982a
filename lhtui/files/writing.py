"""Writing a file whole or not at all, with one writer at a time.

The new content goes to a `TempFile` in the same folder, which takes the file's name once it is complete.
Streams (pipes, devices and open descriptors such as /dev/stdout) cannot be replaced, and are written
directly.
"""

from __future__ import annotations

import errno
import glob
import io
import os
import re
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from threading import Lock
from time import sleep
from typing import Any, BinaryIO
from uuid import uuid4

from lhtui.common import posix
from lhtui.common.errors import GameError
from lhtui.common.stopping import checkpoint
from lhtui.common.text import printable
from lhtui.files.reading import file_error, open_for_reading

_MAX_LINKS = 40
_BUFFER_BYTES = 64 * 1024
_POLL_SECONDS = 2
_temp_paths: set[Path] = set()
_locked_files: dict[Path, int] = {}
"""The descriptor of each file that this process has locked, by the file's real path."""
_locked_files_guard = Lock()


class ClosedPipeError(BrokenPipeError):
    """The reader of the output has gone, which needs no message."""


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
                access = os.O_RDWR if os.access(self._target, os.R_OK) else os.O_WRONLY
                descriptor = os.open(self._target, access | posix.BINARY)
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
        with _locked_files_guard:
            if descriptor is not None:
                _locked_files[self._target] = descriptor
            elif before is not None:
                _locked_files.pop(self._target, None)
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
        if self._stream:
            with _buffered(self.path, self._stream.write, check_stop) as file:
                yield file
            return
        with _errors_as_messages(self.path):
            temp = TempFile(self._target)
        with closing(temp):
            if self._locked is not None:  # A private file must not be readable while it is being written.
                posix.copy_permissions(self._locked, temp.descriptor)
            with _buffered(self.path, partial(os.write, temp.descriptor), check_stop) as file:
                yield file
            with _errors_as_messages(self.path):
                os.fsync(temp.descriptor)
                check_stop()
                self._commit(temp)

    def _commit(self, temp: TempFile) -> None:
        self._lock_target()
        if self._locked is not None and not posix.copy_permissions(self._locked, temp.descriptor):
            temp.copy_into(self._locked)
        elif posix.IS_POSIX:
            temp.replace_target()
            self._keep_open(os.dup(temp.descriptor))
        else:  # Windows renames no file that is open.
            self._keep_open(None)
            temp.close_descriptor()
            temp.replace_target()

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


@contextmanager
def open_output(path: Path) -> Iterator[BinaryIO]:
    """Open a file for reading that this process may have locked.

    Where locks are mandatory, as on SMB mounts, only the descriptor that holds the lock can read the file.
    """
    locked = None
    with _locked_files_guard, suppress(KeyError, OSError):
        locked = os.dup(_locked_files[Path(os.path.realpath(path))])
    if locked is None:
        with open_for_reading(path) as file:
            yield file
        return
    try:
        yield io.BufferedReader(_RawReader(locked))
    except OSError as error:
        raise file_error(path, error, "read") from None
    finally:
        os.close(locked)


class _RawReader(io.RawIOBase):
    """A raw file that reads from a shared descriptor, at a position of its own."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._position = descriptor, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = posix.read_at(self._descriptor, len(buffer), self._position)
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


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
    except BrokenPipeError as error:
        raise ClosedPipeError(*error.args) from None
    except OSError as error:
        raise file_error(path, error, "write") from None


def _lock(descriptor: int) -> bool:
    """Lock an open file, or return False if another writer has. The lock ends with its holder."""
    try:
        posix.lock(descriptor)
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
def _buffered(path: Path, write: Callable[[Any], int], check_stop: Callable[[], None]) -> Iterator[BinaryIO]:
    """Yield a buffered file. Only errors of `write` are blamed on `path`, and no others in the block."""
    raw = _RawWriter(_errors_as_messages(path)(write), check_stop)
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
        self._prefix = f".{os.fsdecode(os.fsencode(target.name)[:200])}"
        self._target, self._path = target, target.with_name(f"{self._prefix}.{uuid4().hex[:8]}.tmp")
        _temp_paths.add(self._path)
        self._nameless = posix.open_nameless(target.parent)
        self.descriptor = self._open_named() if self._nameless is None else self._nameless
        self._is_open = True
        _lock(self.descriptor)

    def _open_named(self) -> int:
        _remove_abandoned(self._path.parent, self._prefix)
        return os.open(self._path, os.O_CREAT | os.O_EXCL | os.O_RDWR | posix.BINARY, 0o666)

    def replace_target(self) -> None:
        if self._nameless is not None:
            try:
                posix.give_name(self._nameless, self._path)
            except OSError:  # Some file systems and sandboxes refuse links.
                self._move_to_named()
        os.replace(self._path, self._target)

    def _move_to_named(self) -> None:
        named = self._open_named()
        try:
            _lock(named)
            posix.copy_permissions(self.descriptor, named)
            self.copy_into(named)
        finally:
            os.close(self.descriptor)
            self.descriptor = named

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

    def close_descriptor(self) -> None:
        if self._is_open:
            self._is_open = False
            with suppress(OSError):  # Content that is kept has been synced.
                os.close(self.descriptor)

    def close(self) -> None:
        self.close_descriptor()
        with suppress(OSError):
            self._path.unlink()
        _temp_paths.discard(self._path)


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """Remove the temporary files of killed writers, which are those that nobody has locked."""
    for path in folder.glob(f"{glob.escape(prefix)}.{'[0-9a-f]' * 8}.tmp"):
        with suppress(OSError), path.open("r+b") as file:
            posix.lock(file.fileno())
            path.unlink()


def remove_temp_files() -> None:
    """Remove every temporary file, before an exit that will not unwind. Any thread may call this."""
    for path in _temp_paths.copy():
        with suppress(OSError):
            path.unlink()


def is_stream(path: Path) -> bool:
    """Whether a path names a pipe, a device or an open descriptor."""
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
        if posix.is_read_only(named):
            raise OSError(errno.EBADF, "it is open only for reading")
        return os.dup(named)  # Opening it anew would lose its position, and the shell's >>.
    try:
        return posix.open_device(path)
    except OSError as error:
        if error.errno == errno.ENXIO and stat.S_ISFIFO(path.stat().st_mode):
            return None
        raise


class _Stream(io.RawIOBase):
    """A stream that is being written. Waiting for an absent or stalled reader can be stopped."""

    _descriptor: int | None = None

    def __init__(self, path: Path) -> None:
        self._path, self._descriptor = path, _open_stream(path)

    def write(self, data: Any) -> int:
        while self._descriptor is None:
            checkpoint()
            sleep(0.05)
            self._descriptor = _open_stream(self._path)
        for standard in (sys.stdout, sys.stderr):  # What was printed earlier must come out first.
            with suppress(AttributeError, OSError, ValueError):
                standard.flush()
        while not posix.becomes_writable(self._descriptor, _POLL_SECONDS):
            checkpoint()
        return os.write(self._descriptor, data[: posix.PIPE_BYTES])

    def close(self) -> None:
        if self._descriptor is not None and not self.closed:
            os.close(self._descriptor)
        super().close()
