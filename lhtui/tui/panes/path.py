"""The pane of the pivots so far. Spare room goes to the game's comment and to the picture."""

from typing import NamedTuple

from lhtui.tui.model.arrangements import SMALL_PICTURE, has_small_picture, is_heuristic
from lhtui.tui.model.boxes import Box
from lhtui.tui.model.explorer import Explorer, Grid
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import PATH, State
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import diagram
from lhtui.views.path.scene import Revealed
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, beside, notes, padded, wrapped

LEAST_PICTURE = (48, 9)
LEAST_PIVOTS = (52, 3)
"""Columns and rows."""
ROWS_OF_A_HEURISTIC = 6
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


class Split(NamedTuple):
    """The sizes of the list of pivots and of the picture."""

    pivots: tuple[int, int] | None
    """None where the picture has the pane to itself."""
    picture: tuple[int, int]
    is_side_by_side: bool = False


class Shown(NamedTuple):
    slide: Slide
    steps_back: int
    split: Split | None
    """None where the pivots have the pane to themselves."""
    picture: Drawing | None
    """It marks the equilibria that another pane has found. This one starts no search."""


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
        slide, state = explorer.slide, explorer.state
        split = None if state.zoomed else _split(slide, state, explorer.boxes[PATH])
        if split is None:
            return Shown(slide, state.row(PATH), None, None)
        kind = state.picture if split.pivots else 0  # Only the regions can be read in so little room.
        return Shown(slide, state.row(PATH), split, explorer.picture(split.picture, kind))

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        split, picture = value.split, value.picture
        if not (split and picture):
            return _pivots(value, width, height)
        if split.pivots is None:
            return picture
        pivots, (picture_width, picture_height) = _pivots(value, *split.pivots), split.picture
        if split.is_side_by_side:
            lines = beside(pivots.lines, picture.lines, width - picture_width)
        else:
            lines = padded(pivots.lines, height - picture_height) + picture.lines
        both = notes(pivots.note, picture.note)
        return Drawing(lines, both if len(f" {both} ") <= width else picture.note)


def _split(slide: Slide, state: State, box: Box) -> Split | None:
    """The picture comes before a plain list of pivots, until the reader turns to that."""
    if both := _room_for_both(slide, *box.inside):
        return both
    wants_picture = slide.is_scanned and has_small_picture(slide.game, state) and state.focus != PATH
    return Split(None, box.inside) if wants_picture and box.holds(SMALL_PICTURE) else None


def _room_for_both(slide: Slide, width: int, height: int) -> Split | None:
    (picture_width, picture_height), (pivots_width, pivots_height) = LEAST_PICTURE, LEAST_PIVOTS
    if width < picture_width or height < picture_height or not _has_picture(slide):
        return None
    if width >= pivots_width + picture_width and width > 4 * height and not _has_heuristic(slide):
        left = max(pivots_width, width * 2 // 5)
        return Split((left - 2, height), (width - left, height), is_side_by_side=True)
    least = ROWS_OF_A_HEURISTIC if _has_heuristic(slide) else pivots_height
    if height <= least + picture_height:
        return None
    upper = max(least, (height - 4) // 3)
    return Split((width, upper), (width, height - upper - 1))


def _has_picture(slide: Slide) -> bool:
    """A larger game has a chart along the path, which is empty at the start."""
    return slide.is_scanned and (slide.step > 0 or any(diagram.drawable_sides(slide.game)))


def _has_heuristic(slide: Slide) -> bool:
    return is_heuristic(slide.journey.route.solver.method)


def _invitation(slide: Slide) -> str:
    if slide.step == 0 and slide.revealed is Revealed.EVERYTHING:
        return "→ makes the first pivot, Space plays them all, and End goes to the result."
    return ""


def _pivots(value: Shown, width: int, height: int) -> Drawing:
    drawing = value.slide.progress(width, height, value.steps_back)
    about = wrapped((value.slide.aside()[:LONGEST_COMMENT] or _invitation(value.slide), styles.MUTED), width)
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing
