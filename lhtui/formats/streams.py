"""Pipes, devices and open descriptors such as /dev/stdout, which are written to and never replaced."""

import errno
import fcntl
import io
import os
import re
import select
import stat
import sys
from contextlib import suppress
from pathlib import Path
from time import sleep
from typing import Any

from lhtui.common.stopping import checkpoint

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


def _open(path: Path) -> int | None:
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


class Stream(io.RawIOBase):
    """The wait for a reader that is absent or stalled can be stopped."""

    _descriptor: int | None = None

    def __init__(self, path: Path) -> None:
        self._path, self._descriptor = path, _open(path)

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        while self._descriptor is None:
            checkpoint()
            sleep(0.05)
            self._descriptor = _open(self._path)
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
