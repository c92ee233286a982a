"""The panes of the two tableaux."""

from functools import partial
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.commands import stepping
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, SCROLL, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import sheets, tableau
from lhtui.views.path.scene import PLAYERS, SIDES, Scene
from lhtui.views.text.lines import Drawing, Piece, notes

USUAL_ROOM = (36, 4)
"""The size by which a tableau is judged while it is out of view."""


class Shown(NamedTuple):
    scene: Scene
    side: int
    fractions: bool | None
    cursor: tuple[int, int] | None

    def sheet(self, width: int, height: int) -> sheets.Sheet:
        return sheets.sheet(self.scene, self.side, width, height, fractions=self.fractions, focus=self.cursor)


def _shown(explorer: Explorer, side: int) -> Shown:
    return Shown(explorer.scene, side, explorer.state.fractions, explorer.state.cursors.get(SIDES[side]))


def _declare(side: int) -> Pane:
    return Pane(
        name=SIDES[side],
        summary=f"Tableau {SIDES[side]}, of the {PLAYERS[side]}",
        area=Area.TABLEAUX,
        hints=lambda _: (STEP, SCROLL, Hint("f", "fractions"), ZOOM, BACK),
        height=lambda _, room: room,
        move=partial(stepping.scroll_tableau, side),
        follows_pivot=True,
    )


class TableauPane(PaneWidget[Shown]):
    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return _shown(explorer, SIDES.index(cls.pane.name))

    def remark(self, value: Shown) -> Piece:
        shift = tableau.shift_note(value.scene.tableaux[value.side]) if value.scene.scan else ""
        return notes(PLAYERS[value.side], f"uses {shift}" if shift else "")

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        if value.scene.scan is None:
            return Drawing([], "not worked out yet")
        return tableau.draw(value.sheet(width, height), width)


class PPane(TableauPane):
    pane = _declare(P)


class QPane(TableauPane):
    pane = _declare(Q)


def switch_numbers(explorer: Explorer) -> None:
    """To the form that the tableau of the coming pivot does not have now."""
    if explorer.scene.scan is None:
        raise GameError("The tableaux are not worked out yet.")
    side = explorer.scene.moment.cursor.side
    box = explorer.boxes.get(SIDES[side])
    sheet = _shown(explorer, side).sheet(*(box.inside if box else USUAL_ROOM))
    explorer.change(fractions=not sheet.in_fractions if explorer.state.fractions is None else None)
    words = {True: "exact fractions", False: "decimals", None: "fractions, or decimals where those get long"}
    explorer.tell(f"The tableaux show {words[explorer.state.fractions]}.")
