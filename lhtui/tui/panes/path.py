"""The pane of the pivots so far. Spare room goes to the game's comment and to the diagram."""

from typing import NamedTuple

from lhtui.engine.methods.lh import LH
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import PATH
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path import diagram
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, beside, notes, padded, wrapped

LEAST_PICTURE = (48, 9)
LEAST_PIVOTS = (52, 3)
"""Columns and rows."""
ROWS_OF_A_TABLE = 8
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
        (picture_width, picture_height), (pivots_width, pivots_height) = LEAST_PICTURE, LEAST_PIVOTS
        if value.zoomed or width < picture_width or height < picture_height or not _has_picture(value.slide):
            return _pivots(value, width, height)
        if width >= pivots_width + picture_width and width > 4 * height and not _has_heuristic(value.slide):
            return _side_by_side(value, width, height)
        if height > (ROWS_OF_A_TABLE if _has_table(value.slide) else pivots_height) + picture_height:
            return _one_above_the_other(value, width, height)
        return _pivots(value, width, height)


def _has_picture(slide: Slide) -> bool:
    """A larger game has a chart along the path, which is empty at the start."""
    return slide.is_scanned and (slide.step > 0 or any(diagram.drawable_sides(slide.game)))


def _has_heuristic(slide: Slide) -> bool:
    return slide.scene is not None and slide.journey.route.solver.method != LH


def _has_table(slide: Slide) -> bool:
    """Whether a heuristic's attempts or a tie's rows stand beside the pivots."""
    scene = slide.scene
    return _has_heuristic(slide) or bool(scene and scene.entering and len(scene.tied) > 1)


def _side_by_side(value: Shown, width: int, height: int) -> Drawing:
    left = max(LEAST_PIVOTS[0], width * 2 // 5)
    pivots = _pivots(value, left - 2, height)
    picture = _picture(value, width - left, height)
    return Drawing(beside(pivots.lines, picture.lines, left), notes(pivots.note, picture.note))


def _one_above_the_other(value: Shown, width: int, height: int) -> Drawing:
    upper = max(ROWS_OF_A_TABLE if _has_table(value.slide) else LEAST_PIVOTS[1], (height - 4) // 3)
    pivots = _pivots(value, width, upper)
    picture = _picture(value, width, height - upper - 1)
    return Drawing(padded(pivots.lines, upper + 1) + picture.lines, notes(pivots.note, picture.note))


def _picture(value: Shown, width: int, height: int) -> Drawing:
    return diagram.draw(value.slide.figure(), value.catalogue, width, height, value.picture)


def _pivots(value: Shown, width: int, height: int) -> Drawing:
    drawing = value.slide.progress(width, height, value.steps_back)
    about = wrapped((value.slide.aside()[:LONGEST_COMMENT], styles.MUTED), width)
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing
