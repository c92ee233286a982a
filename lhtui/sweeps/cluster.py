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
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import cache, partial
from typing import Any, NamedTuple

from lhtui import __version__
from lhtui.common.background import in_background
from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.common.text import printable, quoted
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import METHODS, MIP
from lhtui.sweeps.batch import Batch, BatchResult, run_batch

TICK_SECONDS = 0.25


class Timeouts(NamedTuple):
    """Time limits, in seconds."""

    connecting: float = 4
    warning: float = 2
    """How long the scheduler may be silent before the user is told."""
    silence: float = 45
    """How long it may be silent before it counts as lost."""
    diagnosis: float = 10
    """How long to look for the worker that could not load a batch."""


TIMEOUTS = Timeouts()


class ClusterPool:
    """Runs batches on a Dask cluster. It has the same methods as `ThreadPool`."""

    batch_seconds = 0.5

    def __init__(self, scheduler: object, timeouts: Timeouts = TIMEOUTS) -> None:
        """Connect to an address, a cluster or a client's scheduler, and start to monitor it and its workers.

        The connection is always the pool's own, so closing it cancels the sweep's tasks and no others.
        """
        try:
            import distributed
        except ImportError:
            raise GameError(
                'a scheduler needs Dask: install lhtui with its extra, as in pip install ".[cluster]"'
            ) from None
        address, security = _address_and_security(scheduler)
        self._address, self._timeouts = quoted(address, 80), timeouts
        self._quiet = _quiet_dask if isinstance(scheduler, str) else nullcontext
        """Silences Dask's log, unless the caller passed a Dask object and so uses that log too."""
        self._until_closed = ExitStack()
        try:
            limit = timeouts.connecting
            connect = partial(
                distributed.Client, address, timeout=0.75 * limit, set_as_default=False, security=security
            )
            # Dask's own limit does not cover a port that accepts a connection and then says nothing.
            with self._quiet():
                self._client = in_background(connect).result(limit)
        except Exception as error:  # Dask raises many kinds, for a bad address and for silence.
            raise self._scheduler_error("cannot reach", str(error) or "no answer") from None
        self._threads: dict[str, int] | None = None
        """The number of threads of each worker, or None until the scheduler has answered."""
        self._workers_lost: Counter[Batch] = Counter()
        self._silent_seconds = 0.0
        self._error: GameError | None = None
        self._closed = threading.Event()
        in_background(self._monitor)

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        """Silence Dask until the pool closes. Each worker loads the kernel with its first batch."""
        self._until_closed.enter_context(self._quiet())

    def capacity(self) -> int:
        return sum((self._threads or {}).values())

    def check(self) -> str:
        """Say what the pool is waiting for, if anything. Raises GameError if it cannot go on."""
        if self._error:
            raise self._error
        if self._silent_seconds >= self._timeouts.warning:
            return f"waiting up to {self._timeouts.silence:g} s for the scheduler to answer"
        if self._threads == {}:
            return "waiting for a worker to join the cluster"
        if lost := max(self._workers_lost.copy().values(), default=0):
            return f"waiting for a batch that lost {lost} or more workers; is memory short?"
        return ""

    def submit(self, batch: Batch) -> Future[BatchResult]:
        return in_background(partial(self._run_with_retries, batch))

    def close(self) -> None:
        self._closed.set()
        # A silent scheduler must not hide why the sweep ended.
        with self._until_closed, suppress(OSError, TimeoutError):
            self._client.close(timeout=2)

    def _scheduler_error(self, what: str, cause: str) -> GameError:
        return GameError(
            f"{what} the scheduler {self._address} ({printable(cause)[:200]}). "
            "Is `dask scheduler` running there?"
        )

    def _give_up(self, error: GameError) -> None:
        self._error = self._error or error
        self._closed.set()

    def _run_with_retries(self, batch: Batch) -> BatchResult:
        """Send a batch again and again, until it is done or the pool closes."""
        try:
            while not self._closed.is_set():
                if done := self._attempt(batch):
                    return done
                self._closed.wait(TICK_SECONDS)
            raise self._error or Stopped
        finally:
            del self._workers_lost[batch]

    def _attempt(self, batch: Batch) -> BatchResult | None:
        """Send a batch once. Return None if the cluster failed, and raise if the batch itself did."""
        from distributed import KilledWorker

        packed, task = pack_batch(batch), None
        try:
            task = self._client.submit(pickle.loads, packed, pure=False)
            done: BatchResult = task.result()
        except KilledWorker as error:  # The scheduler replaces only the first few lost workers.
            self._workers_lost[batch] += error.allowed_failures + 1
        except (CancelledError, Stopped):
            pass
        except (ImportError, AttributeError):  # Give `_check_worker` time to name the worker at fault.
            if not self._closed.wait(self._timeouts.diagnosis):
                raise
        except Exception:
            if task is not None and task.status == "error":
                raise
        else:
            return done
        return None

    def _monitor(self) -> None:
        """Ask the scheduler for its workers, again and again.

        Silence is counted in ticks, so that a pause of this process is not held against the scheduler.
        """
        request = in_background(self._client.nthreads)
        while not self._closed.is_set():
            wait([request], TICK_SECONDS)
            if self._client.status == "closed":
                self._give_up(self._scheduler_error("lost", "the connection was closed"))
            elif self._silent_seconds >= self._timeouts.silence:
                self._give_up(self._scheduler_error("lost", f"no answer for {self._timeouts.silence:g} s"))
            elif request.done() and not request.exception():
                self._silent_seconds = 0
                self._update_workers(request.result())
            else:
                self._silent_seconds += TICK_SECONDS
            if request.done() and not self._closed.wait(TICK_SECONDS):
                request = in_background(self._client.nthreads)

    def _update_workers(self, threads: dict[str, int]) -> None:
        newcomers = threads.keys() - (self._threads or {}).keys()
        self._threads = threads
        for worker in newcomers:
            in_background(partial(self._check_worker, worker))

    def _check_worker(self, worker: str) -> None:
        """End the sweep if a worker lacks this version of lhtui.

        A worker that cannot be asked is either leaving, or will be checked by its first batch.
        """
        for module in ("lhtui", __name__):
            name = f"{module}:__version__"
            answer = self._client.run(pkgutil.resolve_name, name, workers=[worker], on_error="return")[worker]
            if answer == __version__ or isinstance(answer, OSError):
                continue
            cause = printable(str(answer))[:200]
            problem = (
                f"cannot load lhtui ({cause})" if isinstance(answer, Exception) else f"has lhtui {cause}"
            )
            self._give_up(_worker_error(worker, problem))
            return


def _address_and_security(scheduler: object) -> tuple[str, object]:
    """Return how to reach a scheduler that is given as an address, a Dask cluster or a Dask client."""
    from distributed import Client

    if isinstance(scheduler, Client):
        if scheduler.scheduler is None:
            raise GameError("the client given as scheduler is closed or not yet connected")
        address = scheduler.scheduler.address
    else:
        address = getattr(scheduler, "scheduler_address", scheduler)
    if not (isinstance(address, str) and address.strip()):  # Given none, Dask would start its own cluster.
        raise GameError(
            "scheduler needs an address, such as tcp://127.0.0.1:8786, or a Dask cluster or client"
        )
    return address, getattr(scheduler, "security", None)


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Silence Dask's log for a while, since the pool reports trouble in its own words."""
    with ExitStack() as restore:
        for logger in map(logging.getLogger, ("distributed", "distributed.client")):  # Each has a level.
            if logger.level < logging.CRITICAL:  # Otherwise another sweep may be about to restore it.
                restore.callback(logger.setLevel, logger.level)
                logger.setLevel(logging.CRITICAL)
        yield


@cache
def _highs() -> str:
    """Name the installed HiGHS. Its versions count different nodes, and may end at different equilibria."""
    from importlib import metadata

    try:
        return f"highspy {metadata.version('highspy')}"
    except metadata.PackageNotFoundError:
        return "no highspy"


def pack_batch(batch: Batch) -> bytes:
    """Return bytes that run the batch when they are unpickled.

    A worker dies of a task that it cannot unpickle. With `pickle.loads` as the task, a worker that lacks
    lhtui gives an ordinary error instead, and the scheduler needs no lhtui at all.
    """
    file = io.BytesIO()
    highs = _highs() if any(solver.method is MIP for solver in batch.solvers) else None
    _Pickler(file).dump((batch._replace(source=batch.source.portable(batch.indices)), highs))

    class Call:
        def __reduce__(self) -> tuple[object, ...]:
            return _run_on_worker, (__version__, file.getvalue())

    return pickle.dumps(Call())


class _Pickler(pickle.Pickler):
    """A pickler that sends a method by its name, since its declaration may hold lambdas."""

    def reducer_override(self, value: object) -> Any:
        return (_method_named, (value.name,)) if isinstance(value, Method) else NotImplemented


def _method_named(name: str) -> Method:
    return METHODS.named(name)


def _worker_error(worker: str, problem: str, wanted: str = __version__) -> GameError:
    return GameError(
        f"the worker {quoted(worker, 80)} {problem}; install lhtui {wanted} there, or stop that worker"
    )


def _run_on_worker(version: str, packed: bytes) -> BatchResult:
    """Run a batch on a worker. Dask cannot end a running task, so a thread polls for its cancellation."""
    from distributed import get_worker

    worker, stop, finished = get_worker(), StopFlag(), threading.Event()
    if version != __version__:
        raise _worker_error(worker.address, f"has lhtui {__version__}", version)
    batch, highs = pickle.loads(packed)
    if highs and highs != _highs():
        raise GameError(
            f"the worker {quoted(worker.address, 80)} has {_highs()} and this machine has {highs}, "
            "so mip would count other nodes there; install the same on both, or stop that worker"
        )
    task = worker.state.tasks[worker.get_current_task()]

    def poll() -> None:
        while not finished.wait(0.2):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=poll, daemon=True).start()
    try:
        prepare(LEMKE_HOWSON, stop.raise_if_set)
        return run_batch(batch, stop)
    finally:
        finished.set()
