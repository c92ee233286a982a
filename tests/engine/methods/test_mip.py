"""The mixed-integer program: exact answers from supports that were found in floats."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

import lhtui
from lhtui.common import background
from lhtui.common.stopping import Stopped
from lhtui.engine.methods import mip
from lhtui.engine.methods.mip import best_strategy
from lhtui.engine.methods.mip_program import HighsStatus, Proposal
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.polytope import polytopes
from tests.support.games import games, solver

STAG_HUNT = lhtui.Game([[4, 0], [3, 3]], [[4, 3], [0, 3]])


@settings(max_examples=15)
@given(games())
def test_the_welfare_is_that_of_the_best_extreme_equilibrium(game):
    best = max(sum(each.payoffs) for each in lhtui.equilibria(game, all=True))
    scale = sum(high - low for low, high in (game.A.bounds, game.B.bounds))
    run = lhtui.solve(game, "mip", objective="welfare")
    assert run.regret == 0
    assert 0 <= best - sum(run.payoffs) <= mip.TOLERANCE * scale


@pytest.mark.parametrize("objective", ["any", "welfare"])
def test_payoffs_that_floats_cannot_tell_apart_give_the_exact_equilibrium(objective):
    vast = -(10**30)
    game = lhtui.Game([[1, 0], [0, 1], [vast, vast]], [[0, 2], [1, 0], [vast, vast]])
    run = lhtui.solve(game, "mip", objective=objective)
    assert (run.x, run.y) == ((Fraction(1, 3), Fraction(2, 3), 0), (Fraction(1, 2), Fraction(1, 2)))


def test_payoffs_that_differ_by_the_solvers_tolerance_do_not_hide_the_best_equilibrium():
    tiny = Fraction(1, 10**30)
    A = [
        ["2.0000001", 1 + tiny],
        ["1.9999999", "1.999999998"],
        ["2.000000001", 0],
        ["-2e-7", "2.0000001"],
        [2 + tiny, "2e-9"],
        ["1.000000001", "1.0000002"],
    ]
    B = [
        [2 + tiny, "-2e-7"],
        [1, "1.000000001"],
        ["1.999999999", -tiny],
        ["1.999999999", "-1e-7"],
        [2 - tiny, "1e-9"],
        [1 + tiny, 1],
    ]
    assert sum(lhtui.solve(lhtui.Game(A, B), "mip", objective="welfare").payoffs) > 4


def test_supports_of_unequal_size_give_the_strategy_that_pays_the_other_player_most():
    p, _ = polytopes(lhtui.Game([[1, 1], [1, 1]], [[1, 0], [4, 6]]))
    weights = best_strategy(p, frozenset({1, 2, 3}))
    assert weights[1] == 2 * weights[2]
    assert best_strategy(p, frozenset({2, 3})) is None


def test_max_steps_counts_nodes():
    game = lhtui.load("covariant:9,rho=-0.5")
    nodes = lhtui.solve(game, "mip", objective="welfare").steps
    cut, whole = (
        lhtui.solve(game, "mip", objective="welfare", max_steps=most) for most in (nodes - 1, nodes)
    )
    assert (cut.finished, cut.x, cut.steps, whole.finished) == (False, None, nodes - 1, True)


def test_supports_that_never_hold_an_equilibrium_give_no_answer_and_end_no_sweep(monkeypatch, command):
    wrong = Proposal(HighsStatus.SOLVED, 1, frozenset({1, 4}), frozenset({1, 4}))
    monkeypatch.setattr(mip, "in_child", lambda *_: wrong)
    with pytest.raises(lhtui.GameError, match="mip has no answer"):
        lhtui.solve(STAG_HUNT, "mip")
    (point,) = lhtui.sweep(size=2, method="mip", games=12, out="s.json")["points"]
    assert 0 < point["unfinished"] < point["games"] == 12
    assert lhtui.sweep(resume="s.json")["points"][0]["unfinished"] == point["unfinished"]
    assert "for want of an exact answer" in command("sweep", "--resume", "s.json")[1]


def test_stopping_ends_the_process_of_highs():
    mip.start_highs()
    child, calls = background._idle[-1], iter(range(8))

    def on_progress(_):
        if next(calls, None) is None:
            raise Stopped

    with pytest.raises(Stopped):
        run_solver(Walker(lhtui.load("covariant:90,rho=-0.7")), solver("mip"), 10**9, on_progress)
    assert not child.alive


def test_the_report_names_the_nodes_the_tolerance_and_the_game(command):
    out = command("solve", "von-stengel", "--objective", "welfare")[1]
    assert "after 1 node" in out
    assert "welfare  20/3, the greatest of any equilibrium, to the solver's tolerance" in out
    assert '"game": "von-stengel"' in command("solve", "von-stengel", "--method", "mip", "--json")[1]
    assert "too large for mip" in command("solve", "uniform:1001", "--method", "mip")[2]
