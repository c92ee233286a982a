"""Where each pane goes. The labels, both tableaux and the sentence come first."""

from __future__ import annotations

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.tui.model.state import TABS, Document, State
from lhtui.views.path import labels

SMALLEST = (60, 20)
SIDE_BY_SIDE = 112
"""The least width with room for the sweep beside the game."""
FRAME = (4, 2)
"""The columns and rows that a frame takes from a pane."""


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def inside(self) -> tuple[int, int]:
        return self.width - FRAME[0], self.height - FRAME[1]


def arrange(size: tuple[int, int], document: Document, state: State) -> dict[str, Box]:
    """Boxes that tile the screen between the header and the footer, from left to right."""
    width, height = size
    if width < SMALLEST[0] or height < SMALLEST[1]:
        return {}
    body = Box(0, 1, width, height - 2)
    if (state.zoomed and state.focus == "sweep") or (width < SIDE_BY_SIDE and state.sweep_in_front):
        return {"sweep": body}
    shown = max(document.game.shape) <= width // 30 if state.sweep_shown is None else state.sweep_shown
    if width < SIDE_BY_SIDE or not shown or state.zoomed:
        return _stepper(body, document, state)
    panel = max(40, width // 3)
    return _stepper(body._replace(width=width - panel), document, state) | {
        "sweep": Box(width - panel, 1, panel, body.height)
    }


def _stepper(body: Box, document: Document, state: State) -> dict[str, Box]:
    width, (m, n) = body.width, document.game.shape
    sentence = 4 if width >= 110 else 5
    room = body.height - sentence
    boxes = {"sentence": Box(0, 1 + room, width, sentence)}
    if state.zoomed and state.focus:
        return boxes | {state.focus: Box(0, 1, width, room)}
    game_width = document.table_width + FRAME[0]
    top, middle, bottom = _heights(room, document.game, state)
    labels_width = labels.width_needed((m, n), top - FRAME[1]) + FRAME[0]
    if labels_width > 0.6 * width:
        labels_width = min(labels_width, max(width // 3, width - game_width))
    labels_width = max(labels_width, 34 if width - game_width >= 34 else 29 + 2 * (m + n > 99))
    if state.focus == "game" and game_width > width - labels_width:
        boxes["game"] = Box(0, 1, width, top)
    elif top:
        boxes |= {
            "labels": Box(0, 1, labels_width, top),
            "game": Box(labels_width, 1, width - labels_width, top),
        }
    if middle:
        split = round(width * min(0.62, max(0.38, (m + 5) / (m + n + 10))))
        boxes |= {"P": Box(0, 1 + top, split, middle), "Q": Box(split, 1 + top, width - split, middle)}
    if bottom:
        boxes[state.tab] = Box(0, 1 + top + middle, width, bottom)
    return boxes


def _heights(room: int, game: Game, state: State) -> tuple[int, int, int]:
    """Of the labels and game, of the tableaux, and of the tabs.

    Wishes are granted in order while room lasts.
    """
    top, middle, bottom = range(3)
    natural = max(6, game.shape[0] + 5), max(game.shape) + 3, room
    heights = [6, min(natural[middle], 6), 0]
    wishes = [(middle, 9), (top, 7), (bottom, 4), (top, 8), (middle, 11), (top, 11), (bottom, 7)]
    if state.route.method.name != "lh":
        wishes = [(bottom, 5), *wishes[:2], (bottom, 9), *wishes[2:]]
    if state.focus in TABS:
        wanted = {"path": 8, "methods": min(len(game.labels) + 4, 14), "equilibria": 16, "diagram": 16}[
            state.tab
        ]
        for given_up in (middle, top):
            if sum(heights) + wanted > room:
                heights[given_up] = 0
        wishes.insert(0, (bottom, wanted))
    elif state.focus == "game" and game.shape[0] > 3:
        wishes.insert(0, (top, room))
    elif state.focus in ("P", "Q"):
        wishes.insert(0, (middle, room))
    for row, wish in [
        *wishes,
        (middle, room * 2 // 5),
        (top, room // 3),
        (bottom, room),
        (middle, room),
        (top, room),
    ]:
        granted = min(wish, natural[row], heights[row] + room - sum(heights))
        if granted > heights[row] and (heights[row] or (row == bottom and granted >= 4)):
            heights[row] = granted
    heights[middle] += room - sum(heights)
    return heights[top], heights[middle], heights[bottom]
