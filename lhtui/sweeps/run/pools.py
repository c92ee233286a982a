"""Where batches run: on this machine's threads, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from lhtui.common.background import cores
from lhtui.common.errors import GameError, whole
from lhtui.common.stopping import StopFlag
from lhtui.engine.kernel.loading import prepare
from lhtui.engine.methods.batches import kernels_for
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.run.cluster import Cluster
from lhtui.sweeps.run.room import check_memory
from lhtui.sweeps.run.work import Batch, Done, run_batch


class Pool(Protocol):
    batch_seconds: float
    """How long a batch should take: long enough to hide the cost of sending it."""

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None: ...
    def width(self) -> int:
        """How many batches can run at once."""

    def check(self) -> str:
        """What is being waited for, if anything. Raises GameError if the pool cannot go on."""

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
    return Threads(count, kernels_for(plan.solvers))


class Threads:
    batch_seconds = 0.15

    def __init__(self, count: int, kernels: list[str]) -> None:
        self._count, self._kernels, self._stop = count, kernels, StopFlag()
        self._executor = ThreadPoolExecutor(count, "sweep")

    def start(self, stop: StopFlag, on_compile: Callable[[], None]) -> None:
        self._stop = stop
        for kernel in self._kernels:
            prepare(kernel, stop.watch, on_compile)

    def width(self) -> int:
        return self._count

    def check(self) -> str:
        return ""

    def submit(self, batch: Batch) -> Future[Done]:
        return self._executor.submit(run_batch, batch, self._stop)

    def close(self) -> None:
        self._stop.set()
        self._executor.shutdown(wait=False, cancel_futures=True)
