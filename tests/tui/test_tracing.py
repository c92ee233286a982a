"""Stepping through the method `tracing`."""

import json
from pathlib import Path

import pytest

import lhtui
from lhtui.engine.methods.registry import read_solver
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.model import saved_state
from lhtui.views.steps.tracing import view

UNIFORM = "m tracing enter enter"


def from_prior(prior):
    return f"m tracing enter ctrl+u {prior} enter"


async def test_a_stag_hunt_shows_why_the_hare_is_hunted_unless_the_prior_trusts(explore):
    async with explore("stag-hunt", size=(120, 36)) as user:
        await user.press(f"{UNIFORM} right")
        await user.see("Hare earns 7/2 and Stag earns 5/2", r"\(Stag, Stag\) needs 3/4 and 3/4")
        await user.press("end")
        await user.see("step 5 of 5", r"\(Hare, Hare\) is risk")
        await user.press("left")
        await user.see("step 4 of 5", "from 1 to 0")
        await user.press(f"{from_prior('4,1:4,1')} }} }} }} space")
        await user.see(r"x = \(1, 0\)", "This prior leads")


async def test_the_place_can_be_copied_exported_and_resumed(explore):
    async with explore() as user:
        await user.press(f"{from_prior('1,1,2:1,3')} g 3 enter Y")
        await user.see("lhtui von-stengel --method tracing --prior 1,1,2:1,3 --step 3")
        await user.press("t json enter enter")
        await user.see("Wrote the path")
    assert json.loads(Path("von-stengel-path.json").read_text())["prior"] == "1,1,2:1,3"
    assert next(saved_state.saved_places())
    async with explore("paper") as user:
        await user.press("r")
        await user.see("prior: 1,1,2:1,3", "step 3 of")
        await user.press("end y")
        await user.see(r"Copied: x = \(0, 1/3, 2/3\), y = \(1/3, 2/3\), payoffs = \(4, 8/3\)")


async def test_keys_that_need_tableaux_say_so_and_the_end_can_be_walked_on_from(explore):
    async with explore() as user:
        await user.press(f"p {UNIFORM} right p")
        await user.see("step 1 of 7", "Practice asks about the tableaux")
        await user.press("f")
        await user.see("which tracing does not have")
        await user.press("end w 1 enter end")
        await user.see("drop 1", r"x = \(4/5, 1/5, 0\)")


async def test_a_prior_that_does_not_fit_is_refused_or_gives_way(explore):
    async with explore() as user:
        await user.press(from_prior("1,1:1,1"))
        await user.see("the game is 3×2, but the prior has 2 and 2 weights")
        await user.press("ctrl+u 1,1,2:1,3 enter - enter")
        await user.see("2×2", "prior: uniform", "The prior does not fit")


async def test_a_large_games_steps_are_worked_out_in_the_background(explore, monkeypatch):
    monkeypatch.setattr(view, "LARGE", 100)
    run = lhtui.solve(lhtui.load("integer:24,seed=1"), "tracing")
    async with explore("integer:24,seed=1") as user:
        await user.press(f"{UNIFORM} right right right")
        await user.see("step 3", "column player's strategy")
        await user.press("end 3 down 8")
        await user.see(f"step {run.steps} of {run.steps}", "Nash equilibrium: payoffs")


@pytest.mark.parametrize(
    ("prior", "then", "fault"), [("1:1", [], "the game is 3×2"), (None, [1], "tracing does not")]
)
def test_a_run_that_cannot_be_followed_is_refused_before_the_screen_opens(prior, then, fault):
    with pytest.raises(lhtui.GameError, match=fault):
        RunSpec.checked(lhtui.load("von-stengel"), read_solver("tracing", {"prior": prior}, 5), [], then)
