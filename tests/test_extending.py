"""A family or a method is one declaration, and a sweep takes games from anywhere."""

import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import lhtui
from lhtui.common.options import ChoiceOption, IntOption
from lhtui.engine.families.family import INDEX, Family
from lhtui.engine.families.registry import FAMILIES
from lhtui.engine.games.game import as_matrix
from lhtui.engine.methods.lemke_howson import search
from lhtui.engine.methods.method import Method, MethodResult
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.pivoting.restarts import ATTEMPTS, RestartRule
from lhtui.sweeps.plan import Plan
from lhtui.sweeps.results import Results
from lhtui.sweeps.runner import Runner, make_pool
from lhtui.sweeps.saved import to_document
from lhtui.sweeps.sources import Source
from tests.support.games import solver

PRIZE = IntOption("prize", "what meeting pays", default=1, low=1, high=99)
END = ChoiceOption("end", "where the scan starts", default="top", choices=("top", "bottom"))


def meeting(spec):
    payoffs = np.eye(*spec.size, dtype=int) * spec[PRIZE] + spec[INDEX]
    return as_matrix(payoffs, "A"), as_matrix(payoffs, "B")


def scan(task):
    """The first cell that is a pure equilibrium."""
    game = task.walker.game
    cells = list(product(*map(range, game.shape)))
    for steps, (i, j) in enumerate(cells if task.solver[END] == "top" else cells[::-1], 1):
        if game.A[i, j] == max(row[j] for row in game.A) and game.B[i, j] == max(game.B[i]):
            return MethodResult(steps, ({i + 1: 1}, {game.shape[0] + j + 1: 1}))
    return MethodResult(len(cells))


def backwards(labels):
    return RestartRule(ATTEMPTS, labels, first=labels, cap=3)


@pytest.fixture(autouse=True)
def toys():
    declared = [
        (FAMILIES, Family(name="meeting", summary="Meet, or get less", options=[PRIZE], generate=meeting)),
        (METHODS, Method(name="scan", summary="look at each cell", options=[END], find=scan, step="cell")),
        (METHODS, Method(name="last-first", summary="capped from the last label", rule=backwards)),
    ]
    for registry, entry in declared:
        registry.register(entry)
    yield
    for registry, entry in declared:
        registry.unregister(entry)


def test_the_help_has_their_names_and_options(command, capsys):
    for name, words in (("solve", ["scan", "--end"]), ("sweep", ["meeting", "--prize", "what meeting pays"])):
        with pytest.raises(SystemExit):
            command(name, "--help")
        shown = " ".join(capsys.readouterr().out.split())
        assert all(word in shown for word in words)


def test_a_method_without_a_path_solves_a_game_of_the_new_family(command):
    code, out, _ = command("solve", "meeting:3,prize=7", "--end", "bottom", "--json")
    run = json.loads(out)
    assert (code, run["method"], run["x"], run["payoffs"]) == (0, "scan", ["0", "0", "1"], ["7", "7"])
    assert (run["label"], run["finished"]) == (None, True)
    assert lhtui.solve(lhtui.load("meeting:2"), "scan", end="bottom").y == (0, 1)
    assert "no pivots to show" in command("trace", "meeting:3", "--method", "scan")[2]
    assert "prize must be from 1 to 99" in command("solve", "meeting:3,prize=0")[2]


def test_a_wrong_answer_of_a_method_is_never_reported():
    wrong = Method(name="wrong", summary="", find=lambda _: MethodResult(1, ({1: 1}, {4: 1})))
    METHODS.register(wrong)
    try:
        with pytest.raises(ArithmeticError, match="no equilibrium"):
            lhtui.solve(lhtui.load("meeting:2"), "wrong")
    finally:
        METHODS.unregister(wrong)


def test_their_options_become_a_sweeps_axis_and_columns(command):
    options = "--prize 2:5 --size 3 --method lh,scan --end bottom --games 2 --out s.json --csv s.csv"
    code, out, _ = command("sweep", *options.split())
    assert (code, "by prize" in out) == (0, True)
    rows = list(csv.DictReader(Path("s.csv").read_text().splitlines()))
    assert {(row["prize"], row["end"], row["label"], row["finished"]) for row in rows} == {
        (prize, *rest) for prize in "2345" for rest in (("", "1", "1"), ("bottom", "", "1"))
    }
    points = lhtui.sweep(resume="s.json", games=3)["points"]
    assert (points[1]["prize"], points[1]["end"], points[1]["games"]) == (2, "bottom", 3)


def test_a_new_rule_needs_no_new_kernel():
    (point,) = lhtui.sweep(size=8, method="last-first", games=30)["points"]
    games = (lhtui.load(f"uniform:8,index={index}") for index in range(30))
    assert point["mean"] == pytest.approx(
        np.mean([lhtui.solve(g, "capped", label=16, cap=3).steps for g in games])
    )


async def test_the_explorer_offers_them(explore):
    async with explore(size=(120, 36)) as user:
        await user.submit("n", family="meeting", size=3, prize=7)
        await user.see("meeting:3,prize=7,seed=0")
        await user.press("m scan enter bottom enter")
        await user.see("found it after 1 cell", r"Nash equilibrium: x = \(0, 0, 1\)")
        await user.press("m last-first enter right")
        await user.see("step 1 of 2", "missing 6")
        await user.submit("S", family="meeting", size=3, method="scan", prize="1:4", games=5)
        await user.see("done", "prize 1 to 4", "by prize")


@dataclass(frozen=True)
class Samples(Source):
    names: tuple

    @property
    def parameters(self):
        return {}

    def game(self, index):
        return lhtui.load(self.names[index])

    def name(self, index):
        return self.names[index]


def test_a_sweep_takes_games_that_have_no_spec():
    plan = Plan((Samples(("von-stengel", "hard:4", "matching-pennies")),), (solver(),), games=3)
    (point,) = to_document(Runner(Results.empty(plan), make_pool(plan)).run())["points"]
    assert (point["steps"], point["longest"], point["family"]) == ({"2": 1, "4": 1, "20": 1}, "hard:4", None)


def test_an_unknown_name_is_an_error():
    with pytest.raises(lhtui.GameError, match=r"no family 'meating'. Did you mean meeting"):
        lhtui.load("meating:3")
    with pytest.raises(lhtui.GameError, match="no option 'ends'"):
        lhtui.solve(lhtui.load("paper"), "scan", ends="top")
    with pytest.raises(ValueError, match="no such pattern"):
        search(None, RestartRule(99, 4), 10, 0)
    with pytest.raises(ValueError, match="declared twice"):
        METHODS.register(
            Method(
                name="other", summary="", options=[IntOption("cap", "", default=1, low=1, high=2)], find=scan
            )
        )


def test_the_explorer_opens_a_sample_without_loading_the_other_readers():
    script = """
import sys, lhtui, lhtui.tui.main, lhtui.tui.launch
print(lhtui.load("von-stengel").shape, "lhtui.formats.registry" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "(3, 2) False\n"


def test_the_help_loads_no_numerical_library():
    script = "import sys, lhtui.cli.arguments as a; a.parse(['solve', 'paper']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "lhtui.engine.methods.registry" in loaded
    assert not {"numpy", "flint", "numba", "rich", "textual"}.intersection(loaded)
