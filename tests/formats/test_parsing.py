import json
from pathlib import Path

import numpy as np
import pytest

import lhtui
from lhtui.formats import registry
from lhtui.formats.declarations import TextFormat
from lhtui.formats.parsing import ParsedGame
from lhtui.tui.model import saved_state
from tests.formats.examples import load


@pytest.mark.parametrize(
    "text", ["1 2\n3 4", "[[1, 2], [3, 4]]", '{"A": [[1, 2], [3, 4]]}', "2 2\n\n1 2\n3 4"]
)
def test_a_lone_matrix_needs_zero_sum_or_symmetric(text):
    with pytest.raises(lhtui.GameError, match=r"--zero-sum.*--symmetric"):
        load(text)
    assert load(text, zero_sum=True).B == [[-1, -2], [-3, -4]]
    assert load(text, symmetric=True).B == [[1, 3], [2, 4]]


YEARS_IN_PRISON = "2,2 9,1\n1,9 6,6\n"


def test_costs_negate_both_matrices(command):
    Path("g.txt").write_text(YEARS_IN_PRISON)
    game = lhtui.load("g.txt", costs=True)
    assert (game.A, game.B) == ([[-2, -9], [-1, -6]], [[-2, -1], [-9, -6]])
    assert json.loads(command("solve", "g.txt", "--costs", "--json")[1])["payoffs"] == ["-6", "-6"]


def test_a_lone_matrix_of_costs_is_the_row_players():
    np.save("a.npy", np.array([[0.1, 0.0]]))
    game = lhtui.load("a.npy", zero_sum=True, costs=True)
    assert (str(game.A), str(game.B)) == ("[['-1/10', '0']]", "[['1/10', '0']]")


async def test_a_key_reads_the_entries_as_costs_and_the_place_keeps_that(explore):
    async with explore("von-stengel") as user:
        written = user.explorer.game
        await user.press("N")
        await user.see("read as costs", "-3, *-3")
        assert not user.explorer.document.unsaved
        await user.press("Y")
        assert "--costs" in user.app.clipboard
    recalled = saved_state.load_place(next(saved_state.saved_places()).path).document
    assert written.A.negated() == recalled.game.A
    assert recalled.loaded.negated().game == written


async def test_an_edited_game_is_negated_with_its_edits(explore):
    async with explore("von-stengel") as user:
        await user.press("e enter ctrl+u 77,88 enter N")
        await user.see("-77, *-88")
        await user.press("u")
        await user.see(" 77, *88")


@pytest.fixture
def doubtful_file(monkeypatch):
    game = lhtui.Game([[1]], [[2]])
    parsed = ParsedGame("a guess", [game.A, game.B], warnings=["line 1 was taken for a header"])
    guessing = TextFormat(name="a guess", recognises=lambda source: source.text == "?", read=lambda _: parsed)
    monkeypatch.setattr(registry, "FORMATS", (guessing, *registry.FORMATS))
    Path("g.txt").write_text("?")
    return "g.txt"


def test_the_warning_is_shown_by_the_command_and_in_python(doubtful_file, command):
    code, _, said = command("solve", doubtful_file)
    assert (code, said) == (0, "lhtui: g.txt: line 1 was taken for a header\n")
    with pytest.warns(UserWarning, match="taken for a header"):
        lhtui.load(doubtful_file)


async def test_the_warning_is_shown_on_screen(doubtful_file, explore):
    async with explore(doubtful_file) as user:
        await user.see("Line 1 was taken for a header")
        await user.press("i")
        await user.see("Line 1 was taken for a header")
