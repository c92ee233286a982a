"""What every format says, before its own markup."""

from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.steps import payoffs
from lhtui.views.steps.registry import presenter_of
from lhtui.views.steps.view import DocumentTable, StepView
from lhtui.views.tableaux.render import DOCUMENT_ROWS, shift_note, tie_as_table
from lhtui.views.text.lines import notes, part_shown

_PAYOFF_COLUMNS = 12
UNFINISHED = "The step limit ends this trace here. The path goes on: this is no equilibrium that it found."
_WHY_SHIFTED = (
    "A pays the row player, and B the column player. "
    "Without a shift, payoffs of 0 or less could leave a polytope unbounded. Adding a constant changes no "
    "best response, and so no equilibrium. The payoffs of the result are the game's own."
)


def title(game: Game) -> str:
    return game.title or "A game"


def introduction(game: Game, run_spec: RunSpec) -> str:
    return presenter_of(run_spec.solver.method).introduction(game, run_spec)


def shifts(view: StepView) -> str:
    """Why tableaux hold other numbers than the game does. Empty if they hold the same, and after step 0."""
    tableaux = view.scene.tableaux if view.scene and view.step == 0 else ()
    shifted = sorted(set(filter(None, map(shift_note, tableaux))))
    return f"The payoffs are shifted first, to {listed(shifted)}. {_WHY_SHIFTED}" if shifted else ""


def tables(view: StepView, width: int = 220) -> list[DocumentTable]:
    """A step's tableaux, within so many characters, and then any tie."""
    return [*view.tables(width), *([tie_as_table(view.tie)] if view.tie else [])]


def payoff_table(game: Game, run_spec: RunSpec) -> tuple[list[list[str]], str]:
    """The cells with their headers, and a note if some are left out."""
    m, n = game.shape
    rows, columns = range(min(m, DOCUMENT_ROWS)), range(min(n, _PAYOFF_COLUMNS))

    def strategy(label: int) -> str:
        return f"{run_spec.solver.method.own_label(game, label)} {game.name(label)}".rstrip()

    header = ["", *(strategy(m + 1 + column) for column in columns)]
    by_column = [payoffs.cells(game, rows, column) for column in columns]
    body = [[strategy(row + 1), *(cells[row] for cells in by_column)] for row in rows]
    return [header, *body], notes(part_shown("rows", rows, m), part_shown("columns", columns, n))
