"""The pane of every label's path, and of what each method makes of them."""

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Comparison
from lhtui.tui.commands import browsing, methods
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.state import METHODS
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import lengths
from lhtui.views.text.lines import Drawing

OTHER_ROWS, TALLEST = 4, 14
"""The rows of the frame, the totals and the heading; and the most that the pane asks for."""
_HINTS = (Hint("up down", "label"), Hint("enter", "follow it"), Hint("m", "method"), STEP, ZOOM, BACK)


class Shown(NamedTuple):
    game: Game
    comparison: Comparison
    row: int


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
        height=lambda game, _: min(len(game.labels) + OTHER_ROWS, TALLEST),
        move=_move,
        enter=_follow_label,
        search=Search(
            METHODS,
            "following every label",
            Study.measure_labels,
            finished=Study.has_compared,
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return Shown(explorer.game, explorer.study.comparison, explorer.state.row(METHODS))

    def draw(self, value: Shown, _width: int, height: int) -> Drawing:
        return lengths.draw(*value, height)
