import pytest

import lhtui
from lhtui.engine.pivoting import tall
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.pivoting.position import drop
from lhtui.engine.pivoting.tableau import Tableau


@pytest.mark.parametrize(
    "spec", ["integer:14x17,max=2", "integer:16,max=1,seed=3", "covariant:15x12,rho=-0.8"]
)
@pytest.mark.parametrize("label", [1, 5, 20])
def test_a_tableau_in_parts_is_the_whole_one(monkeypatch, spec, label):
    monkeypatch.setattr(tall, "BAND", 4)
    game = lhtui.load(spec)
    sides, cursor = polytopes(game), drop(label, game.shape[0])
    while not cursor.ended:
        polytope, basis = sides[cursor.side], cursor.position[cursor.side]
        whole, parts = Tableau(polytope, basis), tall.TallTableau(polytope, basis)
        test = whole.ratio_test(cursor.entering)
        assert parts.ratio_test(cursor.entering) == test
        assert (parts.mixed, parts.best_responses) == (whole.mixed, whole.best_responses)
        assert list(parts.columns) == polytope.nonbasic(basis)
        assert [parts.rows.index(row) for row in parts.rows] == list(range(len(polytope.slacks)))
        parts.prepare(parts.rows[3:8], parts.columns[:2])
        for row in whole.rows:
            assert parts.value(row) == whole.value(row)
            for column in whole.columns[::5]:
                assert parts.coefficient(row, column) == whole.coefficient(row, column)
        cursor = cursor.after([test.leaving])
