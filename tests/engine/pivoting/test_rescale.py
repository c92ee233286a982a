from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.pivoting.rescale import fill_rescaled
from tests.support.games import games


@given(games(), st.integers(-400, 400), st.integers(0, 30))
def test_rescaling_is_accurate_at_any_scale_and_offset(game, power, offset):
    payoffs = lhtui.Game(*[(np.array(game.A) + 10**offset) * Fraction(10) ** power] * 2).A
    out, exact, (low, high) = np.empty(payoffs.shape), np.array(payoffs), payoffs.bounds
    fill_rescaled(payoffs, out)
    spans = {high - low or 1, max(high - low, -low, high) or 1}
    errors = (np.abs(np.vectorize(Fraction)(out) - 1 - (exact - low) / span).max() for span in spans)
    assert min(errors) <= Fraction(4, 2**52)
