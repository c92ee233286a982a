"""How the paths of a label pair off the equilibria."""

from dataclasses import replace

from hypothesis import given

import lhtui
from lhtui.engine.equilibria.search import short_path_length
from lhtui.views.equilibria import listing, pairs
from lhtui.views.text.ascii import to_ascii
from tests.support.games import GENERIC, TIES, games
from tests.views.paths import equilibrium_list


def drawn(game, result, label=1):
    return " ".join(" ".join(each.plain for each in pairs.draw(game, result, label, 1, 76, 20).lines).split())


@given(games(4, [TIES, GENERIC]))
def test_each_label_pairs_off_all_ends_by_opposite_indices(game):
    paths = equilibrium_list(game).result.paths
    for label in game.labels:
        found = paths.pairs(label)
        assert sorted(end for pair in found for end in pair[:2]) == sorted(paths.at_basis.values())
        assert found[0].negative.number == 0
        assert short_path_length(game, 0, label) == lhtui.solve(game, label=label).steps
        for negative, positive, length in found:
            assert (negative.sign, positive.sign) == (-1, 1)
            assert length in (None, short_path_length(game, positive.basis, label))


def test_a_pane_of_ten_lines_shows_the_list_and_the_pairs_in_ascii_too():
    game = lhtui.load("von-stengel")
    lines = listing.draw(game, equilibrium_list(game), "number", 1, 76, 10, searching=False, label=2).lines
    assert len(lines) == 10
    assert [" ".join(to_ascii(each.plain).split()) for each in lines[-3:]] == [
        "artificial #0 (-1) *-- 4 pivots --* #2 (+1) {M, B} x {L, R}",
        "{T, M} x {L, R} #3 (-1) *-- 2 pivots --* #1 (+1) {T} x {L}",
        "2 paths have 4 ends: #0 and 3 real equilibria, an odd number.",
    ]


def test_a_pair_that_is_not_reached_is_drawn():
    game = lhtui.load("unreachable")
    result = equilibrium_list(game).result
    assert not any(result.nodes[end.number - 1].labels_to_drop for end in result.paths.pairs(1)[1][:2])
    assert drawn(game, result).count("pivots") == 2


def test_a_long_path_has_its_length():
    game = lhtui.load("hard:8")
    assert "376 pivots" in drawn(game, equilibrium_list(game).result)


def test_a_degenerate_game_or_a_partial_list_is_not_said_to_have_an_odd_number():
    game = lhtui.load("continuum")
    result = equilibrium_list(game).result
    assert "In the perturbed game" in drawn(game, result)
    assert "Besides #0, that game has 1 equilibrium, an odd number. It lacks #2 and #3." in drawn(
        game, result
    )
    assert "odd" not in drawn(game, replace(result, enumerated=False))
