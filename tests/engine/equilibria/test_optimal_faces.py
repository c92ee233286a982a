import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lhtui
from lhtui.engine.equilibria import optimal_faces, search
from lhtui.engine.equilibria.search import EquilibriumSearch
from tests.support import oracle
from tests.support.games import games


def listed(game):
    found = EquilibriumSearch(game)
    found.run(everything=True)
    return replace(found.result(), witness=None, vertices=0, constant_sum=None, value=None)


def enumerated(game):
    with patch.object(EquilibriumSearch, "_competitive_basis", lambda _: None):
        return listed(game)


def tied_payoffs(seed, most=7):
    """Payoffs of low rank, or with few distinct values."""
    random = np.random.default_rng(seed)
    m, n, rank = random.integers(1, [most + 1, most + 1, 4])
    if seed % 2:
        return random.integers(-2, 3, (m, rank)) @ random.integers(-2, 3, (rank, n))
    return random.integers(0, rank + 1, (m, n))


@given(st.integers(0, 2**32), st.sampled_from([(0, 1), (3, 1), (1, 5)]))
def test_the_faces_of_a_tied_game_give_what_paths_and_enumeration_do(seed, units):
    a, (offset, factor) = tied_payoffs(seed), units
    game = lhtui.Game(a, offset - factor * a)
    assert listed(game) == enumerated(game)


@given(st.integers(0, 2**32))
def test_a_term_for_each_row_and_column_keeps_a_game_competitive(seed):
    a, random = tied_payoffs(seed, most=5), np.random.default_rng(seed)
    (m, n), draw = a.shape, lambda *shape: random.integers(0, 4, shape)
    game = lhtui.Game(a + draw(m, 1) + draw(n), draw(m, 1) + draw(n) - 2 * a)
    with patch.object(EquilibriumSearch, "_enumerate", side_effect=AssertionError):
        found = listed(game)
    assert found == enumerated(game)


@given(games(most=4))
def test_the_faces_are_exact_whatever_the_scales(general):
    game = lhtui.Game(general.A, general.A.negated())
    assert listed(game) == enumerated(game)


@given(st.integers(0, 2**32), st.sampled_from([0.1, 0.3, 9]))
@settings(max_examples=40)
def test_wrong_proposals_of_the_floats_are_corrected(seed, tolerance):
    a = tied_payoffs(seed)
    game = lhtui.Game(a, a.max() - a)
    expected = lhtui.equilibria(game)
    with patch.object(optimal_faces, "TOLERANCE", tolerance):
        assert lhtui.equilibria(game) == expected


def test_a_large_table_is_listed_with_its_component_and_no_kernel():
    script = """
import sys, numpy, lhtui
a = numpy.random.default_rng(0).integers(30, 71, (45, 45))
[only] = lhtui.components(lhtui.Game(a, 100 - a))
print(len(only.equilibria), only.index, "numba" in sys.modules, "highspy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1 1 False False\n"


def test_a_continuum_has_the_range_of_each_probability():
    a = np.array([[1, 1, -1], [-1, -1, 1]])
    [only] = lhtui.components(lhtui.Game(a, -a))
    half = Fraction(1, 2)
    assert only.ranges == (((half, half), (half, half)), ((0, half), (0, half), (half, half)))


def test_a_table_that_is_constant_sum_up_to_rounding_is_not_enumerated():
    rates = np.random.default_rng(0).random((30, 30))
    game = lhtui.Game(rates, 1 - rates)
    with patch.object(EquilibriumSearch, "_enumerate", side_effect=AssertionError):
        [only] = lhtui.equilibria(game, all=True)
    assert (oracle.regret(game, only.x, only.y), only.index) == (0, 1)


def test_equilibria_that_only_rounding_makes_are_not_lost():
    tiny = Fraction(1, 10**8)
    game = lhtui.Game([[tiny, 0, 1], [0, tiny, 1], [-1, -1, 0]], [[tiny, 0, -1], [0, tiny, -1], [1, 1, 0]])
    assert len(lhtui.equilibria(game, all=True)) == 3


@given(st.integers(0, 2**32))
@settings(max_examples=40)
def test_a_slightly_disturbed_game_keeps_its_own_equilibria(seed):
    a = tied_payoffs(seed, most=5) * 10**9
    noise = np.random.default_rng(seed).integers(0, 9, (2, *a.shape))
    game = lhtui.Game(a + noise[0], noise[1] - a)
    assert listed(game) == enumerated(game)


def test_a_tie_among_pure_best_responses_shows_that_a_large_game_is_degenerate():
    a = np.random.default_rng(0).permutation(400).reshape(20, 20)
    a[:2, 5] = 400
    found = EquilibriumSearch(lhtui.Game(a, -a))
    found.run(everything=True)
    assert found.result().witness[1:] == ({26: 1}, (1, 2))


def test_too_long_a_list_is_refused(monkeypatch):
    monkeypatch.setattr(search, "MOST_EQUILIBRIA", 11)
    with pytest.raises(lhtui.GameError, match="3 and 4 extreme optimal strategies"):
        lhtui.equilibria(lhtui.Game(*np.zeros((2, 3, 4))), all=True)
