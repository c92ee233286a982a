"""A batch on its way to a cluster's worker, and what the worker does with it."""

import io
import pickle
import threading
from typing import Any

from lhtui import __version__
from lhtui.common.errors import GameError
from lhtui.common.stopping import StopFlag
from lhtui.common.text import quoted
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import METHODS
from lhtui.sweeps.run.work import Batch, Done, run_batch


def packed(batch: Batch) -> bytes:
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


def _run(version: str, batch: bytes) -> Done:
    """Dask cannot end a running task, so this one watches for its own cancellation."""
    from distributed import get_worker

    worker, stop, over = get_worker(), StopFlag(), threading.Event()
    if version != __version__:
        raise unfit(worker.address, f"has lhtui {__version__}", version)
    task = worker.state.tasks[worker.get_current_task()]

    def watch() -> None:
        while not over.wait(0.2):
            if task.state == "cancelled":
                stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        prepare(LEMKE_HOWSON, stop.watch)
        return run_batch(pickle.loads(batch), stop)
    finally:
        over.set()
