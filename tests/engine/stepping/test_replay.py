import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.comparison import PathLength, measure_lengths, steps_by_method
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.walkers import Walker, choose_walker, walk_to
from lhtui.engine.pivoting.basis import P
from lhtui.engine.stepping.recorded import CHECKPOINT, LemkeHowsonPath, PathCache
from lhtui.engine.stepping.replay import Replay, RunSpec
from tests.support.games import PATH_METHODS, games, solver


def travelled(game, run_spec):
    replay, walker = Replay(PathCache(game.shape[0]), len(game.labels), run_spec), Walker(game)
    while not replay.ended:
        replay.grow(walker, replay.known + 3)
    return replay


@given(games(), st.sampled_from(PATH_METHODS), st.integers(1, 4))
def test_a_replay_takes_the_steps_of_its_method_and_shows_each_in_advance(game, name, cap):
    run, replay = (
        lhtui.solve(game, name, label=2, cap=cap),
        travelled(game, RunSpec(solver(name, label=2, cap=cap))),
    )
    assert (replay.known, replay.replay_state(replay.known).cursor.dropped) == (run.steps, run.label)
    own = [cursor.steps for cursor in replay.cursors_back(replay.known)]
    assert own == list(range(lhtui.solve(game, label=run.label).steps, -1, -1))
    for replay_state in map(replay.replay_state, range(replay.known)):
        assert replay.pivot(replay_state.step + 1).entering.label == (
            replay_state.next_attempt.label if replay_state.next_attempt else replay_state.cursor.entering
        )


@given(games(), st.integers(1, 4))
def test_the_table_of_lengths_gives_each_methods_total(game, cap):
    lengths = [PathLength(0)] * len(game.labels)
    assert set(dict(steps_by_method(tuple(lengths), solver(cap=cap))).values()) == {None}
    measure_lengths(Walker(game), lengths, lambda _: None)
    assert {each.name: steps for each, steps in steps_by_method(tuple(lengths), solver(cap=cap))} == {
        name: lhtui.solve(game, name, cap=cap).steps for name in PATH_METHODS
    }


def test_walking_on_reaches_the_third_equilibrium_and_can_return():
    replay = travelled(lhtui.load("von-stengel"), RunSpec(solver(), later_labels=(2, 2, 1)))
    places = [replay.replay_state(step) for step in range(replay.known + 1)]
    stops = [
        sorted(replay_state.cursor.position[P]) for replay_state in places if replay_state.at_equilibrium
    ]
    assert stops == [[], [1, 4], [1, 2, 4, 5], [1, 4], []]


@pytest.mark.parametrize("start", [[1], [1, 5], [1, 2, 3, 4], [9]])
def test_a_start_must_be_an_equilibrium(start):
    game = lhtui.load("von-stengel")
    assert RunSpec.checked(game, solver(), [1, 4], []).start == {1, 4}
    with pytest.raises(lhtui.GameError, match="start"):
        RunSpec.checked(game, solver(), start, [])


def test_any_step_of_a_long_path_can_be_looked_up():
    game = lhtui.load("covariant:150,rho=-0.7,seed=1")
    path, walker = LemkeHowsonPath(150, drop(1, 150)), choose_walker(game)
    while path.end.steps < 2 * CHECKPOINT + 5:
        path.extend(walker, 2 * CHECKPOINT + 5)
    for step in (0, 31, 33, CHECKPOINT - 1, CHECKPOINT, 2 * CHECKPOINT + 5):
        assert path.cursor(step) == walk_to(walker, drop(1, 150), step, lambda _: None)
