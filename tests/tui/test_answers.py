"""Methods without a path, the advice to use `auto`, and the value of a constant-sum game."""

import re
from dataclasses import replace

import pytest

import lhtui
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import AUTO
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.save import save_game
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


@pytest.mark.parametrize("method", ["lh enter", "capped enter enter", "tracing enter enter", "auto enter"])
async def test_a_large_game_ends_with_its_strategies_by_probability(explore, method):
    name = "uniform:12,seed=2"
    run = lhtui.solve(lhtui.load(name), method.split()[0])
    played = sorted((-chance, label) for label, chance in enumerate(run.x, 1) if chance)
    async with explore(name) as user:
        await user.press(f"m {method} end")
        await user.see(f"Row player · plays {len(played)} of 12")
        listed = re.findall(r"(?m)^│ +(\d+) +[\d./]+ +▇", user.text)
        assert list(map(int, listed)) == [label for _, label in played]


@pytest.mark.parametrize("key", ["3", "4", "K", "f"])
async def test_the_keys_of_the_tableaux_bring_them_back_in_place_of_the_answer(explore, key):
    async with explore("uniform:12,seed=2") as user:
        await user.press("end")
        await user.see("probability", "3 shows the tableaux")
        await user.press(key)
        await user.see("3 P ·", "4 Q ·")
        await user.press("0")
        await user.see("probability")


async def test_a_long_answer_scrolls_and_keeps_the_ends_of_long_names(explore, tmp_path):
    names = [f"A strategy with a very long name {at}" for at in range(1, 21)]
    A = [[-(row + 1) * (row == column) for column in range(20)] for row in range(20)]
    save_game(lhtui.Game(A, list(zip(*A, strict=True)), rows=names, columns=names), tmp_path / "long.nfg")
    async with explore(str(tmp_path / "long.nfg")) as user:
        await user.press("m symmetric enter end")
        await user.see("plays 20 of 20", "strategies 1-14 of 20", "1  A strat[^│]*name 1 ")
        await user.press("pagedown pagedown")
        await user.see("strategies 7-20 of 20", "20  A strat[^│]*name 20")


@pytest.mark.parametrize(("name", "size"), [("integer:6,seed=1", (80, 24)), ("integer:10,seed=1", (200, 55))])
async def test_a_game_that_is_small_or_fits_keeps_its_final_tableaux(explore, name, size):
    async with explore(name, size=size) as user:
        await user.press("end")
        await user.see("Nash equilibrium", "3 P ·", "4 Q ·")
