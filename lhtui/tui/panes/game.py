"""The pane of the payoffs and the mixed strategies, in which the game is edited too."""

from typing import NamedTuple

from lhtui.engine.games.edits import NAMES
from lhtui.tui.commands import editing
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, SCROLL, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import GAME
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import payoffs
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Piece

FEW_ROWS = 3
"""So many fit the pane's usual height."""
_HINTS = (STEP, SCROLL, Hint("e", "edit"), Hint("i", "about"), ZOOM, BACK)
_EDITING_HINTS = (
    Hint("left right up down", "move"),
    Hint("enter", "change"),
    Hint("+", "add"),
    Hint("-", "remove"),
    Hint("u", "undo"),
    Hint("e", "done"),
    Hint("W", "save"),
)


class Shown(NamedTuple):
    slide: Slide
    cursor: tuple[int, int] | None
    editing: bool


def _move(explorer: Explorer, down: int, across: int) -> None:
    lowest = NAMES if explorer.state.editing else 0
    cells = Grid(*explorer.game.shape, start=payoffs.natural_focus(explorer.slide.play()), lowest=lowest)
    explorer.move_over(GAME, cells, down, across)


class GamePane(PaneWidget[Shown]):
    pane = Pane(
        name=GAME,
        summary="Game: payoffs and mixed strategies",
        area=Area.TOP,
        hints=lambda explorer: _EDITING_HINTS if explorer.state.editing else _HINTS,
        height=lambda game, room: room if game.shape[0] > FEW_ROWS else 0,
        move=_move,
        follows_pivot=True,
        takes_arrows=lambda explorer: explorer.state.editing,
        enter=editing.change_cell,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return Shown(explorer.slide, explorer.state.cursors.get(GAME), explorer.state.editing)

    def remarks(self, value: Shown) -> list[Piece]:
        return [("editing", styles.WARNING)] if value.editing else []

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return payoffs.draw(value.slide.play(), width, height, value.cursor)
