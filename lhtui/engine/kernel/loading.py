"""Loading a kernel without blocking whoever waits for it, and compiling one ahead of its use."""

import os
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from functools import cache
from importlib import import_module
from threading import Event
from time import monotonic, sleep

from lhtui.common.background import ChildProcess, in_background
from lhtui.common.errors import GameError
from lhtui.common.stopping import ProgressCallback, ignore_compile, ignore_progress
from lhtui.engine.kernel.cache import CacheEntry, folder

COMPILING = "compiling the kernel, once only"
LEMKE_HOWSON, ENUMERATION = "lemke_howson", "enumeration"
TRACING, SUPPORT = "tracing", "support"
"""Each kernel is named after its package."""
COMPILE_TIMEOUT = 60.0
"""Seconds to wait for another process's compile. That process may have been suspended."""
NICENESS = 5
"""The priority of a compile ahead. It is mild, because someone may wait for it on a busy machine."""

_loaded: set[str] = set()


def _missing_entry(kernel: str) -> CacheEntry | None:
    """Return the kernel's cache entry if it has yet to be filled. Without a cache there is none."""
    writable = folder()
    entry = CacheEntry(writable, kernel) if writable else None
    return entry if entry and not entry.is_filled else None


def _load_module(kernel: str, on_compile: Callable[[], None]) -> None:
    if import_module("numba").config.DISABLE_JIT:
        raise GameError("NUMBA_DISABLE_JIT is set, but this needs a kernel that runs only compiled. Unset it")
    from lhtui.engine.kernel.compiling import compile_now

    compile_now(import_module(f"lhtui.engine.kernel.{kernel}.entry").run, on_compile)


def _fill(kernel: str, entry: CacheEntry, on_compile: Callable[[], None]) -> None:
    entry.clear()
    _load_module(kernel, on_compile)
    entry.mark_filled()


def _load(kernel: str, on_compile: Callable[[], None]) -> None:
    """Load a kernel. Of all the processes that find the cache cold, one compiles and the others wait."""
    entry, deadline = _missing_entry(kernel), monotonic() + COMPILE_TIMEOUT
    with ExitStack() as lock:
        while entry and not entry.is_filled and monotonic() < deadline:
            try:
                lock.enter_context(entry.locked())
                break
            except BlockingIOError:
                on_compile()
                import_module("lhtui.engine.kernel.compiling")  # The wait may as well cover numba's import.
                sleep(0.05)
        if entry and not entry.is_filled:
            _fill(kernel, entry, on_compile)
        else:
            _load_module(kernel, on_compile)
    _loaded.add(kernel)


@cache
def _loading(kernel: str) -> tuple[Future[None], Event]:
    """Start loading a kernel on a thread, once. The event is set if it has to be compiled."""
    compiling = Event()
    return in_background(lambda: _load(kernel, compiling.set)), compiling


def is_loaded(kernel: str) -> bool:
    return kernel in _loaded


def is_compiled(kernel: str) -> bool:
    """Whether the kernel is in the cache, or there is no cache for `compile_ahead` to fill."""
    return _missing_entry(kernel) is None


def prepare(
    kernel: str,
    on_progress: ProgressCallback = ignore_progress,
    on_compile: Callable[[], None] = ignore_compile,
) -> None:
    """Wait until a kernel is loaded. `on_compile` is called while it compiles."""
    loaded, compiling = _loading(kernel)
    while not wait([loaded], 0.1).done:
        on_progress(0)
        if compiling.is_set():
            on_compile()
    loaded.result()


def compile_ahead(kernel: str) -> None:
    """Have a child fill a cold cache, since a compile on a thread would hold the GIL. Return at once.

    If the child fails, `prepare` compiles for itself, and meets the fault where it can be reported.
    """
    entry = _missing_entry(kernel)
    if entry is None:
        return

    def run_child(child: ChildProcess) -> None:
        child.call(_fill_at_low_priority, kernel, entry)
        child.end()

    with suppress(OSError), entry.locked() as lock:
        child = ChildProcess(lock)
        in_background(lambda: run_child(child))


def _fill_at_low_priority(kernel: str, entry: CacheEntry) -> None:
    os.nice(NICENESS)
    if not entry.is_filled:
        _fill(kernel, entry, ignore_compile)
