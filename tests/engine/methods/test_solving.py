from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import ignore_progress
from lhtui.engine.methods.lemke_howson import drop, search
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import SHORTEST
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import KernelWalker, PathFollower, Walker, walk_to, workspace_class
from lhtui.engine.pivoting.basis import ARTIFICIAL, P
from lhtui.engine.pivoting.restarts import UNLIMITED
from tests.support import oracle
from tests.support.games import PATH_METHODS, games, solver

ARITHMETICS = pytest.mark.parametrize("arithmetic", ["exact", "float"])


@pytest.fixture(autouse=True)
def loaded_kernel():
    """Otherwise the first small games in floats would be walked by FLINT."""
    workspace_class()


def walker_for(game, arithmetic):
    return Walker(game) if arithmetic == "exact" else KernelWalker(game)


def test_the_textbook_path_is_followed_pivot_for_pivot():
    steps = [
        (str(s.entering), str(s.leaving), s.missing, s.duplicate)
        for s in lhtui.trace(lhtui.load("von-stengel"), 2)
    ]
    assert steps == [("x2", "s5", 2, 5), ("y5", "r3", 2, 3), ("x3", "s4", 2, 4), ("y4", "r2", None, None)]


def test_the_textbook_equilibrium_has_its_payoffs():
    run = lhtui.solve(lhtui.load("von-stengel"), label=2)
    third = Fraction(1, 3)
    assert (run.x, run.y, run.payoffs) == ((0, third, 2 * third), (third, 2 * third), (4, 8 * third))


@ARITHMETICS
@pytest.mark.parametrize(("size", "steps"), [(2, 4), (4, 20), (6, 88), (8, 376), (10, 1596), (12, 6764)])
def test_hard_games_have_their_known_lengths(size, steps, arithmetic):
    assert lhtui.solve(lhtui.load(f"hard:{size}"), arithmetic=arithmetic).steps == steps


@given(games())
def test_every_path_is_that_of_a_textbook_implementation(game):
    for label in game.labels:
        picked, x, y = oracle.path(game, label)
        run = run_solver(Walker(game), solver(label=label), UNLIMITED)
        assert [step.leaving.label for step in lhtui.trace(game, label)] == picked
        assert (run.x, run.y) == (x, y)


@given(games(), st.sampled_from(PATH_METHODS))
def test_regret_is_exactly_zero(game, method):
    run = lhtui.solve(game, method, cap=2, arithmetic="exact")
    assert run.regret == 0 == oracle.regret(game, run.x, run.y)
    assert sum(run.x) == sum(run.y) == 1


@ARITHMETICS
@given(games(), st.integers(-300, 300), st.integers(-(10**18), 10**18))
def test_shifting_or_scaling_changes_no_path(arithmetic, game, power, shift):
    moved = lhtui.Game(np.array(game.A) * Fraction(10) ** power + shift, np.array(game.B) * 3 - shift)
    for label in game.labels:
        before, after = (lhtui.solve(each, label=label, arithmetic=arithmetic) for each in (game, moved))
        assert before.steps == after.steps
        assert before.x + before.y == pytest.approx(
            after.x + after.y, rel=0, abs=2e-12 if arithmetic == "float" else 0
        )


@ARITHMETICS
@given(games())
def test_dropping_the_same_label_at_the_end_leads_back(arithmetic, game):
    walker, rows = walker_for(game, arithmetic), game.shape[0]
    for label in game.labels:
        there = walk_to(walker, drop(label, rows), UNLIMITED, ignore_progress)
        back = walk_to(
            walker_for(game, arithmetic), drop(label, rows, there.position[P]), UNLIMITED, ignore_progress
        )
        assert (back.position, back.steps) == ((ARTIFICIAL, ARTIFICIAL), there.steps)


def simulate(lengths, method, first, cap):
    """The methods, pivot by pivot, from the paths' lengths."""
    labels = range(1, len(lengths) + 1)
    if method == "lh":
        return lengths[first - 1], first
    if method == "shortest":
        return min(zip(lengths, labels, strict=True))
    if method == "interleaved":
        turns = [(depth, label) for depth in range(1, max(lengths) + 1) for label in labels]
        return next(
            (steps, label) for steps, (depth, label) in enumerate(turns, 1) if lengths[label - 1] == depth
        )
    order = [*labels[first - 1 :], *labels[: first - 1]]
    spent = 0
    while method == "doubling" and min(lengths) > cap:
        spent, cap = spent + len(lengths) * cap, 2 * cap
    label = next((label for label in order if lengths[label - 1] <= cap), order[-1])
    return spent + order.index(label) * cap + lengths[label - 1], label


@ARITHMETICS
@given(games(), st.sampled_from(PATH_METHODS), st.integers(1, 5), st.data())
def test_methods_count_their_steps_as_defined_and_honour_a_limit(arithmetic, game, method, cap, data):
    first = data.draw(st.sampled_from(game.labels))
    steps, label = simulate([len(oracle.path(game, k)[0]) for k in game.labels], method, first, cap)
    options = {"label": first, "cap": cap, "arithmetic": arithmetic}
    run = lhtui.solve(game, method, max_steps=steps, **options)
    assert (run.steps, run.label, run.finished) == (steps, label, True)
    cut = lhtui.solve(game, method, max_steps=steps - 1, **options)
    assert (cut.steps, cut.finished, cut.x, cut.label, cut.regret) == (steps - 1, False, None, None, None)


@ARITHMETICS
@pytest.mark.parametrize("spec", ["hard:10", "covariant:25,rho=-0.9"])
def test_shortest_stops_at_its_answer_or_in_floats_a_quarter_beyond(spec, arithmetic):
    follower = PathFollower(walker_for(lhtui.load(spec), arithmetic))
    steps, _, _ = search(
        follower,
        Solver(SHORTEST).rule(len(follower.walker.game.labels)),
        UNLIMITED,
        follower.walker.deepening,
    )
    assert steps > 16
    assert (
        max(cursor.steps for cursor in follower.cursors.values())
        <= steps * {"exact": 1, "float": 1.25}[arithmetic]
    )


def test_the_last_label_of_capped_is_a_fallback():
    run = lhtui.solve(lhtui.load("matching-pennies"), "capped", cap=1, label=3)
    assert (run.steps, run.label, run.fallback) == (7, 2, True)


@ARITHMETICS
@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (4, 1), (3, 3)])
def test_all_zero_games_are_solved(shape, arithmetic):
    run = lhtui.solve(lhtui.Game(np.zeros(shape), np.zeros(shape)), arithmetic=arithmetic)
    assert sum(run.x) == sum(run.y) == 1
    assert run.payoffs == (0, 0)


def test_a_trace_is_lazy():
    assert len(list(islice(lhtui.trace(lhtui.load("hard:30")), 5))) == 5


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"label": 6}, "label must be from 1 to 5"),
        ({"label": 1.5}, "whole number"),
        ({"method": "caped"}, "Did you mean capped"),
        ({"cap": 0}, "cap must be at least 1"),
        ({"arithmetic": "quick"}, "exact, float"),
        ({"max_steps": -1}, "max-steps"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.solve(lhtui.load("von-stengel"), **options)
