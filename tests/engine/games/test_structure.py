from fractions import Fraction

import numpy as np
from hypothesis import given

from lhtui import Game
from lhtui.engine.games.structure import constant_sum, pure_equilibria, undominated, zero_sum_equivalent
from tests.support.games import games

ALMOST_A_THIRD = Fraction(1, 3) - Fraction(1, 10**30)


@given(games())
def test_pure_equilibria_are_mutual_best_responses(game):
    a, b = np.array(game.A), np.array(game.B)
    assert (pure_equilibria(game) == (a == a.max(0)) & (b == b.max(1, keepdims=True))).all()


def test_payoffs_that_floats_cannot_tell_apart_are_compared_exactly():
    for close in (["1/3", ALMOST_A_THIRD], [10**400 + 1, 10**400]):
        assert pure_equilibria(Game([[0, 0]], [close])).tolist() == [[True, False]]


@given(games())
def test_a_constant_sum_is_found(game):
    a = np.array(game.A)
    assert constant_sum(Game(a, Fraction(2, 7) - a)) == Fraction(2, 7)


def test_only_opposed_interests_have_a_zero_sum_equivalent():
    a, terms = np.array([[3, 0], [1, 2]]), np.array([[5], [9]])
    assert zero_sum_equivalent(Game(a, terms - 2 * a)) is not None
    assert [zero_sum_equivalent(Game(*pair)) for pair in ((a, a), (a, 0 * a), (0 * a, a))] == [None] * 3


def test_one_cell_is_enough_to_spoil_a_constant_sum():
    game = Game([[0, 1], [1, "2/3"]], [[1, 0], [0, ALMOST_A_THIRD]])
    assert constant_sum(game) is None


def test_dominance_is_iterated_and_strict():
    game = Game([[1, 1, 0], [0, 0, 2], [1, 1, 0]], [[0, 2, 1], [3, 1, 0], [0, 2, 1]])
    assert [each.tolist() for each in undominated(game)] == [[0, 2], [1]]


def test_a_strategy_that_only_rounding_beats_stays():
    greater, less = Fraction(2**53 + 1, 2**53 + 3), Fraction(2**53 - 2, 2**53 + 1)
    assert 0 in undominated(Game([[greater], [less]], [[0], [0]]))[0]
