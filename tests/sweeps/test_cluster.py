import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

import lhtui
from lhtui.sweeps.plan import make_plan
from lhtui.sweeps.run.pools import make_pool
from lhtui.sweeps.run.runner import Runner
from lhtui.sweeps.store.saved import to_document
from lhtui.sweeps.summary import Results
from tests.support.processes import until

OPTIONS = {"size": "20,30", "method": "lh,capped", "games": 150_000}


@pytest.fixture
def cluster():
    """A scheduler's address, its process, and two workers' processes, all on the loopback."""
    with ExitStack() as stack:

        def dask(*words):
            command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
            process = subprocess.Popen(
                [*command, "--dashboard-address", "127.0.0.1:0"], stderr=subprocess.DEVNULL
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        scheduler = dask("scheduler", "--port", "0", "--scheduler-file", "at.json")
        text = until(
            lambda: Path("at.json").exists() and "}" in (text := Path("at.json").read_text()) and text,
            "a scheduler",
        )
        address = text.partition('"address": "')[2].partition('"')[0]
        yield address, scheduler, [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]


def run(address, when_under_way):
    plan = make_plan(OPTIONS)
    pool, struck = make_pool(plan, scheduler=address), []
    until(lambda: pool.width() == 2, "both workers")

    def report(progress):
        if not struck and 0.02 < progress.results.progress < 1:
            struck.append(when_under_way())

    results = Runner(Results.empty(plan), pool, report=report).run()
    assert struck
    return to_document(results)


def test_a_cluster_that_loses_a_worker_gives_the_local_result(cluster):
    address, _, workers = cluster
    remote, local = run(address, workers[0].kill), lhtui.sweep(**OPTIONS)
    assert [p | {"seconds": 0} for p in remote["points"]] == [p | {"seconds": 0} for p in local["points"]]


def test_a_lost_scheduler_gets_a_message(cluster):
    address, scheduler, _ = cluster
    with pytest.raises(lhtui.GameError, match="scheduler"):
        run(address, scheduler.kill)


def test_a_silent_scheduler_gets_a_message():
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(lhtui.GameError, match="cannot reach the scheduler"),
    ):
        lhtui.sweep(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
