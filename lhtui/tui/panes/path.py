"""The two panes that show the path so far: the list of pivots, and the picture."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.tui.layout.arrange import SMALL_PICTURE, has_small_picture, is_heuristic
from lhtui.tui.layout.boxes import Area, Box
from lhtui.tui.model.explorer import BACK, STEP, ZOOM, Explorer, Hint, Pane
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import PATH, State
from lhtui.views.pictures import gallery
from lhtui.views.pictures.shared import MAX_RESPONSES, drawable_sides
from lhtui.views.steps.view import CursorGrid, StepView
from lhtui.views.tableaux.step import Revealed
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, beside, notes, padded, wrapped

LEAST_PICTURE = (48, 9)
LEAST_PIVOTS = (52, 3)
"""The least width and height of the picture and of the list, when they share a pane."""
LEAST_PICTURE_PANE_HEIGHT = 7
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


class PathPaneSplit(NamedTuple):
    """How the path's pane is divided between the list of pivots and the picture."""

    pivots: tuple[int, int] | None
    """None where the picture has the pane to itself."""
    picture: tuple[int, int]
    is_side_by_side: bool = False


class PathContent(NamedTuple):
    view: StepView
    steps_back: int
    split: PathPaneSplit | None
    """None where the pivots have the pane to themselves."""
    picture: Drawing | None


def _move(explorer: Explorer, down: int, _across: int) -> None:
    """Scroll the list. Its cursor counts steps into the past, so it grows upwards."""
    explorer.move_over(PATH, CursorGrid(rows=explorer.state.step + 1), -down)


class PathPane(PaneWidget[PathContent]):
    """The pivots so far. Spare room goes to a picture, which marks only equilibria that are known already."""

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
        return Drawing(lines, notes(pivots.note, picture.note))


def _split(view: StepView, state: State, box: Box) -> PathPaneSplit | None:
    """Divide the pane. If only one part fits, it is the picture, unless the pane has the focus."""
    if both := _room_for_both(view, *box.inside):
        return both
    wants_picture = view.is_ready and has_small_picture(view.game, state) and state.focus != PATH
    return PathPaneSplit(None, box.inside) if wants_picture and box.holds(SMALL_PICTURE) else None


def _room_for_both(view: StepView, width: int, height: int) -> PathPaneSplit | None:
    (picture_width, picture_height), (pivots_width, pivots_height) = LEAST_PICTURE, LEAST_PIVOTS
    if width < picture_width or height < picture_height or not _has_picture(view):
        return None
    if width >= pivots_width + picture_width and width > 4 * height and not _has_heuristic(view):
        left = max(pivots_width, width * 2 // 5)
        return PathPaneSplit((left - 2, height), (width - left, height), is_side_by_side=True)
    least = ROWS_OF_A_HEURISTIC if _has_heuristic(view) else pivots_height
    if height <= least + picture_height:
        return None
    upper = max(least, (height - 4) // 3)
    return PathPaneSplit((width, upper), (width, height - upper - 1))


def _has_picture(view: StepView) -> bool:
    """A game that is too large to draw gets a chart along the path, which is empty at step 0."""
    return view.is_ready and (view.number > 0 or any(drawable_sides(view.game)))


def _has_heuristic(view: StepView) -> bool:
    return is_heuristic(view.replay.run_spec.solver.method)


def _first_hint(view: StepView) -> str:
    if view.number == 0 and view.revealed is Revealed.EVERYTHING:
        return "→ makes the first pivot, Space plays them all, and End goes to the result."
    return ""


def _pivots(value: PathContent, width: int, height: int) -> Drawing:
    drawing = value.view.draw_pivots(width, height, value.steps_back)
    footnote = value.view.footnote()[:LONGEST_COMMENT] or _first_hint(value.view)
    about = wrapped((footnote, styles.MUTED), width)
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing


class PictureContent(NamedTuple):
    picture: Drawing | None
    """None where there is no room for it."""


def next_picture_kind(explorer: Explorer) -> None:
    kinds, name = gallery.kinds_of(explorer.view.picture_data()), PicturePane.pane.name
    if not kinds:
        raise GameError(
            f"These pictures need a player with 2 or 3 strategies, against at most {MAX_RESPONSES:,}."
        )
    if name not in explorer.boxes:
        explorer.change(focus=name, tab=name, sweep_in_front=False)
    if len(kinds) == 1:
        raise GameError(f"For this game and method, only the {kinds[0].name} can be drawn.")
    explorer.change(picture=(explorer.state.picture + 1) % len(kinds))


class PicturePane(PaneWidget[PictureContent]):
    pane = Pane(
        name="diagram",
        called="Picture",
        summary="Picture of the path, or its support size",
        area=Area.TABS,
        hints=lambda _: (
            STEP,
            Hint("V", "next picture"),
            Hint("d", "drop a label"),
            Hint("space", "play"),
            ZOOM,
            BACK,
        ),
        height=lambda _game, _room: 16,
        search=equilibria.SEARCH._replace(is_needed=lambda game: any(drawable_sides(game))),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> PictureContent:
        width, height = explorer.boxes[cls.pane.name].inside
        fits = height >= LEAST_PICTURE_PANE_HEIGHT
        return PictureContent(explorer.picture((width, height), explorer.state.picture) if fits else None)

    def draw(self, value: PictureContent, width: int, height: int) -> Drawing:
        hint = f"Press {self.key} to make room for the picture.", styles.MUTED
        return value.picture or Drawing(wrapped(hint, width))
