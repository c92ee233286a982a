"""Methods without a path, the advice to use `auto`, and the value of a constant-sum game."""

from dataclasses import replace

import pytest

import lhtui
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import AUTO
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.model import saved_state
from lhtui.views.steps import advice
from lhtui.views.steps.answer import Answer, AnswerView, EmptyReplay
from lhtui.views.steps.view import TableauCache

CHOOSE_AUTO = "m up enter"
"""It stands first in the list, just above the default."""


@pytest.mark.parametrize("name", ["von-stengel", "degenerate", "continuum", "covariant:32,rho=-1"])
async def test_the_explorer_shows_the_very_answer_of_auto(explore, name):
    run = lhtui.solve(lhtui.load(name), "auto")
    async with explore(name, size=(120, 36)) as user:
        await user.press(CHOOSE_AUTO)
        await user.see("auto found it by", "step 0 · Nash equilibrium")
        assert user.explorer.view.equilibrium() == (run.x, run.y, run.payoffs)


async def test_an_unplayed_best_response_is_marked(explore):
    async with explore() as user:
        await user.paste("(1, 1) (0, 1)\n(0, 0) (-1, -1)\n")
        await user.settle()
        await user.press(CHOOSE_AUTO)
        await user.see("auto found it by")
        assert user.explorer.view.marked_payoffs().best_responses == {1, 3, 4}


async def test_the_keys_that_need_a_path_say_so_and_w_walks_on(explore):
    async with explore() as user:
        await user.press(CHOOSE_AUTO)
        await user.see("found it by a scan")
        for key in ("right", "left", "space", "t", "p"):
            await user.press(key)
            assert "auto" in user.explorer.notice.text
        await user.press("3 down 8 V 0 w 1 enter end")
        await user.see("drop 1", "step 2 of 2 · artificial equilibrium")


async def test_a_saved_place_returns_to_the_answer(explore):
    async with explore("matching-pennies") as user:
        await user.press(CHOOSE_AUTO)
        await user.see("auto found it by")
    assert saved_state.load_place(next(saved_state.saved_places()).path).run_spec.solver.method == AUTO
    async with explore() as user:
        await user.press("r")
        await user.see("Matching pennies", "auto found it by")


def test_no_path_starts_from_a_basis_whose_point_is_another():
    game, replay = lhtui.load("matching-pennies"), EmptyReplay(RunSpec(Solver(AUTO)))
    run = lhtui.solve(game, "auto")

    def basis(run):
        answers = {AnswerView.key(replay, 0): Answer.of(game, run)}
        return AnswerView(game, replay, 0, TableauCache(game), ratio_tests=answers).starting_basis()

    assert basis(run) == {1, 2, 3, 4}
    assert basis(replace(run, x=(0.4, 0.6))) is None


async def test_a_slow_walk_suggests_auto_however_few_its_pivots(explore, monkeypatch):
    monkeypatch.setattr(advice, "LONG_PATH", 10**12)
    monkeypatch.setattr(advice, "SLOW_SECONDS", 0)
    async with explore("hard:30") as user:
        await user.press("end")
        await user.see("x stops · m offers auto")


@pytest.mark.parametrize("keys", ["end", CHOOSE_AUTO, "m tracing enter enter end", "m symmetric enter end"])
async def test_the_last_sentence_names_the_value_under_every_method(explore, keys):
    async with explore("rock-paper-scissors") as user:
        await user.press(keys)
        await user.see("zero-sum game's value is 0")


async def test_a_worker_finds_that_a_large_game_is_constant_sum(explore, monkeypatch):
    monkeypatch.setattr("lhtui.tui.model.explorer.QUICK_CELLS", 0)
    async with explore("matching-pennies") as user:
        await user.press("end")
        await user.see("zero-sum game's value is 0")
