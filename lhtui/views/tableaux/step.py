"""All that there is to show of one step."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from fractions import Fraction
from functools import cached_property, lru_cache

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, P, Q, Variable
from lhtui.engine.pivoting.dictionary import MinimumRatio
from lhtui.engine.pivoting.polytope import polytopes
from lhtui.engine.stepping.replay import Replay, ReplayState
from lhtui.engine.stepping.tableau import Tableau, tableau_of
from lhtui.views.tableaux.forms import FormattedTableau, TableauForm
from lhtui.views.tableaux.ties import TieBreak
from lhtui.views.text import numbers

SIDES = "PQ"
PLAYERS = ("row player", "column player")
STRATEGY_LETTERS = "xy"


class StepKind(StrEnum):
    """What a pair of vertices is, in the words that are shown."""

    ARTIFICIAL = "artificial equilibrium"
    QUASI = "quasi-equilibrium"
    NASH = "Nash equilibrium"


class Revealed(Enum):
    """How much of the coming pivot a scene gives away."""

    NOTHING = auto()
    ENTERING_ONLY = auto()
    EVERYTHING = auto()


class RatioTest:
    """What only a pass over all rows can tell about a place on a path."""

    def __init__(self, tableaux: tuple[Tableau, Tableau], cursor: Cursor) -> None:
        self._tableaux, self.cursor = tableaux, cursor

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """Both players'."""
        return self._tableaux[P].best_responses | self._tableaux[Q].best_responses

    @cached_property
    def test(self) -> MinimumRatio:
        return self._tableaux[self.cursor.side].ratio_test(self.cursor.entering)

    @cached_property
    def tied(self) -> frozenset[int]:
        return frozenset(self.test.tied)

    @cached_property
    def low_ratios(self) -> tuple[int, ...]:
        """The leaving row, and then the others that come nearest to leaving."""
        ranked = self._tableaux[self.cursor.side].low_ratios(self.cursor.entering)
        return tuple(dict.fromkeys([self.test.leaving, *(self.tie.rows if self.tie else ()), *ranked]))

    @cached_property
    def tie(self) -> TieBreak | None:
        return TieBreak.of(self._tableaux[self.cursor.side], self.test, self.cursor.entering)

    def complete(self) -> None:
        """Do all the work now, so that reading takes no time."""
        _ = self.best_responses, [tableau.polytope.shift for tableau in self._tableaux]
        if not self.cursor.ended:
            _ = self.tied, self.low_ratios, self.tie


@dataclass(frozen=True, eq=False)
class Step:
    game: Game
    replay: Replay
    replay_state: ReplayState
    tableaux: tuple[Tableau, Tableau]
    scan: RatioTest | None
    """None while that of a large game is still being made."""
    revealed: Revealed = Revealed.EVERYTHING
    form: TableauForm = TableauForm.DICTIONARY

    @property
    def missing(self) -> int | None:
        return None if self.replay_state.at_equilibrium else self.replay_state.cursor.dropped

    @property
    def duplicate(self) -> int | None:
        return None if self.replay_state.at_equilibrium else self.replay_state.cursor.entering

    @property
    def kind(self) -> StepKind:
        if not self.replay_state.at_equilibrium:
            return StepKind.QUASI
        return StepKind.ARTIFICIAL if self.replay_state.cursor.position[P] == ARTIFICIAL else StepKind.NASH

    @property
    def is_nash(self) -> bool:
        return self.kind is StepKind.NASH

    @cached_property
    def entering(self) -> Variable | None:
        """None where no pivot follows on this path, or where none is chosen yet."""
        cursor = self.replay_state.cursor
        searching = not self.replay.knows_first_path
        if cursor.ended or self.replay_state.next_attempt or searching or self.scan is None:
            return None
        return self.tableaux[cursor.side].variable(cursor.entering)

    @property
    def test(self) -> MinimumRatio:
        """The coming ratio test. Needs `entering`."""
        assert self.scan
        return self.scan.test

    @property
    def tied(self) -> frozenset[int]:
        """The rows with the least ratio in it."""
        return self.scan.tied if self.scan else frozenset()

    @property
    def leaving(self) -> int | None:
        """The label that the coming pivot picks up, unless practice hides it."""
        return self.test.leaving if self.entering and self.revealed is Revealed.EVERYTHING else None

    @property
    def tie(self) -> TieBreak | None:
        """How a tie in it is broken, unless practice hides that."""
        return self.scan.tie if self.scan and self.leaving else None

    @property
    def best_responses(self) -> frozenset[int]:
        return self.scan.best_responses if self.scan else frozenset()

    @property
    def active(self) -> Tableau:
        return self.tableaux[self.replay_state.cursor.side]

    def formatted(self, side: int) -> FormattedTableau:
        """A tableau with the numbers and signs that the reader sees."""
        return FormattedTableau(self.tableaux[side], self.form)

    @property
    def payoffs(self) -> tuple[Number, Number]:
        """Needs `is_nash`."""
        return self.tableaux[Q].best_payoff(), self.tableaux[P].best_payoff()

    def in_full(self) -> dict[str, list[str]]:
        """An equilibrium's x, y and payoffs, unabridged: fractions, or floats where the tableaux are."""
        x, y = map(_probabilities, self.tableaux)
        parts = {"x": x, "y": y, "payoffs": list(self.payoffs)}
        return {name: list(map(numbers.in_full, part)) for name, part in parts.items()}


def _probabilities(tableau: Tableau) -> list[Number]:
    return [tableau.mixed.get(label, Fraction(0)) for label in tableau.polytope.strategies]


class TableauCache:
    """Makes the scenes of one game, for one thread. A pivot changes only one tableau, so they are kept."""

    scene_kind = Step

    def __init__(self, game: Game) -> None:
        self.sides = polytopes(game)
        self.tableau = lru_cache(maxsize=16 if len(game.labels) > 100 else 512)(self._tableau)

    def _tableau(self, side: int, basis: Basis, exact: bool) -> Tableau:
        return tableau_of(self.sides[side], basis, exact=exact)

    def completed_scan(self, cursor: Cursor) -> RatioTest:
        """It has tableaux of its own, so any thread may make it."""
        p, q = (self._tableau(side, cursor.position[side], False) for side in (P, Q))
        scan = RatioTest((p, q), cursor)
        scan.complete()
        return scan

    def scene(
        self,
        game: Game,
        replay: Replay,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> Step:
        """`game` may differ from the stage's in its names."""
        replay_state = replay.replay_state(step)
        p, q = (self.tableau(side, replay_state.cursor.position[side], exact) for side in (P, Q))
        return self.scene_kind(
            game, replay, replay_state, (p, q), RatioTest((p, q), replay_state.cursor), revealed
        )
