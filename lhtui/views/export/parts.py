"""What every format says, before its own markup."""

from collections.abc import Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path import payoffs, tableau
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sentences import describe_route
from lhtui.views.path.tableau import Sheet
from lhtui.views.text.lines import notes, part_shown

ROWS, WIDTH = 24, 220
"""Larger tableaux are cut to the part around the pivot."""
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
    rows, columns = range(min(m, ROWS)), range(min(n, 12))
    names = [
        f"{label} {game.name(label)}".rstrip()
        for label in (*(i + 1 for i in rows), *(m + j + 1 for j in columns))
    ]
    body = zip(names, *(payoffs.cells(game, rows, column) for column in columns), strict=False)
    return [["", *names[len(rows) :]], *map(list, body)], notes(
        part_shown("rows", rows, m), part_shown("columns", columns, n)
    )


def heading(scene: Scene) -> str:
    labels = "" if scene.moment.at_equilibrium else f", missing {scene.missing}, duplicate {scene.duplicate}"
    return f"Step {scene.moment.step}: {scene.kind}{labels}"


def sheets(scene: Scene) -> Iterator[tuple[str, Sheet]]:
    """Both tableaux, each with its caption."""
    for side in (P, Q):
        part = tableau.sheet(scene, side, WIDTH, ROWS + 1, longest=15)
        remarks = notes(tableau.shift_note(part.tableau), part.note)
        yield SIDES[side] + f" ({remarks})" * bool(remarks), part


def grid(part: Sheet) -> list[list[str]]:
    """A header and the rows: name, value, coefficients and, before a pivot, the ratio."""
    name = part.tableau.variable
    rows = [["", "1", *(str(name(label)) for label in part.nonbasic)] + ["ratio"] * bool(part.leaving)]
    for basic in part.basic:
        ratio = [f"{part.ratio(basic)} {part.verdict(basic)}".strip()] * bool(part.leaving)
        rows.append(
            [
                f"{name(basic)} =",
                part.value(basic),
                *(part.coefficient(basic, label) for label in part.nonbasic),
                *ratio,
            ]
        )
    return rows


def pivot_cell(part: Sheet) -> tuple[int, int] | None:
    """Where in `grid` the pivot entry is."""
    if part.leaving and part.entering:
        return part.basic.index(part.leaving) + 1, part.nonbasic.index(part.entering) + 2
    return None
