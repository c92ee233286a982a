import os
import random
from itertools import combinations

import pytest

from lhtui.tui.actions import BY_KEY
from lhtui.tui.model.requests import AppRequest
from lhtui.tui.screen import NoticeBar
from tests.support.screens import drawn

KEYS = [
    *BY_KEY,
    *[
        "right",
        "right",
        "right",
        "left",
        "enter",
        "enter",
        "enter",
        "down",
        "down",
        "backspace",
        "ctrl+d",
        "[",
        "A",
        "é",
    ],
]
ANSWERS = [
    "1",
    "2",
    "3",
    "12",
    "x1",
    "y4",
    "r2",
    "?",
    "1,2",
    "1/3,-5",
    "0",
    "[/x]",
    "hard:4",
    "integer:2x3",
    "capped",
    "discard",
]
SIZES = [(80, 24), (120, 36), (200, 60), (60, 20), (112, 20), (20, 5), (1, 1), (97, 31)]
SEEDS = range(int(os.environ.get("LHTUI_SEEDS", 4)))
PRESSES = 150


def assert_tiled(app):
    """Every cell of the screen belongs to just one widget. Only a notice lies over others."""
    regions = [
        widget.region
        for widget in app.main_screen.children
        if widget.display and not isinstance(widget, NoticeBar)
    ]
    assert sum(region.area for region in regions) == app.size.area
    assert all(app.size.region.contains_region(region) for region in regions)
    assert not any(one.overlaps(other) for one, other in combinations(regions, 2))


@pytest.mark.parametrize("seed", SEEDS)
async def test_random_keys_and_resizes_break_nothing(explore, seed, tmp_path, monkeypatch):
    rng = random.Random(seed)
    (tmp_path / "a/b/c/d/e/f").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "a/b/c/d/e/f")
    async with explore(["degenerate", "hard:6", "covariant:40x3", "integer:1x9"][seed % 4]) as user:
        ask = user.explorer.ask
        monkeypatch.setattr(user.explorer, "ask", lambda request: request is AppRequest.QUIT or ask(request))
        for count in range(PRESSES):
            if len(user.app.screen_stack) > 1:
                await user.send(
                    rng.choice(["enter", "ctrl+c", "down", f"{rng.choice(ANSWERS)} enter", rng.choice(KEYS)])
                )
            else:
                await user.send(rng.choice(KEYS))
            if rng.random() < 0.02:
                await user.pilot.resize_terminal(*rng.choice(SIZES))
            if user.explorer.sweep.running and rng.random() < 0.2:
                user.explorer.sweep.stop()
            if count % 20 == 0:
                await drawn(user.app)
                assert_tiled(user.app)
