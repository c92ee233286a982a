import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.lengths import Length, measure, totals
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.methods.solving import Method
from lhtui.engine.paths.remembered import CHECKPOINT, Path, Paths
from lhtui.engine.paths.walkers import Walker, choose_walker, walk_to
from lhtui.engine.pivoting.exact import Polytope
from lhtui.engine.pivoting.position import ARTIFICIAL, P, drop
from lhtui.engine.pivoting.regions import regions
from lhtui.engine.pivoting.restarts import METHODS
from lhtui.engine.pivoting.tableau import Tableau
from tests.support.games import games


def travelled(game, route):
    journey, walker = Journey(Paths(game.shape[0]), len(game.labels), route), Walker(game)
    while not journey.ended:
        journey.grow(walker, journey.known + 3)
    return journey


@given(games(), st.sampled_from(METHODS), st.integers(1, 4))
def test_a_journey_takes_the_steps_of_its_method_and_foretells_each(game, name, cap):
    run, journey = lhtui.solve(game, name, label=2, cap=cap), travelled(game, Route(Method(name, 2, cap)))
    assert (journey.known, journey.moment(journey.known).cursor.dropped) == (run.steps, run.label)
    own = [cursor.steps for cursor in journey.cursors_back(journey.known)]
    assert own == list(range(lhtui.solve(game, label=run.label).steps, -1, -1))
    for moment in map(journey.moment, range(journey.known)):
        assert journey.pivot(moment.step + 1).entering.label == (moment.handover or moment.cursor.entering)


@given(games(), st.integers(1, 4))
def test_the_table_of_lengths_gives_each_methods_total(game, cap):
    lengths = [Length(0)] * len(game.labels)
    assert set(dict(totals(tuple(lengths), Method(cap=cap))).values()) == {None}
    measure(Walker(game), lengths, lambda _: None)
    assert dict(totals(tuple(lengths), Method(cap=cap))) == {
        name: lhtui.solve(game, name, cap=cap).steps for name in METHODS
    }


def test_walking_on_reaches_the_third_equilibrium_and_can_return():
    journey = travelled(lhtui.load("von-stengel"), Route(Method(), onward=(2, 2, 1)))
    places = [journey.moment(step) for step in range(journey.known + 1)]
    stops = [sorted(moment.cursor.position[P]) for moment in places if moment.at_equilibrium]
    assert stops == [[], [1, 4], [1, 2, 4, 5], [1, 4], []]


@pytest.mark.parametrize("start", [[1], [1, 5], [1, 2, 3, 4], [9]])
def test_a_start_must_be_an_equilibrium(start):
    game = lhtui.load("von-stengel")
    assert Route.checked(game, Method(), [1, 4], []).start == {1, 4}
    with pytest.raises(lhtui.GameError, match="start"):
        Route.checked(game, Method(), start, [])


def test_any_step_of_a_long_path_can_be_looked_up():
    game = lhtui.load("covariant:150,rho=-0.7,seed=1")
    path, walker = Path(150, ARTIFICIAL, 1), choose_walker(game)
    while path.end.steps < 2 * CHECKPOINT + 5:
        path.extend(walker, 2 * CHECKPOINT + 5)
    for step in (0, 31, 33, CHECKPOINT - 1, CHECKPOINT, 2 * CHECKPOINT + 5):
        assert path.cursor(step) == walk_to(walker, drop(1, 150), step, lambda _: None)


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
