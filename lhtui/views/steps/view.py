"""What a method brings so that it can be stepped through. Panes, keys and exports know it only by these.

`presenters` lists the methods that do.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.views.pictures import Figure
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.tableaux.ties import TieBreak
from lhtui.views.text.lines import Drawing, Lines

OwnJourney = TypeVar("OwnJourney", bound=BaseReplay)


class Extent(NamedTuple):
    """Of what a cursor can move over."""

    rows: int
    columns: int
    focus: tuple[int, int]


class DocumentTable(NamedTuple):
    """A table in a document."""

    caption: str
    cells: list[list[str]]
    """The first row is the header."""
    lines: Lines
    """The same, laid out as on the screen."""
    pivot: tuple[int, int] | None = None
    """The row and column of the cell to be marked."""
    ruled_off: Sequence[int] = ()
    """The columns that a line should set apart from those before them."""


class StepView(ABC):
    """One step of a journey, as it is shown."""

    game: Game
    replay: BaseReplay
    step: int
    ended: bool
    """Whether the path ends here."""
    is_nash: bool
    kind: str
    """What the header calls this place."""
    is_scanned: bool
    """False while the slow work of a large game's step is yet to be done."""
    revealed = Revealed.EVERYTHING
    scene: Step | None = None
    """The tableaux of Lemke-Howson, on which practice and the choice of fractions act."""
    status_name: ClassVar[str]
    """The title of the first pane."""
    result_remark: ClassVar[str] = ""
    """For the title of the sentence at an equilibrium."""

    @abstractmethod
    def with_scan(self, scan: Any) -> Self:
        """With a presenter's `completed_scan`, or with None, in place of doing that work when it is read."""

    def in_form(self, form: TableauForm) -> Self:
        """With its tableaux, if it has any, written in this form."""
        return self

    @abstractmethod
    def sentence(self, *, brief: bool = False) -> Text:
        """The coming pivot, or the result. A `brief` one may leave out what other panes tell."""

    @property
    def tie(self) -> TieBreak | None:
        return self.scene.tie if self.scene else None

    @abstractmethod
    def status(self, width: int, height: int) -> Drawing:
        """The first pane."""

    @abstractmethod
    def play(self) -> MarkedPayoffs:
        """What the table of payoffs marks."""

    @abstractmethod
    def side_name(self, side: int) -> str:
        """Of a player's pane."""

    def side_remarks(self, side: int) -> list[str]:
        """For that pane's title, the most needed last."""
        return []

    @abstractmethod
    def side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, *, fractions: bool | None
    ) -> Drawing:
        """A player's pane. Needs `is_scanned`, as does `side_extent`."""

    @abstractmethod
    def side_extent(self, side: int) -> Extent: ...

    @abstractmethod
    def progress(self, width: int, height: int, back: int) -> Drawing:
        """The pivots so far, scrolled so many steps into the past."""

    def mistake(self, answer: str) -> str | None:
        """In practice, why a guess at the hidden variable is wrong. Needs a `scene`."""
        raise NotImplementedError

    def aside(self) -> str:
        """For spare room under the pivots."""
        return self.game.comment

    @abstractmethod
    def picture_data(self) -> Figure: ...

    @abstractmethod
    def in_full(self) -> dict[str, list[str]]:
        """An equilibrium's x, y and payoffs, unabridged. Needs `is_nash`."""

    def starting_basis(self) -> Basis | None:
        """For a method without a rule: where paths of Lemke-Howson can go on from its equilibrium."""
        return None

    @abstractmethod
    def heading(self) -> str:
        """Of this step in a document."""

    @abstractmethod
    def tables(self, width: int) -> Iterator[DocumentTable]:
        """One for each player. Columns are left out beyond so many characters."""

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """For JSON, beside `step`, `kind` and `sentence`."""


class Presenter(ABC, Generic[OwnJourney]):
    """Makes the journeys and the slides of one game, and remembers their paths."""

    is_large: bool
    """Then all work that grows with the game is to be left to workers."""
    has_tableaux: ClassVar[bool] = False
    """Whether its slides have a `scene`, as practice needs."""
    is_always_exact: ClassVar[bool] = False
    """Whether its paths use no floats even in a large game."""

    @abstractmethod
    def __init__(self, game: Game) -> None: ...

    @staticmethod
    @abstractmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        """The first words of a document."""

    @abstractmethod
    def replay(self, run_spec: RunSpec) -> OwnJourney: ...

    @abstractmethod
    def view(
        self,
        game: Game,
        replay: OwnJourney,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> StepView:
        """For one thread. `game` may differ from the presenter's in its names."""

    @abstractmethod
    def place(self, replay: OwnJourney, step: int) -> Hashable:
        """Steps at the same place have the same scan."""

    @abstractmethod
    def completed_scan(self, replay: OwnJourney, step: int) -> object:
        """All the slow work of a step's slide. Any thread may do it."""
