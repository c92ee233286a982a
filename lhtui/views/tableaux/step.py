"""One step of a Lemke-Howson path: its two tableaux, its labels, and the next pivot."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from functools import cached_property

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lemke_howson import MinimumRatio
from lhtui.engine.methods.symmetric import label_of
from lhtui.engine.pivoting.basis import ARTIFICIAL, Cursor, P, Q, Variable
from lhtui.engine.stepping.replay import Replay, ReplayState
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.tableaux.forms import FormattedTableau, TableauForm
from lhtui.views.tableaux.ties import TieBreak


class StepKind(StrEnum):
    """What a pair of vertices is, in the words that are shown."""

    ARTIFICIAL = "artificial equilibrium"
    QUASI = "quasi-equilibrium"
    NASH = "Nash equilibrium"


class Revealed(Enum):
    """How much of the next pivot is shown. Practice hides it until the user has answered."""

    NOTHING = auto()
    ENTERING_ONLY = auto()
    EVERYTHING = auto()


class RatioTest:
    """The next pivot's ratio test, and the best responses: all that takes a pass over every row.

    Each part is computed when it is first read. In a large game a worker calls `complete` instead.
    """

    def __init__(self, tableaux: tuple[Tableau, Tableau], cursor: Cursor) -> None:
        self._tableaux, self._cursor, self._active = tableaux, cursor, tableaux[cursor.side]

    @cached_property
    def best_responses(self) -> frozenset[int]:
        return self._tableaux[P].best_responses | self._tableaux[Q].best_responses

    @cached_property
    def minimum(self) -> MinimumRatio:
        return self._active.ratio_test(self._cursor.entering)

    @cached_property
    def tied(self) -> frozenset[int]:
        return frozenset(self.minimum.tied)

    @cached_property
    def low_ratios(self) -> tuple[int, ...]:
        """The leaving row, and then the others that come nearest to leaving."""
        ranked = self._active.low_ratios(self._cursor.entering)
        return tuple(dict.fromkeys([self.minimum.leaving, *(self.tie.rows if self.tie else ()), *ranked]))

    @cached_property
    def tie(self) -> TieBreak | None:
        return TieBreak.of(self._active, self.minimum, self._cursor.entering)

    def complete(self) -> None:
        """Do all the work now, so that reading takes no time."""
        _ = self.best_responses, [tableau.polytope.shift for tableau in self._tableaux]
        if not self._cursor.ended:
            _ = self.tied, self.low_ratios, self.tie


@dataclass(frozen=True, eq=False)
class Step:
    """The pair of vertices that a replay has reached after some pivots."""

    game: Game
    replay: Replay
    replay_state: ReplayState
    tableaux: tuple[Tableau, Tableau]
    ratio_test: RatioTest | None
    """None while a worker is still computing it for a large game."""
    revealed: Revealed = Revealed.EVERYTHING
    form: TableauForm = TableauForm.DICTIONARY
    one_polytope: bool = False
    """True for the method `symmetric`. Both tableaux are then Q, where two variables share each label."""

    @property
    def number(self) -> int:
        return self.replay_state.step

    @property
    def cursor(self) -> Cursor:
        return self.replay_state.cursor

    @property
    def active(self) -> Tableau:
        """The tableau of the next pivot."""
        return self.tableaux[self.cursor.side]

    def formatted(self, side: int) -> FormattedTableau:
        return FormattedTableau(self.tableaux[side], self.form)

    def label_of(self, variable: int) -> int:
        return label_of(variable, self.game.shape[0]) if self.one_polytope else variable

    @property
    def missing(self) -> int | None:
        return None if self.replay_state.at_equilibrium else self.cursor.dropped

    @property
    def duplicate(self) -> int | None:
        return None if self.replay_state.at_equilibrium else self.label_of(self.cursor.entering)

    @property
    def kind(self) -> StepKind:
        if not self.replay_state.at_equilibrium:
            return StepKind.QUASI
        return StepKind.ARTIFICIAL if self.cursor.position[P] == ARTIFICIAL else StepKind.NASH

    @property
    def is_nash(self) -> bool:
        return self.kind is StepKind.NASH

    @cached_property
    def is_early_equilibrium(self) -> bool:
        """Whether x and y are a Nash equilibrium although a label is missing, which takes a tie.

        They have every other label, so it is enough that this strategy is unplayed or a best response.
        """
        label, rows = self.missing, self.game.shape[0]
        if label is None or self.ratio_test is None or ARTIFICIAL in self.cursor.position:
            return False
        strategy = label + rows if self.one_polytope else label
        return (
            label in self.best_responses or strategy not in self.tableaux[P if strategy <= rows else Q].mixed
        )

    @cached_property
    def entering(self) -> Variable | None:
        """The variable that enters next. None if no pivot follows on this path, or none is chosen yet."""
        stops_here = self.cursor.ended or self.replay_state.next_attempt
        if stops_here or not self.replay.knows_first_path or self.ratio_test is None:
            return None
        return self.active.variable(self.cursor.entering)

    @property
    def minimum(self) -> MinimumRatio:
        """The outcome of the next ratio test. There must be an `entering` variable."""
        assert self.ratio_test
        return self.ratio_test.minimum

    @property
    def tied(self) -> frozenset[int]:
        """The rows with the least ratio."""
        return self.ratio_test.tied if self.ratio_test else frozenset()

    @property
    def leaving(self) -> int | None:
        """The label that the next pivot picks up, unless practice hides it."""
        return self.minimum.leaving if self.entering and self.revealed is Revealed.EVERYTHING else None

    @property
    def tie(self) -> TieBreak | None:
        """How a tie in the next ratio test is broken, unless practice hides that."""
        return self.ratio_test.tie if self.ratio_test and self.leaving else None

    @property
    def best_responses(self) -> frozenset[int]:
        return self.ratio_test.best_responses if self.ratio_test else frozenset()

    @property
    def payoffs(self) -> tuple[Number, Number]:
        """What the row and the column player earn at a Nash equilibrium."""
        return self.tableaux[Q].best_payoff(), self.tableaux[P].best_payoff()
