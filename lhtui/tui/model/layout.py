"""Where each pane goes.

Room goes to the labels, both tableaux and the sentence; then to the whole payoff table; then to the picture
and the path; and last to an idle sweep. The boxes do not depend on the step, so nothing jumps along a path.
"""

from __future__ import annotations

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lh import LH
from lhtui.engine.pivoting.position import P
from lhtui.tui.model.needs import FRAME_COLUMNS, FRAME_ROWS, LEAST_HEIGHT, Needs
from lhtui.tui.model.pane import Area, Pane, Panes
from lhtui.tui.model.state import GAME, LABELS, PATH, SENTENCE, SWEEP, Document, State
from lhtui.views.path import labels
from lhtui.views.path.scene import SIDES

SMALLEST = (60, 20)
SIDE_BY_SIDE = 112
"""The least width with room for the sweep beside the game."""
LEAST_SWEEP_WIDTH = 40
AMPLE_TAB = (76, 22)
"""So large a tab holds the path and a good picture. Only room beyond it goes to an idle sweep."""
USUAL_LABELS_WIDTH = 34
TWO_LINE_SENTENCE = 110
"""The least width at which the sentence fits two lines. Below it, it gets three."""
MOST_BESIDE_TABLEAUX = 0.45
"""Of the width. With more taken from them, stacking the tableaux gains too little."""
LEAST_SHARE = 0.38
"""Of the width, for a tableau beside the other."""
LEAST_TAB_WIDTH, LEAST_TAB_HEIGHT = 36, 4

Wish = tuple[Area, int]
"""An area, and the height that it would like."""
Boxes = dict[str, "Box"]


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def inside(self) -> tuple[int, int]:
        return self.width - FRAME_COLUMNS, self.height - FRAME_ROWS

    def split_across(self, left: int) -> tuple[Box, Box]:
        return self._replace(width=left), self._replace(x=self.x + left, width=self.width - left)

    def split_down(self, upper: int) -> tuple[Box, Box]:
        return self._replace(height=upper), self._replace(y=self.y + upper, height=self.height - upper)


def arrange(size: tuple[int, int], panes: Panes, document: Document, state: State) -> Boxes:
    """Boxes that tile the screen between the header and the footer, or none if it is too small."""
    width, height = size
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return {}
    body, narrow = Box(0, 1, width, height - 2), width < SIDE_BY_SIDE
    if (state.zoomed and state.focus == SWEEP) or (narrow and state.sweep_in_front):
        return {SWEEP: body}
    focus = panes[state.focus] if state.focus else None
    if not (narrow or state.zoomed or state.sweep_shown is False):
        stepper, sweep = body.split_across(width - max(LEAST_SWEEP_WIDTH, width // 3))
        if state.sweep_shown or _is_ample(stepper, document, state):
            return _stepper(stepper, focus, document, state) | {SWEEP: sweep}
    return _stepper(body, focus, document, state)


def _is_ample(body: Box, document: Document, state: State) -> bool:
    """Whether the stepper has no use for more room."""
    boxes = _stepper(body, None, document, state)
    tab = boxes.get(state.tab)
    return (
        tab is not None
        and all(has >= needs for has, needs in zip(tab.inside, AMPLE_TAB, strict=True))
        and _shows_all(boxes, Needs.of(document, state))
        and boxes[GAME].width >= document.table_widths.roomy + FRAME_COLUMNS
    )


def _shows_all(boxes: Boxes, needs: Needs) -> bool:
    sizes = zip(needs.tableau_widths, needs.tableau_heights, strict=True)
    wanted = {GAME: (needs.table_width, needs.table_height), **dict(zip(SIDES, sizes, strict=True))}
    return all(
        name in boxes and boxes[name].width >= width and boxes[name].height >= height
        for name, (width, height) in wanted.items()
    )


def _stepper(body: Box, focus: Pane | None, document: Document, state: State) -> Boxes:
    """The sentence is at the bottom. Tableaux that are too wide to stand side by side are stacked."""
    sentence_lines = 2 if body.width >= TWO_LINE_SENTENCE else 3
    shared, sentence = body.split_down(body.height - sentence_lines - FRAME_ROWS)
    if state.zoomed and focus:
        return {focus.name: shared, SENTENCE: sentence}
    needs = Needs.of(document, state)
    boxes = _in_rows(shared, focus, needs, document, state)
    has_tableaux = bool(state.route.solver.method.rule)
    if has_tableaux and state.tab == PATH and not _shows_all(boxes, needs):
        boxes = _rearranged(shared, needs, document, state) or boxes
    return {name: box for name, box in boxes.items() if box.height} | {SENTENCE: sentence}


def _rearranged(box: Box, needs: Needs, document: Document, state: State) -> Boxes | None:
    """With P over Q, unless that takes the path from a reader who needs it."""
    choices = list(filter(None, (_stacked(box, needs, document), _in_columns(box, needs, document))))
    with_path = [each for each in choices if PATH in each]
    if state.route.solver.method != LH:  # A heuristic is seen at work beside the pivots.
        return next((each for each in with_path if each[PATH].inside[0] >= AMPLE_TAB[0]), None)
    return next(iter(with_path if state.focus == PATH else with_path + choices), None)


def _in_rows(box: Box, focus: Pane | None, needs: Needs, document: Document, state: State) -> Boxes:
    """From the top: the labels beside the game, P beside Q, and the open tab."""
    heights = _heights(box.height, focus, needs, document.game, state)
    top, rest = box.split_down(heights[Area.TOP])
    tableaux, tab = rest.split_down(heights[Area.TABLEAUX])
    takes_the_top = state.focus == GAME and _top(top, document)[GAME].width < needs.table_width
    return {
        **({GAME: top} if takes_the_top else _top(top, document)),
        **_side_by_side(tableaux, needs),
        state.tab: tab,
    }


def _stacked(box: Box, needs: Needs, document: Document) -> Boxes | None:
    """The labels beside the game, and under them P over Q, with the path beside those if it fits."""
    spare_rows = box.height - needs.table_height - sum(needs.tableau_heights)
    if spare_rows < 0:
        return None
    top, rest = box.split_down(needs.table_height + min(spare_rows, 1))
    width = max(needs.tableau_widths)
    if (spare_columns := box.width - width - LEAST_TAB_WIDTH) < 0:
        return _top(top, document) | _over_the_path(rest, needs)
    tableaux, path = rest.split_across(width + min(spare_columns, width // 6))
    return _top(top, document) | _one_over_the_other(tableaux, needs) | {PATH: path}


def _in_columns(box: Box, needs: Needs, document: Document) -> Boxes | None:
    """For a low screen: the labels over the game, and beside them P over Q."""
    least = max(needs.table_width, labels.least_width(len(document.game.labels)) + FRAME_COLUMNS)
    spare_columns = box.width - least - max(needs.tableau_widths)
    too_low = box.height < max(sum(needs.tableau_heights), LEAST_HEIGHT + needs.table_height)
    if too_low or least > box.width * MOST_BESIDE_TABLEAUX:
        return None
    left, right = box.split_across(least + max(0, spare_columns // 2))
    above, below = left.split_down(
        max(LEAST_HEIGHT, min(box.height // 2, box.height - needs.table_height - 1))
    )
    return {LABELS: above, GAME: below} | _over_the_path(right, needs)


def _over_the_path(box: Box, needs: Needs) -> Boxes:
    """P over Q, and the path under them if it fits."""
    tableaux, path = box.split_down(sum(needs.tableau_heights))
    if path.height < LEAST_TAB_HEIGHT:
        return _one_over_the_other(box, needs)
    return _one_over_the_other(tableaux, needs) | {PATH: path}


def _one_over_the_other(box: Box, needs: Needs) -> Boxes:
    spare = box.height - sum(needs.tableau_heights)
    return dict(zip(SIDES, box.split_down(needs.tableau_heights[P] + spare // 2), strict=True))


def _side_by_side(box: Box, needs: Needs) -> Boxes:
    """Each tableau's width goes by its need, but neither is squeezed out."""
    share = needs.tableau_widths[P] / sum(needs.tableau_widths)
    if sum(needs.tableau_widths) > box.width:
        share = min(max(share, LEAST_SHARE), 1 - LEAST_SHARE)
    return dict(zip(SIDES, box.split_across(round(box.width * share)), strict=True))


def _top(box: Box, document: Document) -> Boxes:
    left, right = box.split_across(_labels_width(box, document))
    return {LABELS: left, GAME: right}


def _labels_width(top: Box, document: Document) -> int:
    game, table = document.game, document.table_widths
    width = labels.width_needed(game.shape, top.height - FRAME_ROWS) + FRAME_COLUMNS
    beside_table = top.width - FRAME_COLUMNS
    if width > 0.6 * top.width:
        width = min(width, max(top.width // 3, beside_table - table.tight))
    if beside_table - table.roomy >= USUAL_LABELS_WIDTH:
        return max(width, USUAL_LABELS_WIDTH)
    return max(width, labels.least_width(len(game.labels)) + FRAME_COLUMNS)


def _heights(room: int, focus: Pane | None, needs: Needs, game: Game, state: State) -> dict[Area, int]:
    """Share the rows among the areas. Wishes are granted in order while room lasts, the focus's first."""
    useful = {Area.TOP: needs.table_height + 1, Area.TABLEAUX: max(needs.tableau_heights), Area.TABS: room}
    heights = {Area.TOP: LEAST_HEIGHT, Area.TABLEAUX: min(useful[Area.TABLEAUX], LEAST_HEIGHT), Area.TABS: 0}
    wishes = _usual_wishes(room, needs, state)
    if focus and focus.area in heights:
        wanted = focus.height(game, room)
        wishes.insert(0, (focus.area, wanted))
        if focus.area is Area.TABS:
            _close_areas(heights, room - wanted)
    for area, wish in wishes:
        free = room - sum(heights.values())
        granted = min(wish, useful[area], heights[area] + free)
        is_open = heights[area] > 0 or (area is Area.TABS and granted >= LEAST_TAB_HEIGHT)
        if is_open:
            heights[area] = max(heights[area], granted)
    heights[Area.TABLEAUX] += room - sum(heights.values())
    return heights


def _usual_wishes(room: int, needs: Needs, state: State) -> list[Wish]:
    top, tableaux, tabs = Area.TOP, Area.TABLEAUX, Area.TABS
    wishes = [(tableaux, 9), (top, 7)]
    if state.route.solver.method != LH:  # A heuristic is seen at work in the path's tab.
        wishes = [(tabs, 5), *wishes, (tabs, 9)]
    if max(needs.tableau_heights) + needs.table_height > room:  # Each shows a part, then.
        wishes += [(top, 8), (tabs, LEAST_TAB_HEIGHT), (tableaux, 11), (top, room * 2 // 5)]
    return [*wishes, (tableaux, room), (top, needs.table_height), (tabs, 7), (top, room), (tabs, room)]


def _close_areas(heights: dict[Area, int], room: int) -> None:
    """Give up the tableaux, and then the top, until what is left fits the room."""
    for area in (Area.TABLEAUX, Area.TOP):
        if sum(heights.values()) > room:
            heights[area] = 0
