"""The panes of the two players: their tableaux, or what a method shows in place of those."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.games.edits import NAMES
from lhtui.engine.pivoting.basis import P, Q
from lhtui.tui.commands import editing, stepping
from lhtui.tui.model.explorer import CursorGrid, Explorer
from lhtui.tui.model.pane import BACK, SCROLL, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import GAME, LABELS
from lhtui.views.steps import payoffs
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux import excerpts
from lhtui.views.tableaux.step import PLAYERS, SIDES
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Piece

# The pane of the labels that x and y have, or of what else tells where a method stands.


class LabelsContent(NamedTuple):
    view: StepView


class LabelsPane(PaneWidget[LabelsContent]):
    pane = Pane(
        name=LABELS,
        summary="Labels that x and y have",
        area=Area.TOP,
        hints=lambda _: (STEP, Hint("d", "label"), ZOOM, BACK),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> LabelsContent:
        return LabelsContent(explorer.view)

    def name_for(self, value: LabelsContent) -> str:
        return value.view.status_name

    def draw(self, value: LabelsContent, width: int, height: int) -> Drawing:
        return value.view.status(width, height)


# The pane of the payoffs and the mixed strategies, in which the game is edited too.


FEW_ROWS = 3
"""So many fit the pane's usual height."""
_GAME_HINTS = (STEP, SCROLL, Hint("e", "edit"), Hint("i", "about"), ZOOM, BACK)
_EDITING_HINTS = (
    Hint("left right up down", "move"),
    Hint("enter", "change"),
    Hint("+", "add"),
    Hint("-", "remove"),
    Hint("u", "undo"),
    Hint("e", "done"),
    Hint("W", "save"),
)


class GameContent(NamedTuple):
    view: StepView
    cursor: tuple[int, int] | None
    editing: bool


def _move(explorer: Explorer, down: int, across: int) -> None:
    lowest = NAMES if explorer.state.editing else 0
    cells = CursorGrid(*explorer.game.shape, start=payoffs.default_focus(explorer.view.play()), lowest=lowest)
    explorer.move_over(GAME, cells, down, across)


class GamePane(PaneWidget[GameContent]):
    pane = Pane(
        name=GAME,
        summary="Game: payoffs and mixed strategies",
        area=Area.TOP,
        hints=lambda explorer: _EDITING_HINTS if explorer.state.editing else _GAME_HINTS,
        height=lambda game, room: room if game.shape[0] > FEW_ROWS else 0,
        move=_move,
        follows_pivot=True,
        takes_arrows=lambda explorer: explorer.state.editing,
        enter=editing.change_cell,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> GameContent:
        return GameContent(explorer.view, explorer.state.cursors.get(GAME), explorer.state.editing)

    def remarks(self, value: GameContent) -> list[Piece]:
        return [("editing", styles.WARNING)] if value.editing else []

    def draw(self, value: GameContent, width: int, height: int) -> Drawing:
        return payoffs.draw(value.view.play(), width, height, value.cursor)


USUAL_ROOM = (36, 4)
"""The size by which a tableau is judged while it is out of view."""


class TableauContent(NamedTuple):
    view: StepView
    side: int
    fractions: bool | None
    cursor: tuple[int, int] | None


def _hints(explorer: Explorer) -> Iterator[Hint]:
    yield from (STEP, SCROLL)
    if explorer.view.scene:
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


class TableauPane(PaneWidget[TableauContent]):
    @classmethod
    def value_of(cls, explorer: Explorer) -> TableauContent:
        state, name = explorer.state, cls.pane.name
        return TableauContent(explorer.view, SIDES.index(name), state.fractions, state.cursors.get(name))

    def name_for(self, value: TableauContent) -> str:
        return value.view.side_name(value.side)

    def remarks(self, value: TableauContent) -> list[str]:
        return value.view.side_remarks(value.side)

    def draw(self, value: TableauContent, width: int, height: int) -> Drawing:
        if not value.view.is_scanned:
            return Drawing([], "not worked out yet")
        return value.view.side(value.side, width, height, value.cursor, fractions=value.fractions)


class PPane(TableauPane):
    pane = _declare(P)


class QPane(TableauPane):
    pane = _declare(Q)


def switch_form(explorer: Explorer) -> None:
    explorer.scene_for("K switches the form of")
    explorer.return_to_pivot()  # The forms have different columns.
    explorer.change(form=explorer.state.form.next)
    explorer.tell(explorer.state.form.description)


def switch_numbers(explorer: Explorer) -> None:
    """To the form that the tableau of the coming pivot does not have now."""
    scene, state = explorer.scene_for("f switches the numbers in"), explorer.state
    if scene.scan is None:
        raise GameError("The tableaux are not worked out yet.")
    side = scene.replay_state.cursor.side
    box = explorer.boxes.get(SIDES[side])
    width, height = box.inside if box else USUAL_ROOM
    cursor = state.cursors.get(SIDES[side])
    sheet = excerpts.fit_tableau(scene, side, width, height, fractions=state.fractions, focus=cursor)
    explorer.change(fractions=not sheet.in_fractions if state.fractions is None else None)
    words = {True: "exact fractions", False: "decimals", None: "fractions, or decimals where those get long"}
    explorer.tell(f"The tableaux show {words[explorer.state.fractions]}.")
