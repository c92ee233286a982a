"""What the explorer shows, as immutable values. A key makes the next value, and the panes draw it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from lhtui.engine.games import edits
from lhtui.engine.games.edits import Edit
from lhtui.engine.games.game import Game
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.parsing import LoadedGame
from lhtui.tui.lessons.lesson import LessonPlace
from lhtui.views.equilibria.orders import BY_NUMBER
from lhtui.views.steps import payoffs
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.tableaux.step import Revealed

LABELS, GAME, PATH, METHODS, SWEEP = "labels", "game", "path", "methods", "sweep"
"""The names of the panes that the layout places by hand, or that a command brings up."""
SENTENCE, TIE, LESSON = "sentence", "tie", "lesson"
"""The names of the boxes that no key brings up."""
SPEEDS = (0.5, 1, 2, 5, 10, 30, 100, 1000)
"""The speeds of playing, in steps a second."""
PASTED = ", pasted"
THEMES = ("terminal", "dark", "light")
JOINED = ("1",)
"""The words of a removal that is undone together with the edit before it."""


def is_joined(edit: Edit) -> bool:
    return (edit.kind, edit.words) == ("remove", JOINED)


@dataclass(frozen=True)
class Document:
    """The open game: what was loaded, and the edits since."""

    loaded: LoadedGame
    history: tuple[tuple[Edit, Game], ...] = ()
    saved: tuple[Game, str] | None = None
    """The version that was last written to a file, and that file's name."""

    @property
    def game(self) -> Game:
        return self.history[-1][1] if self.history else self.loaded.game

    @property
    def name(self) -> str:
        """The GAME argument that would open the game as it is now. Empty if there is none."""
        if self.saved and self.saved[0] is self.game:
            return self.saved[1]
        overwritten = self.saved and self.saved[1] == self.loaded.name
        return "" if self.history or overwritten else self.loaded.name

    @property
    def title(self) -> str:
        return self.loaded._replace(game=self.game).title

    @property
    def unsaved(self) -> bool:
        return not self.name and bool(self.history or self.saved or self.loaded.form.endswith(PASTED))

    @cached_property
    def table_widths(self) -> payoffs.TableWidths:
        return payoffs.widths(self.game)

    def edited(self, edit: Edit) -> Document:
        history = list(self.history)
        if history and is_joined(edit):  # The game in between can never be shown again, so it is not kept.
            history[-1] = history[-1][0], self.loaded.game
        return replace(self, history=(*history, (edit, edits.apply(self.game, edit))))


@dataclass(frozen=True)
class ChartSettings:
    """Which chart of the sweep is shown, and what is selected in it."""

    kind: str = "overview"
    log: bool = False
    axis: int = 0
    point: int | None = None
    """The selected point of the sweep. With None, the most interesting one is selected."""
    bar: int | None = None


@dataclass(frozen=True)
class State:
    """The method and step on screen, and every choice of how to show them."""

    run_spec: RunSpec
    step: int = 0
    fractions: bool | None = None
    """Whether tableaux show fractions or decimals. With None, each decides by the length of its numbers."""
    form: TableauForm = TableauForm.DICTIONARY
    playing: bool = False
    speed: int = 2
    """An index into SPEEDS."""
    practice: bool = False
    revealed: Revealed = Revealed.EVERYTHING
    focus: str | None = None
    tab: str = PATH
    zoomed: bool = False
    editing: bool = False
    cursors: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """The cursor's row and column in each pane where the user has moved it."""
    order: str = BY_NUMBER
    """The order of the list of equilibria."""
    picture: int = 0
    """An index into the kinds of picture that the game has. It wraps around."""
    sweep_shown: bool | None = None
    """Whether the sweep's panel is shown. With None, it is if the game leaves room for it."""
    sweep_in_front: bool = False
    """On a screen too narrow for both, whether the sweep covers the game."""
    chart: ChartSettings = ChartSettings()
    theme: str = THEMES[0]
    lesson: LessonPlace | None = None

    def row(self, pane: str) -> int:
        """The row of a pane's cursor."""
        row, _ = self.cursors.get(pane, (0, 0))
        return row
