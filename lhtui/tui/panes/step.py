"""The first four panes, which show one step: its labels, the game, and the tableaux P and Q."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.games.edits import NAMES
from lhtui.engine.pivoting.basis import P, Q
from lhtui.tui.commands import browsing, editing, stepping
from lhtui.tui.layout.boxes import Area
from lhtui.tui.model.explorer import BACK, SCROLL, STEP, ZOOM, Explorer, Hint, Pane
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import GAME, LABELS
from lhtui.views.steps import payoffs
from lhtui.views.steps.answer import PlayedStrategies
from lhtui.views.steps.view import CursorGrid, StepView
from lhtui.views.tableaux import render
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Piece
from lhtui.views.text.strategies import PLAYERS, SIDES

FEW_ROWS = 3
"""A game with this many rows fits the usual height of its pane."""
_GAME_HINTS = (STEP, SCROLL, Hint("e", "edit"), Hint("i", "about this game"), ZOOM, BACK)
_EDITING_HINTS = (
    Hint("left right up down", "move"),
    Hint("enter", "change"),
    Hint("+", "add"),
    Hint("-", "remove"),
    Hint("u", "undo"),
    Hint("e", "done"),
    Hint("W", "save"),
)
USUAL_ROOM = (36, 4)
"""The width and height that are assumed for a tableau while it is out of view."""


class LabelsContent(NamedTuple):
    view: StepView


class LabelsPane(PaneWidget[LabelsContent]):
    """The labels that x and y have, or what else tells how far a method has come."""

    pane = Pane(
        name=LABELS,
        summary="Labels that x and y have",
        area=Area.TOP,
        hints=lambda _: (STEP, Hint("d", "drop a label"), ZOOM, BACK),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> LabelsContent:
        return LabelsContent(explorer.view)

    def name_for(self, value: LabelsContent) -> str:
        return value.view.status_title

    def draw(self, value: LabelsContent, width: int, height: int) -> Drawing:
        return value.view.draw_status(width, height)


class GameContent(NamedTuple):
    view: StepView
    cursor: tuple[int, int] | None
    editing: bool


def _move_in_game(explorer: Explorer, down: int, across: int) -> None:
    lowest = NAMES if explorer.state.editing else 0
    start = payoffs.default_focus(explorer.view.marked_payoffs())
    explorer.move_over(GAME, CursorGrid(*explorer.game.shape, start, lowest), down, across)


class GamePane(PaneWidget[GameContent]):
    """The payoffs and the mixed strategies. The game is edited here too."""

    pane = Pane(
        name=GAME,
        summary="Game: payoffs and mixed strategies",
        area=Area.TOP,
        hints=lambda explorer: _EDITING_HINTS if explorer.state.editing else _GAME_HINTS,
        height=lambda game, room: room if game.shape[0] > FEW_ROWS else 0,
        move=_move_in_game,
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
        return payoffs.draw(value.view.marked_payoffs(), width, height, value.cursor)


class TableauContent(NamedTuple):
    sides: StepView | PlayedStrategies
    is_ready: bool
    side: int
    fractions: bool | None
    cursor: tuple[int, int] | None


def _tableau_hints(explorer: Explorer) -> Iterator[Hint]:
    yield from (STEP, SCROLL)
    if explorer.view.step:
        yield from (Hint("f", "fractions"), Hint("K", "tableau form"))
    yield from (ZOOM, BACK)


def _tableau_pane(side: int) -> Pane:
    return Pane(
        name=SIDES[side],
        summary=f"Tableau {SIDES[side]}, of the {PLAYERS[side]}",
        area=Area.TABLEAUX,
        hints=_tableau_hints,
        height=lambda _, room: room,
        move=partial(stepping.scroll_tableau, side),
        follows_pivot=True,
    )


class TableauPane(PaneWidget[TableauContent]):
    """One player's tableau, or what a method shows in its place."""

    @classmethod
    def value_of(cls, explorer: Explorer) -> TableauContent:
        state, name = explorer.state, cls.pane.name
        return TableauContent(
            explorer.sides,
            explorer.view.is_ready,
            SIDES.index(name),
            state.fractions,
            state.cursors.get(name),
        )

    def name_for(self, value: TableauContent) -> str:
        return value.sides.side_title(value.side)[0]

    def remarks(self, value: TableauContent) -> list[str]:
        return value.sides.side_title(value.side)[1]

    def draw(self, value: TableauContent, width: int, height: int) -> Drawing:
        if not value.is_ready:
            return Drawing([], "not worked out yet")
        return value.sides.draw_side(value.side, width, height, value.cursor, value.fractions)


class PPane(TableauPane):
    pane = _tableau_pane(P)


class QPane(TableauPane):
    pane = _tableau_pane(Q)


def _uncover_tableaux(explorer: Explorer) -> None:
    if explorer.shows_answer:
        browsing.focus(explorer, SIDES[P])


def switch_form(explorer: Explorer) -> None:
    explorer.require_step("K switches the form of")
    _uncover_tableaux(explorer)
    explorer.return_to_pivot()  # The forms have different columns.
    explorer.change(form=explorer.state.form.next)
    explorer.tell(explorer.state.form.description)


def switch_numbers(explorer: Explorer) -> None:
    """Switch the tableaux between fractions and decimals, or back to choosing for themselves."""
    step, state = explorer.require_step("f switches the numbers in"), explorer.state
    if step.ratio_test is None:
        raise GameError("The tableaux are not worked out yet.")
    _uncover_tableaux(explorer)
    side = step.cursor.side
    box = explorer.boxes.get(SIDES[side])
    width, height = box.inside if box else USUAL_ROOM
    cursor = state.cursors.get(SIDES[side])
    excerpt = render.fit_tableau(step, side, width, height, fractions=state.fractions, focus=cursor)
    explorer.change(fractions=not excerpt.in_fractions if state.fractions is None else None)
    words = {True: "exact fractions", False: "decimals", None: "fractions, or decimals where those get long"}
    explorer.tell(f"The tableaux show {words[explorer.state.fractions]}.")
