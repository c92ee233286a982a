"""What a pane declares about itself. The keys, the help, the footer and the layout derive from this."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from lhtui.engine.games.game import Game
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.jobs import Worker

if TYPE_CHECKING:
    from lhtui.tui.model.explorer import Explorer


class Area(Enum):
    """The parts of the screen."""

    TOP = auto()
    TABLEAUX = auto()
    TABS = auto()
    """Its panes take turns in one place."""
    SIDE = auto()


class Hint(NamedTuple):
    """A word in the footer."""

    keys: str
    """Keys of the table of actions, with spaces between. A pane's name stands for its key."""
    words: str


STEP = Hint("left right", "step")
SCROLL = Hint("up down , .", "scroll")
ZOOM = Hint("z", "zoom")
BACK = Hint("0", "back")


class PaneSearch(NamedTuple):
    """Work that runs in the background while a pane that needs it is in view."""

    job: str
    """Panes that name the same job share it."""
    doing: str
    work: Callable[[GameAnalysis, Worker], None]
    finished: Callable[[GameAnalysis], bool]
    is_needed: Callable[[Game], bool] = lambda _: True


@dataclass(frozen=True)
class Pane:
    name: str
    summary: str
    """Its line in the help, the palette and the manual."""
    area: Area
    hints: Callable[[Explorer], Iterable[Hint]]
    """The most useful first."""
    height: Callable[[Game, int], int] = lambda _game, _room: 0
    """The rows that it wishes for while it has the focus, given the rows that all panes share."""
    move: Callable[[Explorer, int, int], None] | None = None
    """Moves its cursor so far down and across."""
    follows_pivot: bool = False
    """Whether its cursor returns to the pivot with each step and each change of focus."""
    takes_arrows: Callable[[Explorer], bool] = lambda _: False
    """Whether ← and → now move its cursor instead of stepping."""
    enter: Callable[[Explorer], None] | None = None
    search: PaneSearch | None = None
    called: str = ""
    """On the screen, if not by its name."""

    @property
    def title(self) -> str:
        return self.called or self.name.title()


class Panes:
    """The panes in the order of their keys, from 1."""

    def __init__(self, panes: Iterable[Pane]) -> None:
        self._by_name = {pane.name: pane for pane in panes}
        self.names = tuple(self._by_name)
        self.search_jobs = {pane.search.job for pane in self if pane.search}

    def __iter__(self) -> Iterator[Pane]:
        return iter(self._by_name.values())

    def __getitem__(self, name: str) -> Pane:
        if name not in self._by_name:
            raise KeyError(f"there is no pane {name!r}; the panes are {', '.join(self.names)}")
        return self._by_name[name]

    def key(self, name: str) -> str:
        return str(self.names.index(self[name].name) + 1)
