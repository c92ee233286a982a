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
from lhtui.views.equilibria.orders import BY_NUMBER
from lhtui.views.steps import payoffs
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.tableaux.step import Revealed

LABELS, GAME, PATH, METHODS, SWEEP = "labels", "game", "path", "methods", "sweep"
"""The names of the panes that the layout places by hand, or that a command brings up."""
SENTENCE, TIE = "sentence", "tie"
"""Those of the boxes that have no key."""
SPEEDS = (0.5, 1, 2, 5, 10, 30, 100, 1000)
"""Steps a second."""
PASTED = ", pasted"
THEMES = ("terminal", "dark", "light")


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
        """A GAME argument that gives the game as it is now, if there is one."""
        if self.saved and self.saved[0] is self.game:
            return self.saved[1]
        overwritten = self.saved and self.saved[1] == self.loaded.name
        return "" if self.history or overwritten else self.loaded.name

    @property
    def unsaved(self) -> bool:
        return not self.name and bool(self.history or self.saved or self.loaded.form.endswith(PASTED))

    @cached_property
    def table_widths(self) -> payoffs.TableWidths:
        return payoffs.widths(self.game)

    def edited(self, edit: Edit) -> Document:
        return replace(self, history=(*self.history, (edit, edits.apply(self.game, edit))))


@dataclass(frozen=True)
class ChartSettings:
    """How the sweep is shown."""

    kind: str = "overview"
    log: bool = False
    axis: int = 0
    point: int | None = None
    """None follows the most interesting one."""
    bar: int | None = None


@dataclass(frozen=True)
class State:
    run_spec: RunSpec
    step: int = 0
    fractions: bool | None = None
    """None leaves the choice to each tableau."""
    form: TableauForm = TableauForm.DICTIONARY
    playing: bool = False
    speed: int = 2
    practice: bool = False
    revealed: Revealed = Revealed.EVERYTHING
    focus: str | None = None
    tab: str = PATH
    zoomed: bool = False
    editing: bool = False
    cursors: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """Row and column, for each pane that the reader has moved in."""
    order: str = BY_NUMBER
    """Of the list of equilibria."""
    picture: int = 0
    """Counts round the kinds of picture that the game has."""
    sweep_shown: bool | None = None
    """None shows the panel where the game leaves room for it."""
    sweep_in_front: bool = False
    """On a screen too narrow for both, whether the sweep covers the game."""
    chart: ChartSettings = ChartSettings()
    theme: str = THEMES[0]

    def row(self, pane: str) -> int:
        """Of the cursor in a pane that is a list."""
        row, _ = self.cursors.get(pane, (0, 0))
        return row
