"""Stepping through the method `symmetric`."""

import json
from pathlib import Path

import numpy as np

CHOOSE = "m symmetric enter"


async def test_hawk_dove_is_stepped_to_its_mixture_and_paths_go_on_from_there(explore):
    async with explore("hawk-dove", size=(120, 36)) as user:
        await user.press(f"d 4 enter {CHOOSE}")
        await user.see("symmetric, drop 2", "▼z2", "▶w1", "1 Hawk +2 Dove", "z, which both play")
        await user.press("right")
        await user.see("missing 2  duplicate 1", "w1 has just left, so its complement z1 enters")
        await user.press("right t json enter enter")
        await user.see("Wrote the path", r"x = y = \(2/3, 1/3\)")
        await user.press("6")
        await user.see("symmetric +2 pivots")
        await user.press("w 1 enter end")
        await user.see(r"Nash equilibrium: x = \([01], [01]\)")
    path = json.loads(Path("hawk-dove-path.json").read_text())["path"]
    assert [(step["entering"], step["leaving"]) for step in path[1:]] == [("z2", "w1"), ("z1", "w2")]


async def test_practice_asks_for_z_and_w(explore):
    async with explore("rock-paper-scissors", size=(120, 36)) as user:
        await user.press(f"{CHOOSE} right p right w2 enter")
        await user.see("w2 has just left, so its entering would walk back")
        await user.press("ctrl+u z2 enter z1 enter")
        await user.see("z1 reaches 0 when z2 is 1/2")
        await user.press("ctrl+u w3 enter")
        await user.see("Right: z2 entered, and w3 left", "step 2")


async def test_an_edit_that_breaks_the_symmetry_returns_to_lh_and_says_why(explore):
    async with explore("hawk-dove", size=(120, 36)) as user:
        await user.press(f"{CHOOSE} e enter ctrl+u 7,8 enter")
        await user.see("The method is lh now", "A has 7 in row 1, column 1")
        assert "symmetric" not in [timed.solver.name for timed in user.explorer.analysis.timed_methods]


async def test_a_large_games_strategies_show_those_that_are_played(explore, tmp_path):
    payoffs = np.zeros((60, 60), int)
    payoffs[49] = 1
    np.savez(tmp_path / "large.npz", A=payoffs, B=payoffs.T)
    async with explore(str(tmp_path / "large.npz"), size=(120, 36)) as user:
        await user.press(f"{CHOOSE} end 3")
        await user.see("50 +1 +● best response")
