"""The table of which labels x and y have, and the widths that it needs.

A wide table is wrapped into bands of three lines: the labels, those that x has, and those that y has.
"""

from itertools import chain

from rich.style import Style
from rich.text import Text

from lhtui.engine.pivoting.basis import P, Q, has_label
from lhtui.views.tableaux import excerpts
from lhtui.views.tableaux.step import Step
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, line

_MARGIN = len("x has") + len(" │")


def cell_width(labels: int) -> int:
    return max(len(str(labels)), 2) + 1


def _bands_in(height: int) -> int:
    """Count the bands that fit. Each is followed by a line that is blank or holds the summary."""
    return max(1, height // 4)


def width_needed(shape: tuple[int, int], height: int) -> int:
    """The width that shows every label, with a band for each player if the height allows two."""
    across = max(shape) if _bands_in(height) > 1 else sum(shape)
    return _MARGIN + cell_width(sum(shape)) * across


def crowded_width(labels: int) -> int:
    """The width of a single band in which each label has just the room that it needs."""
    with_two_digits, with_three = max(labels - 9, 0), max(labels - 99, 0)
    return _MARGIN + len(" 1") * labels + with_two_digits + with_three


def least_width(labels: int) -> int:
    """The width of the summary line."""
    return len(f"missing {labels}  duplicate {labels}") + 1


def draw(step: Step, width: int, height: int) -> Drawing:
    game = step.game
    m, total = game.shape[0], len(game.labels)
    cell = cell_width(total)
    across = max(2, (width - _MARGIN) // cell)
    if across * _bands_in(height) < total and crowded_width(total) <= width:
        cell, across = 0, total
    room = across * _bands_in(height)
    shown = _labels_to_show(step, room)
    if across < total <= room and max(game.shape) <= across:
        bands = [shown[:m], shown[m:]]
    else:
        bands = [shown[at : at + across] for at in range(0, len(shown), across)]
    lines = [row for band in bands for row in (*_band(step, band, cell), Text())][: height - 1]
    return Drawing([*lines, summary(step)], excerpts.shown_note("labels", shown, total))


def _labels_to_show(step: Step, count: int) -> list[int]:
    """Choose the labels of the next pivot, then those that have moved since the origin, then the rest."""
    cursor = step.cursor
    special = filter(None, (None if cursor.ended else cursor.dropped, step.duplicate, step.leaving))
    moved = sorted(cursor.position[P] | cursor.position[Q])
    return excerpts.first_distinct(chain(special, moved, step.game.labels), count)


def _band(step: Step, shown: list[int], width: int) -> Lines:
    m, special = step.game.shape[0], label_styles(step)
    rows = [line((heading, styles.MUTED)) for heading in ("label", "x has", "y has")]
    for at, label in enumerate(shown):
        if at > 0 and shown[at - 1] <= m < label:
            for row in rows:
                row.append(" │", styles.FRAME)
        style = special.get(label, styles.PLAIN)
        marks = (mark(step, label, style, has_label(step.cursor.position, side, label, m)) for side in (P, Q))
        for row, (text, cell_style) in zip(rows, [(str(label), style), *marks], strict=True):
            row.append(text.rjust(max(width, len(f" {label}"))), cell_style)
    return rows


def mark(step: Step, label: int, style: Style, is_present: bool) -> tuple[str, Style]:
    """The cell that shows whether a point has a label. The plain style is false, so it becomes muted."""
    if is_present:
        return "●", style
    return "○" if label == step.missing else "·", style or styles.MUTED


def label_styles(step: Step) -> dict[int, Style]:
    """The styles of the duplicate and the missing label."""
    special = (step.duplicate, styles.DUPLICATE), (step.missing, styles.MISSING)
    return {label: style for label, style in special if label}


def summary(step: Step) -> Text:
    if step.replay_state.at_equilibrium:
        return line(("all labels are present", styles.GOOD if step.is_nash else styles.PLAIN))
    return line(
        (f"missing {step.missing}", styles.MISSING), "  ", (f"duplicate {step.duplicate}", styles.DUPLICATE)
    )
