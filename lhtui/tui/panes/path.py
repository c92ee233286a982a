"""The pane of the pivots so far. Spare room goes to the game's comment and to the diagram."""

from typing import NamedTuple

from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import PATH
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path import diagram
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, notes, padded, wrapped

ROOM_FOR_BOTH = 28
"""Rows from which the path shares its pane with the diagram."""
LONGEST_COMMENT = 1000
_HINTS = (
    STEP,
    Hint("up down", "scroll"),
    Hint("g", "go to"),
    Hint("m", "method"),
    ZOOM,
    BACK,
    Hint("t", "export"),
)


class Shown(NamedTuple):
    slide: Slide
    catalogue: Catalogue
    """What another pane has found. This one is in view from the start, so it starts no search."""
    steps_back: int
    zoomed: bool
    picture: int


def _move(explorer: Explorer, down: int, _across: int) -> None:
    """The cursor counts steps into the past, which lies above."""
    explorer.move_over(PATH, Grid(rows=explorer.state.step + 1), -down)


class PathPane(PaneWidget[Shown]):
    pane = Pane(
        name=PATH,
        summary="Path so far, and a heuristic at work",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=lambda _game, _room: 8,
        move=_move,
        follows_pivot=True,
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        study, state = explorer.study, explorer.state
        return Shown(explorer.slide, study.catalogue, state.row(PATH), state.zoomed, state.picture)

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        if height < ROOM_FOR_BOTH or value.zoomed:
            return _pivots(value, width, height)
        upper = height // 3
        above = _pivots(value, width, upper)
        below = diagram.draw(value.slide.figure(), value.catalogue, width, height - upper - 1, value.picture)
        return Drawing(padded(above.lines, upper + 1) + below.lines, notes(above.note, below.note))


def _pivots(value: Shown, width: int, height: int) -> Drawing:
    drawing = value.slide.progress(width, height, value.steps_back)
    about = wrapped((value.slide.aside()[:LONGEST_COMMENT], styles.MUTED), width)
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing
