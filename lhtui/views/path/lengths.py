"""The table of all labels' paths, under what each method takes."""

from collections.abc import Sequence
from math import log

from lhtui.common.text import counted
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
    line,
    notes,
    numbered,
    padded,
    part_shown,
    shortened,
    table,
    window,
    wrapped,
)

FEWEST_LABELS = 3
"""The methods get a row each if that leaves so many for the labels."""
BAR_WIDTH = 12
LINEAR = 2 * BAR_WIDTH
"""The longest path whose bars are in proportion."""


def draw(
    game: Game, comparison: Comparison, rivals: Sequence[Rival], chosen: int, width: int, height: int
) -> Drawing:
    """A row for each label, with the cursor on `chosen`. A path with no known end has a bound."""
    count, longest = len(game.labels), comparison.longest
    praise = "shortest" if comparison.is_settled else "shortest so far"
    summary = _summary(comparison, width, min(2, height - 2 - FEWEST_LABELS))
    above = _methods(rivals, count, width, height - 1 - len(summary)) + summary
    shown = window(count, comparison.place_of(chosen), height - 1 - len(above))
    rows = [
        headings("", "label", "", "lh steps", "log scale" if longest > LINEAR else "", "ends at support", "")
    ]
    for label in map(comparison.label_at, shown):
        length = comparison.length(label)
        cells = _path_cells(game, length, longest, praise if length.steps == comparison.shortest else "")
        rows.append([*numbered(label, under_cursor=label == chosen), shortened(game.name(label), 12), *cells])
    progress = f"{comparison.known} of {count} paths known" if comparison.known < count else ""
    part = part_shown("by length," if comparison.order else "labels", shown, count)
    return Drawing([*above, *table(rows, "<><><<<")], notes(part, progress))


def _summary(comparison: Comparison, width: int, height: int) -> Lines:
    if not (summary := comparison.summary):
        return []
    paths = "path" if comparison.known == len(comparison.lengths) else "known path"
    words = line(
        (counted(comparison.known, paths), styles.STRONG),
        f": shortest {comparison.shortest:,} (label {summary.shortest_label}), ",
        f"median {summary.median:,.1f}".removesuffix(".0"),
        f", mean {summary.mean:,.1f}, longest {summary.longest:,}",
    )
    return wrapped(words, width, height)


def _methods(rivals: Sequence[Rival], labels: int, width: int, height: int) -> Lines:
    """`height` is what they share with the labels' rows."""
    rows = in_rows(rivals, width)
    if len(rows) + min(labels, FEWEST_LABELS) > height:
        return in_brief(rivals, width, height - 1)
    return padded(rows, len(rows) + 1) if len(rows) + labels < height else rows


def _bar(steps: int, longest: int) -> str:
    """Beside a very long path, only a log scale tells the short ones apart."""
    share = log(max(steps, 1)) / log(longest) if longest > LINEAR else steps / max(longest, 1)
    return bar(share, BAR_WIDTH)


def _path_cells(game: Game, length: Length, longest: int, praise: str) -> list[Piece]:
    steps, drawn = str(length.steps), _bar(length.steps, longest)
    if not length.support:
        return [f">{steps}", (drawn, styles.MUTED), ("not yet known", styles.MUTED), ""]
    end = support(game, length.support, 4, 28)
    if praise:
        return [(steps, styles.GOOD), (drawn, styles.GOOD), end, (praise, styles.GOOD)]
    return [steps, (drawn, styles.ACCENT), end, ""]
