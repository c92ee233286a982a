import pytest

import lhtui
from tests.formats.examples import assert_lone_matrix, read_text, short_id


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        (",L,R,Notes\nU,5,2,2019\nD,3,4,see p. 3", [[5, 2], [3, 4]], ""),
        ("U,5,2,\nD,3,4,from table 2", [[5, 2], [3, 4]], "'from table 2' was passed over"),
        ("5 2  # best of 3\n3 4", [[5, 2], [3, 4]], ""),
    ],
)
def test_notes_are_left_out(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("U,1,2,x\nD,3,4,y", "'x' is not"),
        ("1,2,$3\n3,4,$5", "not a number"),
        ("U,1,2,#N/A\nD,3,4,#N/A", "not a number"),
    ],
    ids=short_id,
)
def test_a_damaged_last_payoff_is_no_note(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        read_text(text, "zero-sum")


@pytest.mark.parametrize("text", ["L,R,Move\n5,2,Up\n3,4,Down", "L R Move\n5 2 Up\n3 4 Down"])
def test_names_may_stand_last(text):
    game = read_text(text, "zero-sum").game
    assert (game.A, game.rows, game.columns) == ([[5, 2], [3, 4]], ("Up", "Down"), ("L", "R"))


@pytest.mark.parametrize(
    "text",
    [
        ";In;Out;Notes;;;In;Out;Notes\nBuy;3;1;checked;;Buy;4;3;checked\nNote;6;0;checked;;Note;5;5;checked",
        "In;Out;Notes;;In;Out;Notes\n3;1;checked;;4;3;\n6;0;checked;;5;5;",
        "Move;In;Out;Notes;;Move;In;Out;Notes\nBuy;3;1;;;Buy;4;3;\nSell;6;0;;;Sell;5;5;see p. 3",
    ],
)
def test_blocks_side_by_side_may_each_have_a_column_of_notes(text):
    game = read_text(text).game
    assert game.A == [[3, 1], [6, 0]]
    assert game.B == [[4, 3], [5, 5]]
