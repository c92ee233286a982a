import numpy as np
import pytest

import lhtui
from lhtui.engine.families.drawn import drawn_pair
from lhtui.engine.families.registry import FAMILIES, read_spec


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


def test_a_spec_is_read_back_from_its_text():
    spec = read_spec(" Covariant:3X4, RHO=-7/10, index=5")
    assert str(spec) == "covariant:3x4,rho=-0.7,seed=0,index=5"
    assert read_spec(str(spec)) == spec


@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_says_that_it_is_drawn_just_if_its_games_are(name):
    game = read_spec(f"{name}:4").game()
    assert FAMILIES[name].drawn == (drawn_pair(game.A, game.B) is not None)
