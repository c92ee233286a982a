"""What each method takes on one game. Steps of different kinds stand side by side, so bars show only time."""

from collections.abc import Sequence
from math import log10
from typing import NamedTuple

from rich.text import Text

from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.shortest import SHORTEST
from lhtui.engine.methods.timing import Timing
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Lines, Piece, bar, fitted, headings, joined, line, table, wrapped

BAR_WIDTH = 9
LEAST_DECADES = 3
"""The bars' full width stands for at least so many factors of ten."""
NOT_COUNTED = "search not counted"


class Rival(NamedTuple):
    solver: Solver
    steps: int | None
    """The paths' lengths may tell them before the method has been timed."""
    timing: Timing


def in_rows(rivals: Sequence[Rival], width: int) -> Lines:
    """A heading, and a row for each method."""
    times = [rival.timing.seconds for rival in rivals if rival.timing.seconds]
    least, most = min(times, default=1), max(times, default=1)
    decades = max(log10(most / least), LEAST_DECADES)
    rows = [headings("method", "steps", "time", "log scale", "")]
    digits = max(len(_count(rival)) for rival in rivals)
    for rival in rivals:
        seconds = rival.timing.seconds
        length = 1 + (BAR_WIDTH - 1) * log10(seconds / least) / decades if seconds else 0
        drawn = bar(length / BAR_WIDTH, BAR_WIDTH), styles.ACCENT if rival.timing.is_final else styles.MUTED
        steps = line(" " * (digits - len(_count(rival))), _steps(rival))
        rows.append([rival.solver.name, steps, _time(rival.timing), drawn, _remark(rival)])
    return [fitted(row, width) if row.cell_len > width else row for row in table(rows, "<<><<")]


def in_brief(rivals: Sequence[Rival], width: int, height: int) -> Lines:
    """Running text, for a low pane."""

    def entry(rival: Rival) -> Text:
        outcome = "no answer" if rival.timing.failure else joined([_steps(rival), _time(rival.timing)], " ")
        caveat = f" ({NOT_COUNTED})" if rival.solver.method == SHORTEST else ""
        return line(f"{rival.solver.name}: ", outcome, (caveat, styles.MUTED))

    return wrapped(joined(map(entry, rivals)), width, height)


def _count(rival: Rival) -> str:
    return "?" if rival.steps is None else f"{rival.steps:,}"


def _steps(rival: Rival) -> Text:
    method = rival.solver.method
    return line((_count(rival), styles.STRONG), " ", method.step if rival.steps == 1 else method.steps)


def _time(timing: Timing) -> Piece:
    if not timing.seconds:
        return ""
    spelled = numbers.short_duration(timing.seconds)
    return spelled if timing.is_final else (f">{spelled}", styles.MUTED)


def _remark(rival: Rival) -> Piece:
    if rival.timing.failure:
        return rival.timing.failure, styles.WARNING
    if rival.timing.is_loading:
        return "its kernel is loading", styles.MUTED
    if rival.solver.method == SHORTEST:
        return NOT_COUNTED, styles.MUTED
    settings = rival.solver.spelled().items()
    return ", ".join(f"{name} {value}" for name, value in settings), styles.MUTED
