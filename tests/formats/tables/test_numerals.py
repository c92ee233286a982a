import pytest

from tests.formats.examples import assert_lone_matrix, read_text


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        ("1 1/2,2\n0,-2 1/4", [[1.5, 2], [0, -2.25]], ""),
        ("1½ 2\n-¼ 3", [[1.5, 2], [-0.25, 3]], ""),
        ("7//2 1\n3//4 2", [[3.5, 1], [0.75, 2]], ""),
        ("５\u3000－２．５", [[5, -2.5]], ""),
        ("５，２\n３，４", [[5, 2], [3, 4]], ""),
    ],
)
def test_a_cell_may_write_its_number_in_other_ways(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


def test_names_keep_their_full_width_digits():
    game = read_text("案１ （３，１）\n案２ （０，２）").game
    assert (game.rows, game.B) == (("案１", "案２"), [[1], [2]])


def test_a_fraction_after_a_pair_starts_the_next_pair():
    assert read_text("1,1 1/2,3").game.A == [[1, 0.5]]
