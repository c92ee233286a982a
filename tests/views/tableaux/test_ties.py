from hypothesis import given

import lhtui
from lhtui.engine.methods.lemke_howson import drop
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.stepping.replay import RunSpec
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.export.documents import TraceExport
from lhtui.views.tableaux.ties import TieBreak
from tests.support.games import games, solver


def pivots(game, label=1):
    sides, cursor = polytopes(game), drop(label, game.shape[0])
    while not cursor.ended:
        tableau = Tableau(sides[cursor.side], cursor.position[cursor.side])
        test = tableau.ratio_test(cursor.entering)
        yield tableau, test, cursor.entering
        cursor = cursor.after([test.leaving])


def test_a_tie_shows_its_rows_and_the_columns_in_the_order_of_comparing():
    tie = TieBreak.of(*next(pivots(lhtui.Game([[1, 1, 1]], [[2, 2, 2]]))))
    assert tie.cells() == [
        ["tied", "ratio", "s2", "s3", ""],
        ["s2", "1/2", "1/2", "", "stays"],
        ["s3", "1/2", "0", "1/2", "stays"],
        ["s4", "1/2", "0", "0", "leaves"],
    ]
    assert "The column of s3 decides: 1/2 for s3, 0 for s4" in tie.explanation()


@given(games())
def test_the_row_that_leaves_is_least_in_every_column_that_is_shown(game):
    for tableau, test, entering in pivots(game):
        if tie := TieBreak.of(tableau, test, entering):
            assert all(
                each.quotients[test.leaving] == min(each.quotients.values()) for each in tie.comparisons
            )
            last = tie.comparisons[-1]
            assert sum(value == last.quotients[test.leaving] for value in last.quotients.values()) == 1
            assert last.slack == test.tie_breaker or len(tie.rows) < len(test.tied)


def test_a_tie_is_broken_in_exact_numbers_where_the_tableau_has_floats(monkeypatch):
    game = lhtui.load("integer:12,max=2,seed=1")

    def tables():
        return [tie.cells() for pivot in pivots(game) if (tie := TieBreak.of(*pivot))]

    exact = tables()
    monkeypatch.setattr("lhtui.engine.stepping.tableau.MAX_EXACT_SUPPORT", 0)
    assert tables() == exact
    assert len(exact) > 2


def test_a_trace_explains_a_tie_a_pivot_of_length_zero_and_a_best_response_without_its_label():
    game = lhtui.Game([[1, 0], [0, 2]], [[1, 1], [2, 0]])
    text = " ".join("".join(TraceExport(game, RunSpec(solver())).text("text")).split())
    assert "Tie (each row is divided by its x1 entry) tied ratio s3 s3 1 1 stays ▶s4 1 0 leaves" in text
    assert "This pivot has length 0" in text
    assert "s3 is basic at 0: strategy 3 is a best response, yet x lacks its label." in text
