"""Tables that need a flag, read through `load`, a command and the explorer."""

from pathlib import Path

import pytest

import lhtui

MATCHUPS = ",Ann,Bob,Win rate\nAnn,,0.7,0.7\nBob,0.3,,0.3\n"


@pytest.mark.parametrize(
    ("text", "keywords", "payoffs"),
    [
        ("1,2\n5,6\n7,8\n", {"header": True}, [[5, 6], [7, 8]]),
        ("1,5,6\n2,7,8\n", {"row_names": True}, [[5, 6], [7, 8]]),
        ("0,1,2\n1,5,6\n2,7,8\n", {"header": False, "row_names": False}, [[0, 1, 2], [1, 5, 6], [2, 7, 8]]),
        (MATCHUPS, {"drop": "Win rate", "diagonal": 0.5}, [[0.5, 0.7], [0.3, 0.5]]),
    ],
)
def test_keywords_overrule_the_reader(text, keywords, payoffs):
    Path("g.csv").write_text(text)
    assert lhtui.load("g.csv", zero_sum=True, **keywords).A == lhtui.Game(payoffs, payoffs).A


def test_show_says_what_was_dropped(command):
    Path("g.csv").write_text(MATCHUPS)
    code, out, _ = command("show", "g.csv", "--symmetric", "--drop", "Win rate", "--diagonal", "1/2")
    assert (code, "g.csv (2×2)" in out, "Win rate" in out) == (0, True, True)


async def test_the_explorer_asks_for_a_blank_diagonal_and_then_for_the_kind_of_game(explore):
    async with explore() as user:
        await user.paste(",Ann,Bob\nAnn,,0.7\nBob,0.3,\n")
        await user.see("--diagonal VALUE")
        await user.press("--diagonal enter 0.5 enter")
        await user.see("--symmetric")
        await user.press("--symmetric enter")
        await user.see("Read as")
        assert user.explorer.game == lhtui.Game([[0.5, 0.7], [0.3, 0.5]], [[0.5, 0.3], [0.7, 0.5]])
