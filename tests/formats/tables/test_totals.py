from pathlib import Path

import pytest

import lhtui
from lhtui.formats.load import open_game
from lhtui.formats.save import save_game
from tests.formats.examples import assert_lone_matrix, read_text


@pytest.mark.parametrize(
    ("text", "matrix", "said"),
    [
        (",L,R\nU,5,2\nD,3,4\nTotal,8,6", [[5, 2], [3, 4]], "'Total' was left out"),
        (",L,R,Sum\nU,5,2,7\nD,3,4,7\n\nSum,8,6,", [[5, 2], [3, 4]], "column 'Sum' was left out"),
        (",L,R,Row min\nU,5,2,2\nD,3,4,3\nColumn max,5,4", [[5, 2], [3, 4]], "'Row min' was left out"),
        ("U 5 2\nD 3 4\nTotal 9 9", [[5, 2], [3, 4], [9, 9]], "read as a strategy"),
        ("U 5 2\nD 3 4\nMax 5 4", [[5, 2], [3, 4], [5, 4]], "read as a strategy"),
        ("Min 5 2\nMax 3 4", [[5, 2], [3, 4]], ""),
        (",Unnamed: 0,L,R\n0,0,5,2\n1,1,3,4", [[5, 2], [3, 4]], "numbers the rows"),
    ],
)
def test_a_total_is_left_out_if_it_adds_up(text, matrix, said):
    assert_lone_matrix(text, matrix, said)


def test_a_total_of_pairs_is_left_out():
    assert read_text("U 1,2 3,4\nD 1,1 2,2\nTotal 2,3 5,6").game.B == [[2, 4], [1, 2]]


def test_a_saved_strategy_named_total_stays():
    game = lhtui.Game([[1], [2], [3]], [[0], [4], [4]], rows=["a", "b", "Total"])
    save_game(game, Path("g.csv"))
    assert open_game("g.csv").game == game
