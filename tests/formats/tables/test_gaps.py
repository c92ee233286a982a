import pytest

import lhtui
from tests.formats.examples import assert_lone_matrix, read_text, short_id


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("5,2\n\n3,4\n7,7", [[5, 2], [3, 4], [7, 7]], ""),
        ("1 2\n\n5 2\n3 4", [[1, 2], [5, 2], [3, 4]], ""),
        ("5,2\n\n3,4", [[5, 2], [3, 4]], "more of the lone matrix"),
    ],
)
def test_a_lone_matrix_may_have_empty_rows(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


def test_two_equal_blocks_are_no_lone_matrix():
    with pytest.raises(lhtui.GameError, match=r"both players' .* remove the empty line"):
        read_text("1 2\n3 4\n\n5 6\n7 8", "zero-sum")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("L\nR\nU\n1\n2\nD\n3\n4", "one cell on each line"),
        ("L\nR\nU\n(3, 1)\n(0, 0)\nD\n(0, 0)\n(1, 3)", "one cell on each line"),
    ],
    ids=short_id,
)
def test_a_table_with_one_cell_on_each_line_is_refused(text, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        read_text(text, None)


def test_one_column_gets_a_warning_unless_players_head_it():
    assert "one column" in read_text("1\n2\n\n3\n4").warnings[0]
    assert not read_text("A\n1\n2\nB\n3\n4").warnings
