import csv
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.common.stopping import Stopped
from lhtui.engine.kernel.lemke_howson.workspace import LemkeHowsonWorkspace
from lhtui.engine.methods import auto
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import AUTO
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import KernelWalker, Walker, workspace_class
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.turns import LH, UNDECIDED, Turn


def grid(n):
    return np.meshgrid(*[np.linspace(0, 1, n)] * 2, indexing="ij")


def all_pay(n):
    own, other = grid(n)
    won = (np.sign(own - other) + 1) / 2
    return won - own, 0.7 * (1 - won) - other


def duel(n):
    own, other = grid(n)
    hits = own - other - np.sign(own - other) * own * other
    return 5 + 2 * hits, 1 - hits / 3


def low_rank(n):
    left, right = np.random.default_rng(1).normal(size=(2, n, 6))
    return left @ right.T, -left @ right.T


def bell_curve(n):
    own, other = grid(n)
    caught = np.exp(-((own - other) ** 2) / 0.001)
    return caught, -caught


def cournot(n):
    own, other = grid(n)
    return own * (1 - own - other), other * (0.9 - own - other)


def mixed_scales(n):
    """The last two strategies play matching pennies for a tiny stake, and the others lose much."""
    a, b = -np.ones((2, n, n))
    a[-2:], b[:, -2:] = 0, 0
    a[-2:, -2:], b[-2:, -2:] = [[2e-20, 0], [0, 1e-20]], [[0, 3e-20], [1e-20, 0]]
    return a, b


def errors(game, run):
    """The regret over the range, and the relative change of payoffs that makes the answer exact."""
    found = []
    for payoffs, own, other in ((np.array(game.A), run.x, run.y), (np.array(game.B).T, run.y, run.x)):
        own, other = (np.array([Fraction(p) for p in each]) for each in (own, other))
        assert min(own) >= 0 and abs(sum(own) - 1) < 1e-12
        used = payoffs[:, other > 0]
        earned, size = used @ other[other > 0], abs(used) @ other[other > 0]
        found.append((max(earned) * sum(own) - own @ earned) / (np.ptp(payoffs) or 1))
        slack = size / 10**9
        found.append(max(earned - slack) > min((earned + slack)[own > 0]))
    return max(found)


@pytest.mark.parametrize(
    ("make", "size", "means"),
    [
        (cournot, 41, "pure"),
        (duel, 60, "lp"),
        (low_rank, 60, "lp"),
        (bell_curve, 150, "lp"),
        (all_pay, 60, "lh"),
        (mixed_scales, 40, "lh"),
        (mixed_scales, 4, "lh"),
    ],
)
def test_a_structured_game_is_solved_to_the_promise(make, size, means):
    game = lhtui.Game(*make(size))
    run = lhtui.solve(game, "auto", arithmetic="float")
    assert (run.method, run.found_by) == ("auto", means)
    assert errors(game, run) <= 1e-9


@pytest.mark.parametrize("make", [cournot, duel, all_pay, mixed_scales])
def test_a_large_game_gets_an_exact_answer_on_request(make):
    game = lhtui.Game(*make(32))
    run = run_solver(Walker(game), Solver(AUTO), UNLIMITED)
    assert {type(p) for p in run.x + run.y} == {Fraction}
    assert errors(game, run) == 0


@given(st.integers(0, 2**32), st.sampled_from([(3, 4), (6, 6), (31, 33), (4, 240)]), st.integers(1, 3))
def test_tied_games_get_one_answer_with_and_without_a_kernel(seed, shape, greatest):
    a, noise = np.random.default_rng(seed).integers(0, greatest + 1, (2, *shape))
    game = lhtui.Game(a, -a + noise * (seed % 2) * (a == 0))
    plain, compiled = (
        run_solver(kind(game, "exact"), Solver(AUTO), UNLIMITED) for kind in (Walker, KernelWalker)
    )
    assert (plain.x, plain.y, plain.steps, plain.found_by) == (
        compiled.x,
        compiled.y,
        compiled.steps,
        compiled.found_by,
    )
    assert errors(game, plain) == 0


@pytest.mark.parametrize("scale", [Fraction(1, 10**400), Fraction(10**400)])
def test_payoffs_beyond_the_range_of_floats_are_checked_exactly(scale):
    a = np.random.default_rng(0).integers(0, 9, (31, 31)).astype(object) * scale
    run = lhtui.solve(lhtui.Game(a, -a), "auto")
    plain = lhtui.solve(lhtui.Game(a / scale, -a / scale), "auto")
    assert run.found_by == "lp" and run.x == pytest.approx(plain.x)


@pytest.mark.parametrize(
    ("family", "size", "options"),
    [
        ("uniform", 8, {}),
        ("uniform", 50, {}),
        ("integer", 12, {"max": 40}),
        ("covariant", 25, {"rho": -0.6}),
        ("covariant", 50, {"rho": -0.7}),
        ("covariant", 40, {"rho": -1}),
    ],
)
@pytest.mark.parametrize("max_steps", [None, 150])
def test_a_sweep_a_spec_and_a_stored_copy_agree(family, size, options, max_steps):
    lhtui.sweep(
        family=family, size=size, method="auto", games=12, max_steps=max_steps, csv="games.csv", **options
    )
    with open("games.csv") as file:
        rows = list(csv.DictReader(file))
    for index, row in enumerate(rows):
        game = lhtui.load(
            ",".join([f"{family}:{size}", f"index={index}", *(f"{k}={v}" for k, v in options.items())])
        )
        run = lhtui.solve(game, "auto", arithmetic="float", max_steps=max_steps)
        assert int(row["steps"]) == run.steps
        if run.finished and index < 3:
            assert errors(game, run) <= 1e-9
            stored = lhtui.solve(lhtui.Game(list(game.A), list(game.B)), "auto", arithmetic="float")
            assert stored.x == pytest.approx(run.x, abs=1e-9)


def test_a_vast_game_is_solved_without_being_stored():
    run = lhtui.solve(lhtui.load("covariant:6000,rho=0.3"), "auto")
    assert (run.found_by, run.steps, run.regret) == ("pure", 0, 0)


@pytest.mark.parametrize("make", [duel, all_pay])
def test_max_steps_counts_the_pivots_of_all_turns(make):
    game = lhtui.Game(*make(60))
    needed = lhtui.solve(game, "auto").steps
    assert lhtui.solve(game, "auto", max_steps=needed).finished
    cut = lhtui.solve(game, "auto", max_steps=needed - 1)
    assert (cut.finished, cut.steps, cut.found_by) == (False, needed - 1, None)


def test_a_long_turn_reports_progress_and_can_be_stopped(monkeypatch):
    monkeypatch.setattr(auto, "LEAST_WORK", 10**12)
    reports = []

    def on_progress(steps):
        reports.append(steps)
        if len(set(reports)) > 3:
            raise Stopped

    with pytest.raises(Stopped):
        run_solver(KernelWalker(lhtui.load("covariant:600,rho=-0.7")), Solver(AUTO), UNLIMITED, on_progress)
    assert reports == sorted(reports)


def test_proposals_that_fail_the_check_leave_the_game_to_the_guarded_methods(monkeypatch):
    monkeypatch.setattr(auto, "PERTURBATIONS", (0.3, 0.3))
    game = lhtui.Game(*duel(32))
    run = lhtui.solve(game, "auto")
    assert run.found_by != "lp" and errors(game, run) <= 1e-9


@pytest.mark.parametrize(
    "payoffs",
    [
        pytest.param(mixed_scales(40), id="small regret, but a wrong answer"),
        pytest.param(
            [10**9 + 10 * np.rint(3 * each) for each in all_pay(40)], id="nearby payoffs, but large regret"
        ),
    ],
)
def test_the_check_refuses_an_answer_that_keeps_only_half_of_the_promise(payoffs):
    workspace_class()
    game = lhtui.Game(*payoffs)
    turn = Turn(LH, perturbation=1e-10 if abs(payoffs[0]).max() <= 1 else 0.1)
    _, support = LemkeHowsonWorkspace(game.A, game.B).take_turn(turn._replace(budget=10**7), print)
    assert support == UNDECIDED
