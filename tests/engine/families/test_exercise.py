import csv
import json
import re

import numpy as np
import pytest

import lhtui
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.families import exercise
from tests.support import oracle


@pytest.mark.parametrize(
    ("spec", "a", "b"),
    [
        ("exercise:3", "315 411 520", "563 406 324"),
        ("exercise:3x2,steps=5,seed=1", "00 30 11", "31 03 40"),
        ("exercise:4,steps=12,index=7", "6302 3232 7225 3410", "0753 8072 1000 1341"),
        (
            "exercise:6,steps=8",
            "007181 402335 225060 410105 530106 406270",
            "000100 000010 042320 031101 115014 014120",
        ),
    ],
)
def test_a_spec_means_the_same_game_for_ever(spec, a, b):
    game = lhtui.load(spec)
    assert [" ".join("".join(map(str, row)) for row in each) for each in (game.A, game.B)] == [a, b]


@pytest.mark.parametrize(("size", "steps"), [("2", 4), ("3x2", 7), ("2x5", 6), ("3", 8), ("4", 7)])
def test_each_game_is_new_and_nondegenerate_with_its_length_and_small_numbers(command, size, steps):
    games = set()
    for which in ("seed=0", "seed=1", "seed=2", "index=1", "index=2"):
        spec = f"exercise:{size},steps={steps},{which}"
        game = lhtui.load(spec)
        games.add(str([list(game.A), list(game.B)]))
        assert len(oracle.path(game, 1)[0]) == steps
        assert json.loads(command("equilibria", spec, "--all", "--json")[1])["degenerate"] is False
        path = json.loads(command("trace", spec, "--tableau", "integer", "--format", "json")[1])["path"]
        rows = [row for step in path for tableau in step["tableaux"].values() for row in tableau["matrix"]]
        assert max(abs(int(entry)) for row in rows for entry in row) <= 60
    assert len(games) == 5


def test_a_tie_away_from_the_pure_strategies_is_found():
    def is_nondegenerate(middle):
        a = np.array([[[4, 0], [middle, middle], [0, 4]]])
        return exercise._is_nondegenerate(exercise._starting_tableaux(a, a)[1])

    assert [is_nondegenerate(middle) for middle in (1, 2, 3)] == [True, False, True]


def test_a_refusal_lists_lengths_that_succeed():
    with pytest.raises(lhtui.GameError, match=r"steps=30.* can be 2, 3, 4, 5, 6 or 7$"):
        lhtui.load("exercise:3x2,steps=30")
    for steps in range(2, 8):
        assert lhtui.solve(lhtui.load(f"exercise:3x2,steps={steps}")).steps == steps


@pytest.mark.parametrize("size", ["1", "7", "3x1", "2x1000"])
def test_a_size_that_is_no_exercise_is_refused(size):
    with pytest.raises(lhtui.GameError, match=re.escape(f"2 to 6 strategies for each player, not {size}")):
        lhtui.load(f"exercise:{size}")


def test_the_search_can_be_stopped():
    stop = StopFlag()
    stop.set()
    with reporting_to(stop.raise_if_set), pytest.raises(Stopped):
        lhtui.load("exercise:6,steps=30")


def test_a_sweep_keeps_the_asked_length_apart_from_the_steps_taken(tmp_path):
    saved, rows = tmp_path / "sweep.json", tmp_path / "rows.csv"
    points = lhtui.sweep(steps="5:6", games=3, out=saved, csv=rows)["points"]
    assert [(point["path_steps"], point["steps"]) for point in points] == [(5, {"5": 3}), (6, {"6": 3})]
    assert lhtui.sweep(resume=saved)["points"] == points
    lengths = [(row["path_steps"], row["steps"]) for row in csv.DictReader(rows.read_text().splitlines())]
    assert lengths == [("5", "5")] * 3 + [("6", "6")] * 3
