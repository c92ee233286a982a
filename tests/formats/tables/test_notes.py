import pytest

import lhtui
from lhtui.formats.load import read_text
from tests.formats.examples import assert_lone_matrix, short_id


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
