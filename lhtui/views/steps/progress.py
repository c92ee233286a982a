"""The list of the pivots so far, and beside it the labels that a restart rule has tried."""

from math import ceil

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.pivoting.basis import PathPivot
from lhtui.engine.stepping.replay import AttemptsSegment, PathSegment, RaceSegment, Replay, ShortestSegment
from lhtui.views.steps.sentences import degeneracies
from lhtui.views.tableaux.step import Step, StepKind
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    bar,
    beside,
    headings,
    line,
    notes,
    part_shown,
    table,
    window,
    wrapped,
    wrapped_each,
)
from lhtui.views.text.strategies import STRATEGY_LETTERS

_LEAST_LIST_WIDTH = 36
"""The list of pivots is padded to this width, so that what stands beside it does not move."""
_RESTARTS_WIDTH = len("label  pivots  100  total  fallback ends")
_LEAST_SIDE_BY_SIDE = _RESTARTS_WIDTH + len("▸ 10  path 1  x1 in, s5 out  ")
_LEAST_RESTARTS_ROWS = 4
_FULL_LINE = len("▸ 1  x10 enters, s50 leaves: x picks up label 50")
_LEAST_LANE_WIDTH, _LONGEST_BAR = 17, 24


def draw(step: Step, width: int, height: int, back: int) -> Drawing:
    """List the pivots, scrolled `back` steps. The restarts stand beside them, or above in a narrow pane."""
    if isinstance(step.replay.first_segment, PathSegment):
        pivots = _pivots(step, height, back, brief=width < _FULL_LINE)
        remarks = wrapped_each([(remark.plain, styles.MUTED) for remark in degeneracies(step)], width)
        lines = pivots.lines + remarks
        return pivots._replace(lines=lines) if len(lines) <= height else pivots
    if width < _LEAST_SIDE_BY_SIDE:
        above = _restarts(step, width, max(height // 2, min(height, _LEAST_RESTARTS_ROWS)))
        room = height - len(above.lines) - 1
        below = _pivots(step, room, back).lines if room > 0 else []
        return Drawing([*above.lines, line(), *below], above.note)
    pivots = _pivots(step, height, back)
    list_width = min(
        max(_LEAST_LIST_WIDTH, *(each.cell_len + 2 for each in pivots.lines)), width - _RESTARTS_WIDTH
    )
    side = _restarts(step, width - list_width, height)
    return Drawing(beside(pivots.lines, side.lines, list_width), notes(side.note, pivots.note))


def _pivots(step: Step, height: int, back: int, *, brief: bool = False) -> Drawing:
    shown, hidden = steps_shown(step.number, height, back)
    return Drawing([_pivot_line(step, number, brief=brief) for number in shown], hidden)


def _restarts(step: Step, width: int, height: int) -> Drawing:
    replay, first_segment = step.replay, step.replay.first_segment
    if isinstance(first_segment, AttemptsSegment):
        return _attempts(step, first_segment, width, height)
    if isinstance(first_segment, RaceSegment):
        return _race(replay, min(step.number, first_segment.known), first_segment, width, height)
    if isinstance(first_segment, ShortestSegment) and first_segment.ended:
        return _shortest(replay, first_segment, width, height)
    return Drawing([])


def steps_shown(present: int, height: int, back: int) -> tuple[range, str]:
    """The steps that fit in the list of pivots, and a note if some are left out."""
    last = max(present - back, min(present, height - 1))
    shown = range(max(0, last - height + 1), last + 1)
    return shown, f"showing steps {shown.start} to {last}" if len(shown) <= present else ""


def line_start(number: int, present: int) -> Text:
    """The step number that starts a line in the list of pivots, with a pointer at the present step."""
    digits = max(2, len(str(present)))
    return line(_pointer(shown=number == present), f"{number:{digits}}  ")


def _pointer(*, shown: bool) -> Piece:
    return "▸" if shown else " ", styles.KEY


def _pivot_line(step: Step, number: int, *, brief: bool) -> Text:
    replay, start = step.replay, line_start(number, step.number)
    if number == 0:
        origin = "z = 0, which has every label" if step.one_polytope else StepKind.ARTIFICIAL
        return line(start, StepKind.NASH if replay.run_spec.start else origin)
    pivot = replay.pivot(number)
    entering, leaving = (str(pivot.entering), styles.IN_COLUMN), (str(pivot.leaving), styles.IN_ROW)
    if not isinstance(replay.first_segment, PathSegment):
        return line(start, (f"path {pivot.dropped}  ", styles.MUTED), entering, " in, ", leaving, " out")
    return line(start, entering, " enters, ", leaving, " leaves", "" if brief else _effect(step, pivot))


def _effect(step: Step, pivot: PathPivot) -> Text:
    """Say what a pivot does to the labels."""
    picked = step.label_of(pivot.leaving.label)
    if picked == pivot.dropped:
        return line(": ", ("the path ends", styles.GOOD))
    if step.label_of(pivot.entering.label) == pivot.dropped:
        return line(": ", (f"label {pivot.dropped} is dropped", styles.MISSING))
    point = "z" if step.one_polytope else STRATEGY_LETTERS[pivot.entering.side]
    return line(f": {point} picks up label {picked}")


def _attempts(step: Step, attempts: AttemptsSegment, width: int, height: int) -> Drawing:
    """Draw the latest labels that were tried, each with its pivots so far. A narrow pane has no bars."""
    count = min(step.number, attempts.known)
    present = attempts.number_at(count)
    shown = range(max(0, present - max(height - 2, 0)), present + 1)
    latest = attempts.attempt(present)
    full_bar = (
        max(attempts.rule.cap, count - attempts.steps_before(present)) if latest.is_fallback else latest.cap
    )
    is_wide = width >= _RESTARTS_WIDTH
    fallback = "fallback " if is_wide else "uncut "
    rows = [_attempt_cells(attempts, number, count, full_bar, fallback) for number in shown]
    if is_wide:
        lines = table([headings("label", "pivots", "", "total", ""), *rows], "><>><")
    else:
        without_bars = ([label, *counts] for label, _, *counts in rows)
        lines = table([headings("label", "pivots", "total", ""), *without_bars], ">>><")
    round_note = f"round {present // attempts.rule.labels + 1}, cap {latest.cap}"
    note = notes(round_note if attempts.rule.doubles else "", part_shown("attempts", shown, present + 1))
    return Drawing(lines[-height:], note)


def _attempt_cells(
    attempts: AttemptsSegment, number: int, count: int, full_bar: int, fallback: str
) -> list[Piece]:
    label, cap, is_fallback = attempts.attempt(number)
    before = attempts.steps_before(number)
    made = min(cap, count - before)
    state = line((fallback, styles.WARNING)) if is_fallback else line()
    if attempts.ended and before + made == attempts.known:
        state.append("ends", styles.GOOD)
    elif made == cap:
        state.append("cut", styles.BAD)
    drawn = bar(made / full_bar, len("pivots")), styles.ACCENT
    return [str(label), drawn, str(made), str(before + made), state]


def _race(replay: Replay, count: int, race: RaceSegment, width: int, height: int) -> Drawing:
    """Draw a bar for each label's pivots after `count` pivots in all, in as many columns as fit."""
    rounds, turn = divmod(count, replay.labels)
    winner = race.place(count)[0].label if race.ended and count == race.known else None
    pointed_at = winner or turn + 1
    longest, digits = max(rounds + 1, 4), len(str(replay.labels))
    columns = max(1, min(ceil(replay.labels / max(height, 1)), width // _LEAST_LANE_WIDTH))
    lane_width = width // columns
    text_width = len(f"▸{replay.labels}  {longest}+  ")
    bar_width = max(1, min(lane_width - text_width, 2 * longest, _LONGEST_BAR))

    def lane(label: int) -> Text:
        made = rounds + 1 if label <= turn else rounds
        drawn = bar(made / longest, bar_width), styles.GOOD if label == winner else styles.ACCENT
        total = f"{made}+" if winner and label != winner else made
        return line(_pointer(shown=label == pointed_at), f"{label:{digits}} ", drawn, f" {total}")

    shown = window(replay.labels, pointed_at - 1, columns * height)
    lanes = [lane(index + 1) for index in shown]
    lines: Lines = lanes[:height]
    for column in range(1, columns):
        lines = beside(lines, lanes[column * height : (column + 1) * height], column * lane_width)
    legend = "bars count each label's pivots", "+ marks an unfinished path" if winner else ""
    return Drawing(lines, notes(part_shown("labels", shown, replay.labels), *legend))


def _shortest(replay: Replay, shortest: ShortestSegment, width: int, height: int) -> Drawing:
    """Name the label whose path is the shortest, above the race that found it."""
    label, steps = shortest.place(0)[0].label, shortest.known
    on_ties = ", and none of a lower label is as short" if label > 1 else ""
    why = f" ends in {counted(steps, 'pivot')}. No path is shorter{on_ties}."
    words = wrapped(line((f"Label {label}", styles.GOOD), why), width, height)
    if len(words) >= height:
        return Drawing(words)
    race = _race(replay, shortest.race.known, shortest.race, width, height - len(words))
    return Drawing(words + race.lines, race.note)
