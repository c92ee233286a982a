import pytest

import lhtui
from lhtui.engine.pivoting import tall
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path import excerpts, sheets
from tests.views.scenes import scenes


@pytest.mark.parametrize("is_tall", [False, True])
def test_a_large_tableau_shows_the_least_ratios_the_support_and_the_entering_column(is_tall, monkeypatch):
    if is_tall:
        monkeypatch.setattr(tall, "TALL", 10)
        monkeypatch.setattr(tall, "BAND", 16)
    for scene in scenes(lhtui.load("uniform:40,seed=1"))[:6]:
        side, entering = scene.entering.side, scene.entering.label
        whole = Tableau(scene.active.polytope, scene.moment.cursor.position[side])
        ratios = sorted((ratio, row) for row in whole.rows if (ratio := whole.ratio(row, entering)))
        part = sheets.sheet(scene, side, 70, 9)
        assert len(part.basic) == 8
        assert {*whole.support, *(row for _, row in ratios[:4])} <= set(part.basic)
        assert {entering, *whole.tight} <= set(part.across)
        assert 40 - 1 in sheets.sheet(scene, side, 70, 9, focus=(40 - 1, 0)).rows


@pytest.mark.parametrize(
    ("places", "note"),
    [
        (range(40), ""),
        ([2, 3, 4], "rows 3-5 of 40"),
        ([1, 4, 5, 6], "4 of 40 rows"),
        ([1, 10, 20, 30], "4 of 40 rows"),
    ],
)
def test_the_note_says_what_is_shown(places, note):
    assert excerpts.note("rows", places, 40) == note
