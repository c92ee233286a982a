import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.registry import read_solver
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from tests.support.games import games


def exported(game, form="json", prior=None):
    return "".join(
        TraceExport(game, RunSpec(read_solver("tracing", {"prior": prior}, len(game.labels)))).text(form)
    )


def exact(numbers):
    return np.array([Fraction(number) for number in numbers])


def payoffs(matrix):
    return np.frompyfunc(Fraction, 2, 1)(*(part.astype(object) for part in matrix.block(slice(9), slice(9))))


@settings(max_examples=25)
@given(games(most=4), st.data())
def test_at_every_step_only_best_responses_to_the_beliefs_are_played(game, data):
    prior = [data.draw(st.lists(st.integers(0, 3), min_size=k, max_size=k).filter(any)) for k in game.shape]
    trace, run = json.loads(exported(game, prior=prior)), lhtui.solve(game, "tracing", prior=prior)
    for step in trace["path"]:
        t, rows, columns = Fraction(step["t"]), step["rows"], step["columns"]
        players = (rows, columns, payoffs(game.A), prior[0]), (columns, rows, payoffs(game.B).T, prior[1])
        for own, other, matrix, weights in players:
            play, earns = exact(own["play"]), matrix @ exact(other["belief"])
            assert list(exact(own["belief"])) == list(t * exact(weights) / sum(weights) + (1 - t) * play)
            assert list(exact(own["earns"])) == list(earns)
            assert own["best"] == list(earns == max(earns))
            assert sum(play[own["best"]]) == (0 if t == 1 else 1)
    found = [tuple(exact(trace["equilibrium"][part])) for part in ("x", "y", "payoffs")]
    assert (trace["steps"], found) == (run.steps, [run.x, run.y, run.payoffs])


@settings(max_examples=25)
@given(st.lists(st.integers(1, 6), min_size=4, max_size=4), st.booleans())
def test_the_uniform_prior_picks_the_equilibrium_with_the_greater_product_of_losses(losses, crossed):
    a, b = np.diag(losses[:2]), np.diag(losses[2:])
    order = slice(None, None, -1 if crossed else 1)
    last = json.loads(exported(lhtui.Game(a[:, order], b[:, order])))["path"][-1]
    first, second = np.diag(a * b)
    if first == second:
        assert "Neither" in last["sentence"]
    else:
        row = 1 if first > second else 2
        assert last["rows"]["play"][row - 1] == "1"
        assert f"(strategy {row}, strategy {5 - row if crossed else 2 + row}) is risk" in last["sentence"]


@pytest.mark.parametrize(
    ("form", "name"), [("text", "1 a_b|$"), ("markdown", r"1 a\_b\|\$"), ("latex", r"1 a\_b|\$")]
)
def test_a_document_tells_the_payoffs_against_the_prior_and_keeps_names_as_text(form, name):
    game = lhtui.Game([[5, 0], [4, 3]], [[5, 4], [0, 3]], rows=["a_b|$", "Hare"], columns=["Stag", "Hare"])
    text = exported(game, form)
    assert "Hare earns 7/2 and Stag earns 5/2" in text
    assert text.count(name) == 1 + text.count("Step ") == 7
    assert "U+" not in text
