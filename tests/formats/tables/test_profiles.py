import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from tests.formats.examples import read_text, short_id

GAME = lhtui.Game([[8, 2, -1], [3, 5, 0]], [[4, 4, 9], [7, 0, 6]])
CELLS = [(i, j) for i in range(2) for j in range(3)]
NUMBERED = "0,0,8,4\n0,1,2,4\n1,0,3,7\n1,1,5,0\n"


def listed(line, cells=CELLS):
    fields = (
        {"i": i, "j": j, "r": "UD"[i], "c": "LMR"[j], "a": GAME.A[i][j], "b": GAME.B[i][j]} for i, j in cells
    )
    return "\n".join(line.format(k=k, **each) for k, each in enumerate(fields))


@given(st.permutations(CELLS), st.sampled_from([0, 1]), st.sampled_from(",;\t "))
def test_numbered_lines_may_come_in_any_order(cells, start, delimiter):
    lines = (f"{i + start},{j + start},{GAME.A[i][j]},{GAME.B[i][j]}" for i, j in cells)
    assert read_text("\n".join(lines).replace(",", delimiter)).game == GAME


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("Player 1,Player 2,Payoff 1,Payoff 2", "{r},{c},{a},{b}"),
        ("col,row,u_row,u_col", "{c},{r},{a},{b}"),
        ("east,west,profitWest,profitEast", "{r},{c},{b},{a}"),
        ("u1,u2,s1,s2", "{a},{b},{r},{c}"),
        (",s1,s2,u1,u2,Notes", "{k},{r},{c},{a},{b},seen"),
        ("s1,s2,payoffs", '{r},{c},"{a}, {b}"'),
    ],
)
def test_the_header_tells_whose_column_is_whose(header, line):
    loaded = read_text(f"{header}\n{listed(line)}")
    assert (loaded.game, loaded.game.rows, loaded.game.columns) == (GAME, ("U", "D"), ("L", "M", "R"))
    assert not loaded.warnings


def test_without_a_header_either_reading_names_the_other():
    assert "--zero-sum" in read_text(NUMBERED).warnings[0]
    lone = read_text(NUMBERED, "zero-sum")
    assert lone.game.shape == (4, 4)
    assert "pair of strategies" in lone.warnings[0]


def test_one_column_of_payoffs_is_a_lone_matrix():
    assert read_text("row,col,payoff\n" + listed("{i},{j},{a}"), "zero-sum").game.A == GAME.A


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (listed("{r},{c},{a},{b}", CELLS[:-1]), "'D, R' is missing"),
        (listed("{i},{j},{a},{b}", [*CELLS, (0, 1)]), "line 7: .*'0, 1' is repeated from line 2"),
        ("row,col,u1,u2\n" + NUMBERED.replace("5,0", "5,"), "line 5: a payoff is missing"),
        ("row,col,u1,u2\n" + NUMBERED.replace("3", "x"), "line 4: 'x' is not a number"),
    ],
    ids=short_id,
)
def test_a_bad_list_is_refused_with_its_cause(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        read_text(text)


def test_a_total_under_the_list_is_skipped_with_a_warning():
    loaded = read_text(f"s1,s2,u1,u2\n{listed('{r},{c},{a},{b}')}\nTotal,,17,30")
    assert loaded.game == GAME
    assert "line 8" in loaded.warnings[0]
