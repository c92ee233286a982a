"""All that only POSIX systems offer, with plain fallbacks for the others."""

import errno
import os
import select
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress

try:
    import fcntl
    import resource
except ImportError:
    IS_POSIX = False
else:
    IS_POSIX = True

BINARY: int = getattr(os, "O_BINARY", 0)
"""The flag of `os.open` without which Windows changes the ends of lines."""
PIPE_BYTES: int = getattr(select, "PIPE_BUF", 512)
"""The number of bytes that a writable pipe takes without waiting."""
_OWN_DESCRIPTORS = "/proc/self/fd"


def lower_priority(niceness: int) -> None:
    if hasattr(os, "nice"):
        os.nice(niceness)


def before_fork(prepare: Callable[[], None]) -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=prepare)


def after_fork(reset: Callable[[], None]) -> None:
    """Have `reset` called in each forked child, which has none of its parent's other threads."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=reset)


def start_watcher() -> subprocess.Popen[bytes]:
    """Start a new process group that is killed when this process ends in any way, or raise OSError.

    Its leader is a shell that waits for its input to close. A thread in a child could not do that while the
    child's work holds the GIL, and macOS discards the SIGIO of a closed pipe.
    """
    if not IS_POSIX:
        raise OSError(errno.ENOSYS, "this system has no process groups")
    return subprocess.Popen(
        ["/bin/sh", "-c", "read line; kill -s KILL 0"],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        process_group=0,
    )


def hang_up_signals() -> list[signal.Signals]:
    """Return SIGHUP, unless the system lacks it or it is ignored, as it must stay under nohup."""
    is_heeded = hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN
    return [signal.SIGHUP] if is_heeded else []


def memory_limits() -> list[int]:
    """Return the machine's memory and this process's limits in bytes, as far as the system tells them."""
    limits = []
    if IS_POSIX:
        limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    return [limit for limit in limits if limit > 0]


def lock(descriptor: int, *, shared: bool = False) -> None:
    """Lock an open file. Raises BlockingIOError if it is locked, and OSError where there are no locks."""
    if not IS_POSIX:
        raise OSError(errno.ENOLCK, "this system has no locks")
    fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)


def read_at(descriptor: int, size: int, offset: int) -> bytes:
    """Read a part of an open file, and leave its position as it was."""
    if hasattr(os, "pread"):
        return os.pread(descriptor, size, offset)
    position = os.lseek(descriptor, 0, os.SEEK_CUR)
    try:
        os.lseek(descriptor, offset, os.SEEK_SET)
        return os.read(descriptor, size)
    finally:
        os.lseek(descriptor, position, os.SEEK_SET)


def copy_permissions(old: int, new: int) -> bool:
    """Give an open file the permissions and the owner of another. Return False if that owner is refused."""
    wanted, own = os.fstat(old), os.fstat(new)
    with suppress(OSError, AttributeError):
        os.fchmod(new, wanted.st_mode & 0o7777)
    with suppress(OSError, AttributeError):  # Access control lists are extended attributes.
        for name in os.listxattr(old):
            with suppress(OSError):
                os.setxattr(new, name, os.getxattr(old, name))
    try:
        if (own.st_uid, own.st_gid) != (wanted.st_uid, wanted.st_gid):
            os.fchown(new, wanted.st_uid, wanted.st_gid)
    except (OSError, AttributeError):
        return False
    return True


def open_nameless(folder: os.PathLike[str]) -> int | None:
    """Open a file without a name, which not even `kill -9` leaves behind, if the system can."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OWN_DESCRIPTORS):
        with suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    return None


def give_name(nameless: int, path: os.PathLike[str]) -> None:
    # Only when given a folder's descriptor does Python follow the link. An absolute path ignores it.
    os.link(f"{_OWN_DESCRIPTORS}/{nameless}", path, src_dir_fd=nameless)


def is_read_only(descriptor: int) -> bool:
    return IS_POSIX and fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY


def open_device(path: os.PathLike[str]) -> int:
    """Open a device or a named pipe for writing. A pipe without a reader raises the error ENXIO."""
    if not IS_POSIX:
        return os.open(path, os.O_WRONLY | BINARY)
    descriptor = os.open(path, os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    os.set_blocking(descriptor, True)
    return descriptor


def becomes_writable(descriptor: int, seconds: float) -> bool:
    """Wait until a stream takes `PIPE_BYTES`, and return False if the time runs out first."""
    if not hasattr(select, "poll"):
        return True
    poller = select.poll()
    poller.register(descriptor, select.POLLOUT)
    return bool(poller.poll(1000 * seconds))
