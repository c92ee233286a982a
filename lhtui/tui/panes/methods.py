"""The pane that compares every label's path, and the steps and the time that each method takes."""

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.methods import registry
from lhtui.engine.methods.comparison import FEW_LABELS, LengthComparison
from lhtui.engine.methods.options import LABEL
from lhtui.tui.commands import browsing, methods
from lhtui.tui.layout.boxes import Area
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.explorer import BACK, STEP, ZOOM, Explorer, Hint, Pane, PaneSearch
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.state import METHODS
from lhtui.views.comparison import tables
from lhtui.views.comparison.tables import TimedMethod
from lhtui.views.text.lines import Drawing

OTHER_ROWS = 5
"""The rows of the frame, the two headings and the gap between the tables."""
USUAL_HEIGHT, LEFT_TO_OTHERS = 17, 12
"""The pane grows beyond its usual height only while so many rows are left for the tableaux and the game."""
_HINTS = (
    Hint("up down", "choose a label"),
    Hint("enter", "follow its path"),
    Hint("m", "method"),
    STEP,
    ZOOM,
    BACK,
)


class MethodsContent(NamedTuple):
    game: Game
    comparison: LengthComparison
    timed_methods: tuple[TimedMethod, ...]
    chosen: int


def _height(game: Game, room: int) -> int:
    whole = len(registry.METHODS) + len(game.labels) + OTHER_ROWS + (len(game.labels) > FEW_LABELS)
    return min(whole, max(USUAL_HEIGHT, room - LEFT_TO_OTHERS))


def _open_label(explorer: Explorer) -> int:
    """The label of the path on screen. Paths that go on from an equilibrium are not in the table."""
    step = explorer.view.step
    if step and not step.replay_state.segment:
        return step.cursor.dropped
    return explorer.state.run_spec.solver[LABEL]


def _chosen(explorer: Explorer) -> int:
    """The chosen label. The cursor holds no row, since rows move as the table is sorted."""
    return explorer.state.row(METHODS) or _open_label(explorer)


def _move(explorer: Explorer, down: int, _across: int) -> None:
    comparison = explorer.analysis.comparison
    place = max(0, min(comparison.place_of(_chosen(explorer)) + down, len(explorer.game.labels) - 1))
    explorer.put_cursor(METHODS, comparison.label_at(place), 0)


def _follow_label(explorer: Explorer) -> None:
    label = _chosen(explorer)
    browsing.reset_view(explorer)
    methods.start(explorer, explorer.plain_solver(label))


class MethodsPane(PaneWidget[MethodsContent]):
    pane = Pane(
        name=METHODS,
        summary="Methods and all labels' paths, compared",
        area=Area.TABS,
        hints=lambda _: _HINTS,
        height=_height,
        move=_move,
        follows_pivot=True,
        enter=_follow_label,
        search=PaneSearch(
            METHODS, "comparing the methods", GameAnalysis.compare, finished=GameAnalysis.has_compared
        ),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> MethodsContent:
        analysis = explorer.analysis
        return MethodsContent(explorer.game, analysis.comparison, analysis.timed_methods, _chosen(explorer))

    def draw(self, value: MethodsContent, width: int, height: int) -> Drawing:
        return tables.draw(*value, width, height)
