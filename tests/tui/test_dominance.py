from pathlib import Path

import lhtui
from lhtui.engine.games.edits import apply


async def test_a_removal_has_its_reason_and_is_undone(explore):
    async with explore("prisoners-dilemma") as user:
        await user.press("R")
        await user.see("2 strategies are strictly dominated", r"strictly dominated by row 2")
        await user.press("enter")
        await user.see(r"Row 1 \(\w+\) is removed")
        assert user.explorer.game.shape == (1, 2)
        await user.press("u")
        assert user.explorer.game.shape == (2, 2)


async def test_removing_all_is_stored_as_plain_edits_and_undone_at_once(explore):
    async with explore("uniform:30x3") as user:
        whole = user.explorer.game
        for keys in ("R", "enter", "R", "up enter"):
            before = user.explorer.game
            await user.press(keys)
            await user.settle()
        replayed = whole
        for edit, _ in user.explorer.document.history:
            replayed = apply(replayed, edit)
        assert user.explorer.game == replayed == lhtui.dominance(whole).game
        await user.press("u")
        assert user.explorer.game is before and before.shape == (29, 3)


async def test_weak_dominance_warns_and_a_game_without_any_says_so(explore):
    Path("g.txt").write_text("1,1 0,0\n0,0 0,0")
    async with explore("g.txt") as user:
        await user.press("R")
        await user.see("No strategy is strictly dominated", "can lose equilibria")
        await user.press("up enter")
        await user.see("leaves a 1×1 game. Equilibria may be lost")
        await user.press("R")
        await user.see("No strategy is even weakly dominated")


async def test_x_stops_the_search(explore):
    async with explore("uniform:600") as user:
        await user.settle()
        await user.press("R")
        job = user.explorer.jobs.running["dominance"]
        await user.press("x")
        await user.settle()
        assert job.stop.is_set() and len(user.app.screen_stack) == 1
