"""The pane of the pivots so far. Spare room goes to the game's comment and to the picture."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.tui.layout.arrange import SMALL_PICTURE, has_small_picture, is_heuristic
from lhtui.tui.layout.boxes import Box
from lhtui.tui.model.explorer import CursorGrid, Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import PATH, State
from lhtui.views import pictures
from lhtui.views import pictures as diagram
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux.step import Revealed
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


class PathContent(NamedTuple):
    view: StepView
    steps_back: int
    split: Split | None
    """None where the pivots have the pane to themselves."""
    picture: Drawing | None
    """It marks the equilibria that another pane has found. This one starts no search."""


def _move(explorer: Explorer, down: int, _across: int) -> None:
    """The cursor counts steps into the past, which lies above."""
    explorer.move_over(PATH, CursorGrid(rows=explorer.state.step + 1), -down)


class PathPane(PaneWidget[PathContent]):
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
    def value_of(cls, explorer: Explorer) -> PathContent:
        view, state = explorer.view, explorer.state
        split = None if state.zoomed else _split(view, state, explorer.boxes[PATH])
        if split is None:
            return PathContent(view, state.row(PATH), None, None)
        kind = state.picture if split.pivots else 0  # Only the regions can be read in so little room.
        return PathContent(view, state.row(PATH), split, explorer.picture(split.picture, kind))

    def draw(self, value: PathContent, width: int, height: int) -> Drawing:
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


def _split(view: StepView, state: State, box: Box) -> Split | None:
    """The picture comes before a plain list of pivots, until the reader turns to that."""
    if both := _room_for_both(view, *box.inside):
        return both
    wants_picture = view.is_scanned and has_small_picture(view.game, state) and state.focus != PATH
    return Split(None, box.inside) if wants_picture and box.holds(SMALL_PICTURE) else None


def _room_for_both(view: StepView, width: int, height: int) -> Split | None:
    (picture_width, picture_height), (pivots_width, pivots_height) = LEAST_PICTURE, LEAST_PIVOTS
    if width < picture_width or height < picture_height or not _has_picture(view):
        return None
    if width >= pivots_width + picture_width and width > 4 * height and not _has_heuristic(view):
        left = max(pivots_width, width * 2 // 5)
        return Split((left - 2, height), (width - left, height), is_side_by_side=True)
    least = ROWS_OF_A_HEURISTIC if _has_heuristic(view) else pivots_height
    if height <= least + picture_height:
        return None
    upper = max(least, (height - 4) // 3)
    return Split((width, upper), (width, height - upper - 1))


def _has_picture(view: StepView) -> bool:
    """A larger game has a chart along the path, which is empty at the start."""
    return view.is_scanned and (view.step > 0 or any(pictures.drawable_sides(view.game)))


def _has_heuristic(view: StepView) -> bool:
    return is_heuristic(view.replay.run_spec.solver.method)


def _invitation(view: StepView) -> str:
    if view.step == 0 and view.revealed is Revealed.EVERYTHING:
        return "→ makes the first pivot, Space plays them all, and End goes to the result."
    return ""


def _pivots(value: PathContent, width: int, height: int) -> Drawing:
    drawing = value.view.progress(width, height, value.steps_back)
    about = wrapped((value.view.aside()[:LONGEST_COMMENT] or _invitation(value.view), styles.MUTED), width)
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing


# The pane of the pictures.


LEAST_HEIGHT = 7


class PictureContent(NamedTuple):
    picture: Drawing | None
    """None where there is no room for it."""


def next_picture_kind(explorer: Explorer) -> None:
    kinds, name = diagram.kinds_of(explorer.view.picture_data()), PicturePane.pane.name
    if not kinds:
        raise GameError("Regions, envelopes and polytopes need a player with 2 or 3 strategies.")
    if name not in explorer.boxes:
        explorer.change(focus=name, tab=name, sweep_in_front=False)
    if len(kinds) == 1:
        raise GameError(f"For this game and method there are only the {kinds[0].name}.")
    explorer.change(picture=(explorer.state.picture + 1) % len(kinds))


class PicturePane(PaneWidget[PictureContent]):
    pane = Pane(
        name="diagram",
        called="Picture",
        summary="Picture of the path, or its support size",
        area=Area.TABS,
        hints=lambda _: (STEP, Hint("V", "kind"), Hint("d", "label"), Hint("space", "play"), ZOOM, BACK),
        height=lambda _game, _room: 16,
        search=equilibria.SEARCH._replace(is_needed=lambda game: any(diagram.drawable_sides(game))),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> PictureContent:
        width, height = explorer.boxes[cls.pane.name].inside
        return PictureContent(
            explorer.picture((width, height), explorer.state.picture) if height >= LEAST_HEIGHT else None
        )

    def draw(self, value: PictureContent, width: int, height: int) -> Drawing:
        return value.picture or Drawing(
            wrapped((f"{self.key} makes room for the picture.", styles.MUTED), width)
        )
