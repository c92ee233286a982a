import os
import pickle
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest
from distributed import Client

import lhtui
from lhtui.sweeps.batch import Batch
from lhtui.sweeps.cluster import ClusterPool, Timeouts, pack_batch
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.runner import Runner
from lhtui.sweeps.saved import to_document
from tests.support.games import write_games
from tests.support.processes import start, until

OPTIONS = {"size": "20,30", "method": "lh,capped", "games": 40_000}
ENDLESS = {"size": 1000, "games": 1}
NO_LHTUI = "import sys; sys.modules['lhtui'] = None"
NO_SHARED_DISK = "import lhtui.sweeps.sources as sources; sources._open_regular_file = None"
OTHER_LHTUI = "import lhtui; lhtui.__version__ = '0.0.1'"


class Dask:
    """A scheduler on the loopback. It has no lhtui, and gives a task up with its first lost worker."""

    def __init__(self, stack):
        self._stack, file = stack, Path("at.json")
        self.scheduler = self._start(NO_LHTUI, "scheduler", "--port", "0", "--scheduler-file", file.name)
        text = until(lambda: file.exists() and "}" in (text := file.read_text()) and text, "a scheduler")
        self.address = text.partition('"address": "')[2].partition('"')[0]

    def add_worker(self, prelude="pass"):
        return self._start(prelude, "worker", self.address, "--nthreads", "1", "--no-nanny")

    def _start(self, prelude, *words):
        command = [sys.executable, "-c", f"{prelude}; from dask.__main__ import main; main()", *words]
        process = subprocess.Popen(
            [*command, "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
            stderr=subprocess.DEVNULL,
            env=os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"},
        )
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process


@pytest.fixture
def dask():
    with ExitStack() as stack:
        yield Dask(stack)


def run(pool, report=lambda _: None, options=OPTIONS):
    return to_document(Runner(Results.empty(make_plan(options)), pool, report=report).run())


def timeless(document):
    return [point | {"seconds": 0} for point in document["points"]]


def test_a_lost_worker_a_pause_and_no_shared_disk_leave_the_local_result(dask):
    first, send, notes = dask.add_worker(), dask.scheduler.send_signal, []
    script = [
        (lambda progress: progress.results.started, first.kill),
        (
            lambda progress: "for a worker" in progress.note,
            partial(send, signal.SIGSTOP),
        ),
        (
            lambda progress: "the scheduler" in progress.note,
            partial(send, signal.SIGCONT),
        ),
        (lambda progress: "for a worker" in progress.note, partial(dask.add_worker, NO_SHARED_DISK)),
    ]

    def report(progress):
        notes.append(progress.note)
        if script and script[0][0](progress):
            script.pop(0)[1]()

    document = run(ClusterPool(dask.address, Timeouts(warning=0.5)), report)
    assert not script
    assert "waiting up to 45 s for the scheduler to answer" in notes
    assert timeless(document) == timeless(lhtui.sweep(**OPTIONS))
    write_games("games", 8)
    options = {"files": "games", "method": "lh,capped"}
    assert timeless(lhtui.sweep(**options, scheduler=dask.address)) == timeless(lhtui.sweep(**options))


def test_a_long_game_outlives_more_workers_than_the_scheduler_allows(dask):
    class Seen(Exception):
        pass

    def report(progress):
        if "lost 2 or more workers" in progress.note:
            raise Seen
        for worker, tasks in observer.processing().items():
            if tasks and worker not in killed and len(killed) < 2:
                killed.add(worker)
                os.kill(observer.run(os.getpid, workers=[worker])[worker], signal.SIGKILL)

    killed = set()
    for _ in range(3):
        dask.add_worker()
    with Client(dask.address, set_as_default=False) as observer, pytest.raises(Seen):
        run(ClusterPool(dask.address), report, ENDLESS)


@pytest.mark.parametrize(
    ("sent", "silence", "cause"),
    [(signal.SIGKILL, 60, "the connection was closed"), (signal.SIGSTOP, 0.5, "no answer for 0.5 s")],
)
def test_a_lost_scheduler_gets_a_message(dask, sent, silence, cause):
    pool = ClusterPool(dask.address, Timeouts(silence=silence))
    dask.scheduler.send_signal(sent)
    with pytest.raises(lhtui.GameError, match=f"lost the scheduler .*{dask.address}.*{cause}"):
        run(pool)


def test_a_worker_without_lhtui_is_named_by_the_command_that_waited_for_it(dask):
    with start("sweep", "--scheduler", dask.address) as command:
        assert command.stderr.readline() == "lhtui: waiting for a worker to join the cluster\n"
        dask.add_worker(NO_LHTUI)
        (said,) = command.stderr.readlines()
    assert command.returncode == 2
    assert "tcp://127.0.0.1:" in said
    assert "cannot load lhtui" in said


def test_a_late_worker_with_another_version_is_named_though_it_gets_no_batch(dask):
    dask.add_worker()
    pool = ClusterPool(dask.address)
    until(pool.capacity, "the first worker")
    dask.add_worker(OTHER_LHTUI)
    with pytest.raises(lhtui.GameError, match=r"the worker .*127\.0\.0\.1:\d+.* has lhtui 0\.0\.1"):
        run(pool, options=ENDLESS)


def test_a_worker_with_another_version_refuses_a_batch(dask):
    dask.add_worker(OTHER_LHTUI)
    plan = make_plan(OPTIONS)
    packed = pack_batch(Batch(plan.sources[0], plan.solvers, 0, 1, plan.limit, keep_games=False))
    with Client(dask.address, set_as_default=False) as client:
        assert "has lhtui 0.0.1" in str(client.submit(pickle.loads, packed).exception())


def test_a_silent_address_gets_a_message():
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(lhtui.GameError, match="cannot reach the scheduler"),
    ):
        ClusterPool(f"tcp://127.0.0.1:{silent.getsockname()[1]}", Timeouts(connecting=0.3))
