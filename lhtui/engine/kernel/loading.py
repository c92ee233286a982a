"""Loading a kernel without blocking whoever waits for it, and compiling one ahead of its use.

If a kernel cannot be loaded, as with a numba that has changed, exact arithmetic does its work.
"""

import warnings
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from importlib import import_module
from threading import Event
from time import monotonic, sleep

from lhtui.common.background import ChildProcess, in_background
from lhtui.common.errors import GameError
from lhtui.common.posix import after_fork, before_fork, lower_priority
from lhtui.common.stopping import ProgressCallback, ignore_compile, ignore_progress
from lhtui.common.text import printable
from lhtui.engine.kernel.cache import CacheEntry, folder

COMPILING = "compiling the solver for its first use"
LEMKE_HOWSON, ENUMERATION = "lemke_howson", "enumeration"
TRACING, SUPPORT = "tracing", "support"
"""Each kernel is named after its package."""
COMPILE_TIMEOUT = 60.0
"""Seconds to wait for another process's compile. That process may have been suspended."""
NICENESS = 5
"""The priority of a compile ahead. It is mild, because someone may wait for it on a busy machine."""

SLOWER_COMPILE = "this numba lacks a part that lhtui uses, so compiling takes longer"
NO_KERNEL = "a kernel did not load, so exact arithmetic does its work, which is far slower on large games"

_loaded: set[str] = set()
_loads: dict[str, tuple[Future[None], Event]] = {}
"""Each load that has begun, with an event that is set if the kernel has to be compiled."""
_causes: dict[str, str] = {}
"""The warnings that are due, each with its first cause."""
_warned: set[str] = set()


def _missing_entry(kernel: str) -> CacheEntry | None:
    """Return the kernel's cache entry if it has yet to be filled. Without a cache there is none."""
    writable = folder()
    entry = CacheEntry(writable, kernel) if writable else None
    return entry if entry and not entry.is_filled else None


def _load_module(kernel: str, on_compile: Callable[[], None]) -> None:
    if import_module("numba").config.DISABLE_JIT:
        raise GameError("NUMBA_DISABLE_JIT is set, but this needs a kernel that runs only compiled. Unset it")
    from lhtui.engine.kernel.compiling import compile_now, pipeline_fault

    def announce() -> None:
        if pipeline_fault:
            _causes.setdefault(SLOWER_COMPILE, pipeline_fault)
        on_compile()

    compile_now(import_module(f"lhtui.engine.kernel.{kernel}.entry").run, announce)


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


def _try_to_load(kernel: str, on_compile: Callable[[], None]) -> None:
    try:
        _load(kernel, on_compile)
    except (GameError, MemoryError):
        raise
    except Exception as error:  # A changed numba may raise anything.
        _causes.setdefault(NO_KERNEL, f"{type(error).__name__}: {error}")


def _finish_loads() -> None:
    """Wait for every load. A forked child could finish none, since it inherits the loading thread's locks."""
    wait([loaded for loaded, _ in list(_loads.values())])


def _abandon_loads() -> None:
    """Let a forked child do without kernels, if Ctrl+C cut the wait for a load short."""
    if not all(loaded.done() for loaded, _ in _loads.values()):
        _causes.setdefault(NO_KERNEL, "this process was forked during the load")
        ended: Future[None] = Future()
        ended.set_result(None)
        _loads.update(dict.fromkeys((LEMKE_HOWSON, ENUMERATION, TRACING, SUPPORT), (ended, Event())))


before_fork(_finish_loads)
after_fork(_abandon_loads)


def _warn_once() -> None:
    for message in _causes.keys() - _warned:
        _warned.add(message)
        cause = printable(" ".join(_causes[message].split()))[:200]
        warnings.warn(f"{message} ({cause})", RuntimeWarning, stacklevel=3)


def is_loaded(kernel: str) -> bool:
    return kernel in _loaded


def is_compiled(kernel: str) -> bool:
    """Whether the kernel is in the cache, or there is no cache for `compile_ahead` to fill."""
    return _missing_entry(kernel) is None


def prepare(
    kernel: str,
    on_progress: ProgressCallback = ignore_progress,
    on_compile: Callable[[], None] = ignore_compile,
) -> bool:
    """Wait until a kernel is loaded, or return False if it cannot be. `on_compile` is called in a compile."""
    if kernel not in _loads:
        compiling = Event()
        _loads[kernel] = in_background(lambda: _try_to_load(kernel, compiling.set)), compiling
    loaded, compiling = _loads[kernel]
    while not wait([loaded], 0.1).done:
        on_progress(0)
        if compiling.is_set():
            _warn_once()
            on_compile()
    loaded.result()
    _warn_once()
    return is_loaded(kernel)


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
    lower_priority(NICENESS)
    if not entry.is_filled:
        _fill(kernel, entry, ignore_compile)
