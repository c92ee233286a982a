"""Where compiled kernels are kept, whether one is there, and whose turn it is to compile. Needs no numba."""

import fcntl
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path

from lhtui.common.system import xdg_folder

COMPILED_LAYERS = ("common", "engine/games", "engine/families", "engine/pivoting", "engine/kernel")
_PROCESSOR_FIELDS = ("vendor_id", "cpu family", "model", "flags", "Features", "CPU part")


def sources() -> list[Path]:
    """A kernel may take functions and constants from any layer that it may import, so all of those count."""
    package = Path(__file__).parents[2]
    return [source for layer in COMPILED_LAYERS for source in sorted((package / layer).rglob("*.py"))]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _numba_version() -> list[bytes]:
    spec = find_spec("numba")
    folders = (spec and spec.submodule_search_locations) or []
    return [file.read_bytes() for folder in folders for file in Path(folder).glob("_version.py")]


def _processor() -> list[str]:
    """All that tells which instructions the compiler may use."""
    facts = [platform.machine(), *(os.environ.get(f"NUMBA_CPU_{name}", "") for name in ("NAME", "FEATURES"))]
    with suppress(OSError), open("/proc/cpuinfo", errors="replace") as lines:
        first_core = takewhile(str.strip, lines)
        facts += [line for line in first_core if line.partition(":")[0].strip() in _PROCESSOR_FIELDS]
    return facts


@cache
def key() -> str:
    """numba notices changes only in the file of the cached function, so the cache's folder names all."""
    tools = sys.implementation.cache_tag, _numba_version()
    return _digest(tools, _processor(), *map(Path.read_bytes, sources()))


@cache
def _installation() -> str:
    """numba compiles again when a source has moved or has been touched."""
    return _digest(*((source, source.stat().st_mtime) for source in sources()))


def folder() -> Path | None:
    """The first that can be written."""
    bases: tuple[str | Path | None, ...] = (
        os.environ.get("NUMBA_CACHE_DIR"),
        xdg_folder("XDG_CACHE_HOME", "~/.cache"),
        Path(__file__).with_name("__pycache__"),
    )
    for base in filter(None, bases):
        with suppress(OSError):
            candidate = Path(base, "lhtui", f"kernel-{key()}")
            candidate.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=candidate).close()
            return candidate
    return None


class CacheEntry:
    """One kernel's place in a cache folder.

    numba unpickles and runs whatever it finds there. So a shelf counts as filled only while its files have
    the digest that was noted when they were written, and anything else is cleared before numba looks.
    """

    def __init__(self, folder: Path, kernel: str) -> None:
        self.folder = folder / f"{kernel}-{_installation()}"
        self._mark = self.folder.with_suffix(".digest")
        self._lock = self.folder.with_suffix(".lock")

    def _contents(self) -> str:
        digest = hashlib.sha256()
        for path in sorted(self.folder.rglob("*.nb[ic]")):
            digest.update(path.read_bytes())
        return digest.hexdigest()

    @property
    def is_filled(self) -> bool:
        try:
            return self._mark.read_bytes() == self._contents().encode()
        except OSError:
            return False

    def mark_filled(self) -> None:
        with suppress(OSError):
            self._mark.write_text(self._contents())

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    @contextmanager
    def claimed(self) -> Iterator[list[int]]:
        """Take the turn to compile, or raise BlockingIOError if another process has it.

        The turn lasts while any process holds the descriptors that are given. Without locks there are none.
        """
        held = []
        try:
            try:
                held.append(os.open(self._lock, os.O_RDWR | os.O_CREAT, 0o666))
                fcntl.flock(held[0], fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise
            except OSError:
                pass
            yield held
        finally:
            for descriptor in held:
                os.close(descriptor)
