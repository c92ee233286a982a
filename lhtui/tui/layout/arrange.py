"""Placing the panes: the sweep at the side, the sentence at the bottom, and the others above it.

Room goes first to the labels and both tableaux, then to the whole payoff table, then to the picture and the
path. An idle sweep gets only room that nothing else needs. Only a tie changes the boxes along a path,
and at its end the answer of a large game.
"""

from collections.abc import Mapping
from functools import partial
from math import ceil

from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import LH
from lhtui.engine.pivoting.basis import P, Q
from lhtui.tui.layout.boxes import (
    FRAME_COLUMNS,
    FRAME_ROWS,
    MIN_HEIGHT,
    Area,
    Box,
    Boxes,
    PanePlacement,
    RequiredSizes,
    list_height,
    table_height,
    tableau_height,
)
from lhtui.tui.layout.lesson import arrange_lesson
from lhtui.tui.state import GAME, LABELS, PATH, SENTENCE, SWEEP, TIE, Document, State
from lhtui.views.pictures.shared import drawable_sides
from lhtui.views.steps import labels
from lhtui.views.steps.registry import view_class
from lhtui.views.text.strategies import SIDES

MIN_SCREEN = (60, 20)
SWEEP_BESIDE_WIDTH = 112
"""The least width of a screen with room for the sweep beside the game."""
MIN_SWEEP_WIDTH, USUAL_LABELS_WIDTH = 40, 34
MIN_TAB_WIDTH, MIN_TAB_HEIGHT = 36, list_height(2)
AMPLE_TAB = (76, 22)
"""The size of a tab that holds the path and a good picture. Only room beyond it goes to an idle sweep."""
SMALL_PICTURE = (36, 8)
"""The least room inside the path's pane for a picture, which then has it alone."""
TWO_LINE_SENTENCE_WIDTH = 110
"""The least width at which the sentence fits two lines. Below it, it gets three."""
TIE_SENTENCE_LENGTH = 230
"""The characters that a sentence beside a tie may take."""
TIE_RULE_ROWS = 2
"""The rows under a tie's table that state the lexicographic rule."""
MAX_LABELS_SHARE = 0.6
"""The labels' largest share of the width. If they need more, they show a part and leave room to the game."""
MAX_LEFT_COLUMN_SHARE = 0.45
"""The largest share of the width that is taken from stacked tableaux. Beyond it, stacking gains little."""
TABLEAU_MARGIN = 8
"""Columns beyond a tableau's need, for steps with longer numbers than usual."""
TAB_SPARE_ROWS = 3
"""The rows that a tab gives up, of those it asks for, if the game and the tableaux then stay whole."""


def arrange(
    size: tuple[int, int],
    panes: Mapping[str, PanePlacement],
    document: Document,
    state: State,
    tie: tuple[int, int] | None = None,
    *,
    answer_rows: int = 0,
    is_sweep_idle: bool = True,
) -> Boxes:
    """Boxes that tile the screen between the header and the footer, or none if it is too small.

    `tie` is the size of the table of a tie in the coming pivot. `answer_rows` is the length of the lists of
    strategies, if those take the place of the tableaux.
    """
    width, height = size
    if width < MIN_SCREEN[0] or height < MIN_SCREEN[1]:
        return {}
    body, narrow = Box(0, 1, width, height - 2), width < SWEEP_BESIDE_WIDTH
    if state.lesson:
        return arrange_lesson(body, state.lesson, document, state, tie)
    if (state.zoomed and state.focus == SWEEP) or (narrow and state.sweep_in_front):
        return {SWEEP: body}
    focus = panes[state.focus] if state.focus else None
    layout = partial(_GameLayout, document=document, state=state, answer_rows=answer_rows)
    if not (narrow or state.zoomed or state.sweep_shown is False):
        sweep_width = MIN_SWEEP_WIDTH if is_sweep_idle else max(MIN_SWEEP_WIDTH, width // 3)
        left, right = body.split_across(width - sweep_width)
        if state.sweep_shown or layout(left, None).is_ample():
            return layout(left, focus).boxes(tie) | {SWEEP: right}
    return layout(body, focus).boxes(tie)


class _GameLayout:
    """Places all panes but the sweep in a box."""

    def __init__(
        self, body: Box, focus: PanePlacement | None, document: Document, state: State, answer_rows: int
    ) -> None:
        self._body, self._focus, self._document, self._state = body, focus, document, state
        self._answer_rows = answer_rows
        self._needs = RequiredSizes.of(document, state)
        self._usual_lines = 2 if body.width >= TWO_LINE_SENTENCE_WIDTH else 3
        self._usual = self._over_a_sentence(self._usual_lines)

    def boxes(self, tie: tuple[int, int] | None) -> Boxes:
        """Place the panes. A tie goes beside the sentence, or else under the path, or else is left out."""
        is_in_another_tab = self._state.tab != PATH and self._state.focus == self._state.tab
        if tie is None or is_in_another_tab:
            return self._usual
        width, rows = tie
        sentence_width = self._body.width - width - 2 * FRAME_COLUMNS
        if sentence_width < width:
            return self._with_tie_under_the_path(tie) or self._usual
        lines = max(rows + TIE_RULE_ROWS, ceil(TIE_SENTENCE_LENGTH / sentence_width))
        if ample := self._with_tie_beside_the_sentence(width, lines) or self._with_tie_under_the_path(tie):
            return ample
        for fewer in reversed(range(rows, lines)):
            if cramped := self._with_tie_beside_the_sentence(width, fewer):
                return cramped
        return self._usual

    def is_ample(self) -> bool:
        """Whether these panes have no use for more room."""
        boxes, tab = self._usual, self._state.tab
        return (
            tab in boxes
            and boxes[tab].holds(AMPLE_TAB)
            and self._needs.are_met_by(boxes)
            and all(
                boxes[side].width >= width + TABLEAU_MARGIN
                for side, width in zip(SIDES, self._needs.tableau_widths, strict=True)
            )
            and boxes[GAME].width >= self._document.table_widths.roomy + FRAME_COLUMNS
        )

    def _over_a_sentence(self, lines: int) -> Boxes:
        shared, sentence = self._body.split_down(self._body.height - lines - FRAME_ROWS)
        if self._state.zoomed and self._focus:
            return {self._focus.name: shared, SENTENCE: sentence}
        if self._answer_rows and (self._focus is None or self._focus.area is Area.SIDE):
            boxes = _around_the_answer(shared, self._answer_rows, self._document, self._state)
        else:
            boxes = _arrange_panes(shared, self._focus, self._needs, self._document, self._state)
        return {name: box for name, box in boxes.items() if box.height} | {SENTENCE: sentence}

    def _with_tie_beside_the_sentence(self, width: int, lines: int) -> Boxes | None:
        """Place the panes over a sentence of so many lines, unless that cuts one or moves the tableaux."""
        if self._body.height - lines - FRAME_ROWS < 2 * MIN_HEIGHT:
            return None
        boxes, usual = self._over_a_sentence(lines), self._usual
        cuts = self._needs.tall_enough(usual) - self._needs.tall_enough(boxes)
        if cuts or _columns_of_tableaux(boxes) != _columns_of_tableaux(usual):
            return None
        sentence, tie = boxes[SENTENCE].split_across(self._body.width - width - FRAME_COLUMNS)
        return boxes | {SENTENCE: sentence, TIE: tie}

    def _with_tie_under_the_path(self, tie: tuple[int, int]) -> Boxes | None:
        """Give the tie the lower part of the path's pane, or all of a small one, if it fits there."""
        boxes, (_, rows) = dict(self._usual), tie
        box = boxes.pop(PATH, None)
        if box is None or not box.holds(tie):
            return None
        upper = min(box.height // 2, box.height - rows - FRAME_ROWS)
        if upper < MIN_TAB_HEIGHT:
            return boxes | {TIE: box}
        path, lower = box.split_down(upper)
        return boxes | {PATH: path, TIE: lower}


def _columns_of_tableaux(boxes: Boxes) -> list[tuple[int, int]]:
    return [(boxes[name].x, boxes[name].width) for name in SIDES if name in boxes]


def _arrange_panes(
    box: Box, focus: PanePlacement | None, needs: RequiredSizes, document: Document, state: State
) -> Boxes:
    """Place the labels, the game, the tableaux and the open tab: in rows, unless another way shows more."""
    rows = _in_rows(box, focus, needs, document, state)
    if state.tab != PATH or not view_class(state.run_spec).has_tableaux:
        return rows
    if has_small_picture(document.game, state) and (pictured := _beside_the_picture(box, needs, document)):
        usual = _in_rows(box, None, needs, document, state)
        if not (needs.are_met_by(usual) and _holds_picture(usual)):
            return pictured
    if needs.are_met_by(rows):
        return rows
    return _best_with_p_over_q(box, needs, document, state) or _path_under_shorter_tableau(rows, needs)


def _around_the_answer(box: Box, rows: int, document: Document, state: State) -> Boxes:
    """Give the players' lists of strategies the rows that they need, and the other panes what is left."""
    spare = box.height - tableau_height(rows)
    kept_for_tab = list_height(3) if is_heuristic(state.run_spec.solver.method) else 0
    whole_game = RequiredSizes.of(document, state).table_height
    top_height = max(MIN_HEIGHT, min(spare // 2, whole_game)) if spare - kept_for_tab >= MIN_HEIGHT else 0
    tab_height = spare - top_height if spare - top_height >= MIN_TAB_HEIGHT else 0
    top, rest = box.split_down(top_height)
    lists, tab = rest.split_down(rest.height - tab_height)
    players = dict(zip(SIDES, lists.split_across(box.width // 2), strict=True))
    return (_labels_beside_game(top, document) if top_height else {}) | players | {state.tab: tab}


def is_heuristic(method: Method) -> bool:
    """Whether a method restarts paths. The path's pane shows such a method at work."""
    return method.rule is not None and method != LH


def has_small_picture(game: Game, state: State) -> bool:
    """Whether a picture can stand in for the list of pivots. It cannot show a heuristic at work."""
    return not is_heuristic(state.run_spec.solver.method) and any(drawable_sides(game))


def _holds_picture(boxes: Boxes) -> bool:
    return boxes[PATH].holds(SMALL_PICTURE)


def _beside_the_picture(box: Box, needs: RequiredSizes, document: Document) -> Boxes | None:
    """Put the labels over P over Q, and the game over the picture, if a small game then fits."""
    labels_width = labels.width_needed(document.game.shape, MIN_HEIGHT - FRAME_ROWS) + FRAME_COLUMNS
    left, right = box.split_across(max(labels_width, *needs.tableau_widths, (box.width - 1) // 2))
    above, tableaux = left.split_down(MIN_HEIGHT)
    game, path = right.split_down(needs.table_height)
    boxes = {LABELS: above, GAME: game, PATH: path} | _p_over_q(tableaux, needs)
    return boxes if needs.are_met_by(boxes) and _holds_picture(boxes) else None


def _path_under_shorter_tableau(rows: Boxes, needs: RequiredSizes) -> Boxes:
    """Move the path under the shorter tableau, if that leaves room while the taller one is cut."""
    low, tall = sorted((P, Q), key=needs.tableau_heights.__getitem__)
    low_box, tall_box, low_height = rows[SIDES[low]], rows[SIDES[tall]], needs.tableau_heights[low]
    if needs.tableau_heights[tall] <= tall_box.height or low_box.height - low_height < MIN_TAB_HEIGHT:
        return rows
    height = tall_box.height + rows[PATH].height
    low_box, path = low_box._replace(height=height).split_down(low_height)
    return rows | {SIDES[tall]: tall_box._replace(height=height), SIDES[low]: low_box, PATH: path}


def _best_with_p_over_q(box: Box, needs: RequiredSizes, document: Document, state: State) -> Boxes | None:
    """Try the ways with P over Q. Those that drop the path come last, and not while it has the focus."""
    choices = list(filter(None, (_stacked(box, needs, document), _in_columns(box, needs, document))))
    suitable = [each for each in choices if PATH in each]
    if state.focus != PATH:
        suitable += choices
    return suitable[0] if suitable else None


def _in_rows(
    box: Box, focus: PanePlacement | None, needs: RequiredSizes, document: Document, state: State
) -> Boxes:
    """Make three rows: the labels beside the game, P beside Q, and the open tab."""
    heights = _heights(box.height, focus, needs, document.game, state)
    top, rest = box.split_down(heights[Area.TOP])
    tableaux, tab = rest.split_down(heights[Area.TABLEAUX])
    takes_the_top = state.focus == GAME and _labels_beside_game(top, document)[GAME].width < needs.table_width
    return {
        **({GAME: top} if takes_the_top else _labels_beside_game(top, document)),
        **_p_beside_q(tableaux, needs),
        state.tab: tab,
    }


def _stacked(box: Box, needs: RequiredSizes, document: Document) -> Boxes | None:
    """Put the labels beside the game, and under them P over Q, with the path beside those if it fits."""
    spare_rows = box.height - needs.table_height - sum(needs.tableau_heights)
    if spare_rows < 0:
        return None
    top, rest = box.split_down(needs.table_height + min(spare_rows, 1))
    width = max(needs.tableau_widths)
    if (spare_columns := box.width - width - MIN_TAB_WIDTH) < 0:
        return _labels_beside_game(top, document) | _over_the_path(rest, needs)
    tableaux, path = rest.split_across(width + min(spare_columns, width // 6))
    return _labels_beside_game(top, document) | _p_over_q(tableaux, needs) | {PATH: path}


def _in_columns(box: Box, needs: RequiredSizes, document: Document) -> Boxes | None:
    """Put the labels over the game, and beside them P over Q. This suits a low screen."""
    least = max(needs.table_width, labels.least_width(len(document.game.labels)) + FRAME_COLUMNS)
    spare_columns = box.width - least - max(needs.tableau_widths)
    too_low = box.height < max(sum(needs.tableau_heights), MIN_HEIGHT + needs.table_height)
    if too_low or least > box.width * MAX_LEFT_COLUMN_SHARE:
        return None
    left, right = box.split_across(least + max(0, spare_columns // 2))
    above, below = left.split_down(max(MIN_HEIGHT, min(box.height // 2, box.height - needs.table_height - 1)))
    return {LABELS: above, GAME: below} | _over_the_path(right, needs)


def _over_the_path(box: Box, needs: RequiredSizes) -> Boxes:
    """Put P over Q, and the path under them if it fits."""
    tableaux, path = box.split_down(sum(needs.tableau_heights))
    if path.height < MIN_TAB_HEIGHT:
        return _p_over_q(box, needs)
    return _p_over_q(tableaux, needs) | {PATH: path}


def _p_over_q(box: Box, needs: RequiredSizes) -> Boxes:
    spare = box.height - sum(needs.tableau_heights)
    return dict(zip(SIDES, box.split_down(needs.tableau_heights[P] + spare // 2), strict=True))


def _p_beside_q(box: Box, needs: RequiredSizes) -> Boxes:
    """Put P beside Q, each as wide as it needs. Short of room, the narrower is served first, up to half."""
    p, q = needs.tableau_widths
    if p + q <= box.width:
        left = round(box.width * p / (p + q))
    else:
        narrower = min(min(p, q) + TABLEAU_MARGIN, box.width // 2)
        left = narrower if p <= q else box.width - narrower
    return dict(zip(SIDES, box.split_across(left), strict=True))


def _labels_beside_game(box: Box, document: Document) -> Boxes:
    left, right = box.split_across(_labels_width(box, document))
    return {LABELS: left, GAME: right}


def _labels_width(top: Box, document: Document) -> int:
    game, table = document.game, document.table_widths
    width = labels.width_needed(game.shape, top.height - FRAME_ROWS) + FRAME_COLUMNS
    beside_table = top.width - FRAME_COLUMNS
    if beside_table - width < table.tight:
        width = min(width, labels.crowded_width(len(game.labels)) + FRAME_COLUMNS)
    if width > MAX_LABELS_SHARE * top.width:
        width = min(width, max(top.width // 3, beside_table - table.tight))
    if beside_table - table.roomy >= USUAL_LABELS_WIDTH:
        return max(width, USUAL_LABELS_WIDTH)
    return max(width, labels.least_width(len(game.labels)) + FRAME_COLUMNS)


def _heights(
    room: int, focus: PanePlacement | None, needs: RequiredSizes, game: Game, state: State
) -> dict[Area, int]:
    """Share the rows among the areas. Requests are granted in order while room lasts, the focus's first."""
    useful = {Area.TOP: needs.table_height + 1, Area.TABLEAUX: max(needs.tableau_heights), Area.TABS: room}
    heights = {Area.TOP: MIN_HEIGHT, Area.TABLEAUX: min(useful[Area.TABLEAUX], MIN_HEIGHT), Area.TABS: 0}
    requests = _height_requests(room, needs, state)
    if focus and focus.area in heights:
        wanted = focus.height(game, room)
        beside_whole_game = room - needs.table_height - max(needs.tableau_heights)
        if focus.area is Area.TABS and beside_whole_game >= wanted - TAB_SPARE_ROWS:
            wanted = min(wanted, beside_whole_game)
        requests.insert(0, (focus.area, wanted))
        if focus.area is Area.TABS:
            _close_areas(heights, room - wanted)
    for area, request in requests:
        free = room - sum(heights.values())
        granted = min(request, useful[area], heights[area] + free)
        is_open = heights[area] > 0 or (area is Area.TABS and granted >= MIN_TAB_HEIGHT)
        if is_open:
            heights[area] = max(heights[area], granted)
    heights[Area.TABLEAUX] += room - sum(heights.values())
    return heights


def _height_requests(room: int, needs: RequiredSizes, state: State) -> list[tuple[Area, int]]:
    """List the heights that the areas ask for, the most important first."""
    top, tableaux, tabs = Area.TOP, Area.TABLEAUX, Area.TABS
    requests = [(tableaux, tableau_height(6)), (top, table_height(3))]
    if max(needs.tableau_heights) + needs.table_height > room:  # They cannot both be whole.
        if is_heuristic(state.run_spec.solver.method):
            requests = [(tabs, list_height(3)), *requests, (tabs, list_height(7))]
        requests += [
            (top, table_height(4)),
            (tabs, list_height(2)),
            (tableaux, tableau_height(8)),
            (top, room * 2 // 5),
        ]
    whole = [(tableaux, room), (top, needs.table_height)]
    return [*requests, *whole, (tabs, list_height(5)), (top, room), (tabs, room)]


def _close_areas(heights: dict[Area, int], room: int) -> None:
    """Give up the tableaux, and then the top, until what is left fits the room."""
    for area in (Area.TABLEAUX, Area.TOP):
        if sum(heights.values()) > room:
            heights[area] = 0
