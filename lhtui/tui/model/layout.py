"""Where each pane goes: the sweep at the side, the sentence at the bottom, and the rest by `arrangements`.

An idle sweep gets only room that nothing else needs. Only a tie changes the boxes along a path.
"""

from __future__ import annotations

from math import ceil

from lhtui.tui.model.arrangements import LEAST_TAB_HEIGHT, LEEWAY, share_out
from lhtui.tui.model.boxes import FRAME_COLUMNS, FRAME_ROWS, Box, Boxes
from lhtui.tui.model.needs import LEAST_HEIGHT, Needs
from lhtui.tui.model.pane import Pane, Panes
from lhtui.tui.model.state import GAME, PATH, SENTENCE, SWEEP, TIE, Document, State
from lhtui.views.path.scene import SIDES

SMALLEST = (60, 20)
SIDE_BY_SIDE = 112
"""The least width with room for the sweep beside the game."""
LEAST_SWEEP_WIDTH = 40
AMPLE_TAB = (76, 22)
"""So large a tab holds the path and a good picture. Only room beyond it goes to an idle sweep."""
TWO_LINE_SENTENCE = 110
"""The least width at which the sentence fits two lines. Below it, it gets three."""
TIED_SENTENCE = 230
"""The characters that a sentence beside a tie may take."""
ROWS_FOR_THE_RULE = 2
"""Under a tie's table."""


def arrange(
    size: tuple[int, int], panes: Panes, document: Document, state: State, tie: tuple[int, int] | None = None
) -> Boxes:
    """Boxes that tile the screen between the header and the footer, or none if it is too small.

    `tie` is the size of the table of a tie in the coming pivot.
    """
    width, height = size
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return {}
    body, narrow = Box(0, 1, width, height - 2), width < SIDE_BY_SIDE
    if (state.zoomed and state.focus == SWEEP) or (narrow and state.sweep_in_front):
        return {SWEEP: body}
    focus = panes[state.focus] if state.focus else None
    if not (narrow or state.zoomed or state.sweep_shown is False):
        left, right = body.split_across(width - max(LEAST_SWEEP_WIDTH, width // 3))
        if state.sweep_shown or _Stepper(left, None, document, state).is_ample():
            return _Stepper(left, focus, document, state).boxes(tie) | {SWEEP: right}
    return _Stepper(body, focus, document, state).boxes(tie)


class _Stepper:
    """All panes but the sweep."""

    def __init__(self, body: Box, focus: Pane | None, document: Document, state: State) -> None:
        self._body, self._focus, self._document, self._state = body, focus, document, state
        self._needs = Needs.of(document, state)
        self._usual_lines = 2 if body.width >= TWO_LINE_SENTENCE else 3
        self._usual = self._over_a_sentence(self._usual_lines)

    def boxes(self, tie: tuple[int, int] | None) -> Boxes:
        """A tie stands beside the sentence, or else in the path's room. Without room it is left out."""
        is_in_another_tab = self._state.tab != PATH and self._state.focus == self._state.tab
        if tie is None or is_in_another_tab:
            return self._usual
        width, rows = tie
        sentence_width = self._body.width - width - 2 * FRAME_COLUMNS
        if sentence_width < width:
            return self._with_tie_under_the_path(tie) or self._usual
        lines = max(rows + ROWS_FOR_THE_RULE, ceil(TIED_SENTENCE / sentence_width))
        if ample := self._with_tie_beside_the_sentence(width, lines) or self._with_tie_under_the_path(tie):
            return ample
        for fewer in reversed(range(rows, lines)):
            if cramped := self._with_tie_beside_the_sentence(width, fewer):
                return cramped
        return self._usual

    def is_ample(self) -> bool:
        """Whether it has no use for more room."""
        boxes, tab = self._usual, self._state.tab
        return (
            tab in boxes
            and boxes[tab].holds(AMPLE_TAB)
            and self._needs.are_met_by(boxes)
            and all(
                boxes[side].width >= width + LEEWAY
                for side, width in zip(SIDES, self._needs.tableau_widths, strict=True)
            )
            and boxes[GAME].width >= self._document.table_widths.roomy + FRAME_COLUMNS
        )

    def _over_a_sentence(self, lines: int) -> Boxes:
        shared, sentence = self._body.split_down(self._body.height - lines - FRAME_ROWS)
        if self._state.zoomed and self._focus:
            return {self._focus.name: shared, SENTENCE: sentence}
        boxes = share_out(shared, self._focus, self._needs, self._document, self._state)
        return {name: box for name, box in boxes.items() if box.height} | {SENTENCE: sentence}

    def _with_tie_beside_the_sentence(self, width: int, lines: int) -> Boxes | None:
        """None if a sentence of so many lines would upset the other panes."""
        if self._body.height - lines - FRAME_ROWS < 2 * LEAST_HEIGHT:
            return None
        boxes, usual = self._over_a_sentence(lines), self._usual
        cuts = self._needs.with_all_rows(usual) - self._needs.with_all_rows(boxes)
        if cuts or _columns_of_tableaux(boxes) != _columns_of_tableaux(usual):
            return None
        sentence, tie = boxes[SENTENCE].split_across(self._body.width - width - FRAME_COLUMNS)
        return boxes | {SENTENCE: sentence, TIE: tie}

    def _with_tie_under_the_path(self, tie: tuple[int, int]) -> Boxes | None:
        """A small pane of the path gives way altogether."""
        boxes, (_, rows) = dict(self._usual), tie
        box = boxes.pop(PATH, None)
        if box is None or not box.holds(tie):
            return None
        upper = min(box.height // 2, box.height - rows - FRAME_ROWS)
        if upper < LEAST_TAB_HEIGHT:
            return boxes | {TIE: box}
        path, lower = box.split_down(upper)
        return boxes | {PATH: path, TIE: lower}


def _columns_of_tableaux(boxes: Boxes) -> list[tuple[int, int]]:
    return [(boxes[name].x, boxes[name].width) for name in SIDES if name in boxes]
