from pathlib import Path

import pytest

from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.load import open_game
from lhtui.tui import help_pages
from lhtui.tui.actions import ACTIONS, BY_KEY
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.panes.registry import PANES
from lhtui.tui.state import Document
from tests.support.games import solver


def test_an_unknown_pane_is_an_error():
    for look_up in (PANES.__getitem__, PANES.key):
        with pytest.raises(KeyError, match="no pane 'chart'"):
            look_up("chart")


@pytest.mark.parametrize("pane", PANES.values(), ids=PANES.names)
def test_a_pane_is_in_the_manual_and_hints_only_at_keys_that_exist(pane):
    manual = (Path(__file__).parents[2] / "docs/keys.md").read_text("utf-8")
    assert f"| `{PANES.key(pane.name)}` | {pane.summary} |" in manual
    explorer = Explorer(Document(open_game("von-stengel")), RunSpec(solver()), PANES, lambda call: call())
    for changes in ({}, {"focus": pane.name}, {"editing": True}):
        explorer.change(**changes)
        assert {key for hint in pane.hints(explorer) for key in hint.keys.split()} <= {*BY_KEY, *PANES.names}


async def test_enter_names_the_panes_in_which_it_acts(explore):
    async with explore() as user:
        await user.press("1 enter")
        await user.see("Enter works only in the panes 2 Game, 6 Methods, 7 Equilibria and 9 Sweep")


async def test_only_the_panes_whose_values_change_are_drawn_again(explore, monkeypatch):
    drawn, lines_for = [], PaneWidget.lines_for

    def recording(widget, *arguments):
        drawn.append(widget.pane.name)
        return lines_for(widget, *arguments)

    async with explore(label=2, size=(120, 36)) as user:
        await user.press("6")
        await user.settle()
        monkeypatch.setattr(PaneWidget, "lines_for", recording)
        await user.press("down")
        assert drawn == ["methods"]
        await user.press("up")  # A step would bring the cursor back to the open label.
        drawn.clear()
        await user.press("right")
        assert drawn == ["labels", "game", "P", "Q"]


async def test_a_new_name_reaches_a_pane_that_keeps_its_payoffs(explore):
    async with explore(size=(120, 50)) as user:
        await user.press("6")
        await user.settle()
        await user.press("e left enter Upper enter")
        await user.see("Methods.* 1  Upper")


def test_no_line_of_the_help_is_cut_where_it_has_two_columns():
    keys = {
        group: [(each.shown_keys, each.summary) for each in actions] for group, actions in ACTIONS.items()
    }
    lines = help_pages.help_page(keys, help_pages.TWO_COLUMN_WIDTH)
    assert [
        line.plain for line in lines if "…" in line.plain or line.cell_len > help_pages.TWO_COLUMN_WIDTH
    ] == []


async def test_a_list_shows_which_row_is_chosen_and_says_when_none_matches(explore):
    async with explore() as user:
        await user.press("m down down")
        await user.see("[^▸]lh  ", "▸doubling ")
        await user.press("up")
        await user.see("▸capped ", "[^▸]doubling  ")
        await user.press("zz")
        await user.see("nothing matches")


async def test_the_help_opens_with_a_dozen_keys(explore):
    async with explore() as user:
        await user.press("?")
        first = user.text.partition("To begin with\n")[2].partition("\n\n")[0]
        keys = [row.split()[0] for row in first.splitlines()]
        assert len(keys) == 12
        assert {"!", "=", "→"} <= set(keys)
