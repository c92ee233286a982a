"""Lemke-Howson in one polytope."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.symmetric import is_symmetric
from tests.support import oracle
from tests.support.games import PAYOFFS


def symmetric(matrix):
    return lhtui.Game(matrix, list(zip(*matrix, strict=True)))


@st.composite
def symmetric_games(draw):
    size, entry = draw(st.integers(1, 5)), draw(st.sampled_from(PAYOFFS))
    row = st.lists(entry, min_size=size, max_size=size)
    return symmetric(draw(st.lists(row, min_size=size, max_size=size)))


@settings(max_examples=40)
@given(symmetric_games())
def test_every_label_leads_to_a_symmetric_equilibrium(game):
    for label in range(1, game.shape[0] + 1):
        run = lhtui.solve(game, "symmetric", label=label)
        assert (run.x, run.label, oracle.regret(game, run.x, run.y)) == (run.y, label, 0)


def test_in_hawk_dove_only_the_one_polytope_finds_the_mixture():
    game = lhtui.load("hawk-dove")
    assert lhtui.solve(game, "symmetric").x == (Fraction(2, 3), Fraction(1, 3))
    runs = [lhtui.solve(game, label=label) for label in game.labels]
    assert {(run.x, run.y) for run in runs} == {((1, 0), (0, 1)), ((0, 1), (1, 0))}


def test_a_limit_cuts_the_path_unless_it_ends_there():
    game = lhtui.load("rock-paper-scissors")
    assert [lhtui.solve(game, "symmetric", max_steps=limit).finished for limit in (2, 3)] == [False, True]


@pytest.mark.parametrize(
    ("game", "label", "reason"),
    [
        (lhtui.Game([[1, 2]], [[1, 2]]), 1, "1×2, not square"),
        (lhtui.Game([[1, 2], [3, 4]], [[1, 5], [2, 4]]), 1, "3 in row 2, column 1, .* 5 in row 1, column 2"),
        (lhtui.Game([[1]], [[1 + Fraction(1, 10**40)]]), 1, "A in row 1, column 1 differs from B"),
        (symmetric([[1, 2], [3, 4]]), 3, "from 1 to 2"),
    ],
)
def test_a_refusal_gives_its_reason(game, label, reason):
    with pytest.raises(lhtui.GameError, match=reason):
        lhtui.solve(game, "symmetric", label=label)


def test_symmetry_is_judged_by_value():
    assert is_symmetric(lhtui.Game([[0.5, 2], [3, 4]], [["2/4", 3], [2, 4]]))
