"""What the machine offers this process: memory, cores and the user's folders."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Lock
from weakref import WeakKeyDictionary

from lhtui.common import posix
from lhtui.common.errors import GameError

NEGLIGIBLE_BYTES = 50_000_000
"""Needs below this size are not checked against the available memory."""

_claims: WeakKeyDictionary[object, int] = WeakKeyDictionary()
_lock = Lock()


def available_memory() -> int:
    """The bytes that this process may use: the least of the machine's memory and the limits set on it."""
    return min([*posix.memory_limits(), *_cgroup_limits()], default=sys.maxsize)


def _cgroup_limits(root: Path = Path("/")) -> Iterator[int]:
    """Yield the memory limits of this process's control groups, of version 1 or 2, and of those above."""
    lines = ["0::/"]
    with suppress(OSError):
        lines += os.fsdecode((root / "proc/self/cgroup").read_bytes()).splitlines()
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        if controllers and "memory" not in controllers.split(","):
            continue
        group, file = Path(name.lstrip("/")), "memory.limit_in_bytes" if controllers else "memory.max"
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # A group without a limit says "max".
                yield int((root / "sys/fs/cgroup" / controllers / folder / file).read_text())


def require_memory(needed: int, what: str, advice: str) -> None:
    if needed > (available := available_memory()):
        raise GameError(
            f"{what}: it may need {needed / 2**30:,.1f} GB of memory, "
            f"and {available / 2**30:,.1f} GB are there. {advice}"
        )


def claim_memory(owner: object, needed: int, what: str, advice: str) -> None:
    """Reserve memory for as long as `owner` lives. Raises GameError if it won't fit beside the other claims.

    Waiting for a MemoryError would not do: the system grants memory that it does not have, and kills the
    process when that is used.
    """
    if needed > NEGLIGIBLE_BYTES:
        with _lock:
            others = sum(size for other, size in _claims.items() if other is not owner)
            require_memory(others + needed, what, advice)
            _claims[owner] = needed


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def xdg_folder(variable: str, default: str) -> Path | None:
    """The folder that an XDG environment variable names, or else the default, or None without a home.

    As specified, a relative path is ignored.
    """
    choices = os.environ.get(variable, ""), os.path.expanduser(default)
    return next((Path(choice) for choice in choices if os.path.isabs(choice)), None)


GC_THRESHOLD = 1_000_000
_gc_lock = Lock()


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """Make Python's cycle collector run rarely, while very many objects are made that form no cycle.

    At its usual rate it goes through all of numba's objects so often that it can double the time.
    """
    if not _gc_lock.acquire(blocking=False):
        yield
        return
    usual = gc.get_threshold()
    try:
        gc.set_threshold(GC_THRESHOLD if usual[0] else 0)
        yield
    finally:
        gc.set_threshold(*usual)
        _gc_lock.release()
