import os
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from threading import Timer

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import StopFlag, Stopped
from lhtui.engine.families.generating import generate
from lhtui.engine.families.specs import read_spec
from lhtui.engine.methods.batches import BatchSolver
from lhtui.engine.methods.solving import Method
from lhtui.engine.paths.walkers import FloatWalker, Walker
from lhtui.engine.pivoting.position import drop
from lhtui.engine.pivoting.rescale import fill_rescaled
from lhtui.engine.pivoting.restarts import METHODS, UNLIMITED
from tests.support import oracle
from tests.support.games import games


def picked(walker, cursor, limit=UNLIMITED):
    labels = []
    while not cursor.ended and len(labels) < limit:
        more, cursor = walker.advance(cursor, limit - len(labels))
        labels += more
    return labels, cursor


@given(games(most=10))
def test_floats_pick_up_the_labels_that_exact_arithmetic_does(game):
    floats, exact = FloatWalker(game), Walker(game)
    for start in (drop(label, game.shape[0]) for label in game.labels):
        assert picked(floats, start) == picked(exact, start)


@given(games(), st.sampled_from(METHODS))
def test_a_float_run_is_the_exact_one_rounded(game, method):
    floats, exact = (lhtui.solve(game, method, cap=3, arithmetic=kind) for kind in ("float", "exact"))
    assert (floats.steps, floats.label, floats.x) == (exact.steps, exact.label, tuple(map(float, exact.x)))
    spread = max(high - low for low, high in (game.A.bounds, game.B.bounds))
    x, y = ([Fraction(p) / sum(map(Fraction, mixed)) for p in mixed] for mixed in (floats.x, floats.y))
    assert floats.regret == float(oracle.regret(game, x, y)) <= 1e-14 * spread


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
            assert picked(FloatWalker(game), start) == picked(Walker(game), start)


def test_a_million_pivots_do_not_drift():
    game = lhtui.load("covariant:200,rho=-0.7,seed=3")
    floats = FloatWalker(game)
    _, far = picked(floats, drop(1, 200), 1_000_000)
    assert far.steps == 1_000_000
    assert floats.exact_decisions < 50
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


@given(games(), st.integers(-400, 400), st.integers(0, 30))
def test_rescaling_is_accurate_at_any_scale_and_offset(game, power, offset):
    payoffs = lhtui.Game(*[(np.array(game.A) + 10**offset) * Fraction(10) ** power] * 2).A
    out, exact, (low, high) = np.empty(payoffs.shape), np.array(payoffs), payoffs.bounds
    fill_rescaled(payoffs, out)
    spans = {high - low or 1, max(high - low, -low, high) or 1}
    errors = (np.abs(np.vectorize(Fraction)(out) - 1 - (exact - low) / span).max() for span in spans)
    assert min(errors) <= Fraction(4, 2**52)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "spec",
    [
        "uniform:7x12",
        "uniform:1",
        "covariant:9,rho=-0.7,seed=4",
        "covariant:8,rho=1",
        "integer:6x5,max=2",
        "hard:4",
    ],
)
def test_a_batch_gives_what_each_game_gives_alone(spec, method):
    spec, limit = read_spec(spec), 40
    batch = BatchSolver(spec, StopFlag()).solve(Method(method, cap=3), 5, 25, limit)
    for index, outcome in enumerate(zip(*batch, strict=True), 5):
        run = lhtui.solve(
            generate(replace(spec, index=index)), method, cap=3, arithmetic="exact", max_steps=limit
        )
        support = sum(map(bool, run.x + run.y)) if run.finished else 0
        assert outcome == (run.steps, run.label or 0, run.fallback, support)


@pytest.mark.parametrize("spec", ["uniform:170x230", "integer:170x230,max=999", "covariant:1501,rho=0.5"])
def test_columns_that_are_drawn_again_are_the_games_own(spec):
    game = lhtui.load(spec)
    start = drop(2, game.shape[0])
    assert picked(FloatWalker(game), start, 40) == picked(Walker(game), start, 40)


def test_the_stop_flag_ends_an_endless_batch():
    stop = StopFlag()
    solver = BatchSolver(read_spec("covariant:500,rho=-0.7"), stop)
    solver.solve(Method(), 0, 1, 10)
    Timer(0.2, stop.set).start()
    with pytest.raises(Stopped):
        solver.solve(Method(), 0, 1, UNLIMITED)


def test_without_a_writable_cache_the_kernel_runs_and_is_vectorised(tmp_path):
    script = """
import pathlib, lhtui
def refuse(*_, **__): raise PermissionError
pathlib.Path.mkdir = refuse
print(lhtui.solve(lhtui.load("hard:6"), arithmetic="float").steps)
from lhtui.engine.kernel.lemke_howson.walk import walk
print(*walk.inspect_asm().values())
"""
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    output = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=environment
    ).stdout
    assert output.startswith("88\n")
    assert not (tmp_path / "cache").exists()
    assert len(re.findall(r"\b(v?fn?madd\d+pd|v?mulpd|fml[as]\S*\s+v\d)", output)) > 20
