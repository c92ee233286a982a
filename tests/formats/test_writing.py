import csv
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.save import TEXT_WRITERS, save_game
from tests.support.games import games

NAMES = (
    st.text(max_size=6)
    | st.text("\"\\,;|()[]{}#='-1. a", max_size=6)
    | st.sampled_from(["nan", "3, 1", "Player 2", "NFG 1", "A"])
)


@pytest.mark.parametrize("suffix", TEXT_WRITERS)
@given(games(most=4), st.data())
def test_a_write_and_a_read_return_the_game(suffix, game, data):
    rows, columns = (
        data.draw(st.just([]) | st.lists(NAMES, min_size=size, max_size=size)) for size in game.shape
    )
    game, path = (
        lhtui.Game(game.A, game.B, title=data.draw(NAMES), rows=rows, columns=columns),
        Path(f"game{suffix}"),
    )
    save_game(game, path)
    read = lhtui.load(path)
    assert read == game
    assert suffix == ".txt" or (read.title, read.rows, read.columns) == (game.title, game.rows, game.columns)


@pytest.mark.parametrize("suffix", TEXT_WRITERS)
def test_numbers_at_the_limits_survive(suffix):
    row = ["1e1000", "-1e-1000", "9" * 1000, "1e1000/3", f"{'7' * 900}e1000", f".{'3' * 1000}e-1000"]
    game, path = lhtui.Game([row], [row]), Path(f"game{suffix}")
    save_game(game, path)
    assert lhtui.load(path) == game
    assert "+" not in path.read_text()


def test_npz_says_when_it_rounds():
    exact = lhtui.Game([[0.1, 2]], [[2**62, 1]], title="T", columns=["a", "b"])
    assert save_game(exact, Path("a.npz")) == []
    assert (lhtui.load("a.npz"), lhtui.load("a.npz").columns) == (exact, ("a", "b"))
    assert "rounded 1 payoff" in save_game(lhtui.Game([["1/3"]], [[1]]), Path("b.npz"))[0]


def test_other_programs_get_fractions_in_their_own_order():
    game = lhtui.Game([[1, 2, 3], [4, 5, 0.5]], [[11, 12, 13], [14, 15, 16]])
    save_game(game, Path("g.nfg"))
    save_game(game, Path("g.txt"))
    assert Path("g.nfg").read_text().split()[-12:] == [
        "1",
        "11",
        "4",
        "14",
        "2",
        "12",
        "5",
        "15",
        "3",
        "13",
        "1/2",
        "16",
    ]
    assert Path("g.txt").read_text().split() == [
        "2",
        "3",
        "1",
        "2",
        "3",
        "4",
        "5",
        "1/2",
        "11",
        "12",
        "13",
        "14",
        "15",
        "16",
    ]


def test_an_nfg_has_only_the_names_that_gambit_accepts():
    save_game(lhtui.Game([[1]], [[1]], title="Café", rows=["a  b\\"], columns=["戦"]), Path("g.nfg"))
    assert Path("g.nfg").read_text("ascii").startswith('NFG 1 R "Caf&#233;"')
    assert '{ { "a &#32;b&#92;" } { "&#25126;" } }' in Path("g.nfg").read_text()


def test_no_cell_of_a_csv_is_a_formula():
    game = lhtui.Game([[-1, 2]], [[-3, 4]], title="@x", rows=["=1+1"], columns=["-a", "+b"])
    save_game(game, Path("g.csv"))
    cells = [cell for row in csv.reader(Path("g.csv").read_text("utf-8-sig").splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("g.nfg").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(lhtui.GameError, match="no space left"):
        save_game(lhtui.load("paper"), Path("g.nfg"))
    assert (Path("g.nfg").read_text(), os.listdir()) == ("old", ["g.nfg"])
