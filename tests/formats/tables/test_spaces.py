import pytest

import lhtui
from tests.formats.examples import assert_lone_matrix, read_text


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("1 1/2   2\n0   -2 1/4", [[1.5, 2], [0, -2.25]], "mixed number 3/2"),
        ("1 1/2\n2 1/4", [[1, 0.5], [2, 0.25]], "two numbers"),
        ("1 1/2\n2 3", [[1, 0.5], [2, 3]], ""),
        ("  1 1/2   2\n  0   2 1/4\n  3 1/4   1", [[1, 0.5, 2], [0, 2, 0.25], [3, 0.25, 1]], "two numbers"),
        ("1 000\n2 500", [[1, 0], [2, 500]], "'1 000'"),
    ],
)
def test_the_gaps_tell_what_a_space_means(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


def test_a_mixed_number_among_single_spaces_is_refused():
    with pytest.raises(lhtui.GameError, match="mixed number or two numbers"):
        read_text("1 1/2 2\n0 3", "zero-sum")
