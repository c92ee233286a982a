"""The view of a step for every method that follows Lemke-Howson paths in P and Q."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, P, Q
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.replay import Replay, RunSpec
from lhtui.engine.stepping.tableau import TALL, Tableau, TallTableau, tableau_of
from lhtui.views.pictures.data import SUPPORT_CHART_TITLE, TRAIL_STEPS, PictureData, chart_along_path
from lhtui.views.steps import labels, practice, progress, sentences
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.view import CursorGrid, StepView
from lhtui.views.tableaux import render
from lhtui.views.tableaux.forms import DocumentTable
from lhtui.views.tableaux.step import RatioTest, Revealed, Step
from lhtui.views.text import numbers
from lhtui.views.text.lines import Drawing, Lines
from lhtui.views.text.strategies import PLAYERS, SIDES, STRATEGY_LETTERS

_MAX_FLOAT_CELLS = 1_500_000
"""Above this, reading all payoffs as floats takes longer than a key press should."""
_SAFETY = 2.0**-44
"""Far more than the relative error of a payoff and of a product, as floats."""


class LemkeHowsonView(StepView):
    replay: Replay
    step: Step
    has_tableaux = True
    status_title = "Labels"
    result_remark = "x and y, scaled to sum to 1"
    one_polytope = False

    def __post_init__(self) -> None:
        state = self.replay.replay_state(self.number)
        p, q = (self._tableau(side, state.cursor, self.exact) for side in (P, Q))
        test = (
            RatioTest((p, q), state.cursor)
            if self.ratio_tests is None
            else self.ratio_tests.get(state.cursor)
        )
        self.step = Step(
            self.game, self.replay, state, (p, q), test, self.revealed, self.form, self.one_polytope
        )
        self.kind, self.ended, self.is_nash = self.step.kind, state.cursor.ended, self.step.is_nash
        self.is_ready = test is not None

    def _tableau(self, side: int, cursor: Cursor, exact: bool = False) -> Tableau:
        return self.cache.tableau(tableau_of, self.cache.sides[side], cursor.position[side], exact)

    @staticmethod
    def is_large(game: Game) -> bool:
        return max(game.shape) > TALL

    @staticmethod
    def key(replay: Replay, number: int) -> Cursor:
        return replay.replay_state(number).cursor

    def completed_ratio_test(self) -> RatioTest:
        test = RatioTest(self.step.tableaux, self.step.cursor)
        test.complete()
        return test

    def sentence(self, *, brief: bool = False) -> Text:
        return sentences.explain(self.step, self.constant_sum, brief=brief)

    def explain_mistake(self, answer: str) -> str | None:
        judge = practice.judge_entering if self.revealed is Revealed.NOTHING else practice.judge_leaving
        return judge(self.step, answer)

    def draw_status(self, width: int, height: int) -> Drawing:
        return labels.draw(self.step, width, height)

    def marked_payoffs(self) -> MarkedPayoffs:
        step = self.step
        mixed = [each.mixed for each in step.tableaux]
        newest = None if self.ended else step.cursor.entering
        return MarkedPayoffs(self.game, mixed, step.best_responses, labels.label_styles(step), newest)

    def side_title(self, side: int) -> tuple[str, list[str]]:
        return SIDES[side], self._remarks(side, usual=PLAYERS[side])

    def _remarks(self, side: int, usual: str) -> list[str]:
        """Say how a tableau's numbers are scaled or shifted from the game's."""
        if not self.is_ready:
            return [usual]
        first = render.factor_note(self.step.formatted(side)) or usual
        shift = self.step.tableaux[side].polytope.shift
        return [first, f"payoffs raised by {numbers.payoff(Fraction(shift))}"] if shift else [first]

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        excerpt = render.fit_tableau(self.step, side, width, height, fractions=fractions, focus=cursor)
        return render.draw(excerpt, width)

    def side_grid(self, side: int) -> CursorGrid:
        shown, pivot = self.step.formatted(side), render.pivot_position(self.step, side)
        return CursorGrid(len(shown.tableau.rows), len(shown.columns), pivot)

    def draw_pivots(self, width: int, height: int, back: int) -> Drawing:
        return progress.draw(self.step, width, height, back)

    def picture_data(self) -> PictureData:
        return PictureData(
            self.game,
            self.cache.sides,
            titles=[f"{STRATEGY_LETTERS[side]} of the {PLAYERS[side]}" for side in (P, Q)],
            trail=self._trail,
            steps=self.step.cursor.steps,
            roles=labels.label_styles(self.step),
            chart=self._chart,
            from_origin=self._from_origin,
        )

    def _trail(self, side: int) -> list[Floats]:
        """A player's latest mixed strategies, oldest first. They stop short of the origin, which is none."""
        points: list[Floats] = []
        strategies = self.cache.sides[side].strategies
        for cursor in islice(self.replay.cursors_back(self.number), TRAIL_STEPS):
            if not (mixed := self._tableau(side, cursor).mixed):
                break
            points.append(np.array([float(mixed.get(label, 0)) for label in strategies]))
        return points[::-1]

    def _from_origin(self, side: int) -> bool:
        cursors = islice(self.replay.cursors_back(self.number), TRAIL_STEPS)
        return any(cursor.position[side] == ARTIFICIAL for cursor in cursors)

    def _chart(self, width: int, height: int) -> Lines:
        return chart_along_path(SUPPORT_CHART_TITLE, self._support_size, self.number, width, height)

    def _support_size(self, number: int) -> int:
        if number == self.number:
            return sum(len(each.mixed) for each in self.step.tableaux)
        sides = (each.polytope for each in self.step.tableaux)
        return sum(map(count_played, sides, self.replay.replay_state(number).cursor.position))

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        m, n = game.shape
        return (
            f"Lemke-Howson on a {m}×{n} game: {sentences.describe_run_spec(run_spec)}. "
            f"Labels 1 to {m} are rows, and {m + 1} to {m + n} columns."
        )

    def heading(self) -> str:
        step = self.step
        special = f", missing {step.missing}, duplicate {step.duplicate}" if step.missing else ""
        return f"Step {self.number}: {self.caption}{special}"

    def tables(self, width: int) -> Iterator[DocumentTable]:
        return (render.as_table(self.step, side, width) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        """`entering` and `leaving` are those of the pivot that led here, as in `lhtui.trace`."""
        pivot = self.replay.pivot(self.number) if self.number else None
        return {
            "entering": str(pivot.entering) if pivot else None,
            "leaving": str(pivot.leaving) if pivot else None,
            "missing": self.step.missing,
            "duplicate": self.step.duplicate,
            "tableaux": self._tableaux_as_fields(),
        }

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {SIDES[side]: render.as_fields(self.step, side) for side in (P, Q)}

    def equilibrium(self) -> Sequence[Iterable[Number]]:
        x, y = (
            [tableau.mixed.get(label, Fraction(0)) for label in tableau.polytope.strategies]
            for tableau in self.step.tableaux
        )
        return x, y, self.step.payoffs


@lru_cache(maxsize=2048)
def count_played(polytope: Polytope, basis: Basis) -> int:
    """Count the strategies that a vertex plays. In a degenerate game a basic strategy may be 0."""
    basic = len(basis) // 2  # A slack has left for each strategy that has entered.
    if basic <= 1 or _plays_all(polytope, basis):
        return basic
    return len(TallTableau(polytope, basis).mixed)  # It reads only the rows of the nonbasic slacks.


def _plays_all(polytope: Polytope, basis: Basis) -> bool:
    """True if floats show that every basic strategy is well above its error."""
    if len(polytope.strategies) * len(polytope.slacks) > _MAX_FLOAT_CELLS:
        return False
    own, tight = (
        [label - labels.start for label in basis if label in labels]
        for labels in (polytope.strategies, polytope.slacks)
    )
    cells, _ = polytope.payoffs.as_array
    payoffs = (cells.T if polytope.side == P else cells)[np.ix_(tight, own)].astype(float)
    try:
        with np.errstate(all="raise"):
            shift = float(polytope.shift)
            inverse = np.linalg.inv(payoffs + shift)
            values = inverse.sum(axis=1)
            residuals = np.abs((payoffs + shift) @ values - 1)
            errors = np.abs(inverse) @ (2 * residuals + _SAFETY * (np.abs(payoffs) + shift) @ np.abs(values))
    except (ArithmeticError, np.linalg.LinAlgError):
        return False
    return bool((values > errors).all())
