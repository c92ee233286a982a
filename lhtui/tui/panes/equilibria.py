"""The pane of all equilibria, and of why paths reach each or not."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.equilibria.survey import Survey
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.tui.commands import browsing
from lhtui.tui.model.explorer import END, Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import network
from lhtui.views.text.lines import Drawing

NAME = "equilibria"
_HINTS = (Hint("up down", "choose"), Hint("enter", "go there"), Hint("w", "walk on"), STEP, ZOOM, BACK)


class Shown(NamedTuple):
    game: Game
    survey: Survey
    row: int
    searching: bool


def _move(explorer: Explorer, down: int, _across: int) -> None:
    explorer.move_over(NAME, Grid(rows=len(explorer.study.survey.nodes)), down)


def _visit(explorer: Explorer) -> None:
    """Go to the chosen equilibrium along the paths that reach it, or else start there."""
    survey, row = explorer.study.survey, explorer.state.row(NAME)
    if not survey.nodes:
        raise GameError("No equilibrium has been found yet.")
    node = survey.nodes[row]
    if not node.route and node.basis is None:
        raise GameError(
            "No path ends at this equilibrium, so it has no tableaux to go to."
            if survey.enumerated
            else "Its paths are known only when the search is complete."
        )
    browsing.leave(explorer)
    if node.route:
        explorer.follow(Route(explorer.plain_solver(node.route[0]), onward=node.route[1:]), END)
    elif node.basis:
        explorer.follow(Route(explorer.plain_solver(), node.basis))
        explorer.tell(
            "No path leads here from the artificial equilibrium, so the "
            f"journey starts at #{row + 1}. w picks the label."
        )


class EquilibriaPane(PaneWidget[Shown]):
    pane = Pane(
        name=NAME,
        summary="Equilibria, and why each is reached or not",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=lambda _game, _room: 16,
        move=_move,
        enter=_visit,
        search=Search(
            "searching for equilibria",
            Study.search_equilibria,
            finished=lambda study: study.survey.enumerated,
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        searching = NAME in explorer.jobs.running
        return Shown(explorer.game, explorer.study.survey, explorer.state.row(NAME), searching)

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return network.draw(value.game, value.survey, value.row, width, height, searching=value.searching)
