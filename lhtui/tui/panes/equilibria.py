"""The pane that lists all equilibria, and says of each whether and how paths reach it."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.engine.games.game import Game
from lhtui.engine.methods.options import LABEL
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.commands import browsing
from lhtui.tui.layout.boxes import Area
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.explorer import BACK, END, STEP, ZOOM, Explorer, Hint, Pane, PaneSearch
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.equilibria import listing
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.equilibria.orders import ORDERS
from lhtui.views.text.lines import Drawing

NAME = "equilibria"
SEARCH = PaneSearch(
    NAME,
    "searching for equilibria",
    GameAnalysis.search_equilibria,
    finished=lambda analysis: analysis.equilibrium_list.grouping is not None,
)
_HINTS = (
    Hint("up down", "choose"),
    Hint("enter", "go there"),
    Hint("b", "sort"),
    Hint("w", "drop a label"),
    STEP,
    ZOOM,
    BACK,
)


class EquilibriaContent(NamedTuple):
    game: Game
    equilibrium_list: EquilibriumList
    order: str
    chosen: int
    searching: bool
    one_on_screen: bool
    on_screen: int
    label: int


def _on_screen(explorer: Explorer) -> int:
    """The number of the equilibrium that the other panes show, or 0 if they show none of the list."""
    view = explorer.view
    return (
        explorer.analysis.equilibrium_list.number_of(view.marked_payoffs().mixed)
        if view.is_equilibrium
        else 0
    )


def _chosen(explorer: Explorer) -> int:
    """The chosen equilibrium's number. The cursor holds no row, since rows move as a sorted list grows."""
    numbers = explorer.analysis.equilibrium_list.rankings[explorer.state.order].numbers
    return explorer.state.row(NAME) or _on_screen(explorer) or (numbers[0] if numbers else 0)


def _move(explorer: Explorer, down: int, _across: int) -> None:
    numbers, rows = explorer.analysis.equilibrium_list.rankings[explorer.state.order]
    if numbers:
        row = max(0, min(rows[_chosen(explorer)] + down, len(numbers) - 1))
        explorer.put_cursor(NAME, numbers[row], 0)


def next_order(explorer: Explorer) -> None:
    """Show the list in the next order, from the equilibrium on screen or else from its top."""
    names = list(ORDERS)
    order = names[(names.index(explorer.state.order) + 1) % len(names)]
    if explorer.state.focus != NAME or NAME not in explorer.boxes:
        explorer.change(focus=None)
        browsing.focus(explorer, NAME)
    explorer.change(order=order)
    explorer.put_cursor(NAME, 0, 0)


def _visit(explorer: Explorer) -> None:
    """Go to the chosen equilibrium along the paths that reach it, or else start there."""
    result, number = explorer.analysis.equilibrium_list.result, _chosen(explorer)
    if not result.nodes:
        raise GameError("The list is still empty.")
    node = result.nodes[number - 1]
    if not node.labels_to_drop and node.basis is None:
        raise GameError(
            "No path ends at this equilibrium, so it has no tableaux to go to."
            if result.enumerated
            else "The paths to this equilibrium are known only when the search is complete."
        )
    browsing.reset_view(explorer)
    if node.labels_to_drop:
        first, later = node.labels_to_drop[0], node.labels_to_drop[1:]
        explorer.follow(RunSpec(explorer.plain_solver(first), later_labels=later), END)
    elif node.basis:
        explorer.follow(RunSpec(explorer.plain_solver(), node.basis))
        explorer.tell(
            f"No path leads to #{number} from the artificial equilibrium, so the steps start at "
            f"#{number} itself. Press w to choose the label to drop."
        )


class EquilibriaPane(PaneWidget[EquilibriaContent]):
    pane = Pane(
        name=NAME,
        summary="Equilibria, and the paths that reach them",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=lambda _game, _room: 18,
        move=_move,
        follows_pivot=True,
        enter=_visit,
        search=SEARCH,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> EquilibriaContent:
        found, searching = explorer.analysis.equilibrium_list, NAME in explorer.jobs.running
        state, view = explorer.state, explorer.view
        label = (
            view.step.cursor.dropped
            if view.step
            else state.run_spec.solver.with_label_in(explorer.game)[LABEL]
        )
        return EquilibriaContent(
            explorer.game,
            found,
            state.order,
            _chosen(explorer),
            searching,
            view.is_equilibrium,
            _on_screen(explorer),
            label,
        )

    def draw(self, value: EquilibriaContent, width: int, height: int) -> Drawing:
        game, found, order, chosen, searching, one_on_screen, on_screen, label = value
        if not found.result.nodes:
            return listing.draw_empty(width, searching=searching, one_on_screen=one_on_screen)
        return listing.draw(
            game, found, order, chosen, width, height, searching=searching, label=label, on_screen=on_screen
        )
