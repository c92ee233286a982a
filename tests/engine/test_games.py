from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import lhtui
from lhtui.engine.families.specs import read_spec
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


@pytest.mark.parametrize(
    ("spec", "a", "b"),
    [
        ("uniform:3", "320686736102739/562949953421312", "1435595541436779/4503599627370496"),
        (
            "uniform:100000,seed=7,index=123456789",
            "546717626177417/2251799813685248",
            "893164084499339/1125899906842624",
        ),
        (
            "covariant:3x4,rho=-0.7,seed=1,index=4711",
            "-100129137770629/140737488355328",
            "-88239397484131/70368744177664",
        ),
        ("integer:3x4,max=1000,seed=2", "88", "871"),
        ("hard:6", "1/7", "-1/6"),
    ],
)
def test_a_spec_means_the_same_game_for_ever(spec, a, b):
    game = lhtui.load(spec)
    assert (str(game.A[1, 2]), str(game.B[-1, -1])) == (a, b)


@pytest.mark.parametrize("rho", [-1, -0.7, 0, 0.3, 1])
def test_covariant_payoffs_are_standard_normals_with_their_correlation(rho):
    game = lhtui.load(f"covariant:500,rho={rho}")
    a, b = (np.divide(*matrix.block(slice(None), slice(None))).ravel() for matrix in (game.A, game.B))
    for payoffs in (a, b):
        assert [payoffs.mean(), payoffs.var(), (payoffs**4).mean() / 3] == pytest.approx([0, 1, 1], abs=0.03)
    assert np.corrcoef(a, b)[0, 1] == pytest.approx(rho, abs=0.01)
    assert abs(rho) < 1 or (b == rho * a).all()


def test_integer_payoffs_take_every_value_equally():
    payoffs = lhtui.load("integer:300,max=4").A.block(slice(None), slice(None))[0]
    assert np.bincount(payoffs.ravel()) / payoffs.size == pytest.approx([0.2] * 5, abs=0.01)


def test_a_spec_survives_being_spelled():
    spec = read_spec(" Covariant:3X4, RHO=-7/10, index=5")
    assert str(spec) == "covariant:3x4,rho=-0.7,seed=0,index=5"
    assert read_spec(str(spec)) == spec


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
