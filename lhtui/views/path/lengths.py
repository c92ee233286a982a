"""The table of all labels' paths, under what each method takes."""

from collections.abc import Sequence

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Comparison, Length
from lhtui.views.path.rivals import Rival, in_brief, in_rows
from lhtui.views.path.sentences import support
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    bar,
    headings,
    notes,
    numbered,
    padded,
    part_shown,
    shortened,
    table,
    window,
)

FEWEST_LABELS = 3
"""The methods get a row each if that leaves so many for the labels."""


def draw(
    game: Game, comparison: Comparison, rivals: Sequence[Rival], cursor: int, width: int, height: int
) -> Drawing:
    """A row for each label. A path with no known end has a bound."""
    count, longest = len(game.labels), max(1, comparison.longest)
    praise = "shortest" if comparison.is_settled else "shortest so far"
    above = _methods(rivals, count, width, height - 1)
    shown = window(count, cursor, height - 1 - len(above))
    rows = [headings("", "label", "", "steps", "", "ends at support", "")]
    for at in shown:
        label, length = at + 1, comparison.length(at + 1)
        cells = _path_cells(game, length, longest, praise if length.steps == comparison.shortest else "")
        rows.append([*numbered(label, under_cursor=at == cursor), shortened(game.name(label), 12), *cells])
    progress = f"{comparison.known} of {count} paths known" if comparison.known < count else ""
    lines = [*above, *table(rows, "<><><<<")]
    return Drawing(lines, notes(part_shown("labels", shown, count), progress))


def _methods(rivals: Sequence[Rival], labels: int, width: int, height: int) -> Lines:
    """`height` is what they share with the labels' rows."""
    rows = in_rows(rivals, width)
    if len(rows) + min(labels, FEWEST_LABELS) > height:
        return in_brief(rivals, width, height - 1)
    return padded(rows, len(rows) + 1) if len(rows) + labels < height else rows


def _path_cells(game: Game, length: Length, longest: int, praise: str) -> list[Piece]:
    steps, drawn = str(length.steps), bar(length.steps / longest, 12)
    if not length.support:
        return [f">{steps}", (drawn, styles.MUTED), ("not yet known", styles.MUTED), ""]
    end = support(game, length.support, 4, 28)
    if praise:
        return [(steps, styles.GOOD), (drawn, styles.GOOD), end, (praise, styles.GOOD)]
    return [steps, (drawn, styles.ACCENT), end, ""]
