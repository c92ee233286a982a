import pytest

from tests.formats.examples import assert_lone_matrix, read_text


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ('"1,200.50","(3,000)"\n4,"1,234,567"', [[1200.5, -3000], [4, 1234567]], "thousands"),
        ("1.200,50;3\n4,5;2", [[1200.5, 3], [4.5, 2]], "thousands"),
        ("1,250;3\n4;2", [[1.25, 3], [4, 2]], ""),
        ("(1),2\n3,(4.5)", [[-1, 2], [3, -4.5]], "negative"),
        ("(1),5,2\n(2),3,4", [[5, 2], [3, 4]], "row's name"),
    ],
)
def test_grouped_and_bracketed_numbers_are_read(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


def test_one_block_of_cells_with_commas_stays_pairs():
    loaded = read_text('"3,100","2,200"')
    assert loaded.game.B == [[100, 200]]
    assert "thousands" in loaded.warnings[0]
