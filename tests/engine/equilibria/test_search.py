from contextlib import suppress

import pytest
from hypothesis import given

import lhtui
from lhtui.common.stopping import Stopped
from lhtui.engine.equilibria.search import Search
from tests.support import oracle
from tests.support.games import games


def survey(game, watch=lambda _: None):
    graph = Search(game, watch)
    with suppress(Stopped):
        graph.run(everything=True)
    return graph.survey()


@given(games(most=4))
def test_all_extreme_equilibria_are_listed_once(game):
    assert sorted((e.x, e.y) for e in lhtui.equilibria(game, all=True)) == sorted(
        oracle.extreme_equilibria(game)
    )


@given(games(most=5))
def test_without_degeneracy_the_indices_sum_to_one_and_paths_join_opposites(game):
    found = survey(game)
    indices = [-1, *(node.equilibrium.index for node in found.nodes)]
    if found.witness is None:
        assert sum(indices) == 0
        for node in found.nodes:
            assert {indices[end] for end in node.leads.values()} == {-node.equilibrium.index}
    else:
        assert len(found.witness.best_responses) > len(found.witness.mixed)


@given(games(most=5))
def test_every_path_ends_at_an_equilibrium_marked_reachable(game):
    reachable = lhtui.equilibria(game)
    assert reachable == [e for e in lhtui.equilibria(game, all=True) if e.reachable]
    assert {oracle.path(game, label)[1:] for label in game.labels} <= {(e.x, e.y) for e in reachable}


@pytest.mark.parametrize(
    ("name", "count", "reached"),
    [("von-stengel", 3, 3), ("unreachable", 3, 1), ("coordination", 7, 7), ("continuum", 3, 1)],
)
def test_samples_have_their_known_equilibria(name, count, reached):
    found = lhtui.equilibria(lhtui.load(name), all=True)
    assert (len(found), sum(e.reachable for e in found)) == (count, reached)


def test_von_stengels_large_game_has_75():
    assert len(lhtui.equilibria(lhtui.load("many-equilibria"), all=True)) == 75


def test_a_continuum_is_told_by_two_corners_whose_mixtures_are_equilibria():
    game = lhtui.load("continuum")
    found = survey(game)
    one, other = (found.nodes[number - 1].equilibrium for number in found.segment)
    x, y = (
        [(p + q) / 2 for p, q in zip(*pair, strict=True)] for pair in ((one.x, other.x), (one.y, other.y))
    )
    assert oracle.regret(game, x, y) == 0
    assert one.index is None


def test_a_stopped_search_knows_that_it_is_partial():
    def watch(work):
        if work > 10:
            raise Stopped

    found = survey(lhtui.load("coordination"), watch)
    assert 0 < len(found.nodes) < 7
    assert not found.reached_all
    assert not found.enumerated
