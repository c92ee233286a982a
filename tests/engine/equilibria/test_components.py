from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.equilibria.components import components_of
from lhtui.engine.equilibria.search import EquilibriumSearch
from tests.support import oracle
from tests.support.games import TIES, games

DEGENERATE = games(most=4, payoffs=(TIES, st.integers(0, 1)))


def mixture(strategies, weights):
    weights = [Fraction(weights.randint(1, 9)) for _ in strategies]
    columns = zip(*strategies, strict=True)
    return [sum(w * p for w, p in zip(weights, column, strict=True)) / sum(weights) for column in columns]


def maximal_subsets(extreme):
    """By trying every set of the row player's extreme strategies."""
    all_xs, all_ys = (set(side) for side in zip(*extreme, strict=True))
    found = set()
    for size in range(1, len(all_xs) + 1):
        for xs in combinations(all_xs, size):
            ys = frozenset(y for y in all_ys if all((x, y) in extreme for x in xs))
            if ys and not any(all((x, y) in extreme for y in ys) for x in all_xs - set(xs)):
                found.add((frozenset(xs), ys))
    return found


@given(DEGENERATE, st.randoms(use_true_random=False))
def test_the_subsets_are_the_maximal_ones_and_their_mixtures_are_equilibria(game, weights):
    subsets = [subset for each in lhtui.components(game) for subset in each.subsets]
    expected = maximal_subsets(oracle.extreme_equilibria(game))
    assert len(subsets) == len(expected)
    assert {(frozenset(xs), frozenset(ys)) for xs, ys in subsets} == expected
    assert all(oracle.regret(game, mixture(xs, weights), mixture(ys, weights)) == 0 for xs, ys in subsets)


@given(DEGENERATE)
def test_components_are_connected_and_apart_and_their_indices_sum_to_one(game):
    found, listed = lhtui.components(game), lhtui.equilibria(game, all=True)
    assert sum(each.index for each in found) == 1
    assert sorted((e for each in found for e in each.equilibria), key=listed.index) == listed
    for one, other in combinations(found, 2):
        assert not any(e.x == f.x or e.y == f.y for e, f in product(one.equilibria, other.equilibria))
    for each in found:
        pairs = {(e.x, e.y) for e in each.equilibria}
        assert pairs == {pair for subset in each.subsets for pair in product(*subset)}
        joined = {min(pairs)}
        for _ in pairs:
            joined |= {(x, y) for x, y in pairs if any(x == a or y == b for a, b in joined)}
        assert joined == pairs


@given(DEGENERATE)
def test_an_index_does_not_depend_on_the_order_in_which_ties_are_broken(game):
    backwards = lhtui.Game(*([row[::-1] for row in list(matrix)[::-1]] for matrix in (game.A, game.B)))
    indices = {(e.x, e.y): each.index for each in lhtui.components(game) for e in each.equilibria}
    found = lhtui.components(backwards)
    assert {(e.x[::-1], e.y[::-1]): each.index for each in found for e in each.equilibria} == indices


def test_each_equilibrium_of_a_nondegenerate_game_is_a_component_with_its_index():
    game = lhtui.load("von-stengel")
    assert [(each.equilibria, each.index, each.subsets) for each in lhtui.components(game)] == [
        ((e,), e.index, (((e.x,), (e.y,)),)) for e in lhtui.equilibria(game, all=True)
    ]


def test_a_partial_list_has_no_components():
    search = EquilibriumSearch(lhtui.load("continuum"))
    search.run(everything=False)
    with pytest.raises(ValueError, match="partial"):
        components_of(search.result())


def test_grouping_can_be_stopped():
    search, stop = EquilibriumSearch(lhtui.load("ultimatum")), StopFlag()
    search.run(everything=True)
    result = search.result()
    stop.set()
    with reporting_to(stop.raise_if_set), pytest.raises(Stopped):
        components_of(result)


def test_what_is_no_game_is_refused():
    with pytest.raises(lhtui.GameError, match="expected a game"):
        lhtui.components("continuum")
