"""The pane of every label's path, and of the steps and the time that each method takes."""

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods import registry
from lhtui.engine.methods.lengths import FEW_LABELS, Comparison
from lhtui.engine.methods.method import LABEL
from lhtui.tui.commands import browsing, methods
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane, Search
from lhtui.tui.model.state import METHODS
from lhtui.tui.model.study import Study
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import lengths
from lhtui.views.path.rivals import Rival
from lhtui.views.text.lines import Drawing

OTHER_ROWS = 5
"""Those of the frame, the two headings and the gap between the tables."""
USUAL_HEIGHT, LEFT_TO_OTHERS = 17, 12
"""The pane asks for more than the first only while the second is left for the tableaux and the game."""
_HINTS = (Hint("up down", "label"), Hint("enter", "follow it"), Hint("m", "method"), STEP, ZOOM, BACK)


class Shown(NamedTuple):
    game: Game
    comparison: Comparison
    rivals: tuple[Rival, ...]
    chosen: int


def _height(game: Game, room: int) -> int:
    whole = len(registry.METHODS) + len(game.labels) + OTHER_ROWS + (len(game.labels) > FEW_LABELS)
    return min(whole, max(USUAL_HEIGHT, room - LEFT_TO_OTHERS))


def _open_label(explorer: Explorer) -> int:
    """That of the path on screen. Paths that go on from an equilibrium are not in the table."""
    scene = explorer.slide.scene
    if scene and not scene.moment.leg:
        return scene.moment.cursor.dropped
    return explorer.state.route.solver[LABEL]


def _chosen(explorer: Explorer) -> int:
    """The cursor holds a label and not a row, so it stays with its path as the table is sorted."""
    return explorer.state.row(METHODS) or _open_label(explorer)


def _move(explorer: Explorer, down: int, _across: int) -> None:
    comparison = explorer.study.comparison
    place = max(0, min(comparison.place_of(_chosen(explorer)) + down, len(explorer.game.labels) - 1))
    explorer.put_cursor(METHODS, comparison.label_at(place), 0)


def _follow_label(explorer: Explorer) -> None:
    label = _chosen(explorer)
    browsing.leave(explorer)
    methods.start(explorer, explorer.plain_solver(label))


class MethodsPane(PaneWidget[Shown]):
    pane = Pane(
        name=METHODS,
        summary="Methods: every label's path, compared",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=_height,
        move=_move,
        follows_pivot=True,
        enter=_follow_label,
        search=Search(
            METHODS,
            "comparing the methods",
            Study.compare,
            finished=Study.has_compared,
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        study = explorer.study
        return Shown(explorer.game, study.comparison, study.rivals, _chosen(explorer))

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return lengths.draw(*value, width, height)
