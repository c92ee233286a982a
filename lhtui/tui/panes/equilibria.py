"""The pane of all equilibria, and of why paths reach each or not."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.tui.commands import browsing
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.equilibria import listing
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.equilibria.orders import ORDERS
from lhtui.views.text.lines import Drawing

NAME = "equilibria"
SEARCH = Search(
    NAME,
    "searching for equilibria",
    Study.search_equilibria,
    finished=lambda study: study.catalogue.sets is not None,
)
_HINTS = (
    Hint("up down", "choose"),
    Hint("enter", "go there"),
    Hint("b", "sort"),
    Hint("w", "walk on"),
    STEP,
    ZOOM,
    BACK,
)


class Shown(NamedTuple):
    game: Game
    catalogue: Catalogue
    order: str
    chosen: int
    searching: bool
    one_on_screen: bool


def _chosen(explorer: Explorer) -> int:
    """The cursor holds a number and not a row, so it stays with its equilibrium as a sorted list grows."""
    numbers = explorer.study.catalogue.rankings[explorer.state.order].numbers
    return explorer.state.row(NAME) or (numbers[0] if numbers else 0)


def _move(explorer: Explorer, down: int, _across: int) -> None:
    numbers, rows = explorer.study.catalogue.rankings[explorer.state.order]
    if numbers:
        row = max(0, min(rows[_chosen(explorer)] + down, len(numbers) - 1))
        explorer.put_cursor(NAME, numbers[row], 0)


def next_order(explorer: Explorer) -> None:
    """Show the list in the next order, from its top."""
    names = list(ORDERS)
    order = names[(names.index(explorer.state.order) + 1) % len(names)]
    if explorer.state.focus != NAME or NAME not in explorer.boxes:
        explorer.change(focus=None)
        browsing.focus(explorer, NAME)
    explorer.change(order=order)
    explorer.put_cursor(NAME, 0, 0)


def _visit(explorer: Explorer) -> None:
    """Go to the chosen equilibrium along the paths that reach it, or else start there."""
    survey, number = explorer.study.catalogue.survey, _chosen(explorer)
    if not survey.nodes:
        raise GameError("The list is still empty.")
    node = survey.nodes[number - 1]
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
            f"journey starts at #{number}. w picks the label."
        )


class EquilibriaPane(PaneWidget[Shown]):
    pane = Pane(
        name=NAME,
        summary="Equilibria, and why each is reached or not",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=lambda _game, _room: 18,
        move=_move,
        enter=_visit,
        search=SEARCH,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        searching, catalogue = NAME in explorer.jobs.running, explorer.study.catalogue
        return Shown(
            explorer.game,
            catalogue,
            explorer.state.order,
            _chosen(explorer),
            searching,
            explorer.slide.is_nash,
        )

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        if not value.catalogue.survey.nodes:
            return listing.draw_empty(width, searching=value.searching, one_on_screen=value.one_on_screen)
        return listing.draw(
            value.game, value.catalogue, value.order, value.chosen, width, height, searching=value.searching
        )
