"""Two tables for one game: the steps and time of each method, and the length of each label's path."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import log, log10
from typing import NamedTuple

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.comparison import LengthComparison, PathLength, Timing
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import SHORTEST, purposes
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
from lhtui.views.text.strategies import format_support

_MIN_LABEL_ROWS = 3
"""The methods get a row each only if that leaves this many rows for the labels."""
_PATH_BAR_WIDTH = _TIME_BAR_WIDTH = _PURPOSE_WIDTH = 12
_LINEAR_UP_TO = 2 * _PATH_BAR_WIDTH
"""If a path is longer than this, the bars use a log scale, so that the short paths can be told apart."""
_MIN_DECADES = 3
"""The full width of a time's bar stands for at least this many factors of ten."""
_LEAST_SECONDS = 0.001
"""A shorter time is mostly noise, so it is left out."""
_ONE_PATH_COUNTS = "counts only its path"


class TimedMethod(NamedTuple):
    """A method, and the steps and the time that it takes on the game."""

    solver: Solver
    steps: int | None
    """The number of steps, which the paths' lengths may give before the method has been timed."""
    timing: Timing


def draw(
    game: Game,
    comparison: LengthComparison,
    timed_methods: Sequence[TimedMethod],
    chosen: int,
    width: int,
    height: int,
) -> Drawing:
    """Draw the methods above a row for each label, with the cursor on the label `chosen`.

    A path whose end is not yet known shows a lower bound on its length.
    """
    count, longest = len(game.labels), comparison.longest
    remark = "shortest" if comparison.is_settled else "shortest so far"
    summary = _summary(comparison, width, min(2, height - 2 - _MIN_LABEL_ROWS))
    above = _methods(timed_methods, count, width, height - 1 - len(summary)) + summary
    shown = window(count, comparison.place_of(chosen), height - 1 - len(above))
    scale = "(log scale)" if longest > _LINEAR_UP_TO else ""
    rows = [headings("", "label", "", "pivots", scale, "its path ends at", "")]
    for label in map(comparison.label_at, shown):
        length = comparison.length(label)
        cells = _path_cells(game, length, longest, remark if length.steps == comparison.shortest else "")
        number = row_number_cells(label, under_cursor=label == chosen)
        rows.append([*number, shortened(game.name(label), 12), *cells])
    progress = f"{comparison.known} of {count} paths known" if comparison.known < count else ""
    part = part_shown("labels", shown, count)
    return Drawing(
        [*above, *table(rows, "<><><<<")], notes("shortest first" if comparison.order else "", part, progress)
    )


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


def _path_cells(game: Game, length: PathLength, longest: int, remark: str) -> list[Piece]:
    is_linear = longest <= _LINEAR_UP_TO
    share = length.steps / max(longest, 1) if is_linear else log(max(length.steps, 1)) / log(longest)
    steps, drawn = str(length.steps), bar(share, _PATH_BAR_WIDTH)
    if not length.support:
        return [f">{steps}", (drawn, styles.MUTED), ("not yet known", styles.MUTED), ""]
    end = format_support(game, length.support, 4, 28)
    if remark:
        return [(steps, styles.GOOD), (drawn, styles.GOOD), end, (remark, styles.GOOD)]
    return [steps, (drawn, styles.ACCENT), end, ""]


def _methods(timed_methods: Sequence[TimedMethod], labels: int, width: int, height: int) -> Lines:
    """Draw the methods as a table or, if too few labels would then fit in `height`, as a paragraph."""
    rows = _method_table(timed_methods, width)
    if len(rows) + min(labels, _MIN_LABEL_ROWS) > height:
        return _method_paragraph(timed_methods, width, height - 1)
    return padded(rows, len(rows) + 1) if len(rows) + labels < height else rows


def _method_table(timed_methods: Sequence[TimedMethod], width: int) -> Lines:
    """Draw a row for each method, beside what its group is for. A narrow table has no bars."""
    has_times = any(_seconds(timed.timing) for timed in timed_methods)
    digits = max(len(_count(timed)) for timed in timed_methods)
    rows = [headings("", "method", "steps", *(("time", "(log scale)") if has_times else ("", "")), "")]
    cells = zip(timed_methods, _purpose_cells(timed_methods), _time_bars(timed_methods), strict=True)
    for timed, purpose, drawn in cells:
        steps = line(" " * (digits - len(_count(timed))), _steps(timed))
        rows.append([purpose, timed.solver.name, steps, _time(timed.timing), drawn, _remark(timed)])
    lines = table(rows, "<<<><<")
    if max(row.cell_len for row in lines) > width:
        lines = table([[*first, remark] for *first, _, remark in rows], "<<<><")
    return [fitted(row, width) if row.cell_len > width else row for row in lines]


def _purpose_cells(timed_methods: Sequence[TimedMethod]) -> Lines:
    """Wrap each group's purpose over the rows of its methods."""
    cells = []
    for purpose, group in groupby(purposes()[timed.solver.method] for timed in timed_methods):
        cells += padded(wrapped((purpose, styles.MUTED), _PURPOSE_WIDTH), len(list(group)))
    return cells


def _time_bars(timed_methods: Sequence[TimedMethod]) -> Iterator[Piece]:
    """Draw each method's time as a bar. Steps get none, since methods count different kinds of step."""
    times = [_seconds(timed.timing) for timed in timed_methods]
    decades = max(log10(max(*times, _LEAST_SECONDS) / _LEAST_SECONDS), _MIN_DECADES)
    for timed, seconds in zip(timed_methods, times, strict=True):
        length = 1 + (_TIME_BAR_WIDTH - 1) * log10(seconds / _LEAST_SECONDS) / decades if seconds else 0
        style = styles.ACCENT if timed.timing.is_final else styles.MUTED
        yield bar(length / _TIME_BAR_WIDTH, _TIME_BAR_WIDTH).rstrip(), style


def _method_paragraph(timed_methods: Sequence[TimedMethod], width: int, height: int) -> Lines:

    def entry(timed: TimedMethod) -> Text:
        outcome = "no answer" if timed.timing.failure else joined([_steps(timed), _time(timed.timing)], " ")
        caveat = f" ({_ONE_PATH_COUNTS})" if timed.solver.method == SHORTEST else ""
        return line(f"{timed.solver.name}: ", outcome, (caveat, styles.MUTED))

    return wrapped(joined(map(entry, timed_methods)), width, height)


def _count(timed: TimedMethod) -> str:
    return "?" if timed.steps is None else f"{timed.steps:,}"


def _steps(timed: TimedMethod) -> Text:
    method = timed.solver.method
    return line((_count(timed), styles.STRONG), " ", method.step if timed.steps == 1 else method.steps)


def _seconds(timing: Timing) -> float:
    """The time, or 0 if it is too small to measure."""
    return timing.seconds if timing.seconds >= _LEAST_SECONDS else 0


def _time(timing: Timing) -> Piece:
    if not _seconds(timing):
        return ""
    time = numbers.short_duration(timing.seconds)
    return time if timing.is_final else (f">{time}", styles.MUTED)


def _remark(timed: TimedMethod) -> Piece:
    if timed.timing.failure:
        return timed.timing.failure, styles.WARNING
    if timed.timing.is_loading:
        return "still loading", styles.MUTED
    if timed.solver.method == SHORTEST:
        return _ONE_PATH_COUNTS, styles.MUTED
    settings = timed.solver.formatted_options().items()
    return ", ".join(f"{name} {value}" for name, value in settings), styles.MUTED
