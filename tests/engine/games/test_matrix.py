from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.games.matrix import widen_floats

FINITE = st.floats(allow_nan=False, allow_infinity=False)
SHORT = st.builds(
    lambda digits, power: float(f"{digits}e{power}"), st.integers(-(10**16), 10**16), st.integers(-22, 3)
)


@given(st.lists(FINITE | SHORT | st.integers(-9, 9).map(float), min_size=1, max_size=6))
def test_a_float_in_an_array_means_the_decimal_that_prints_it(row):
    payoffs = lhtui.Game(np.array([row]), [row]).A
    exact = [Fraction(repr(each)) for each in row]
    assert (list(payoffs[0]), payoffs.bounds) == (exact, (min(exact), max(exact)))
    if denominator := payoffs.common_denominator(10):
        assert payoffs.residues(denominator)[0].tolist() == [each * denominator % 2**64 for each in exact]


@pytest.mark.parametrize(("floats", "bits"), [(np.float32, np.uint32), (np.float16, np.uint16)])
def test_narrower_floats_mean_their_own_shortest_decimals(floats, bits):
    random = np.random.default_rng(0)
    anything = random.integers(0, np.iinfo(bits).max, 20_000, bits).view(floats)
    usual = np.concatenate([random.random(20_000), np.arange(-3000, 3000) / 8, 10.0 ** np.arange(-4, 5)])
    narrow = np.concatenate([anything[np.isfinite(anything)], usual.astype(floats)])
    assert widen_floats(narrow).tolist() == [float(str(each)) for each in narrow]


def test_many_long_decimals_are_not_converted_for_a_tie():
    cells = np.random.default_rng(0).random((30, 30))
    payoffs = lhtui.Game(cells, cells).A
    assert payoffs.common_denominator(100) is None
    assert payoffs.common_denominator(900) is not None


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int64, np.uint8, bool])
def test_a_game_keeps_its_own_copy(kind):
    cells = np.asfortranarray([[1, 0, 1], [0, 1, 1]], kind)
    game = lhtui.Game(cells, cells[::-1])
    cells[:] = 0
    assert (game.A, game.B) == ([[1, 0, 1], [0, 1, 1]], [[0, 1, 1], [1, 0, 1]])


def test_lists_keep_integers_that_no_float_holds():
    row = [2**53 + 1, 0.5]
    assert lhtui.Game([row], [[2**63, 1]]).A[0] == (2**53 + 1, Fraction(1, 2))
    assert lhtui.Game(np.array([[2**64 - 1]], np.uint64), [[1]]).A[0, 0] == 2**64 - 1


def test_an_array_with_a_nan_is_refused_by_its_row():
    with pytest.raises(lhtui.GameError, match=r"row 2 of B: .*finite"):
        lhtui.Game(np.zeros((2, 2)), np.array([[0, 0], [np.nan, 0]]))
