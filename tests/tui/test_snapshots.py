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


class Scenario(NamedTuple):
    keys: str
    wait_for: str = "step"
    game: str = "von-stengel"
    then: str = ""
    """Keys to press once the screen shows `wait_for`."""


OPEN_SWEEP = "O caps.json enter"
SCENARIOS = {
    "start": Scenario(""),
    "step": Scenario("right"),
    "end": Scenario("end"),
    "tie": Scenario("d 1 enter", game="degenerate"),
    "tie-digits": Scenario("d 1 enter", game="integer:4,max=1,seed=1"),
    "lopsided": Scenario("right right", "step 2", "uniform:3x40"),
    "shifted": Scenario("right right", game="matching-pennies"),
    "digits": Scenario("right right", game="integer:4,seed=3"),
    "large": Scenario("right right", "step 2", "uniform:25,seed=2"),
    "large-end": Scenario("end", "Nash equilibrium", "covariant:25,rho=-0.9"),
    "tableau-full": Scenario("right K"),
    "tableau-integer": Scenario("right right K K"),
    "symmetric": Scenario("d 1 enter m symmetric enter right", game="hawk-dove"),
    "labels": Scenario("right 1"),
    "game": Scenario("right right 2"),
    "editing": Scenario("e down right"),
    "tableau-p": Scenario("right 3"),
    "tableau-q-zoomed": Scenario("right 4 z"),
    "path": Scenario("right right 5"),
    "capped": Scenario("m capped enter 1 enter right right", game="matching-pennies"),
    "auto": Scenario("m up enter"),
    "doubling": Scenario("m doubling enter 1 enter g 4 enter", game="matching-pennies"),
    "interleaved": Scenario("m interleaved enter right right", game="paper"),
    "shortest": Scenario("m shortest enter", game="paper"),
    "tracing": Scenario("m tracing enter enter g 5 enter"),
    "tracing-stag-hunt": Scenario("m tracing enter enter end 8", "◆ equilibrium", "stag-hunt"),
    "methods": Scenario("6", "1 node"),
    "equilibria": Scenario("7", "3 extreme", then="down down"),
    "equilibria-degenerate": Scenario("7", "2 components", "continuum", then="down"),
    "equilibria-sets": Scenario("7", "1 component", "ultimatum", then="down"),
    "equilibria-sorted": Scenario("b b b", "7 extreme", "coordination"),
    "diagram-continuum": Scenario("8", "▓ continuum", "ultimatum"),
    "diagram": Scenario("right right right 8"),
    "diagram-polytopes": Scenario("right right right 8 z V V"),
    "diagram-supports": Scenario("end 8", "Nash equilibrium", "hard:6"),
    "practice": Scenario("right p"),
    "lesson-question": Scenario("! enter enter M enter"),
    "lesson-pairs": Scenario("! pair enter 2 enter enter 3 enter enter 7 enter enter", "artificial"),
    "dialog-lessons": Scenario("!"),
    "dialog-check": Scenario("= 0,0.33,0.67:0.33,0.67 enter"),
    "dialog-dominance": Scenario("R", game="integer:4,seed=2"),
    "notice": Scenario("left"),
    "sweep-idle": Scenario("9"),
    "sweep": Scenario(OPEN_SWEEP, "best cap"),
    "sweep-bar": Scenario(OPEN_SWEEP, "best cap", then="9 right right"),
    "sweep-zoomed": Scenario(OPEN_SWEEP, "best cap", then="9 z"),
    "sweep-supports": Scenario(OPEN_SWEEP, "best cap", then="c c c"),
    "sweep-means": Scenario(OPEN_SWEEP, "best cap", then="c c c c L"),
    "sweep-methods": Scenario(OPEN_SWEEP, "best cap", then="c c c c c c c"),
    "sweep-table": Scenario(OPEN_SWEEP, "best cap", then="c c c c c c c c c"),
    "dialog-step": Scenario("g"),
    "dialog-label-refused": Scenario("d 9 enter"),
    "dialog-method": Scenario("m"),
    "dialog-walk-on": Scenario("end w"),
    "dialog-practice": Scenario("p right"),
    "dialog-open": Scenario("o"),
    "dialog-generate": Scenario("n"),
    "dialog-paste": Scenario("v 3,1_0,0"),
    "dialog-lone-matrix": Scenario("v 1_2 enter 3_4 ctrl+d"),
    "dialog-about": Scenario("i"),
    "dialog-cell": Scenario("e enter"),
    "dialog-add": Scenario("+"),
    "dialog-remove": Scenario("-"),
    "dialog-unsaved": Scenario("e enter 9,9 enter q"),
    "dialog-save": Scenario("W"),
    "dialog-replace": Scenario("W caps.json enter"),
    "dialog-export": Scenario("t"),
    "dialog-sweep-settings": Scenario("S"),
    "dialog-presets": Scenario("P"),
    "dialog-sweep-export": Scenario(OPEN_SWEEP, "best cap", then="X"),
    "dialog-saved-sweeps": Scenario("O"),
    "dialog-help": Scenario("?"),
    "dialog-palette": Scenario(":"),
}


def fixed_timing(seconds=0.0, steps=None, **others):
    return Timing(seconds if steps is None else 0.001, steps, **others)


@pytest.fixture(scope="module")
def saved_sweep(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "caps.json"
    lhtui.sweep(size=30, method="lh,capped", cap="2:12", games=400, out=path)
    return path


@pytest.mark.parametrize("size", [(80, 24), (120, 36)], ids="{0[0]}x{0[1]}".format)
@pytest.mark.parametrize("name", SCENARIOS)
async def test_the_screen_is_as_stored(name, size, explore, saved_sweep, monkeypatch, request):
    scenario, stored = SCENARIOS[name], SNAPSHOTS / "{}-{}x{}.txt".format(name, *size)
    shutil.copy(saved_sweep, "caps.json")
    monkeypatch.setattr(saved_state, "format_time", lambda _: "2026-01-01 12:00")
    monkeypatch.setattr(comparison, "Timing", fixed_timing)
    monkeypatch.setenv("XDG_STATE_HOME", os.path.abspath(".state"))
    async with explore(scenario.game, label=2, size=size) as user:
        await user.press(scenario.keys)
        await user.see(scenario.wait_for)
        await user.press(scenario.then)
        await user.settle()
        shown = snapshot(user.app)
    if request.config.getoption("--renew-snapshots"):
        stored.write_text(shown, "utf-8")
    assert shown == stored.read_text("utf-8")


def test_no_stored_picture_is_left_without_a_test():
    assert {Path(path).stem.rpartition("-")[0] for path in os.listdir(SNAPSHOTS)} == set(SCENARIOS)
