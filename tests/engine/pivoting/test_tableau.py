import pytest

import lhtui
from lhtui.engine.paths.walkers import choose_walker, walk_to
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import P, drop
from lhtui.engine.pivoting.regions import regions
from lhtui.engine.pivoting.tableau import Tableau


@pytest.mark.parametrize("spec", ["covariant:90,rho=-1", "covariant:120,rho=-0.7,seed=2"])
def test_a_large_tableau_in_floats_shows_the_exact_one(spec):
    game = lhtui.load(spec)
    walker = choose_walker(game)
    cursor = walk_to(walker, drop(1, game.shape[0]), 350, lambda _: None)
    rough, exact = (
        Tableau(walker.sides[cursor.side], cursor.position[cursor.side], exact=flag) for flag in (False, True)
    )
    assert isinstance(rough.value(rough.rows[0]), float)
    assert rough.ratio_test(cursor.entering) == exact.ratio_test(cursor.entering)
    assert rough.best_responses == exact.best_responses
    assert rough.mixed == pytest.approx(exact.mixed, rel=1e-5)
    for row in rough.rows:
        for column in rough.columns[::17]:
            assert rough.coefficient(row, column) == pytest.approx(exact.coefficient(row, column), rel=1e-5)


@pytest.mark.parametrize(
    ("b", "shift"),
    [([[3, 0], [0, 1]], 0), ([[3, 2], [0, 0]], 1), ([[3, -1], [1, 1]], 2), ([[1, "-1/2"], [1, 1]], 1)],
)
def test_payoffs_are_shifted_only_when_needed(b, shift):
    assert Polytope(lhtui.Game(b, b), P).shift == shift


def test_best_response_regions_of_the_textbook_game_meet_at_thirds():
    found = regions(Polytope(lhtui.load("von-stengel"), 1))
    assert {
        label: (round(3 * r[:, 1].min(), 6), round(3 * r[:, 1].max(), 6)) for label, r in found.items()
    } == {
        1: (0, 1),
        2: (1, 2),
        3: (2, 3),
    }
