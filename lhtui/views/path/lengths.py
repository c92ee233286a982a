"""The table of all labels' paths, and the methods' totals."""

from collections.abc import Iterable

from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Comparison, Length
from lhtui.engine.methods.method import CAP, Solver
from lhtui.views.path.sentences import support
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Piece,
    bar,
    headings,
    joined,
    line,
    notes,
    numbered,
    part_shown,
    shortened,
    table,
    window,
)


def draw(game: Game, comparison: Comparison, cursor: int, height: int) -> Drawing:
    """A row for each label, under the steps that each method takes. A path with no known end has a bound."""
    count, longest = len(game.labels), max(1, comparison.longest)
    praise = "shortest" if comparison.is_settled else "shortest so far"
    shown = window(count, cursor, height - 2)
    rows = [headings("", "label", "", "steps", "", "ends at support", "")]
    for at in shown:
        label, length = at + 1, comparison.length(at + 1)
        cells = _path_cells(game, length, longest, praise if length.steps == comparison.shortest else "")
        rows.append([*numbered(label, under_cursor=at == cursor), shortened(game.name(label), 12), *cells])
    progress = f"{comparison.known} of {count} paths known" if comparison.known < count else ""
    lines = [_totals(comparison.totals), *table(rows, "<><><<<")]
    return Drawing(lines, notes(part_shown("labels", shown, count), progress))


def _path_cells(game: Game, length: Length, longest: int, praise: str) -> list[Piece]:
    steps, drawn = str(length.steps), bar(length.steps / longest, 12)
    if not length.support:
        return [f">{steps}", (drawn, styles.MUTED), ("not yet known", styles.MUTED), ""]
    end = support(game, length.support, 4, 28)
    if praise:
        return [(steps, styles.GOOD), (drawn, styles.GOOD), end, (praise, styles.GOOD)]
    return [steps, (drawn, styles.ACCENT), end, ""]


def _totals(totals: Iterable[tuple[Solver, int | None]]) -> Text:
    compared = (line(f"{_name(solver)}: ", (str(steps or "?"), styles.STRONG)) for solver, steps in totals)
    return line(("steps of  ", styles.MUTED), joined(compared))


def _name(solver: Solver) -> str:
    return f"{solver.name} (cap {solver[CAP]})" if solver.uses(CAP) else solver.name
