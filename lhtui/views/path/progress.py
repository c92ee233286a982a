"""The pivots so far, and a heuristic at work."""

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.methods.replaying import Capped, Interleaved, Journey, Shortest
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.text import styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    bar,
    beside,
    line,
    notes,
    part_shown,
    table,
    window,
    wrapped,
)


def draw(scene: Scene, width: int, height: int, back: int = 0) -> Drawing:
    """`back` scrolls the list of pivots into the past."""
    journey, step = scene.journey, scene.moment.step
    last = max(step - back, min(step, height - 1))
    shown = range(max(0, last - height + 1), last + 1)
    pivots = [_pivot_line(journey, number, step, brief=journey.route.method.name != "lh") for number in shown]
    hidden = f"steps {shown.start} to {last}" * (len(shown) <= step)
    half = max(36, *(each.cell_len + 2 for each in pivots))
    opening = journey.opening
    if isinstance(opening, Capped):
        side = _attempts(scene, opening, height)
    elif isinstance(opening, Interleaved):
        side = _race(journey, min(step, opening.known), opening, width - half, height)
    elif isinstance(opening, Shortest) and opening.ended:
        side = _why_shortest(journey, opening, width - half, height)
    else:
        return Drawing(pivots, hidden)
    return Drawing(beside(pivots, side.lines, half), notes(hidden, side.note))


def _pivot_line(journey: Journey, number: int, present: int, *, brief: bool) -> Text:
    start = line(("▸" if number == present else " ", styles.KEY), f"{number:{max(2, len(str(present)))}}  ")
    if number == 0:
        return line(start, "Nash equilibrium" if journey.route.start else "artificial equilibrium")
    pivot = journey.pivot(number)
    entering, leaving = (str(pivot.entering), styles.IN_COLUMN), (str(pivot.leaving), styles.IN_ROW)
    ending = (", the end", styles.GOOD) if pivot.duplicate is None else ""
    if brief:
        return line(
            start, (f"path {pivot.dropped}  ", styles.MUTED), entering, " in, ", leaving, " out", ending
        )
    dropping = (f"drop {pivot.dropped}: ", styles.MISSING) if pivot.entering.label == pivot.dropped else ""
    picks = f" leaves, picks up {pivot.leaving.label}"
    return line(
        start, f"{SIDES[pivot.entering.side]}  ", dropping, entering, " enters, ", leaving, picks, ending
    )


def _attempts(scene: Scene, capped: Capped, height: int) -> Drawing:
    journey, step = scene.journey, min(scene.moment.step, capped.known)
    cap, present = journey.route.method.cap, capped.attempt(step)
    shown = range(max(0, present - max(height - 2, 0)), present + 1)
    rows = [[line((word, styles.MUTED)) for word in ("label", "pivots", "", "total", "")]]
    for attempt in shown:
        made = cap if attempt < present else step - attempt * cap
        fallback, ended = attempt == journey.labels - 1, capped.ended and attempt * cap + made == capped.known
        state = (
            ("ends", styles.GOOD) if ended else ("cut", styles.BAD) if made == cap and not fallback else ""
        )
        cells = (
            capped.path(attempt).label,
            (bar(min(made / cap, 1), 6), styles.ACCENT),
            made,
            attempt * cap + made,
        )
        label, drawn, count, total = (cell if isinstance(cell, tuple) else str(cell) for cell in cells)
        rows.append(
            [
                line(label),
                line(drawn),
                line(count),
                line(total),
                line(("fallback " * fallback, styles.WARNING), state),
            ]
        )
    return Drawing(table(rows, "><>><")[-height:], part_shown("attempts", shown, present + 1))


def _race(journey: Journey, step: int, race: Interleaved, width: int, height: int) -> Drawing:
    """Each label's pivots after `step` pivots in all, in as many columns as fit."""
    rounds, turn = divmod(step, journey.labels)
    winner = race.place(step)[0].label if race.ended and step == race.known else None
    longest, digits = max(rounds + 1, 4), len(str(journey.labels))
    across = max(1, min(-(-journey.labels // max(height, 1)), width // 17))
    cell = width // across
    shown = window(journey.labels, (winner or turn + 1) - 1, across * height)
    bars = []
    for label in (index + 1 for index in shown):
        made, marked = rounds + (label <= turn), label == (winner or turn + 1)
        drawn = bar(made / longest, max(1, min(cell - digits - len(str(longest)) - 6, 2 * longest, 24)))
        style = styles.GOOD if label == winner else styles.ACCENT
        unended = "+" * (winner not in (None, label))
        pointer = "▸" if marked else " ", styles.KEY
        bars.append(line(pointer, f"{label:{digits}} ", (drawn, style), f" {made}{unended}"))
    lines: Lines = bars[:height]
    for column in range(1, across):
        lines = beside(lines, bars[column * height : (column + 1) * height], column * cell)
    return Drawing(lines, part_shown("labels", shown, journey.labels))


def _why_shortest(journey: Journey, shortest: Shortest, width: int, height: int) -> Drawing:
    label, steps = shortest.place(0)[0].label, shortest.known
    why = f" ends in {counted(steps, 'pivot')}. No path is shorter" + (
        ", and none of a lower label is as short." if label > 1 else "."
    )
    words = wrapped(line((f"Label {label}", styles.GOOD), why), width, height)
    if len(words) >= height:
        return Drawing(words)
    race = _race(journey, shortest.race.known, shortest.race, width, height - len(words))
    return Drawing(words + race.lines, race.note)
