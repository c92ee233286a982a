"""The ways to share the room above the sentence among the labels, the game, the tableaux and the open tab.

Room goes to the labels and both tableaux; then to the whole payoff table; then to the picture and the path.
"""

from __future__ import annotations

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import Method
from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.model.boxes import FRAME_COLUMNS, FRAME_ROWS, Box, Boxes
from lhtui.tui.model.needs import LEAST_HEIGHT, Needs, list_height, table_height, tableau_height
from lhtui.tui.model.pane import Area, Pane
from lhtui.tui.model.state import GAME, LABELS, PATH, Document, State
from lhtui.views.path import diagram, labels
from lhtui.views.path.presenters import presenter_of
from lhtui.views.path.scene import SIDES

USUAL_LABELS_WIDTH = 34
MOST_FOR_LABELS = 0.6
"""Of the width. Labels that need more show only a part, and leave the room to the game."""
MOST_BESIDE_TABLEAUX = 0.45
"""Of the width. With more taken from them, stacking the tableaux gains too little."""
LEEWAY = 8
"""Columns beyond a tableau's need, for steps with longer numbers than usual."""
LEAST_TAB_WIDTH, LEAST_TAB_HEIGHT = 36, list_height(2)

ROWS_THAT_A_TAB_SPARES = 3
"""Of those that it wishes for, if the game and the tableaux then stay whole."""
SMALL_PICTURE = (36, 8)
"""The least room inside the path's pane for a picture, which then has it alone."""

Wish = tuple[Area, int]
"""An area, and the height that it would like."""


def share_out(box: Box, focus: Pane | None, needs: Needs, document: Document, state: State) -> Boxes:
    """In rows, unless another way shows more."""
    rows = _in_rows(box, focus, needs, document, state)
    if state.tab != PATH or not presenter_of(state.route.solver.method).has_tableaux:
        return rows
    if has_small_picture(document.game, state) and (pictured := _beside_the_picture(box, needs, document)):
        usual = _in_rows(box, None, needs, document, state)
        if not (needs.are_met_by(usual) and _holds_picture(usual)):
            return pictured
    if needs.are_met_by(rows):
        return rows
    return _rearranged(box, needs, document, state) or _around_the_tall_one(rows, needs)


def is_heuristic(method: Method) -> bool:
    """One that restarts paths. It is seen at work in the path's pane, beside the pivots."""
    return method.rule is not None and method != LH


def has_small_picture(game: Game, state: State) -> bool:
    """Whether a picture can stand in for the list of pivots. It cannot show a heuristic at work."""
    return not is_heuristic(state.route.solver.method) and any(diagram.drawable_sides(game))


def _holds_picture(boxes: Boxes) -> bool:
    return boxes[PATH].holds(SMALL_PICTURE)


def _beside_the_picture(box: Box, needs: Needs, document: Document) -> Boxes | None:
    """For a small game on a low screen: the labels over P over Q, and the game over the picture."""
    labels_width = labels.width_needed(document.game.shape, LEAST_HEIGHT - FRAME_ROWS) + FRAME_COLUMNS
    left, right = box.split_across(max(labels_width, *needs.tableau_widths, (box.width - 1) // 2))
    above, tableaux = left.split_down(LEAST_HEIGHT)
    game, path = right.split_down(needs.table_height)
    boxes = {LABELS: above, GAME: game, PATH: path} | _one_over_the_other(tableaux, needs)
    return boxes if needs.are_met_by(boxes) and _holds_picture(boxes) else None


def _around_the_tall_one(rows: Boxes, needs: Needs) -> Boxes:
    """Where one tableau is cut and the other leaves room, the path moves under that other."""
    low, tall = sorted((P, Q), key=needs.tableau_heights.__getitem__)
    low_box, tall_box, low_height = rows[SIDES[low]], rows[SIDES[tall]], needs.tableau_heights[low]
    if needs.tableau_heights[tall] <= tall_box.height or low_box.height - low_height < LEAST_TAB_HEIGHT:
        return rows
    height = tall_box.height + rows[PATH].height
    low_box, path = low_box._replace(height=height).split_down(low_height)
    return rows | {SIDES[tall]: tall_box._replace(height=height), SIDES[low]: low_box, PATH: path}


def _rearranged(box: Box, needs: Needs, document: Document, state: State) -> Boxes | None:
    """With P over Q, unless that takes the path from a reader who needs it."""
    choices = list(filter(None, (_stacked(box, needs, document), _in_columns(box, needs, document))))
    suitable = [each for each in choices if PATH in each]
    if state.focus != PATH:
        suitable += choices
    return suitable[0] if suitable else None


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
    """Each tableau's width goes by its need. Short of room, the narrower is served first, up to half."""
    p, q = needs.tableau_widths
    if p + q <= box.width:
        left = round(box.width * p / (p + q))
    else:
        narrower = min(min(p, q) + LEEWAY, box.width // 2)
        left = narrower if p <= q else box.width - narrower
    return dict(zip(SIDES, box.split_across(left), strict=True))


def _top(box: Box, document: Document) -> Boxes:
    left, right = box.split_across(_labels_width(box, document))
    return {LABELS: left, GAME: right}


def _labels_width(top: Box, document: Document) -> int:
    game, table = document.game, document.table_widths
    width = labels.width_needed(game.shape, top.height - FRAME_ROWS) + FRAME_COLUMNS
    beside_table = top.width - FRAME_COLUMNS
    if beside_table - width < table.tight:
        width = min(width, labels.crowded_width(len(game.labels)) + FRAME_COLUMNS)
    if width > MOST_FOR_LABELS * top.width:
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
        beside_whole_game = room - needs.table_height - max(needs.tableau_heights)
        if focus.area is Area.TABS and beside_whole_game >= wanted - ROWS_THAT_A_TAB_SPARES:
            wanted = min(wanted, beside_whole_game)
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
    wishes = [(tableaux, tableau_height(6)), (top, table_height(3))]
    if max(needs.tableau_heights) + needs.table_height > room:  # Each shows a part, then.
        if is_heuristic(state.route.solver.method):
            wishes = [(tabs, list_height(3)), *wishes, (tabs, list_height(7))]
        wishes += [
            (top, table_height(4)),
            (tabs, list_height(2)),
            (tableaux, tableau_height(8)),
            (top, room * 2 // 5),
        ]
    whole = [(tableaux, room), (top, needs.table_height)]
    return [*wishes, *whole, (tabs, list_height(5)), (top, room), (tabs, room)]


def _close_areas(heights: dict[Area, int], room: int) -> None:
    """Give up the tableaux, and then the top, until what is left fits the room."""
    for area in (Area.TABLEAUX, Area.TOP):
        if sum(heights.values()) > room:
            heights[area] = 0
