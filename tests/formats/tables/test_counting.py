import pytest

from tests.formats.examples import assert_lone_matrix


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("0,1\n5.0,2.0\n3.0,4.0", [[5, 2], [3, 4]], "pass --no-header"),
        ("0,1\n5,2\n3,4", [[0, 1], [5, 2], [3, 4]], "pass --header"),
        (",0,1\n0,5,2\n1,3,4", [[5, 2], [3, 4]], ""),
        ("0,1\n0,5,2\n1,3,4", [[5, 2], [3, 4]], ""),
        ("player,0,1\n0,5,2\n1,3,4", [[5, 2], [3, 4]], ""),
        ("0,5.0,2.0\n1,3.0,4.0", [[5, 2], [3, 4]], "pass --no-row-names"),
        ("k,L,R\n0,5,2\n1,3,4", [[0, 5, 2], [1, 3, 4]], "pass --row-names"),
        ("0.0,1\n5.0,2.0", [[0, 1], [5, 2]], ""),
        ("No,5,2\nYes,3,4", [[5, 2], [3, 4]], ""),
    ],
)
def test_numbering_is_told_from_payoffs(text, matrix, said):
    assert_lone_matrix(text, matrix, said)
