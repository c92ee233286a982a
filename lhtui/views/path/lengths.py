"""The table of all labels' paths, and the methods' totals."""

from collections.abc import Iterable, Sequence

from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Length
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


def draw(
    game: Game,
    lengths: Sequence[Length],
    totals: Iterable[tuple[Solver, int | None]],
    cursor: int,
    height: int,
) -> Drawing:
    """A row for each label, under the steps that each method takes. A path with no known end has a bound."""
    known = [length.steps for length in lengths if length.support]
    shortest, longest = min(known, default=0), max(1, *(length.steps for length in lengths))
    settled = all(length.support or length.steps >= shortest for length in lengths)
    praise = "shortest" if settled else "shortest so far"
    shown = window(len(lengths), cursor, height - 2)
    rows = [headings("", "label", "", "steps", "", "ends at support", "")]
    for at in shown:
        label, length = at + 1, lengths[at]
        cells = _path_cells(game, length, longest, praise if length.steps == shortest else "")
        rows.append([*numbered(label, under_cursor=at == cursor), shortened(game.name(label), 12), *cells])
    progress = f"{len(known)} of {len(lengths)} paths known" if len(known) < len(lengths) else ""
    lines = [_totals(totals), *table(rows, "<><><<<")]
    return Drawing(lines, notes(part_shown("labels", shown, len(lengths)), progress))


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
