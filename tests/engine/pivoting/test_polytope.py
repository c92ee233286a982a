from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.pivoting.polytope import rescaled
from tests.support.games import games


@given(games(), st.integers(-400, 400), st.integers(0, 30))
def test_rescaling_is_accurate_at_any_scale_and_offset(game, power, offset):
    payoffs = lhtui.Game(*[(np.array(game.A) + 10**offset) * Fraction(10) ** power] * 2).A
    exact, (low, high) = np.array(payoffs), payoffs.bounds
    errors = np.vectorize(Fraction)(rescaled(payoffs)) - 1 - (exact - low) / (high - low or 1)
    assert np.abs(errors).max() <= Fraction(1, 2**52)
