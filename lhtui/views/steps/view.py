"""StepView: all that the panes and the exports know of one step, whichever method made it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple, Self

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.engine.stepping.tableau import Tableau
from lhtui.engine.stepping.tracing import Beliefs
from lhtui.views.pictures.data import TRAIL_STEPS, PictureData
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.tableaux.forms import DocumentTable, TableauForm
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.tableaux.ties import TieBreak
from lhtui.views.text import numbers
from lhtui.views.text.lines import Drawing


class CursorGrid(NamedTuple):
    """The size of the grid that a pane's cursor moves over, and the cell where it starts."""

    rows: int
    columns: int = 1
    start: tuple[int, int] = (0, 0)
    lowest: int = 0
    """The least row and column. It is negative where the cursor can reach the headings."""


class TableauCache:
    """The latest tableaux and beliefs of one game, which neighbouring steps share. It is for one thread."""

    def __init__(self, game: Game, sides: tuple[Polytope, Polytope] | None = None) -> None:
        self.sides, labels = sides or polytopes(game), len(game.labels)
        self.tableau = lru_cache(maxsize=512 if labels <= 100 else 16)(_make_tableau)
        self.beliefs = lru_cache(maxsize=512 if labels <= 40 else TRAIL_STEPS + 8)(Beliefs)


def _make_tableau(make: Callable[..., Tableau], polytope: Polytope, basis: Basis, exact: bool) -> Tableau:
    return make(polytope, basis, exact=exact)


@dataclass(eq=False, repr=False)
class StepView(ABC):
    """A replay after `number` pivots, as it is shown. Each kind of method has a subclass."""

    game: Game
    """It may differ from the game of the replay and the cache in its names."""
    replay: BaseReplay
    number: int
    cache: TableauCache
    exact: bool = False
    """Whether to compute in fractions even where floats would be faster."""
    form: TableauForm = TableauForm.DICTIONARY
    revealed: Revealed = Revealed.EVERYTHING
    ratio_tests: Mapping[Hashable, Any] | None = None
    """In a large game, what workers have completed, by `key`. With None, the view does that work itself."""
    constant_sum: Fraction | None = None
    """The sum of both payoffs, if it is known to be the same in every cell. The result then names a value."""

    kind: str = field(init=False)
    """What kind of step this is, as JSON gives it."""
    ended: bool = field(init=False)
    is_nash: bool = field(init=False)
    is_ready: bool = field(init=False)
    """False while the ratio test is missing from `ratio_tests`."""
    step: Step | None = field(init=False, default=None)
    """The tableaux and labels of Lemke-Howson, if the method has them."""

    has_tableaux: ClassVar[bool] = False
    """Whether there is a `step`, as practice needs."""
    is_always_exact: ClassVar[bool] = False
    """Whether the path is followed without floats even in a large game."""
    status_title: ClassVar[str]
    result_remark: ClassVar[str] = ""
    """Text to add to the title of the sentence at an equilibrium."""

    @abstractmethod
    def __post_init__(self) -> None:
        """Look the step up, and set `kind`, `ended`, `is_nash`, `is_ready` and any `step`."""

    # Work that takes too long for a key press.

    @staticmethod
    @abstractmethod
    def is_large(game: Game) -> bool:
        """Whether all work that grows with the game must be left to workers."""

    @staticmethod
    @abstractmethod
    def key(replay: Any, number: int) -> Hashable:
        """Identify a step, so that steps with equal keys can share one ratio test."""

    @abstractmethod
    def completed_ratio_test(self) -> object:
        """Do all the slow work of this step, and return it as an entry for `ratio_tests`."""

    def for_worker(self, cache: TableauCache) -> Self:
        """Return a view of the same step for another thread, which brings its own cache."""
        return type(self)(self.game, self.replay, self.number, cache)

    # The panes.

    @property
    def is_equilibrium(self) -> bool:
        """Whether x and y are a Nash equilibrium. Unlike `is_nash`, ties can make this true inside a path."""
        return self.is_nash or bool(self.step and self.step.is_early_equilibrium)

    @property
    def caption(self) -> str:
        """What the header and the documents call this step."""
        return "already an equilibrium" if self.is_equilibrium and not self.is_nash else self.kind

    @abstractmethod
    def sentence(self, *, brief: bool = False) -> Text:
        """Explain the next pivot, or the result. A `brief` sentence may leave out what other panes show."""

    @abstractmethod
    def draw_status(self, width: int, height: int) -> Drawing:
        """Draw the first pane, which shows how far the step is from an equilibrium."""

    @abstractmethod
    def marked_payoffs(self) -> MarkedPayoffs: ...

    @abstractmethod
    def side_title(self, side: int) -> tuple[str, list[str]]:
        """The name of a player's pane, and remarks to follow it, with the most important last."""

    @abstractmethod
    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        """Draw a player's pane. The view must be ready, as it must for `side_grid`."""

    @abstractmethod
    def side_grid(self, side: int) -> CursorGrid: ...

    @abstractmethod
    def draw_pivots(self, width: int, height: int, back: int) -> Drawing:
        """List the pivots so far, scrolled `back` steps into the past."""

    def footnote(self) -> str:
        """Text to show under the list of pivots, if there is room."""
        return self.game.comment

    @property
    def tie(self) -> TieBreak | None:
        return self.step.tie if self.step else None

    @abstractmethod
    def picture_data(self) -> PictureData: ...

    def explain_mistake(self, answer: str) -> str | None:
        """Say why an answer in practice is wrong, or return None if it is right."""
        raise NotImplementedError

    def starting_basis(self) -> Basis | None:
        """The basis from which Lemke-Howson can go on, at the end of a method without a restart rule."""
        return None

    # The exports.

    @staticmethod
    @abstractmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        """The first paragraph of a document."""

    @abstractmethod
    def heading(self) -> str: ...

    @abstractmethod
    def tables(self, width: int) -> Iterator[DocumentTable]:
        """A table for each player, without the columns beyond `width` characters."""

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """The step's JSON fields, other than `step`, `kind` and `sentence`."""

    @abstractmethod
    def equilibrium(self) -> Sequence[Iterable[Number]]:
        """The x, y and payoffs of a step that is a Nash equilibrium."""

    def in_full(self) -> dict[str, list[str]]:
        """The equilibrium as text, unabridged: in fractions, or in floats where the tableaux use those."""
        parts = zip(("x", "y", "payoffs"), self.equilibrium(), strict=True)
        return {name: list(map(numbers.in_full, part)) for name, part in parts}
