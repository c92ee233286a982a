"""The panes of the two players: their tableaux, or what a method shows in place of those."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.commands import stepping
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, SCROLL, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import sheets
from lhtui.views.path.scene import PLAYERS, SIDES
from lhtui.views.path.slides import Slide
from lhtui.views.text.lines import Drawing

USUAL_ROOM = (36, 4)
"""The size by which a tableau is judged while it is out of view."""


class Shown(NamedTuple):
    slide: Slide
    side: int
    fractions: bool | None
    cursor: tuple[int, int] | None


def _hints(explorer: Explorer) -> Iterator[Hint]:
    yield from (STEP, SCROLL)
    if explorer.slide.scene:
        yield from (Hint("f", "fractions"), Hint("K", "form"))
    yield from (ZOOM, BACK)


def _declare(side: int) -> Pane:
    return Pane(
        name=SIDES[side],
        summary=f"Tableau {SIDES[side]}, of the {PLAYERS[side]}",
        area=Area.TABLEAUX,
        hints=_hints,
        height=lambda _, room: room,
        move=partial(stepping.scroll_tableau, side),
        follows_pivot=True,
    )


class TableauPane(PaneWidget[Shown]):
    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        state, name = explorer.state, cls.pane.name
        return Shown(explorer.slide, SIDES.index(name), state.fractions, state.cursors.get(name))

    def name_for(self, value: Shown) -> str:
        return value.slide.side_name(value.side)

    def remarks(self, value: Shown) -> list[str]:
        return value.slide.side_remarks(value.side)

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        if not value.slide.is_scanned:
            return Drawing([], "not worked out yet")
        return value.slide.side(value.side, width, height, value.cursor, fractions=value.fractions)


class PPane(TableauPane):
    pane = _declare(P)


class QPane(TableauPane):
    pane = _declare(Q)


def switch_form(explorer: Explorer) -> None:
    explorer.scene_for("K switches the form of")
    explorer.return_to_pivot()  # The forms have different columns.
    explorer.change(form=explorer.state.form.next)
    explorer.tell(explorer.state.form.meaning)


def switch_numbers(explorer: Explorer) -> None:
    """To the form that the tableau of the coming pivot does not have now."""
    scene, state = explorer.scene_for("f switches the numbers in"), explorer.state
    if scene.scan is None:
        raise GameError("The tableaux are not worked out yet.")
    side = scene.moment.cursor.side
    box = explorer.boxes.get(SIDES[side])
    width, height = box.inside if box else USUAL_ROOM
    cursor = state.cursors.get(SIDES[side])
    sheet = sheets.sheet(scene, side, width, height, fractions=state.fractions, focus=cursor)
    explorer.change(fractions=not sheet.in_fractions if state.fractions is None else None)
    words = {True: "exact fractions", False: "decimals", None: "fractions, or decimals where those get long"}
    explorer.tell(f"The tableaux show {words[explorer.state.fractions]}.")
