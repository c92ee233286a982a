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
"""A kernel is named by its folder, whose module `entry` has `load`."""
COMPILE_TIMEOUT = 60.0
"""Seconds to wait for another process's compile. That process may have been suspended."""
NICENESS = 5
"""Of a compile ahead. It is mild, because someone may come to wait for it on a busy machine."""

_loaded: set[str] = set()


def _empty_shelf(kernel: str) -> CacheEntry | None:
    """None if the kernel is in the cache, or if there is no cache to put it in."""
    writable = folder()
    shelf = CacheEntry(writable, kernel) if writable else None
    return shelf if shelf and not shelf.is_filled else None


def _load_entry(kernel: str, on_compile: Callable[[], None]) -> None:
    if import_module("numba").config.DISABLE_JIT:
        raise GameError("NUMBA_DISABLE_JIT is set, but this needs a kernel that runs only compiled. Unset it")
    import_module(f"lhtui.engine.kernel.{kernel}.entry").load(on_compile)


def _fill(kernel: str, shelf: CacheEntry, on_compile: Callable[[], None]) -> None:
    shelf.clear()
    _load_entry(kernel, on_compile)
    shelf.mark_filled()


def _load(kernel: str, on_compile: Callable[[], None]) -> None:
    """Of all the processes that find the cache cold, one compiles and the others wait for it."""
    shelf, deadline = _empty_shelf(kernel), monotonic() + COMPILE_TIMEOUT
    with ExitStack() as turn:
        while shelf and not shelf.is_filled and monotonic() < deadline:
            try:
                turn.enter_context(shelf.claimed())
                break
            except BlockingIOError:
                on_compile()
                import_module("lhtui.engine.kernel.compiling")  # The wait may as well cover numba's import.
                sleep(0.05)
        if shelf and not shelf.is_filled:
            _fill(kernel, shelf, on_compile)
        else:
            _load_entry(kernel, on_compile)
    _loaded.add(kernel)


@cache
def _loading(kernel: str) -> tuple[Future[None], Event]:
    """The event is set if the kernel was not in the cache."""
    compiling = Event()
    return in_background(lambda: _load(kernel, compiling.set)), compiling


def is_loaded(kernel: str) -> bool:
    return kernel in _loaded


def is_compiled(kernel: str) -> bool:
    """Whether waiting for `compile_ahead` would gain nothing more."""
    return _empty_shelf(kernel) is None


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
    """Have a child fill a cold cache, since a compile on a thread would hold the GIL. Returns at once.

    If the child fails, `prepare` compiles for itself, and meets the fault where it can be reported.
    """
    shelf = _empty_shelf(kernel)
    if shelf is None:
        return

    def see_through(child: ChildProcess) -> None:
        child.call(_fill_politely, kernel, shelf)
        child.end()

    with suppress(OSError), shelf.claimed() as turn:
        child = ChildProcess(turn)
        in_background(lambda: see_through(child))


def _fill_politely(kernel: str, shelf: CacheEntry) -> None:
    os.nice(NICENESS)
    if not shelf.is_filled:
        _fill(kernel, shelf, ignore_compile)
