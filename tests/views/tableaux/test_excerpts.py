import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.engine.stepping import tableau
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.tableaux import excerpts, render
from lhtui.views.tableaux.forms import TableauForm
from tests.support.games import games
from tests.views.paths import steps_of


@pytest.mark.parametrize("is_tall", [False, True])
def test_a_large_tableau_shows_the_least_ratios_the_support_and_the_entering_column(is_tall, monkeypatch):
    if is_tall:
        monkeypatch.setattr(tableau, "TALL", 10)
        monkeypatch.setattr(tableau, "BAND", 16)
    for step in steps_of(lhtui.load("uniform:40,seed=1"))[:6]:
        side, entering = step.entering.side, step.entering.label
        whole = Tableau(step.active.polytope, step.cursor.position[side])
        ratios = sorted((ratio, row) for row in whole.rows if (ratio := whole.ratio(row, entering)))
        excerpt = render.fit_tableau(step, side, 70, 9)
        assert len(excerpt.row_labels) == 8
        assert {*whole.support, *(row for _, row in ratios[:4])} <= set(excerpt.row_labels)
        assert {entering, *whole.tight} <= set(excerpt.column_labels)
        assert 40 - 1 in render.fit_tableau(step, side, 70, 9, focus=(40 - 1, 0)).rows


@pytest.mark.parametrize(
    ("places", "note"),
    [
        (range(40), ""),
        ([2, 3, 4], "3 of 40 rows"),
        ([1, 4, 5, 6], "4 of 40 rows"),
        ([1, 10, 20, 30], "4 of 40 rows"),
    ],
)
def test_the_note_says_what_is_shown(places, note):
    assert excerpts.shown_note("rows", places, 40) == note


@given(
    games(most=8),
    st.integers(24, 70),
    st.integers(3, 9),
    st.sampled_from([None, True, False]),
    st.sampled_from(TableauForm),
)
def test_a_tableau_fits_its_pane_and_marks_the_pivot_that_is_made(game, width, height, fractions, form):
    for step in steps_of(game)[:-1]:
        pivot = step.replay.pivot(step.number + 1)
        excerpt = render.fit_tableau(
            replace(step, form=form), pivot.entering.side, width, height, fractions=fractions
        )
        lines = render.draw(excerpt, width).lines
        assert len(lines) <= height
        assert max(line.cell_len for line in lines) <= width
        other = render.fit_tableau(replace(step, form=form), 1 - pivot.entering.side, width, height)
        assert max(line.cell_len for line in render.draw(other, width).lines) <= width
        assert re.findall(r"▶(\w+)", "".join(line.plain for line in lines)) == [str(pivot.leaving)]
        assert not any(re.search(r"\S\[|\]\S", line.plain) for line in lines)
        assert width < 40 or f"▼{pivot.entering}" in lines[0].plain
