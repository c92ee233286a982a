"""The layout of a lesson: the rows of panes that its page names, and under them its text."""

from lhtui.tui.layout.boxes import (
    FRAME_COLUMNS,
    FRAME_ROWS,
    MIN_HEIGHT,
    Box,
    Boxes,
    RequiredSizes,
    list_height,
)
from lhtui.tui.lessons.lesson import LessonPlace
from lhtui.tui.state import GAME, LABELS, LESSON, SENTENCE, SWEEP, TIE, Document, State
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, Piece, line, wrapped, wrapped_each
from lhtui.views.text.strategies import SIDES

LIST_HEIGHT = 12
"""The rows that a list, a picture or a chart needs. It also takes the rows that are left over."""
MAX_TEXT_WIDTH = 100


def lesson_lines(place: LessonPlace, width: int, height: int) -> Lines:
    """Lay out a page's text, question and feedback.

    Short of room, the empty lines between them go first, and then the earliest paragraphs.
    """
    page, width = place.page, min(width, MAX_TEXT_WIDTH)
    style = styles.EQUILIBRIA if place.is_solved else styles.IN_ROW
    parts: list[Piece] = [*page.text, (page.question, styles.STRONG), (place.feedback, style)]
    parts = list(filter(line, parts))
    spaced = [row for part in parts for row in (line(), *wrapped(part, width))][1:]
    if len(spaced) <= height:
        return spaced
    while len(parts) > 1 and len(wrapped_each(parts, width)) > height:
        del parts[0]
    return wrapped_each(parts, width, height)


def arrange_lesson(
    body: Box, place: LessonPlace, document: Document, state: State, tie: tuple[int, int] | None
) -> Boxes:
    """Place a page's panes, or else the one that the learner has brought up. The text is never cut."""
    rows = [shown for row in place.page.panes if (shown := [name for name in row if tie or name != TIE])]
    if (wanted := SWEEP if state.sweep_in_front else state.focus) and (
        state.zoomed or not any(wanted in row for row in rows)
    ):
        rows = [[wanted]]
    needs = RequiredSizes.of(document, state)
    fixed = dict(zip(SIDES, needs.tableau_heights, strict=True))
    fixed |= {LABELS: MIN_HEIGHT, GAME: needs.table_height, SENTENCE: list_height(3)}
    fixed[TIE] = list_height(tie[1] if tie else 0)
    heights = [max(fixed.get(name, LIST_HEIGHT) for name in row) for row in rows]

    width, most = body.width - FRAME_COLUMNS, body.height - FRAME_ROWS
    texts = filter(None, (*place.page.text, place.page.question))
    least = list_height(min(len(wrapped_each(texts, min(width, MAX_TEXT_WIDTH))), most))
    text_height = max(least, body.height - sum(heights))
    if growing := [at for at, row in enumerate(rows) if not fixed.keys() >= set(row)]:
        spare = max(0, text_height - list_height(len(lesson_lines(place, width, most))))
        text_height -= spare
        heights[growing[0]] += spare

    boxes, rest = {}, body._replace(height=body.height - text_height)
    for row, height in zip(rows, heights, strict=True):
        if rest.height > FRAME_ROWS:
            band, rest = rest.split_down(min(height, rest.height))
            for at, name in enumerate(row):
                boxes[name], band = band.split_across(band.width // (len(row) - at))
    return boxes | {LESSON: rest._replace(height=rest.height + text_height)}
