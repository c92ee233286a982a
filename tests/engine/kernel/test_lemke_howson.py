import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import KernelWalker, Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from tests.support import oracle
from tests.support.games import PATH_METHODS, games, picked, solver


@given(games(most=10))
def test_floats_pick_up_the_labels_that_exact_arithmetic_does(game):
    floats, exact = KernelWalker(game), Walker(game)
    for start in (drop(label, game.shape[0]) for label in game.labels):
        assert picked(floats, start) == picked(exact, start)


@given(games(), st.sampled_from(PATH_METHODS))
def test_a_float_run_is_the_exact_one_to_twelve_digits(game, method):
    floats, exact = (
        run_solver(each, solver(method, cap=3), UNLIMITED) for each in (KernelWalker(game), Walker(game))
    )
    assert (floats.steps, floats.label) == (exact.steps, exact.label)
    assert floats.x + floats.y == pytest.approx(exact.x + exact.y, abs=1e-12)
    spread = max(high - low for low, high in (game.A.bounds, game.B.bounds))
    x, y = ([Fraction(p) / sum(map(Fraction, mixed)) for p in mixed] for mixed in (floats.x, floats.y))
    assert max(floats.regret, oracle.regret(game, x, y)) <= 1e-12 * spread


@given(games(), st.sampled_from(PATH_METHODS))
def test_the_kernel_serves_exact_arithmetic_too(game, method):
    runs = (
        run_solver(each, solver(method), UNLIMITED) for each in (KernelWalker(game, "exact"), Walker(game))
    )
    by_kernel, by_flint = (replace(run, exact_decisions=0) for run in runs)
    assert by_kernel == by_flint


def test_a_small_game_in_floats_does_not_wait_for_the_kernel():
    script = """
import sys, lhtui
print(lhtui.solve(lhtui.load("paper"), arithmetic="float").x, "numba" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("0) False\n")


@pytest.mark.parametrize("noise", range(6, 18))
def test_nearly_singular_games_take_the_exact_path(noise):
    random = np.random.default_rng(noise)
    for _ in range(6):
        a, b = (
            (random.integers(-9, 9, (14, 3)) @ random.integers(-9, 9, (3, 14))).astype(object) * 10**noise
            + random.integers(-99, 99, (14, 14)).astype(object)
            for _ in range(2)
        )
        game = lhtui.Game(a, b - a)
        for start in (drop(label, 14) for label in (1, 9, 20)):
            assert picked(KernelWalker(game), start) == picked(Walker(game), start)


def test_a_million_pivots_stay_on_the_exact_path():
    game = lhtui.load("covariant:200,rho=-0.7,seed=3")
    floats = KernelWalker(game)
    _, far = picked(floats, drop(1, 200), 1_000_000)
    assert far.steps == 1_000_000
    assert floats.flint_decisions < 50
    assert picked(floats, far, 12) == picked(Walker(game), far, 12)


def test_ordinary_games_need_no_exact_decision_and_ties_do():
    ordinary, tied = (
        lhtui.solve(lhtui.load(name), arithmetic="float") for name in ("uniform:60", "degenerate")
    )
    assert ordinary.exact_decisions == 0 < tied.exact_decisions


def test_a_support_can_outgrow_the_first_slots():
    run = lhtui.solve(lhtui.load("covariant:200,rho=-1"), arithmetic="float")
    assert sum(map(bool, run.x)) > 72
    assert run.regret < 1e-12


@pytest.mark.parametrize("spec", ["uniform:170x230", "integer:170x230,max=999", "covariant:1501,rho=0.5"])
def test_columns_that_are_drawn_again_are_the_games_own(spec):
    game = lhtui.load(spec)
    start = drop(2, game.shape[0])
    assert picked(KernelWalker(game), start, 40) == picked(Walker(game), start, 40)
