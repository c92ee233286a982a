from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

import lhtui
from tests.support.games import games


@given(games(most=4))
def test_the_pure_equilibria_are_those_of_the_whole_list(game):
    expected = {replace(e, reachable=None) for e in lhtui.equilibria(game, all=True) if 1 in e.x and 1 in e.y}
    assert lhtui.equilibria(game, pure=True) == sorted(expected, key=lambda e: (e.x, e.y), reverse=True)


@pytest.mark.parametrize("shape", [(1001, 1000), (1, 20_000)])
def test_too_many_pure_equilibria_are_refused_with_their_count(shape):
    with pytest.raises(lhtui.GameError, match=f"has {shape[0] * shape[1]:,} pure equilibria"):
        lhtui.equilibria(lhtui.Game(*np.zeros((2, *shape))), pure=True)
