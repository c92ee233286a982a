"""Each way in which the kernel decides a close call, against FLINT, on games built to sit on its limits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import KernelWalker, Walker
from tests.support import arrays
from tests.support.games import picked, solver


def assert_floats_give_the_exact_run(game, label):
    floats, exact = (
        run_solver(walker, solver(label=label), 400) for walker in (KernelWalker(game), Walker(game))
    )
    assert (floats.steps, floats.finished) == (exact.steps, exact.finished)
    if exact.finished:
        probabilities = list(zip(floats.x + floats.y, exact.x + exact.y, strict=True))
        assert all(bool(near) == bool(true) and abs(near - true) <= 1e-12 for near, true in probabilities)
        for near, true, payoffs in zip(floats.payoffs, exact.payoffs, (game.A, game.B), strict=True):
            assert abs(near - true) <= 2e-12 * max(map(abs, payoffs.bounds))


@pytest.mark.parametrize("kind", arrays.KINDS)
@settings(max_examples=settings().max_examples // 20)
@given(st.integers(0, 2**32), st.integers(6, 26))
def test_the_kernel_takes_the_exact_path_to_the_exact_end(kind, seed, size):
    random = np.random.default_rng(seed)
    game = lhtui.Game(*arrays.KINDS[kind](random, size))
    label = int(random.choice(game.labels))
    start = drop(label, game.shape[0])
    assert picked(KernelWalker(game), start, 400) == picked(Walker(game), start, 400)
    assert_floats_give_the_exact_run(game, label)


@pytest.mark.parametrize(
    "kind",
    [
        "digits",
        "zero-sum bits",
        "ranking",
        "tournament",
        "dependent millions",
        "dense ties",
        "cents",
        "fractions",
    ],
)
def test_ordinary_ties_are_decided_without_flint(kind):
    random, ties = np.random.default_rng(1), 0
    for _ in range(6):
        walker = KernelWalker(lhtui.Game(*arrays.KINDS[kind](random, 40)))
        ties += run_solver(walker, solver(), 3000).exact_decisions
        assert walker.flint_decisions == 0
    assert ties > 0


def test_payoffs_beyond_the_largest_grid_go_to_flint():
    walker = KernelWalker(lhtui.Game(*arrays.KINDS["2^128"](np.random.default_rng(0), 12)))
    run_solver(walker, solver(), 100)
    assert walker.flint_decisions > 0


def test_a_multiple_of_the_modulus_is_no_tie():
    """Two payoffs agree in floats and modulo 2^64, and the tie rule would take the other row."""
    b = [[2**80 + 2**64, 2**80], [0, 1]]
    game = lhtui.Game([[1, 0], [0, 1]], b)
    assert picked(KernelWalker(game), drop(1, 2))[0][0] == 3


def test_blotto_ends_at_its_value_without_flint():
    margins = arrays.blotto_margins(7, 4)
    walker = KernelWalker(lhtui.Game(margins, -margins))
    run = run_solver(walker, solver(), 10**6)
    assert (run.payoffs, walker.flint_decisions) == ((0, 0), 0)
    assert (margins @ run.y).max() < 1e-12


def test_an_end_point_of_floats_is_certified_without_exact_arithmetic():
    a = np.random.default_rng(0).random((120, 120))
    walker = KernelWalker(lhtui.Game(a, -a))
    *_, point, _ = walker.search(solver().rule(240), 10**6, lambda _: None)
    exact = lhtui.solve(walker.game, arithmetic="exact")
    assert point.x + point.y == pytest.approx(exact.x + exact.y, abs=1e-12)


def test_an_ill_conditioned_end_point_is_not_certified():
    game = lhtui.Game([[1, 0, 0.3], [0, 1e-7, 0]], [[0, 1e-7, -1], [1e-7, 0, -1]])
    *_, point, _ = KernelWalker(game).search(solver().rule(5), 99, lambda _: None)
    assert point is None
    assert lhtui.solve(game, arithmetic="float").x == (0.5, 0.5)


def test_a_reused_workspace_forgets_the_last_game():
    random = np.random.default_rng(2)
    for kind in ("thirds", "digits", "tiny", "2^62", "digits", "far offset", "thirds"):
        assert_floats_give_the_exact_run(lhtui.Game(*arrays.KINDS[kind](random, 9)), 1)
