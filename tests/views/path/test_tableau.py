import re
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from lhtui.views.path import sheets, tableau
from lhtui.views.path.forms import TableauForm
from tests.support.games import games
from tests.views.scenes import scenes


@given(
    games(most=8),
    st.integers(24, 70),
    st.integers(3, 9),
    st.sampled_from([None, True, False]),
    st.sampled_from(TableauForm),
)
def test_a_tableau_fits_its_pane_and_marks_the_pivot_that_is_made(game, width, height, fractions, form):
    for scene in scenes(game)[:-1]:
        pivot = scene.journey.pivot(scene.moment.step + 1)
        part = sheets.sheet(
            replace(scene, form=form), pivot.entering.side, width, height, fractions=fractions
        )
        lines = tableau.draw(part, width).lines
        assert len(lines) <= height
        assert max(line.cell_len for line in lines) <= width
        other = sheets.sheet(replace(scene, form=form), 1 - pivot.entering.side, width, height)
        assert max(line.cell_len for line in tableau.draw(other, width).lines) <= width
        assert re.findall(r"▶(\w+)", "".join(line.plain for line in lines)) == [str(pivot.leaving)]
        assert not any(re.search(r"\S\[|\]\S", line.plain) for line in lines)
        assert width < 40 or f"▼{pivot.entering}" in lines[0].plain
