"""The pane of every label's path, and of what each method makes of them."""

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Length, totals
from lhtui.engine.methods.method import Solver
from lhtui.tui.commands import browsing, methods
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import lengths
from lhtui.views.text.lines import Drawing

NAME = "methods"
OTHER_ROWS, TALLEST = 4, 14
"""The rows of the frame, the totals and the heading; and the most that the pane asks for."""
_HINTS = (Hint("up down", "label"), Hint("enter", "follow it"), Hint("m", "method"), STEP, ZOOM, BACK)


class Shown(NamedTuple):
    game: Game
    lengths: tuple[Length, ...]
    solver: Solver
    row: int


def _move(explorer: Explorer, down: int, _across: int) -> None:
    explorer.move_over(NAME, Grid(rows=len(explorer.game.labels)), down)


def _follow_label(explorer: Explorer) -> None:
    label = explorer.state.row(NAME) + 1
    browsing.leave(explorer)
    methods.start(explorer, explorer.plain_solver(label))


class MethodsPane(PaneWidget[Shown]):
    pane = Pane(
        name=NAME,
        summary="Methods: every label's path, compared",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=lambda game, _: min(len(game.labels) + OTHER_ROWS, TALLEST),
        move=_move,
        enter=_follow_label,
        search=Search(
            NAME,
            "following every label",
            Study.measure_labels,
            finished=lambda study: all(length.support for length in study.lengths),
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        state = explorer.state
        return Shown(explorer.game, explorer.study.lengths, state.route.solver, state.row(NAME))

    def draw(self, value: Shown, _width: int, height: int) -> Drawing:
        game, known, solver, row = value
        return lengths.draw(game, known, totals(known, solver), row, height)
