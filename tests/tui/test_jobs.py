"""The explorer without a screen. Posted calls wait in a queue until the test makes them."""

from queue import SimpleQueue
from threading import Event, Thread, current_thread, main_thread
from time import sleep

import pytest

from lhtui.common.stopping import checkpoint
from lhtui.engine.families.drawn import DrawnMatrix
from lhtui.engine.methods.replaying import Route
from lhtui.formats.load import open_game
from lhtui.tui.commands import browsing
from lhtui.tui.model import jobs, study
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.state import Document
from lhtui.tui.panes.registry import PANES
from tests.support.games import solver


@pytest.fixture
def posted():
    return SimpleQueue()


def explorer_of(game, posted, method="lh"):
    return Explorer(Document(open_game(game)), Route(solver(method)), PANES, posted.put)


def deliver(posted):
    while not posted.empty():
        posted.get()()


@pytest.mark.parametrize(
    ("pane", "found"),
    [
        ("methods", lambda study: [length.steps for length in study.comparison.lengths if length.support]),
        ("equilibria", lambda study: study.catalogue.survey.nodes),
    ],
)
def test_a_search_changes_nothing_until_its_posts_are_taken(posted, pane, found):
    explorer = explorer_of("von-stengel", posted)
    browsing.focus(explorer, pane)
    explorer.keep_searching()
    explorer.jobs.running[pane].thread.join()
    assert not found(explorer.study)
    deliver(posted)
    assert len(found(explorer.study)) == {"methods": 5, "equilibria": 3}[pane]
    assert not explorer.jobs.running


def test_a_walk_changes_nothing_until_its_posts_are_taken(posted, monkeypatch):
    monkeypatch.setattr(study, "AT_ONCE", 0)
    explorer = explorer_of("hard:6", posted)
    explorer.go_to(END)
    explorer.jobs.running["walk"].thread.join()
    assert (explorer.journey.known, explorer.journey.ended) == (0, False)
    deliver(posted)
    assert (explorer.state.step, explorer.journey.ended) == (88, True)


@pytest.mark.parametrize("method", ["lh", "capped", "interleaved"])
def test_a_stopped_walk_stays_where_it_last_reported_or_beyond(posted, monkeypatch, method):
    monkeypatch.setattr(study, "AT_ONCE", 0)
    explorer = explorer_of("hard:30", posted, method)
    explorer.go_to(END)
    job = explorer.jobs.running["walk"]
    while ":" not in job.status:
        posted.get(timeout=60)()
    reported = int(job.status.split()[-1].replace(",", ""))
    explorer.stop_walking()
    step = explorer.state.step
    job.thread.join()
    deliver(posted)
    assert explorer.state.step == step >= reported


def test_a_checkpoint_keeps_a_jobs_count_and_stops_it(posted, monkeypatch):
    monkeypatch.setattr(jobs, "REPORT_SECONDS", 0)

    def work(worker):
        worker.watch(7)
        worker.watch(0)
        while True:
            sleep(0.01)
            checkpoint()

    running = jobs.Jobs(posted.put, pytest.fail)
    running.start("walk", "walking", work)
    job = running.running["walk"]
    for _ in range(3):
        posted.get(timeout=60)()
        assert job.status == "walking: 7"
    running.cancel("walk")
    job.thread.join(60)
    assert not job.thread.is_alive()


def test_the_threads_of_a_job_wait_for_keys_and_still_stop(posted, monkeypatch):
    waiting, running = Event(), jobs.Jobs(posted.put, pytest.fail)
    monkeypatch.setattr(jobs, "KEY_SECONDS", 600)
    monkeypatch.setattr(jobs, "sleep", lambda _: waiting.set())
    running.keyboard.pressed()
    running.start("sweep", "sweeping", lambda worker: worker.stop.watch())
    job, stopped = running.running["sweep"], []
    job.thread.join()
    assert not waiting.is_set()

    def run_batch():
        try:
            job.stop.watch()
        except jobs.Stopped:
            stopped.append(True)

    batch = Thread(target=run_batch, daemon=True)
    batch.start()
    assert waiting.wait(60)
    running.cancel("sweep")
    batch.join()
    assert stopped


@pytest.mark.parametrize("spec", ["uniform:30000", "integer:30000"])
async def test_the_thread_of_the_keys_reads_only_a_few_cells_of_a_large_game(explore, monkeypatch, spec):
    read_by_keys, block = [], DrawnMatrix.block

    def counted_block(matrix, rows, columns):
        cells = block(matrix, rows, columns)
        if current_thread() is main_thread():
            read_by_keys.append(cells[0].size)
        return cells

    monkeypatch.setattr(DrawnMatrix, "block", counted_block)
    async with explore(spec) as user:
        await user.see("step 0", "x1 enters P")
        await user.press("right right 3 down f")
        await user.see("step 2", "leaves")
        await user.press("6")
        await user.see("paths known")
    assert max(read_by_keys) < 100


async def test_a_large_game_is_edited_in_the_background(explore):
    async with explore("integer:200") as user:
        await user.press("e enter ctrl+u 1,x enter")
        await user.see("x")
        assert "edit" not in user.explorer.jobs.running
        await user.press("ctrl+u 77,88 enter")
        await user.see("77, +88")
