import csv
from pathlib import Path

import pytest

import lhtui
from lhtui.formats.save import save_game
from tests.formats.examples import PAIRS, load, short_id


def test_no_cell_of_a_csv_is_a_formula():
    game = lhtui.Game([[-1, 2]], [[-3, 4]], title="@x", rows=["=1+1"], columns=["-a", "+b"])
    save_game(game, Path("g.csv"))
    cells = [cell for row in csv.reader(Path("g.csv").read_text("utf-8-sig").splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PAIRS.replace("7,8", "7"), "line 2: '7' is not a pair"),
        (PAIRS.replace("4,2", "4,x"), "line 1: 'x' is not a number"),
        (PAIRS + "x,y x,y x,y", "line 3"),
        ("L R\nT $3,$3 $1,$5\nB 5,0 1,1", "line 2"),
        ("T a,b 0,5\nB c,d 1,1", "line 1: 'a,b'"),
        ("x,x y,y\n5,0 1,1", "line 1"),
        ("2*3,1 0,0\n5,0 1,1", r"line 1: '2\*3'"),
        ("(1,2,3) (4,5,6)", "3 players"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
