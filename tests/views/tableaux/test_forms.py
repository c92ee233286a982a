import json
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

import lhtui
from lhtui.engine.pivoting.basis import P
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.replay import RunSpec
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.export.documents import TraceExport
from lhtui.views.tableaux.forms import FormattedTableau, TableauForm
from tests.support.games import solver
from tests.views.paths import steps_of

NOT_WHOLE = lhtui.Game(
    [["1/2", "-1/3"], ["0.2", 2], [1, "1/7"]], [["3/4", "1/5"], ["1/6", "5/2"], ["2/3", 1]]
)


def matrix(formatted):
    return {
        row: [*(formatted.entry(row, column) for column in formatted.columns), formatted.value(row)]
        for row in formatted.tableau.rows
    }


@pytest.mark.parametrize("game", [NOT_WHOLE, lhtui.load("integer:5,seed=2")])
def test_integer_tableaux_are_whole_and_follow_by_integer_pivoting(game):
    for label in game.labels:
        for step, following in pairwise(
            replace(each, form=TableauForm.INTEGER) for each in steps_of(game, label)
        ):
            side, entering, leaving = step.entering.side, step.entering.label, step.minimum.leaving
            before, after = matrix(step.formatted(side)), matrix(following.formatted(side))
            pivot_row = before.pop(leaving)
            pivot, previous = pivot_row[entering - 1], pivot_row[leaving - 1]
            expected = {
                basic: [
                    (a * pivot - row[entering - 1] * b) / previous
                    for a, b in zip(row, pivot_row, strict=True)
                ]
                for basic, row in before.items()
            }
            assert after == {**expected, entering: pivot_row}
            assert all(entry.denominator == 1 for row in after.values() for entry in row)


def test_json_keeps_the_dictionary_beside_the_textbooks_integer_tableau():
    export = TraceExport(lhtui.load("von-stengel"), RunSpec(solver(label=2)), tableau=TableauForm.INTEGER)
    shown = json.loads("".join(export.text("json")))["path"][1]["tableaux"]["P"]
    assert (shown["form"], shown["factor"], shown["values"]) == ("integer", "6", ["2/3", "1/6"])
    assert shown["variables"] == ["x1", "x2", "x3", "s4", "s5"]
    assert [" ".join(row) for row in shown["matrix"]] == ["14 0 16 6 -2 4", "2 6 1 0 1 1"]


def test_a_rounded_determinant_is_near_the_exact_one():
    size = 22
    payoffs = [[10**20 * (i == j) + Fraction(i + 1, j + 2) for j in range(size)] for i in range(size)]
    polytope, basis = Polytope(lhtui.Game(payoffs, payoffs), P), frozenset(range(1, 2 * size + 1))
    near, exact = (
        FormattedTableau(Tableau(polytope, basis, exact=each), TableauForm.INTEGER) for each in (False, True)
    )
    assert (near.is_rounded, exact.is_rounded) == (True, False)
    assert abs(near.value(1) / exact.value(1) - 1) < 1e-9


def test_integer_pivoting_clears_decimals_by_the_least_factor(tmp_path):
    (tmp_path / "halves.txt").write_text("1,1 0,2.5\n2,2 1,1\n")
    export = TraceExport(
        lhtui.load(tmp_path / "halves.txt"), RunSpec(solver()), 0, tableau=TableauForm.INTEGER
    )
    assert "P (scaled by 2)" in "".join(export.text("text"))
