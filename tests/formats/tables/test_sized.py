from pathlib import Path

import pytest

import lhtui
from lhtui.formats.save import save_game
from tests.formats.examples import load, short_id


def test_two_narrow_blocks_are_not_taken_for_sizes():
    assert load("3 1\n0 2\n\n1 0\n2 3").A == [[3, 1], [0, 2]]


def test_both_matrices_are_written_by_rows_with_fractions():
    game = lhtui.Game([[1, 2, 3], [4, 5, 0.5]], [[11, 12, 13], [14, 15, 16]])
    assert save_game(game, Path("g.txt")) == []
    assert Path("g.txt").read_text() == "2 3\n\n1 2 3\n4 5 1/2\n\n11 12 13\n14 15 16\n"


def test_leaving_out_names_gets_a_warning():
    assert "no place for names" in save_game(lhtui.Game([[1]], [[2]], rows=["Top"]), Path("g.txt"))[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("2 3\n1 2 3\n4 5 6\n1 2\n3 4\n5 6", "line 4: .* not transposed"),
        ("2 3\n1 2 3\n4 5 6\n1 2 3", "expected 12"),
        ("3\n1 1 1\n1 2 3", "3 players"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)


@pytest.mark.parametrize("size", ["m= 1\nn= 2", "m = 1, n = 2"])
def test_a_named_size_is_checked(size):
    assert load(f"{size}\nA=\n5 0\nB=\n2 6").B == [[2, 6]]
    with pytest.raises(lhtui.GameError, match=r"given as 1×2, but .* 1×3"):
        load(f"{size}\nA=\n5 0 1\nB=\n2 6 1")
