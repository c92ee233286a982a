import pytest

import lhtui
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.walkers import choose_walker, walk_to
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.polytope import Polytope, polytopes, regions
from lhtui.engine.stepping import tableau
from lhtui.engine.stepping.tableau import Tableau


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


@pytest.mark.parametrize(
    "spec", ["integer:14x17,max=2", "integer:16,max=1,seed=3", "covariant:15x12,rho=-0.8"]
)
@pytest.mark.parametrize("label", [1, 5, 20])
def test_a_tableau_in_parts_is_the_whole_one(monkeypatch, spec, label):
    monkeypatch.setattr(tableau, "BAND", 4)
    game = lhtui.load(spec)
    sides, cursor = polytopes(game), drop(label, game.shape[0])
    while not cursor.ended:
        polytope, basis = sides[cursor.side], cursor.position[cursor.side]
        whole, parts = Tableau(polytope, basis), tableau.TallTableau(polytope, basis)
        test = whole.ratio_test(cursor.entering)
        assert parts.ratio_test(cursor.entering) == test
        assert (parts.mixed, parts.best_responses) == (whole.mixed, whole.best_responses)
        assert list(parts.columns) == polytope.nonbasic(basis)
        assert [parts.rows.index(row) for row in parts.rows] == list(range(len(polytope.slacks)))
        parts.prepare(parts.rows[3:8], parts.columns[:2])
        for row in whole.rows:
            assert parts.value(row) == whole.value(row)
            for column in whole.columns[::5]:
                assert parts.coefficient(row, column) == whole.coefficient(row, column)
        cursor = cursor.after([test.leaving])
