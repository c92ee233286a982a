"""Where compiled kernels are kept, whether one is there, and the lock for compiling one."""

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

from lhtui.common import posix
from lhtui.common.system import xdg_folder

RESTART_RULES = "lhtui.engine.methods.lemke_howson"
"""The module whose `search` is compiled into the Lemke-Howson kernel.

The kernel imports it by this name, because the rules belong with the method, in a higher layer.
"""
COMPILED_LAYERS = ("common", "engine/games", "engine/families", "engine/pivoting", "engine/kernel")
_PROCESSOR_FIELDS = ("vendor_id", "cpu family", "model", "flags", "Features", "CPU part")


def sources() -> list[Path]:
    """Return the files from which the kernels may take functions and constants."""
    package = Path(__file__).parents[2]
    layers = [source for layer in COMPILED_LAYERS for source in sorted((package / layer).rglob("*.py"))]
    return [*layers, package.parent.joinpath(*RESTART_RULES.split(".")).with_suffix(".py")]


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _numba_version() -> list[bytes]:
    spec = find_spec("numba")
    folders = (spec and spec.submodule_search_locations) or []
    return [file.read_bytes() for folder in folders for file in Path(folder).glob("_version.py")]


def _processor() -> list[str]:
    """Return the facts that decide which instructions the compiler may use."""
    facts = [platform.machine(), *(os.environ.get(f"NUMBA_CPU_{name}", "") for name in ("NAME", "FEATURES"))]
    with suppress(OSError), open("/proc/cpuinfo", errors="replace") as lines:
        first_core = takewhile(str.strip, lines)
        facts += [line for line in first_core if line.partition(":")[0].strip() in _PROCESSOR_FIELDS]
    return facts


@cache
def key() -> str:
    """Return a digest of the sources, the tools and the processor, which names the cache's folder.

    numba by itself notices changes only in the file of the cached function.
    """
    tools = sys.implementation.cache_tag, _numba_version()
    return _digest(tools, _processor(), *map(Path.read_bytes, sources()))


@cache
def _installation() -> str:
    """Return a digest of the sources' paths and times, since numba compiles again when those change."""
    return _digest(*((source, source.stat().st_mtime) for source in sources()))


def folder() -> Path | None:
    """Return the first of the possible cache folders that can be written, if there is one."""
    bases: tuple[str | Path | None, ...] = (
        os.environ.get("NUMBA_CACHE_DIR"),
        xdg_folder("XDG_CACHE_HOME", "~/.cache"),
        Path(__file__).with_name("__pycache__"),
    )
    for base in filter(None, bases):
        with suppress(OSError):
            candidate = Path(base, "lhtui", f"kernel-{key()}")
            candidate.mkdir(parents=True, exist_ok=True)
            tempfile.NamedTemporaryFile(dir=candidate).close()
            return candidate
    return None


class CacheEntry:
    """One kernel's files in the cache folder.

    numba unpickles and runs whatever it finds there. So an entry counts as filled only while its files have
    the digest that was noted when they were written, and anything else is cleared before numba looks.
    """

    def __init__(self, folder: Path, kernel: str) -> None:
        self.folder = folder / f"{kernel}-{_installation()}"
        self._digest_file = self.folder.with_suffix(".digest")
        self._lock = self.folder.with_suffix(".lock")

    def _digest_contents(self) -> str:
        digest = hashlib.sha256()
        for path in sorted(self.folder.rglob("*.nb[ic]")):
            digest.update(path.read_bytes())
        return digest.hexdigest()

    @property
    def is_filled(self) -> bool:
        try:
            return self._digest_file.read_bytes() == self._digest_contents().encode()
        except OSError:
            return False

    def mark_filled(self) -> None:
        with suppress(OSError):
            self._digest_file.write_text(self._digest_contents())

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    @contextmanager
    def locked(self) -> Iterator[list[int]]:
        """Hold the lock for compiling, or raise BlockingIOError if another process has it.

        It yields the lock's file descriptors, and the lock lasts while any process keeps them open.
        """
        descriptors = []
        try:
            try:
                descriptors.append(os.open(self._lock, os.O_RDWR | os.O_CREAT, 0o666))
                posix.lock(descriptors[0])
            except BlockingIOError:
                raise
            except OSError:
                pass
            yield descriptors
        finally:
            for descriptor in descriptors:
                os.close(descriptor)
