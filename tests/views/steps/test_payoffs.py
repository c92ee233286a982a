import re
from fractions import Fraction

import pytest

from lhtui.formats.load import open_game
from lhtui.views.steps import payoffs

HALF = Fraction(1, 2)


def play(name, x, y):
    return payoffs.MarkedPayoffs(open_game(name).game, [x, y], frozenset(), {}, None)


@pytest.mark.parametrize("width", [45, 60, 100])
def test_a_pairs_numbers_stand_closer_than_two_cells(width):
    drawing = payoffs.draw(play("integer:4,max=120,seed=1", {}, {}), width, 7)
    for row in drawing.lines[1:5]:
        within, between = (re.findall(gap, row.plain) for gap in (r",( *)\d", r", *\d+( +)(?=\d)"))
        assert len(within) == 4
        assert max(map(len, within)) + 1 < min(map(len, between))


def test_a_large_table_shows_the_support():
    drawing = payoffs.draw(play("integer:40", {17: HALF, 33: HALF}, {52: HALF, 79: HALF}), 50, 7)
    assert {"52", "79"} <= set(drawing.lines[0].plain.split())
    assert {"17", "33"} <= {row.plain.split()[0] for row in drawing.lines[1:]}
    assert drawing.note.startswith("5 of 40 rows")


def test_a_cursor_shows_its_neighbours():
    drawing = payoffs.draw(play("integer:40", {33: 1}, {79: 1}), 50, 7, (0, 0))
    assert drawing.lines[0].plain.split()[:2] == ["41", "42"]
    assert [row.plain.split()[0] for row in drawing.lines[1:6]] == list("12345")
