"""Every pane and dialog against its stored picture. `make snapshots` renews the pictures."""

import os
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

import lhtui
from lhtui.engine.methods import comparison
from lhtui.engine.methods.comparison import Timing
from lhtui.tui.model import saved_state
from tests.support.screens import SNAPSHOTS, snapshot


class Shot(NamedTuple):
    keys: str
    wait_for: str = "step"
    game: str = "von-stengel"
    then: str = ""
    """Keys to press once the screen shows `wait_for`."""


OPEN_SWEEP = "O caps.json enter"
SHOTS = {
    "start": Shot(""),
    "step": Shot("right"),
    "end": Shot("end"),
    "tie": Shot("", game="degenerate"),
    "tie-digits": Shot("d 1 enter", game="integer:4,max=1,seed=1"),
    "lopsided": Shot("right right", "step 2", "uniform:3x40"),
    "shifted": Shot("right right", game="matching-pennies"),
    "digits": Shot("right right", game="integer:4,seed=3"),
    "large": Shot("right right right", "step 3", "uniform:25,seed=2"),
    "tableau-full": Shot("right K"),
    "tableau-integer": Shot("right right K K"),
    "symmetric": Shot("d 1 enter m symmetric enter right", game="hawk-dove"),
    "labels": Shot("right 1"),
    "game": Shot("right right 2"),
    "editing": Shot("e down right"),
    "tableau-p": Shot("right 3"),
    "tableau-q-zoomed": Shot("right 4 z"),
    "path": Shot("right right 5"),
    "capped": Shot("m capped enter 1 enter right right", game="matching-pennies"),
    "doubling": Shot("m doubling enter 1 enter g 4 enter", game="matching-pennies"),
    "interleaved": Shot("m interleaved enter right right", game="paper"),
    "shortest": Shot("m shortest enter", game="paper"),
    "tracing": Shot("m tracing enter enter g 5 enter"),
    "tracing-stag-hunt": Shot("m tracing enter enter end 8", "◆ equilibrium", "stag-hunt"),
    "methods": Shot("6", "1 node"),
    "equilibria": Shot("7", "3 extreme", then="down down"),
    "equilibria-degenerate": Shot("7", "2 components", "continuum", then="down"),
    "equilibria-sets": Shot("7", "1 component", "ultimatum", then="down"),
    "equilibria-sorted": Shot("b b b", "7 extreme", "coordination"),
    "diagram-continuum": Shot("8", "▓ continuum", "ultimatum"),
    "diagram": Shot("right right right 8"),
    "diagram-polytopes": Shot("right right right 8 z V V"),
    "diagram-supports": Shot("end 8", "Nash equilibrium", "hard:6"),
    "practice": Shot("right p"),
    "notice": Shot("left"),
    "sweep-idle": Shot("9"),
    "sweep": Shot(OPEN_SWEEP, "best cap"),
    "sweep-bar": Shot(OPEN_SWEEP, "best cap", then="9 right right"),
    "sweep-zoomed": Shot(OPEN_SWEEP, "best cap", then="9 z"),
    "sweep-supports": Shot(OPEN_SWEEP, "best cap", then="c c c"),
    "sweep-means": Shot(OPEN_SWEEP, "best cap", then="c c c c L"),
    "sweep-methods": Shot(OPEN_SWEEP, "best cap", then="c c c c c c c"),
    "sweep-table": Shot(OPEN_SWEEP, "best cap", then="c c c c c c c c c"),
    "dialog-step": Shot("g"),
    "dialog-label-refused": Shot("d 9 enter"),
    "dialog-method": Shot("m"),
    "dialog-walk-on": Shot("end w"),
    "dialog-practice": Shot("p right"),
    "dialog-open": Shot("o"),
    "dialog-generate": Shot("n"),
    "dialog-paste": Shot("v 3,1_0,0"),
    "dialog-lone-matrix": Shot("v 1_2 enter 3_4 ctrl+d"),
    "dialog-about": Shot("i"),
    "dialog-cell": Shot("e enter"),
    "dialog-add": Shot("+"),
    "dialog-unsaved": Shot("e enter 9,9 enter q"),
    "dialog-save": Shot("W"),
    "dialog-replace": Shot("W caps.json enter"),
    "dialog-export": Shot("t"),
    "dialog-sweep-settings": Shot("S"),
    "dialog-presets": Shot("P"),
    "dialog-sweep-export": Shot(OPEN_SWEEP, "best cap", then="X"),
    "dialog-saved-sweeps": Shot("O"),
    "dialog-help": Shot("?"),
    "dialog-palette": Shot(":"),
}


def timed_alike(seconds=0.0, steps=None, **others):
    return Timing(seconds if steps is None else 0.001, steps, **others)


@pytest.fixture(scope="module")
def saved_sweep(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "caps.json"
    lhtui.sweep(size=30, method="lh,capped", cap="2:12", games=400, out=path)
    return path


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids="{0[0]}x{0[1]}".format)
@pytest.mark.parametrize("name", SHOTS)
async def test_the_screen_is_as_stored(name, size, explore, saved_sweep, monkeypatch, request):
    shot, stored = SHOTS[name], SNAPSHOTS / "{}-{}x{}.txt".format(name, *size)
    shutil.copy(saved_sweep, "caps.json")
    monkeypatch.setattr(saved_state, "when", lambda _: "2026-01-01 12:00")
    monkeypatch.setattr(comparison, "Timing", timed_alike)
    monkeypatch.setenv("XDG_STATE_HOME", os.path.abspath(".state"))
    async with explore(shot.game, label=2, size=size) as user:
        await user.press(shot.keys)
        await user.see(shot.wait_for)
        await user.press(shot.then)
        await user.settle()
        shown = snapshot(user.app)
    if request.config.getoption("--renew-snapshots"):
        stored.write_text(shown, "utf-8")
    assert shown == stored.read_text("utf-8")


def test_no_stored_picture_is_left_without_a_test():
    assert {Path(path).stem.rpartition("-")[0] for path in os.listdir(SNAPSHOTS)} == set(SHOTS)
