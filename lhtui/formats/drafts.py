"""The temporary file that takes a file's place once it is whole."""

import errno
import fcntl
import glob
import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

_OWN_DESCRIPTORS = "/proc/self/fd"
_unfinished: set[Path] = set()


def discard_unfinished() -> None:
    """Remove every temporary file, before an exit that will not unwind. Any thread may call this."""
    for path in _unfinished.copy():
        with suppress(OSError):
            path.unlink()


def lock(descriptor: int) -> bool:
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


class Draft:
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
        lock(descriptor)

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
