"""Where batches run: on this machine's threads, or on a Dask cluster."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Protocol

from lhtui import __version__
from lhtui.common.background import cores, in_background
from lhtui.common.errors import GameError, whole
from lhtui.common.stopping import StopFlag
from lhtui.common.text import printable, quoted
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.run.work import Batch, Done, check_memory, run_batch

CONNECT_SECONDS = 4


class Pool(Protocol):
    batch_seconds: float
    """How long a batch should take: long enough to hide the cost of sending it."""

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None: ...
    def width(self) -> int:
        """How many batches can run at once."""

    def submit(self, batch: Batch) -> Future[Done]: ...
    def close(self) -> None:
        """End all batches."""


def make_pool(plan: Plan, workers: object = None, scheduler: str | None = None) -> Pool:
    if scheduler is not None:
        if workers is not None:
            raise GameError(
                "workers is for this machine; a cluster's threads are set by `dask worker --nthreads`"
            )
        return Cluster(scheduler)
    count = cores() if workers is None else whole("workers", workers, 1, 1024)
    check_memory(plan, count)
    return Threads(count)


class Threads:
    batch_seconds = 0.15

    def __init__(self, count: int) -> None:
        self._count, self._stop = count, StopFlag()
        self._executor = ThreadPoolExecutor(count, "sweep")

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        self._stop = stop
        prepare(LEMKE_HOWSON, stop.watch, on_compile)

    def width(self) -> int:
        return self._count

    def submit(self, batch: Batch) -> Future[Done]:
        return self._executor.submit(run_batch, batch, self._stop)

    def close(self) -> None:
        self._stop.set()
        self._executor.shutdown(wait=False, cancel_futures=True)


class Cluster:
    """The scheduler itself sends the batches of a lost worker to another."""

    batch_seconds = 0.5

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise GameError(
                'a scheduler needs Dask: install lhtui with its extra, as in pip install ".[cluster]"'
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = quoted(address, 80)
        if not address.strip():  # Given no address, Dask would start a cluster of its own.
            raise GameError("scheduler needs an address, such as tcp://127.0.0.1:8786")
        try:
            connect = partial(distributed.Client, address, timeout=CONNECT_SECONDS - 1, set_as_default=False)
            # Dask's own limit does not cover a port that accepts a connection and then says nothing.
            self._client = in_background(connect).result(CONNECT_SECONDS)
        except Exception as error:  # Dask raises many kinds, for a bad address and for silence.
            raise self._failure("cannot reach", error) from None
        self._executor = self._client.get_executor(pure=False)

    def _failure(self, what: str, error: BaseException) -> GameError:
        cause = printable(str(error))[:200] or "no answer"
        return GameError(
            f"{what} the scheduler {self._address} ({cause}). Is `dask scheduler` running there?"
        )

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        """Each worker loads the kernel with its first batch."""

    def width(self) -> int:
        try:
            return sum(self._client.nthreads(callback_timeout=CONNECT_SECONDS).values())
        except Exception as error:
            raise self._failure("lost", error) from None

    def submit(self, batch: Batch) -> Future[Done]:
        try:
            future: Future[Done] = self._executor.submit(_run_on_worker, batch, __version__)
        except Exception as error:
            raise self._failure("lost", error) from None
        return future

    def close(self) -> None:
        self._client.close(timeout=2)


def _run_on_worker(batch: Batch, version: str) -> Done:
    """Dask cannot end a running task, so this one watches for its own cancellation."""
    from distributed import get_worker

    if version != __version__:
        raise GameError(f"a worker has lhtui {__version__}, but this is {version}; install the same on all")
    worker, stop, over = get_worker(), StopFlag(), threading.Event()
    task = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        while not over.wait(0.2):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        prepare(LEMKE_HOWSON, stop.watch)
        return run_batch(batch, stop)
    finally:
        over.set()
