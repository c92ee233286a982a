"""Running batches on a Dask cluster, whose scheduler may pause and whose workers may come and go.

Any call to Dask can hang, so each is made in a thread that nobody has to wait for.
"""

from __future__ import annotations

import io
import logging
import pickle
import pkgutil
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from lhtui import __version__
from lhtui.common.background import in_background
from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.common.text import printable, quoted
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps.batch import Batch, BatchResult, run_batch

TICK_SECONDS = 0.25


class Timeouts(NamedTuple):
    """Time limits, in seconds."""

    connecting: float = 4
    quietly: float = 2
    """A silence of the scheduler that is worth telling."""
    silence: float = 45
    """A silence after which the scheduler counts as lost."""
    naming: float = 10
    """For finding the worker that could not load a batch."""


TIMEOUTS = Timeouts()


class ClusterPool:
    batch_seconds = 0.5

    def __init__(self, address: str, patience: Timeouts = TIMEOUTS) -> None:
        """Connect to the scheduler, and begin to watch it and its workers."""
        try:
            import distributed
        except ImportError:
            raise GameError(
                'a scheduler needs Dask: install lhtui with its extra, as in pip install ".[cluster]"'
            ) from None
        for name in ("distributed", "distributed.client"):  # Dask gives each a level of its own.
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self._address, self._patience = quoted(address, 80), patience
        if not address.strip():  # Given no address, Dask would start a cluster of its own.
            raise GameError("scheduler needs an address, such as tcp://127.0.0.1:8786")
        try:
            limit = patience.connecting
            connect = partial(distributed.Client, address, timeout=0.75 * limit, set_as_default=False)
            # Dask's own limit does not cover a port that accepts a connection and then says nothing.
            self._client = in_background(connect).result(limit)
        except Exception as error:  # Dask raises many kinds, for a bad address and for silence.
            raise self._failure("cannot reach", str(error) or "no answer") from None
        self._threads: dict[str, int] | None = None
        """By worker, once the scheduler has told."""
        self._inspected: set[str] = set()
        self._workers_lost: Counter[Batch] = Counter()
        self._silent_seconds = 0.0
        self._fault: GameError | None = None
        self._over = threading.Event()
        in_background(self._keep_watch)

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        """Each worker loads the kernel with its first batch."""

    def width(self) -> int:
        return sum((self._threads or {}).values())

    def check(self) -> str:
        if self._fault:
            raise self._fault
        if self._silent_seconds >= self._patience.quietly:
            return f"waiting up to {self._patience.silence:g} s for the scheduler to answer"
        if self._threads == {}:
            return "waiting for a worker to join the cluster"
        if lost := max(self._workers_lost.copy().values(), default=0):
            return f"waiting for a batch that lost {lost} or more workers; is memory short?"
        return ""

    def submit(self, batch: Batch) -> Future[BatchResult]:
        return in_background(partial(self._see_through, batch))

    def close(self) -> None:
        self._over.set()
        with suppress(OSError, TimeoutError):  # A silent scheduler must not hide why the sweep ended.
            self._client.close(timeout=2)

    def _failure(self, what: str, cause: str) -> GameError:
        return GameError(
            f"{what} the scheduler {self._address} ({printable(cause)[:200]}). "
            "Is `dask scheduler` running there?"
        )

    def _give_up(self, fault: GameError) -> None:
        self._fault = self._fault or fault
        self._over.set()

    def _see_through(self, batch: Batch) -> BatchResult:
        """Send a batch as often as it takes."""
        try:
            while not self._over.is_set():
                if done := self._attempt(batch):
                    return done
                self._over.wait(TICK_SECONDS)
            raise self._fault or Stopped
        finally:
            del self._workers_lost[batch]

    def _attempt(self, batch: Batch) -> BatchResult | None:
        """None if the cluster failed, and not the batch."""
        from distributed import KilledWorker

        parcel, task = pack_batch(batch), None
        try:
            task = self._client.submit(pickle.loads, parcel, pure=False)
            done: BatchResult = task.result()
        except KilledWorker as error:  # The scheduler replaces only the first few lost workers.
            self._workers_lost[batch] += error.allowed_failures + 1
        except (CancelledError, Stopped):
            pass
        except (ImportError, AttributeError):  # This does not tell which worker it was; inspecting does.
            if not self._over.wait(self._patience.naming):
                raise
        except Exception:
            if task is not None and task.status == "error":
                raise
        else:
            return done
        return None

    def _keep_watch(self) -> None:
        """Ask the scheduler for its workers, again and again.

        Silence is counted in ticks, so that a pause of this process is not held against the scheduler.
        """
        asking = in_background(self._client.nthreads)
        while not self._over.is_set():
            wait([asking], TICK_SECONDS)
            if self._client.status == "closed":
                self._give_up(self._failure("lost", "the connection was closed"))
            elif self._silent_seconds >= self._patience.silence:
                self._give_up(self._failure("lost", f"no answer for {self._patience.silence:g} s"))
            elif asking.done() and not asking.exception():
                self._silent_seconds = 0
                self._welcome(asking.result())
            else:
                self._silent_seconds += TICK_SECONDS
            if asking.done() and not self._over.wait(TICK_SECONDS):
                asking = in_background(self._client.nthreads)

    def _welcome(self, threads: dict[str, int]) -> None:
        newcomers = threads.keys() - self._inspected
        self._threads, self._inspected = threads, set(threads)
        for worker in newcomers:
            in_background(partial(self._inspect, worker))

    def _inspect(self, worker: str) -> None:
        """A worker that cannot be asked is leaving, or else is checked by its first batch."""
        for module in ("lhtui", __name__):
            name = f"{module}:__version__"
            answer = self._client.run(pkgutil.resolve_name, name, workers=[worker], on_error="return")[worker]
            if answer == __version__ or isinstance(answer, OSError):
                continue
            cause = printable(str(answer))[:200]
            fault = f"cannot load lhtui ({cause})" if isinstance(answer, Exception) else f"has lhtui {cause}"
            self._give_up(unfit(worker, fault))
            return


# A batch on its way to a cluster's worker, and what the worker does with it.


def pack_batch(batch: Batch) -> bytes:
    """Unpickling these bytes runs the batch.

    A worker dies of a task that it cannot unpickle. With `pickle.loads` as the task, a worker that
    lacks lhtui gives an ordinary error instead, and the scheduler needs no lhtui at all.
    """

    class Call:
        def __reduce__(self) -> tuple[object, ...]:
            return _run, (__version__, _pickled(batch))

    return pickle.dumps(Call())


class _Pickler(pickle.Pickler):
    """A method travels by its name, since its declaration may hold lambdas."""

    def reducer_override(self, value: object) -> Any:
        return (_method_named, (value.name,)) if isinstance(value, Method) else NotImplemented


def _method_named(name: str) -> Method:
    return METHODS.named(name)


def _pickled(batch: Batch) -> bytes:
    file = io.BytesIO()
    _Pickler(file).dump(batch._replace(source=batch.source.portable(batch.indices)))
    return file.getvalue()


def unfit(worker: str, fault: str, wanted: str = __version__) -> GameError:
    return GameError(
        f"the worker {quoted(worker, 80)} {fault}; install lhtui {wanted} there, or stop that worker"
    )


def _run(version: str, batch: bytes) -> BatchResult:
    """Dask cannot end a running task, so this one watches for its own cancellation."""
    from distributed import get_worker

    worker, stop, over = get_worker(), StopFlag(), threading.Event()
    if version != __version__:
        raise unfit(worker.address, f"has lhtui {__version__}", version)
    task = worker.state.tasks[worker.get_current_task()]

    def on_progress() -> None:
        while not over.wait(0.2):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=on_progress, daemon=True).start()
    try:
        prepare(LEMKE_HOWSON, stop.on_progress)
        return run_batch(pickle.loads(batch), stop)
    finally:
        over.set()
