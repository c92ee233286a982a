"""Where each pane goes. The labels, both tableaux and the sentence come first."""

from __future__ import annotations

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lh import LH
from lhtui.tui.model.pane import Area, Pane, Panes
from lhtui.tui.model.state import GAME, LABELS, SENTENCE, SWEEP, Document, State
from lhtui.views.path import labels
from lhtui.views.path.scene import SIDES

SMALLEST = (60, 20)
FRAME_COLUMNS, FRAME_ROWS = 4, 2
"""What the stylesheet's border and padding take from a pane."""

SIDE_BY_SIDE = 112
"""The least width with room for the sweep beside the game."""
COLUMNS_PER_STRATEGY = 30
"""A screen that has fewer gives the idle sweep's place to the game."""
LEAST_SWEEP_WIDTH = 40
USUAL_LABELS_WIDTH = 34
TWO_LINE_SENTENCE = 110
"""The least width at which the sentence fits two lines. Below it, it gets three."""
LEAST_HEIGHT = 6
"""Of the top area and of the tableaux."""
LEAST_TAB_HEIGHT = 4

Wish = tuple[Area, int]
"""An area, and the height that it would like."""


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


def arrange(size: tuple[int, int], panes: Panes, document: Document, state: State) -> dict[str, Box]:
    """Boxes that tile the screen between the header and the footer, or none if it is too small."""
    width, height = size
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return {}
    body, narrow = Box(0, 1, width, height - 2), width < SIDE_BY_SIDE
    if (state.zoomed and state.focus == SWEEP) or (narrow and state.sweep_in_front):
        return {SWEEP: body}
    focus = panes[state.focus] if state.focus else None
    room_to_spare = max(document.game.shape) * COLUMNS_PER_STRATEGY <= width
    sweep_shown = room_to_spare if state.sweep_shown is None else state.sweep_shown
    if narrow or state.zoomed or not sweep_shown:
        return _stepper(body, focus, document, state)
    stepper, sweep = body.split_across(width - max(LEAST_SWEEP_WIDTH, width // 3))
    return _stepper(stepper, focus, document, state) | {SWEEP: sweep}


def _stepper(body: Box, focus: Pane | None, document: Document, state: State) -> dict[str, Box]:
    """From the top: the labels and the game, the tableaux, the open tab, and the sentence."""
    sentence_lines = 2 if body.width >= TWO_LINE_SENTENCE else 3
    shared, sentence = body.split_down(body.height - sentence_lines - FRAME_ROWS)
    if state.zoomed and focus:
        return {focus.name: shared, SENTENCE: sentence}
    heights = _heights(shared.height, focus, document.game, state)
    top, rest = shared.split_down(heights[Area.TOP])
    tableaux, tab = rest.split_down(heights[Area.TABLEAUX])
    boxes = {
        **_top(top, document, state),
        **_tableaux(tableaux, document.game),
        state.tab: tab,
        SENTENCE: sentence,
    }
    return {name: box for name, box in boxes.items() if box.height}


def _top(box: Box, document: Document, state: State) -> dict[str, Box]:
    game_width = document.table_width + FRAME_COLUMNS
    left, right = box.split_across(_labels_width(box, document.game, box.width - game_width))
    if state.focus == GAME and game_width > right.width:
        return {GAME: box}
    return {LABELS: left, GAME: right}


def _labels_width(top: Box, game: Game, spare: int) -> int:
    """`spare` is what the whole payoff table would leave."""
    width = labels.width_needed(game.shape, top.height - FRAME_ROWS) + FRAME_COLUMNS
    if width > 0.6 * top.width:
        width = min(width, max(top.width // 3, spare))
    if spare >= USUAL_LABELS_WIDTH:
        return max(width, USUAL_LABELS_WIDTH)
    last = f"{len(game.labels):2}"
    return max(width, len(f"missing {last}  duplicate {last} ") + FRAME_COLUMNS)


def _tableaux(box: Box, game: Game) -> dict[str, Box]:
    """Each tableau's width goes by its columns, but neither is squeezed out."""
    other_columns, least_share = 5, 0.38  # The names, the values and the ratios are about five cells wide.
    p_columns, q_columns = (count + other_columns for count in game.shape)
    share = min(max(p_columns / (p_columns + q_columns), least_share), 1 - least_share)
    return dict(zip(SIDES, box.split_across(round(box.width * share)), strict=True))


def _heights(room: int, focus: Pane | None, game: Game, state: State) -> dict[Area, int]:
    """Share the rows among the areas. Wishes are granted in order while room lasts, the focus's first."""
    useful = _useful_heights(room, game)
    heights = {Area.TOP: LEAST_HEIGHT, Area.TABLEAUX: min(useful[Area.TABLEAUX], LEAST_HEIGHT), Area.TABS: 0}
    wishes = _usual_wishes(room, state)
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


def _useful_heights(room: int, game: Game) -> dict[Area, int]:
    """The heights at which each area shows all that it has."""
    payoff_rows = game.shape[0] + 3  # With the columns' names, y, and its payoffs.
    tableau_rows = max(game.shape) + 1  # With the heading.
    return {
        Area.TOP: max(LEAST_HEIGHT, payoff_rows + FRAME_ROWS),
        Area.TABLEAUX: tableau_rows + FRAME_ROWS,
        Area.TABS: room,
    }


def _usual_wishes(room: int, state: State) -> list[Wish]:
    top, tableaux, tabs = Area.TOP, Area.TABLEAUX, Area.TABS
    essentials = [(tableaux, 9), (top, 7)]
    if state.route.solver.method != LH:  # A heuristic is seen at work in the path's tab.
        essentials = [(tabs, 5), *essentials, (tabs, 9)]
    comforts = [(tabs, LEAST_TAB_HEIGHT), (top, 8), (tableaux, 11), (top, 11), (tabs, 7)]
    shares = [(tableaux, room * 2 // 5), (top, room // 3)]
    the_rest = [(tabs, room), (tableaux, room), (top, room)]
    return essentials + comforts + shares + the_rest


def _close_areas(heights: dict[Area, int], room: int) -> None:
    """Give up the tableaux, and then the top, until what is left fits the room."""
    for area in (Area.TABLEAUX, Area.TOP):
        if sum(heights.values()) > room:
            heights[area] = 0
