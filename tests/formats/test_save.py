from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.load import open_game
from lhtui.formats.save import save_game, writers
from tests.support.games import games

ODD_NAMES = (
    st.text(max_size=6)
    | st.text("\"\\,;|()[]{}#='-1. a", max_size=6)
    | st.sampled_from(["nan", "3, 1", "Player 2", "NFG 1", "A"])
)
TEXT_SUFFIXES = [suffix for suffix in writers() if suffix != ".npz"]


@pytest.mark.parametrize("suffix", TEXT_SUFFIXES)
@given(games(most=4), st.data())
def test_a_write_and_a_read_return_the_game(suffix, game, data):
    rows, columns = (
        data.draw(st.just([]) | st.lists(ODD_NAMES, min_size=size, max_size=size)) for size in game.shape
    )
    game, path = (
        lhtui.Game(game.A, game.B, title=data.draw(ODD_NAMES), rows=rows, columns=columns),
        Path(f"game{suffix}"),
    )
    save_game(game, path)
    read = lhtui.load(path)
    assert read == game
    assert suffix == ".txt" or (read.title, read.rows, read.columns) == (game.title, game.rows, game.columns)


@pytest.mark.parametrize("suffix", TEXT_SUFFIXES)
def test_numbers_at_the_limits_survive(suffix):
    row = ["1e1000", "-1e-1000", "9" * 1000, "1e1000/3", f"{'7' * 900}e1000", f".{'3' * 1000}e-1000"]
    game, path = lhtui.Game([row], [row]), Path(f"game{suffix}")
    save_game(game, path)
    assert lhtui.load(path) == game
    assert "+" not in path.read_text()


@pytest.mark.parametrize(
    ("payoff", "warns"),
    [(2**63 - 1, False), (2**63, True), (-(2**63), True), (f"1/{2**63}", True), ("0.5" + "0" * 30, False)],
)
def test_text_with_numbers_too_long_for_lrsnash_brings_a_warning(payoff, warns):
    warnings = save_game(lhtui.Game([[1, 0]], [[0, payoff]]), Path("g.txt"))
    assert any("lrsnash" in warning for warning in warnings) == warns


def test_a_saved_game_of_one_column_is_read_without_a_note():
    save_game(lhtui.Game([[1], [2], [3]], [[4], [5], [6]]), Path("game.csv"))
    assert not open_game("game.csv").warnings
