import pytest

from tests.formats.examples import assert_lone_matrix


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("Problem 3: a 2 by 3 game\n5 2\n3 4\n# 7 8", [[5, 2], [3, 4]], ""),
        ("5 2\n3 4\n7% 8%", [[5, 2], [3, 4]], "line 3: '7% 8%' was passed over"),
        ("5 2\n3 4\nthen add 6 to each", [[5, 2], [3, 4]], "line 3"),
        ("5 2\n3 4\n* 7 8", [[5, 2], [3, 4]], "line 3"),
        ("$7,$8\n5,2\n3,4", [[5, 2], [3, 4]], "as a header"),
        ("$7,5,2\n$8,3,4", [[5, 2], [3, 4]], "row's name"),
        (",L,R\n$7,5,2\n$8,3,4", [[5, 2], [3, 4]], ""),
        (",1,2\n0.5,5,2\n-7,3,4", [[5, 2], [3, 4]], "'0.5' was read as the row's name"),
        ("*5 2\n3 4", [[5, 2], [3, 4]], ""),
    ],
)
def test_only_comments_titles_and_names_are_skipped_without_a_warning(text, matrix, said):
    assert_lone_matrix(text, matrix, said)
