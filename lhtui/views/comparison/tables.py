"""The table of all labels' paths, under what each method takes."""

from collections.abc import Sequence
from math import log, log10
from typing import NamedTuple

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.comparison import LengthComparison, PathLength, Timing
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import SHORTEST
from lhtui.views.steps.sentences import format_support
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    bar,
    fitted,
    headings,
    joined,
    line,
    notes,
    padded,
    part_shown,
    row_number_cells,
    shortened,
    table,
    window,
    wrapped,
)

# What each method takes on one game. Steps of different kinds stand side by side, so bars show only time.


TIME_BAR_WIDTH = 9
LEAST_DECADES = 3
"""The bars' full width stands for at least so many factors of ten."""
NOT_COUNTED = "search not counted"


class TimedMethod(NamedTuple):
    solver: Solver
    steps: int | None
    """The paths' lengths may tell them before the method has been timed."""
    timing: Timing


def in_rows(timed_methods: Sequence[TimedMethod], width: int) -> Lines:
    """A heading, and a row for each method."""
    times = [timed.timing.seconds for timed in timed_methods if timed.timing.seconds]
    least, most = min(times, default=1), max(times, default=1)
    decades = max(log10(most / least), LEAST_DECADES)
    rows = [headings("method", "steps", "time", "log scale", "")]
    digits = max(len(_count(timed)) for timed in timed_methods)
    for timed in timed_methods:
        seconds = timed.timing.seconds
        length = 1 + (TIME_BAR_WIDTH - 1) * log10(seconds / least) / decades if seconds else 0
        drawn = (
            bar(length / TIME_BAR_WIDTH, TIME_BAR_WIDTH),
            styles.ACCENT if timed.timing.is_final else styles.MUTED,
        )
        steps = line(" " * (digits - len(_count(timed))), _steps(timed))
        rows.append([timed.solver.name, steps, _time(timed.timing), drawn, _remark(timed)])
    return [fitted(row, width) if row.cell_len > width else row for row in table(rows, "<<><<")]


def in_brief(timed_methods: Sequence[TimedMethod], width: int, height: int) -> Lines:
    """Running text, for a low pane."""

    def entry(timed: TimedMethod) -> Text:
        outcome = "no answer" if timed.timing.failure else joined([_steps(timed), _time(timed.timing)], " ")
        caveat = f" ({NOT_COUNTED})" if timed.solver.method == SHORTEST else ""
        return line(f"{timed.solver.name}: ", outcome, (caveat, styles.MUTED))

    return wrapped(joined(map(entry, timed_methods)), width, height)


def _count(timed: TimedMethod) -> str:
    return "?" if timed.steps is None else f"{timed.steps:,}"


def _steps(timed: TimedMethod) -> Text:
    method = timed.solver.method
    return line((_count(timed), styles.STRONG), " ", method.step if timed.steps == 1 else method.steps)


def _time(timing: Timing) -> Piece:
    if not timing.seconds:
        return ""
    formatted_options = numbers.short_duration(timing.seconds)
    return formatted_options if timing.is_final else (f">{formatted_options}", styles.MUTED)


def _remark(timed: TimedMethod) -> Piece:
    if timed.timing.failure:
        return timed.timing.failure, styles.WARNING
    if timed.timing.is_loading:
        return "its kernel is loading", styles.MUTED
    if timed.solver.method == SHORTEST:
        return NOT_COUNTED, styles.MUTED
    settings = timed.solver.formatted_options().items()
    return ", ".join(f"{name} {value}" for name, value in settings), styles.MUTED


FEWEST_LABELS = 3
"""The methods get a row each if that leaves so many for the labels."""
BAR_WIDTH = 12
LINEAR = 2 * BAR_WIDTH
"""The longest path whose bars are in proportion."""


def draw(
    game: Game,
    comparison: LengthComparison,
    timed_methods: Sequence[TimedMethod],
    chosen: int,
    width: int,
    height: int,
) -> Drawing:
    """A row for each label, with the cursor on `chosen`. A path with no known end has a bound."""
    count, longest = len(game.labels), comparison.longest
    praise = "shortest" if comparison.is_settled else "shortest so far"
    summary = _summary(comparison, width, min(2, height - 2 - FEWEST_LABELS))
    above = _methods(timed_methods, count, width, height - 1 - len(summary)) + summary
    shown = window(count, comparison.place_of(chosen), height - 1 - len(above))
    rows = [
        headings("", "label", "", "lh steps", "log scale" if longest > LINEAR else "", "ends at support", "")
    ]
    for label in map(comparison.label_at, shown):
        length = comparison.length(label)
        cells = _path_cells(game, length, longest, praise if length.steps == comparison.shortest else "")
        rows.append(
            [*row_number_cells(label, under_cursor=label == chosen), shortened(game.name(label), 12), *cells]
        )
    progress = f"{comparison.known} of {count} paths known" if comparison.known < count else ""
    part = part_shown("by length," if comparison.order else "labels", shown, count)
    return Drawing([*above, *table(rows, "<><><<<")], notes(part, progress))


def _summary(comparison: LengthComparison, width: int, height: int) -> Lines:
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


def _methods(timed_methods: Sequence[TimedMethod], labels: int, width: int, height: int) -> Lines:
    """`height` is what they share with the labels' rows."""
    rows = in_rows(timed_methods, width)
    if len(rows) + min(labels, FEWEST_LABELS) > height:
        return in_brief(timed_methods, width, height - 1)
    return padded(rows, len(rows) + 1) if len(rows) + labels < height else rows


def _bar(steps: int, longest: int) -> str:
    """Beside a very long path, only a log scale tells the short ones apart."""
    share = log(max(steps, 1)) / log(longest) if longest > LINEAR else steps / max(longest, 1)
    return bar(share, BAR_WIDTH)


def _path_cells(game: Game, length: PathLength, longest: int, praise: str) -> list[Piece]:
    steps, drawn = str(length.steps), _bar(length.steps, longest)
    if not length.support:
        return [f">{steps}", (drawn, styles.MUTED), ("not yet known", styles.MUTED), ""]
    end = format_support(game, length.support, 4, 28)
    if praise:
        return [(steps, styles.GOOD), (drawn, styles.GOOD), end, (praise, styles.GOOD)]
    return [steps, (drawn, styles.ACCENT), end, ""]
