import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.lengths import Length, measure, totals
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.walkers import Walker
from lhtui.engine.pivoting.position import P
from tests.support.games import PATH_METHODS, games, solver


def travelled(game, route):
    journey, walker = Journey(Paths(game.shape[0]), len(game.labels), route), Walker(game)
    while not journey.ended:
        journey.grow(walker, journey.known + 3)
    return journey


@given(games(), st.sampled_from(PATH_METHODS), st.integers(1, 4))
def test_a_journey_takes_the_steps_of_its_method_and_foretells_each(game, name, cap):
    run, journey = (
        lhtui.solve(game, name, label=2, cap=cap),
        travelled(game, Route(solver(name, label=2, cap=cap))),
    )
    assert (journey.known, journey.moment(journey.known).cursor.dropped) == (run.steps, run.label)
    own = [cursor.steps for cursor in journey.cursors_back(journey.known)]
    assert own == list(range(lhtui.solve(game, label=run.label).steps, -1, -1))
    for moment in map(journey.moment, range(journey.known)):
        assert journey.pivot(moment.step + 1).entering.label == (
            moment.handover.label if moment.handover else moment.cursor.entering
        )


@given(games(), st.integers(1, 4))
def test_the_table_of_lengths_gives_each_methods_total(game, cap):
    lengths = [Length(0)] * len(game.labels)
    assert set(dict(totals(tuple(lengths), solver(cap=cap))).values()) == {None}
    measure(Walker(game), lengths, lambda _: None)
    assert {each.name: steps for each, steps in totals(tuple(lengths), solver(cap=cap))} == {
        name: lhtui.solve(game, name, cap=cap).steps for name in PATH_METHODS
    }


def test_walking_on_reaches_the_third_equilibrium_and_can_return():
    journey = travelled(lhtui.load("von-stengel"), Route(solver(), onward=(2, 2, 1)))
    places = [journey.moment(step) for step in range(journey.known + 1)]
    stops = [sorted(moment.cursor.position[P]) for moment in places if moment.at_equilibrium]
    assert stops == [[], [1, 4], [1, 2, 4, 5], [1, 4], []]


@pytest.mark.parametrize("start", [[1], [1, 5], [1, 2, 3, 4], [9]])
def test_a_start_must_be_an_equilibrium(start):
    game = lhtui.load("von-stengel")
    assert Route.checked(game, solver(), [1, 4], []).start == {1, 4}
    with pytest.raises(lhtui.GameError, match="start"):
        Route.checked(game, solver(), start, [])
