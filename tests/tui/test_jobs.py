"""The explorer without a screen. Posted calls wait in a queue until the test makes them."""

from queue import SimpleQueue
from threading import Event, Thread, current_thread, main_thread
from time import sleep

import numpy as np
import pytest

import lhtui
from lhtui.common.stopping import checkpoint
from lhtui.engine.families.drawn import DrawnMatrix
from lhtui.engine.methods import symmetric
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.load import open_game
from lhtui.tui.commands import browsing
from lhtui.tui.model import analysis, jobs
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import Document
from lhtui.views.pictures import gallery
from lhtui.views.steps.view import StepView
from tests.support.games import solver


@pytest.fixture
def posted():
    return SimpleQueue()


def explorer_of(game, posted, method="lh"):
    return Explorer(Document(open_game(game)), RunSpec(solver(method)), PANES, posted.put)


def deliver(posted):
    while not posted.empty():
        posted.get()()


@pytest.mark.parametrize(
    ("pane", "found"),
    [
        (
            "methods",
            lambda analysis: [length.steps for length in analysis.comparison.lengths if length.support],
        ),
        ("equilibria", lambda analysis: analysis.equilibrium_list.result.nodes),
    ],
)
def test_a_search_changes_nothing_until_its_posts_are_taken(posted, pane, found):
    explorer = explorer_of("von-stengel", posted)
    browsing.focus(explorer, pane)
    explorer.update_searches()
    explorer.jobs.running[pane].thread.join()
    assert not found(explorer.analysis)
    deliver(posted)
    assert len(found(explorer.analysis)) == {"methods": 5, "equilibria": 3}[pane]
    assert not explorer.jobs.running


def test_a_walk_changes_nothing_until_its_posts_are_taken(posted, monkeypatch):
    monkeypatch.setattr(analysis, "AT_ONCE", 0)
    explorer = explorer_of("hard:6", posted)
    explorer.go_to(END)
    explorer.jobs.running["walk"].thread.join()
    assert (explorer.replay.known, explorer.replay.ended) == (0, False)
    deliver(posted)
    assert (explorer.state.step, explorer.replay.ended) == (88, True)


@pytest.mark.parametrize("method", ["lh", "capped", "interleaved"])
def test_a_stopped_walk_stays_where_it_last_reported_or_beyond(posted, monkeypatch, method):
    monkeypatch.setattr(analysis, "AT_ONCE", 0)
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
        worker.on_progress(7)
        worker.on_progress(0)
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
    running.start("sweep", "sweeping", lambda worker: worker.stop.raise_if_set())
    job, stopped = running.running["sweep"], []
    job.thread.join()
    assert not waiting.is_set()

    def run_batch():
        try:
            job.stop.raise_if_set()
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
        await user.see("77, *88")


def threads_calling(monkeypatch, module, name):
    """The names of the threads that call a function from now on."""
    threads, function = [], getattr(module, name)

    def noted(*arguments):
        threads.append(current_thread().name)
        return function(*arguments)

    monkeypatch.setattr(module, name, noted)
    return threads


async def test_a_wide_games_picture_is_drawn_by_a_worker_and_follows_the_step(explore, monkeypatch):
    threads = threads_calling(monkeypatch, gallery, "draw")
    async with explore("uniform:3x60", size=(120, 36)) as user:
        await user.press("8")
        await user.see("x of the row player: still 0")
        await user.press("right right")
        await user.see("x of the row player  ", "◉")
        await user.press("V")
        await user.see("polytope P")
    assert set(threads) == {"picture"}


def nearly_symmetric(folder, last_of_b):
    payoffs = np.random.default_rng(1).integers(10, size=(120, 120))
    transposed = payoffs.T.copy()
    payoffs[-1, -1], transposed[-1, -1] = 3, last_of_b
    np.savez(folder / "large.npz", A=payoffs, B=transposed)
    return str(folder / "large.npz")


async def test_a_worker_reads_a_large_symmetric_game_and_an_edit_of_it(explore, monkeypatch, tmp_path):
    threads = threads_calling(monkeypatch, symmetric, "_differences")
    async with explore(nearly_symmetric(tmp_path, 3), size=(120, 36)) as user:
        await user.press("m symmetric enter")
        await user.see("symmetric, drop 1")
        await user.press("right N")
        await user.see("read as costs", "payoffs raised by 10", "symmetric, drop 1", "step 1")
    only_the_corners = 2
    assert threads.count(main_thread().name) == only_the_corners < len(threads)


def test_a_method_that_is_chosen_before_the_check_has_ended_is_refused_then(posted, tmp_path):
    explorer = explorer_of(nearly_symmetric(tmp_path, 4), posted)
    explorer.follow(RunSpec(solver("symmetric")))
    explorer.jobs.running["method"].thread.join()
    deliver(posted)
    assert explorer.state.run_spec.solver.name == "lh"
    assert "A has 3 in row 120, column 120" in explorer.notice.text
    assert "symmetric" not in [method.name for method in explorer.analysis.suitability.offered]


async def test_a_huge_equilibrium_is_formatted_by_a_worker(explore, monkeypatch):
    threads = threads_calling(monkeypatch, StepView, "in_full")
    async with explore("uniform:2x12000") as user:
        await user.press("end")
        await user.see("Nash equilibrium")
        await user.press("y")
        await user.see("it holds the whole equilibrium")
    assert threads == ["copy"]


@pytest.mark.parametrize("spec", ["uniform:3x1001,seed=1", "uniform:20x1500,seed=1"])
async def test_each_step_of_a_wide_game_keeps_its_path_as_long_as_solving_finds_it(explore, spec):
    steps = lhtui.solve(lhtui.load(spec)).steps
    async with explore(spec) as user:
        for key in ("right", "right", "end"):
            await user.press(key)
            await user.settle()
        await user.see(f"step {steps} of {steps} ", "Nash equilibrium")
