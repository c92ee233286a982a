"""What every format says, before its own markup."""

from collections.abc import Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path import payoffs, tableau
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sentences import describe_route
from lhtui.views.path.sheets import Sheet, sheet
from lhtui.views.text.lines import notes, part_shown

ROWS, WIDTH = 24, 220
"""Larger tableaux are cut to the part around the pivot."""
_PAYOFF_COLUMNS = 12
UNFINISHED = "The step limit ends this trace here. The path goes on: this is no equilibrium that it found."


def title(game: Game) -> str:
    return game.title or "A game"


def introduction(game: Game, route: Route) -> str:
    m, n = game.shape
    return (
        f"Lemke-Howson on a {m}×{n} game: {describe_route(route)}. "
        f"Labels 1 to {m} are rows, and {m + 1} to {m + n} columns."
    )


def payoff_table(game: Game) -> tuple[list[list[str]], str]:
    """The cells with their headers, and a note if some are left out."""
    m, n = game.shape
    rows, columns = range(min(m, ROWS)), range(min(n, _PAYOFF_COLUMNS))
    header = ["", *(_strategy(game, m + column + 1) for column in columns)]
    by_column = [payoffs.cells(game, rows, column) for column in columns]
    body = [[_strategy(game, row + 1), *(cells[row] for cells in by_column)] for row in rows]
    return [header, *body], notes(part_shown("rows", rows, m), part_shown("columns", columns, n))


def _strategy(game: Game, label: int) -> str:
    return f"{label} {game.name(label)}".rstrip()


def heading(scene: Scene) -> str:
    labels = "" if scene.moment.at_equilibrium else f", missing {scene.missing}, duplicate {scene.duplicate}"
    return f"Step {scene.moment.step}: {scene.kind}{labels}"


def sheets(scene: Scene) -> Iterator[tuple[str, Sheet]]:
    """Both tableaux, each with its caption."""
    for side in (P, Q):
        part = sheet(scene, side, WIDTH, ROWS + 1, longest=15)
        remarks = notes(tableau.shift_note(part.tableau), part.note)
        yield (f"{SIDES[side]} ({remarks})" if remarks else SIDES[side]), part


def grid(part: Sheet) -> list[list[str]]:
    """A header and the rows: name, value, coefficients and, before a pivot, the ratio."""
    name = part.tableau.variable
    header = ["", "1", *(str(name(label)) for label in part.nonbasic)]
    if part.has_ratios:
        header.append("ratio")
    rows = [header]
    for basic in part.basic:
        row = [f"{name(basic)} =", part.value(basic)]
        row += [part.coefficient(basic, label) for label in part.nonbasic]
        if part.has_ratios:
            row.append(f"{part.ratio(basic)} {part.verdict(basic)}".strip())
        rows.append(row)
    return rows


def pivot_cell(part: Sheet) -> tuple[int, int] | None:
    """Where in `grid` the pivot entry is: below the header, and after the names and the values."""
    entering, leaving, _ = part.pivot
    if entering and leaving:
        return 1 + part.basic.index(leaving), 2 + part.nonbasic.index(entering)
    return None
