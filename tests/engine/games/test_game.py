from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lhtui
from lhtui.engine.games.edits import NAMES, Edit, apply


def test_payoffs_are_kept_as_they_were_meant():
    row = [
        0.1,
        "1/3",
        "−2.5e-1",
        Fraction(2, 7),
        np.float32(0.1),
        np.int8(-3),
        Decimal("1.5"),
        10**30,
        "5.",
        ".5",
    ]
    expected = ["1/10", "1/3", "-1/4", "2/7", "1/10", "-3", "3/2", str(10**30), "5", "1/2"]
    assert [str(value) for value in lhtui.Game([row], [row]).A[0]] == expected


def test_a_game_does_not_change_with_the_array_it_came_from():
    payoffs = np.eye(2, dtype=int)
    game = lhtui.Game(payoffs, payoffs)
    payoffs[0, 0] = 7
    assert game.A == [[1, 0], [0, 1]]
    assert game.A[-1, -1] == 1
    assert np.array(game.B, dtype=float).tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("a", "b", "cause"),
    [
        ([], [], "empty"),
        ([[]], [[]], "empty"),
        ([[1, 2], [3]], [[1, 2], [3, 4]], "row 2 of A has 1"),
        ([[1]], [[1, 2]], "1×1 but B is 1×2"),
        ([[float("nan")]], [[1]], "finite"),
        ([[1]], [[None]], "row 1 of B"),
        ([1, 2], [1, 2], "list of payoffs"),
        ("12", "12", "list of rows"),
        (np.zeros((1, 1, 2)), [[1]], "not a number"),
        ([["1_0"]], [[1]], "not a number"),
        ([[".-5"]], [[1]], "not a number"),
        ([["1" * 1001]], [[1]], "digits"),
    ],
)
def test_a_bad_matrix_is_explained(a, b, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.Game(a, b)


def test_control_characters_are_stripped_from_names():
    game = lhtui.Game([[1]], [[1]], title="a\x1b[31m\x07b\nc\x9b", rows=["\u202ex"])
    assert (game.title, game.rows) == ("a[31mb c", ("x",))


def test_edits_change_only_what_they_name():
    game = lhtui.load("von-stengel")
    for edit in (
        Edit("set", 0, 1, ("1/2", "1e30")),
        Edit("remove", 1, NAMES),
        Edit("add", NAMES, 0),
        Edit("set", NAMES, 1, ("C",)),
        Edit("set", NAMES, NAMES, ("Mine",)),
    ):
        game = apply(game, edit)
    assert game == lhtui.Game([[3, 0, "1/2"], [0, 0, 6]], [[3, 0, 10**30], [3, 0, 1]])
    assert (game.title, game.rows, game.columns) == ("Mine", ("T", "B"), ("L", "C", "R"))
