"""The pivots so far, and a heuristic at work."""

from math import ceil

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.stepping.replay import AttemptsSegment, PathSegment, RaceSegment, Replay, ShortestSegment
from lhtui.views.steps.sentences import degeneracies
from lhtui.views.tableaux.step import SIDES, Step, StepKind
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

_LEAST_LIST_WIDTH = 36
"""What stands beside the pivots keeps its place while they are no wider than this."""
_HEURISTIC_WIDTH = len("label  pivots  100  total  fallback ends")
_LEAST_SIDE_BY_SIDE = _HEURISTIC_WIDTH + len("▸ 10  path 1  x1 in, s5 out  ")
_LEAST_HEURISTIC_ROWS = 4
_FULL_LINE = len("▸ 1  P  drop 1: x1 enters, s5 leaves, picks up 5")
_LEAST_LANE_WIDTH, _LONGEST_BAR = 17, 24


def draw(scene: Step, width: int, height: int, back: int = 0) -> Drawing:
    """`back` scrolls the list of pivots into the past. In a narrow pane a heuristic stands above that."""
    if isinstance(scene.replay.first_segment, PathSegment):
        pivots = _pivots(scene, height, back, brief=width < _FULL_LINE)
        return with_remarks(pivots, degeneracies(scene), width, height)
    if width < _LEAST_SIDE_BY_SIDE:
        above = _heuristic(scene, width, max(height // 2, min(height, _LEAST_HEURISTIC_ROWS)))
        room = height - len(above.lines) - 1
        below = _pivots(scene, room, back, brief=True).lines if room > 0 else []
        return Drawing([*above.lines, line(), *below], above.note)
    pivots = _pivots(scene, height, back, brief=True)
    list_width = min(
        max(_LEAST_LIST_WIDTH, *(each.cell_len + 2 for each in pivots.lines)), width - _HEURISTIC_WIDTH
    )
    side = _heuristic(scene, width - list_width, height)
    return Drawing(beside(pivots.lines, side.lines, list_width), notes(pivots.note, side.note))


def _pivots(scene: Step, height: int, back: int, *, brief: bool) -> Drawing:
    shown, hidden = steps_shown(scene.replay_state.step, height, back)
    return Drawing(
        [_pivot_line(scene.replay, number, scene.replay_state.step, brief=brief) for number in shown], hidden
    )


def _heuristic(scene: Step, width: int, height: int) -> Drawing:
    replay, first_segment = scene.replay, scene.replay.first_segment
    if isinstance(first_segment, AttemptsSegment):
        return _attempts(scene, first_segment, width, height)
    if isinstance(first_segment, RaceSegment):
        return _race(replay, min(scene.replay_state.step, first_segment.known), first_segment, width, height)
    if isinstance(first_segment, ShortestSegment) and first_segment.ended:
        return _why_shortest(replay, first_segment, width, height)
    return Drawing([])


def with_remarks(pivots: Drawing, remarks: Lines, width: int, height: int) -> Drawing:
    """They stand under the pivots, if there is room."""
    lines = pivots.lines + wrapped_each([(remark.plain, styles.MUTED) for remark in remarks], width)
    return pivots._replace(lines=lines) if len(lines) <= height else pivots


def steps_shown(step: int, height: int, back: int) -> tuple[range, str]:
    """With a note, if some are left out."""
    last = max(step - back, min(step, height - 1))
    shown = range(max(0, last - height + 1), last + 1)
    return shown, f"steps {shown.start} to {last}" if len(shown) <= step else ""


def step_number(number: int, present: int) -> Text:
    """The start of a line in the list of pivots."""
    digits = max(2, len(str(present)))
    return line(_pointer(shown=number == present), f"{number:{digits}}  ")


def _pointer(*, shown: bool) -> Piece:
    return "▸" if shown else " ", styles.KEY


def _pivot_line(replay: Replay, number: int, present: int, *, brief: bool) -> Text:
    start = step_number(number, present)
    if number == 0:
        return line(start, StepKind.NASH if replay.run_spec.start else StepKind.ARTIFICIAL)
    pivot = replay.pivot(number)
    entering, leaving = (str(pivot.entering), styles.IN_COLUMN), (str(pivot.leaving), styles.IN_ROW)
    ending = (
        (", the end", styles.GOOD)
        if pivot.duplicate is None and isinstance(replay.first_segment, PathSegment)
        else ""
    )
    if brief:
        where = (
            SIDES[pivot.entering.side]
            if isinstance(replay.first_segment, PathSegment)
            else f"path {pivot.dropped}"
        )
        return line(start, (f"{where}  ", styles.MUTED), entering, " in, ", leaving, " out", ending)
    dropping = (f"drop {pivot.dropped}: ", styles.MISSING) if pivot.entering.label == pivot.dropped else ""
    picks = f" leaves, picks up {pivot.leaving.label}"
    return line(
        start, f"{SIDES[pivot.entering.side]}  ", dropping, entering, " enters, ", leaving, picks, ending
    )


def _attempts(scene: Step, attempts: AttemptsSegment, width: int, height: int) -> Drawing:
    """The latest labels that were tried, each with its pivots so far. A narrow pane has no bars."""
    step = min(scene.replay_state.step, attempts.known)
    present = attempts.number_at(step)
    shown = range(max(0, present - max(height - 2, 0)), present + 1)
    latest = attempts.attempt(present)
    full_bar = (
        max(attempts.rule.cap, step - attempts.steps_before(present)) if latest.is_fallback else latest.cap
    )
    is_wide = width >= _HEURISTIC_WIDTH
    fallback = "fallback " if is_wide else "uncut "
    rows = [_attempt_cells(attempts, number, step, full_bar, fallback) for number in shown]
    if is_wide:
        lines = table([headings("label", "pivots", "", "total", ""), *rows], "><>><")
    else:
        without_bars = ([label, *counts] for label, _, *counts in rows)
        lines = table([headings("label", "pivots", "total", ""), *without_bars], ">>><")
    round_note = f"round {present // attempts.rule.labels + 1}, cap {latest.cap}"
    note = notes(part_shown("attempts", shown, present + 1), round_note if attempts.rule.doubles else "")
    return Drawing(lines[-height:], note)


def _attempt_cells(
    attempts: AttemptsSegment, number: int, step: int, full_bar: int, fallback: str
) -> list[Piece]:
    label, cap, is_fallback = attempts.attempt(number)
    before = attempts.steps_before(number)
    made = min(cap, step - before)
    state = line((fallback, styles.WARNING)) if is_fallback else line()
    if attempts.ended and before + made == attempts.known:
        state.append("ends", styles.GOOD)
    elif made == cap:
        state.append("cut", styles.BAD)
    drawn = bar(made / full_bar, len("pivots")), styles.ACCENT
    return [str(label), drawn, str(made), str(before + made), state]


def _race(replay: Replay, step: int, race: RaceSegment, width: int, height: int) -> Drawing:
    """A lane for each label with its pivots after `step` pivots in all, in as many columns as fit."""
    rounds, turn = divmod(step, replay.labels)
    winner = race.place(step)[0].label if race.ended and step == race.known else None
    pointed_at = winner or turn + 1
    longest, digits = max(rounds + 1, 4), len(str(replay.labels))
    columns = max(1, min(ceil(replay.labels / max(height, 1)), width // _LEAST_LANE_WIDTH))
    lane_width = width // columns
    text_width = len(f"▸{replay.labels}  {longest}+  ")
    bar_width = max(1, min(lane_width - text_width, 2 * longest, _LONGEST_BAR))

    def lane(label: int) -> Text:
        made = rounds + 1 if label <= turn else rounds
        drawn = bar(made / longest, bar_width), styles.GOOD if label == winner else styles.ACCENT
        count = f"{made}+" if winner and label != winner else made
        return line(_pointer(shown=label == pointed_at), f"{label:{digits}} ", drawn, f" {count}")

    shown = window(replay.labels, pointed_at - 1, columns * height)
    lanes = [lane(index + 1) for index in shown]
    lines: Lines = lanes[:height]
    for column in range(1, columns):
        lines = beside(lines, lanes[column * height : (column + 1) * height], column * lane_width)
    return Drawing(lines, part_shown("labels", shown, replay.labels))


def _why_shortest(replay: Replay, shortest: ShortestSegment, width: int, height: int) -> Drawing:
    label, steps = shortest.place(0)[0].label, shortest.known
    on_ties = ", and none of a lower label is as short" if label > 1 else ""
    why = f" ends in {counted(steps, 'pivot')}. No path is shorter{on_ties}."
    words = wrapped(line((f"Label {label}", styles.GOOD), why), width, height)
    if len(words) >= height:
        return Drawing(words)
    race = _race(replay, shortest.race.known, shortest.race, width, height - len(words))
    return Drawing(words + race.lines, race.note)
