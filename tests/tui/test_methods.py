"""Choosing and comparing methods."""

import pytest

from lhtui.engine.methods.registry import METHODS


async def test_the_comparison_gives_every_method_its_steps(explore):
    async with explore() as user:
        await user.press("6")
        rows = [
            rf"{name} +\d+ ({method.step}|{method.steps}) "
            for name, method in METHODS.items()
            if not method.obstacle
        ]
        await user.see(*rows, "shortest[^┃]*counts only its path")


async def test_x_stops_a_comparison_that_would_not_end(explore):
    async with explore("hard:30") as user:
        await user.press("6")
        await user.see(r"lh +\? pivots +>")
        job = user.explorer.jobs.running["methods"]
        await user.press("x")
        job.thread.join(60)
        assert not job.thread.is_alive()


async def test_mip_opens_the_best_equilibrium(explore):
    async with explore() as user:
        await user.press("m mip enter welfare enter")
        await user.see(
            "found it after 1 node", r"x = \(0, 1/3, 2/3\)", "tolerance", "step 0 .* Nash equilibrium"
        )


async def test_a_long_path_suggests_auto_and_doubling_tells_when_its_cap_doubles(explore):
    async with explore("hard:10") as user:
        assert "auto" not in user.text
        await user.press("g 600 enter")
        await user.see("step 600", "m offers auto")
        await user.press("m doubling enter 3 enter g 60 enter")
        await user.see("cap of 3 without an end", "Label 1 starts afresh", "the cap doubles to 6")
        await user.press("g 600 enter")
        await user.see("step 600", "round 4, cap 24")


async def test_the_cursor_follows_the_open_label(explore):
    async with explore() as user:
        await user.press("6 down d 4 enter")
        await user.see(r"▸ +4 ")
        await user.press("up enter")
        assert user.explorer.view.step.cursor.dropped == 3


@pytest.mark.parametrize("key", ["m", "6"])
async def test_the_methods_are_grouped_with_the_usual_three_first(explore, key):
    async with explore() as user:
        await user.press(key)
        await user.see("To begin.*auto .*lh .*capped .*To avoid.*doubling .*To select.*tracing ")
