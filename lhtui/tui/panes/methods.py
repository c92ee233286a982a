"""The pane of every label's path, and of the steps and the time that each method takes."""

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods import registry
from lhtui.engine.methods.lengths import Comparison
from lhtui.tui.commands import browsing, methods
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.state import METHODS
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import lengths
from lhtui.views.path.rivals import Rival
from lhtui.views.text.lines import Drawing

OTHER_ROWS = 5
"""Those of the frame, the two headings and the gap between the tables."""
USUAL_HEIGHT, LEFT_TO_OTHERS = 17, 12
"""The pane asks for more than the first only while the second is left for the tableaux and the game."""
_HINTS = (Hint("up down", "label"), Hint("enter", "follow it"), Hint("m", "method"), STEP, ZOOM, BACK)


class Shown(NamedTuple):
    game: Game
    comparison: Comparison
    rivals: tuple[Rival, ...]
    row: int


def _height(game: Game, room: int) -> int:
    whole = len(registry.METHODS) + len(game.labels) + OTHER_ROWS
    return min(whole, max(USUAL_HEIGHT, room - LEFT_TO_OTHERS))


def _move(explorer: Explorer, down: int, _across: int) -> None:
    explorer.move_over(METHODS, Grid(rows=len(explorer.game.labels)), down)


def _follow_label(explorer: Explorer) -> None:
    label = explorer.state.row(METHODS) + 1
    browsing.leave(explorer)
    methods.start(explorer, explorer.plain_solver(label))


class MethodsPane(PaneWidget[Shown]):
    pane = Pane(
        name=METHODS,
        summary="Methods: every label's path, compared",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=_height,
        move=_move,
        enter=_follow_label,
        search=Search(
            METHODS,
            "comparing the methods",
            Study.compare,
            finished=Study.has_compared,
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        study = explorer.study
        return Shown(explorer.game, study.comparison, study.rivals, explorer.state.row(METHODS))

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return lengths.draw(*value, width, height)
