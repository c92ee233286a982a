"""How much memory this process may use, and who has claimed how much of it."""

import os
import resource
from contextlib import suppress
from pathlib import Path
from threading import Lock
from weakref import WeakKeyDictionary

from lhtui.common.errors import GameError

# The user's folders, by the XDG Base Directory Specification.


def xdg_folder(variable: str, default: str) -> Path:
    """The specification has a relative path ignored, like an empty one."""
    given = os.environ.get(variable, "")
    return Path(given if os.path.isabs(given) else os.path.expanduser(default))


NEGLIGIBLE_BYTES = 50_000_000
"""So many bytes are not worth a claim."""

_claims: WeakKeyDictionary[object, int] = WeakKeyDictionary()
_lock = Lock()


def available_memory() -> int:
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    with suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limit for limit in limits if limit > 0)


def require_memory(needed: int, what: str, advice: str) -> None:
    if needed > (there := available_memory()):
        raise GameError(
            f"{what}: it may need {needed / 2**30:,.1f} GB of memory, "
            f"and {there / 2**30:,.1f} GB are there. {advice}"
        )


def claim_memory(owner: object, needed: int, what: str, advice: str) -> None:
    """Refuse what would not fit beside the other claims. A claim lasts as long as its owner.

    The system grants memory that it does not have, and kills the process when that is used.
    """
    if needed > NEGLIGIBLE_BYTES:
        with _lock:
            others = sum(size for other, size in _claims.items() if other is not owner)
            require_memory(others + needed, what, advice)
            _claims[owner] = needed
