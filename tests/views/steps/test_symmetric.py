"""The steps of `symmetric`, as documents hold them."""

import json
from random import Random

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from tests.support.games import solver


def test_a_trace_takes_the_steps_of_solving_even_through_ties():
    random = Random(1)
    for size in [1, 2, 3, 4, 5] * 6:
        matrix = [[random.randrange(3) for _ in range(size)] for _ in range(size)]
        game, label = lhtui.Game(matrix, list(zip(*matrix, strict=True))), random.randint(1, size)
        run = lhtui.solve(game, "symmetric", label=label)
        trace = json.loads("".join(TraceExport(game, RunSpec(solver("symmetric", label=label))).text("json")))
        assert (trace["steps"], trace["label"]) == (run.steps, label)
        assert trace["equilibrium"]["x"] == trace["equilibrium"]["y"] == list(map(str, run.x))


def test_the_handout_has_one_picture_with_the_labels_of_z():
    text = "".join(TraceExport(lhtui.load("hawk-dove"), RunSpec(solver("symmetric"))).text("latex"))
    assert text.count(r"\begin{picture}") == 1
    assert "(3)" not in text
    assert "z_{1}" in text
