"""The slides of every method that follows paths of Lemke-Howson."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Any, Self

import numpy as np
from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, Cursor, P, Q
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.stepping.recorded import PathCache
from lhtui.engine.stepping.replay import Replay, RunSpec
from lhtui.engine.stepping.tableau import TALL, TallTableau
from lhtui.views import pictures
from lhtui.views.steps import labels, practice, progress, sentences
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.view import DocumentTable, Extent, Presenter, StepView
from lhtui.views.tableaux import excerpts, render
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.tableaux.step import (
    PLAYERS,
    SIDES,
    STRATEGY_LETTERS,
    RatioTest,
    Revealed,
    Step,
    TableauCache,
)
from lhtui.views.text.lines import Drawing, Lines


class LemkeHowsonView(StepView):
    scene: Step
    status_name = "Labels"
    result_remark = "x and y, scaled to sum to 1"

    def __init__(self, scene: Step, stage: TableauCache) -> None:
        self.scene, self._stage = scene, stage
        self.game, self.replay, self.step = scene.game, scene.replay, scene.replay_state.step
        self.ended, self.is_nash, self.kind = scene.replay_state.cursor.ended, scene.is_nash, scene.kind
        self.is_scanned, self.revealed = scene.scan is not None, scene.revealed

    def with_scan(self, scan: RatioTest | None) -> Self:
        return type(self)(replace(self.scene, scan=scan), self._stage)

    def in_form(self, form: TableauForm) -> Self:
        return type(self)(replace(self.scene, form=form), self._stage)

    def sentence(self, *, brief: bool = False) -> Text:
        return sentences.explain(self.scene, brief=brief)

    def mistake(self, answer: str) -> str | None:
        judge = practice.judge_entering if self.revealed is Revealed.NOTHING else practice.judge_leaving
        return judge(self.scene, answer)

    def status(self, width: int, height: int) -> Drawing:
        return labels.draw(self.scene, width, height)

    def play(self) -> MarkedPayoffs:
        scene = self.scene
        mixed = [each.mixed for each in scene.tableaux]
        newest = None if self.ended else scene.replay_state.cursor.entering
        return MarkedPayoffs(self.game, mixed, scene.best_responses, labels.roles(scene), newest)

    def side_name(self, side: int) -> str:
        return SIDES[side]

    def side_remarks(self, side: int) -> list[str]:
        return self._remarks(side, usual=PLAYERS[side])

    def _remarks(self, side: int, usual: str) -> list[str]:
        """What sets the tableau's numbers apart from the game's."""
        if not self.is_scanned:
            return [usual]
        factor, shift = (
            render.factor_note(self.scene.formatted(side)),
            render.shift_note(self.scene.tableaux[side]),
        )
        return [factor or usual, f"uses {shift}"] if shift else [factor or usual]

    def side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, *, fractions: bool | None
    ) -> Drawing:
        part = excerpts.fit_tableau(self.scene, side, width, height, fractions=fractions, focus=cursor)
        return render.draw(part, width)

    def side_extent(self, side: int) -> Extent:
        shown = self.scene.formatted(side)
        return Extent(len(shown.tableau.rows), len(shown.columns), excerpts.pivot_position(self.scene, side))

    def progress(self, width: int, height: int, back: int) -> Drawing:
        return progress.draw(self.scene, width, height, back)

    def picture_data(self) -> pictures.Figure:
        return pictures.Figure(
            self.game,
            self._stage.sides,
            titles=[f"{STRATEGY_LETTERS[side]} of the {PLAYERS[side]}" for side in (P, Q)],
            trail=self._trail,
            steps=self.scene.replay_state.cursor.steps,
            roles=labels.roles(self.scene),
            chart=self._chart,
            from_origin=self._from_origin,
        )

    def _trail(self, side: int) -> list[Floats]:
        """The points since the origin, which is no mixed strategy and so has none."""
        points: list[Floats] = []
        strategies = self._stage.sides[side].strategies
        for cursor in islice(self.scene.replay.cursors_back(self.step), pictures.TRAIL):
            if not (mixed := self._stage.tableau(side, cursor.position[side], False).mixed):
                break
            points.append(np.array([float(mixed.get(label, 0)) for label in strategies]))
        return points[::-1]

    def _from_origin(self, side: int) -> bool:
        cursors = islice(self.scene.replay.cursors_back(self.step), pictures.TRAIL)
        return any(cursor.position[side] == ARTIFICIAL for cursor in cursors)

    def _chart(self, width: int, height: int) -> Lines:
        return pictures.curve(pictures.SUPPORTS, self._support_size, self.step, width, height)

    def _support_size(self, step: int) -> int:
        if step == self.step:
            return sum(len(each.mixed) for each in self.scene.tableaux)
        sides = (each.polytope for each in self.scene.tableaux)
        return sum(map(count_played, sides, self.scene.replay.replay_state(step).cursor.position))

    def in_full(self) -> dict[str, list[str]]:
        return self.scene.in_full()

    def heading(self) -> str:
        scene = self.scene
        special = (
            ""
            if scene.replay_state.at_equilibrium
            else f", missing {scene.missing}, duplicate {scene.duplicate}"
        )
        return f"Step {self.step}: {self.kind}{special}"

    def tables(self, width: int) -> Iterator[DocumentTable]:
        return (render.as_table(self.scene, side, width) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        """`entering` and `leaving` are those of the pivot that led here, as in `lhtui.trace`."""
        pivot = self.scene.replay.pivot(self.step) if self.step else None
        return {
            "entering": str(pivot.entering) if pivot else None,
            "leaving": str(pivot.leaving) if pivot else None,
            "missing": self.scene.missing,
            "duplicate": self.scene.duplicate,
            "tableaux": self._tableaux_as_fields(),
        }

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {SIDES[side]: render.as_fields(self.scene, side) for side in (P, Q)}


class LemkeHowsonPresenter(Presenter[Replay]):
    has_tableaux = True
    stage_kind, slide_kind = TableauCache, LemkeHowsonView

    def __init__(self, game: Game) -> None:
        self.is_large = max(game.shape) > TALL
        self._stage = self.stage_kind(game)
        self._paths, self._labels = PathCache(game.shape[0]), len(game.labels)

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        m, n = game.shape
        return (
            f"Lemke-Howson on a {m}×{n} game: {sentences.describe_run_spec(run_spec)}. "
            f"Labels 1 to {m} are rows, and {m + 1} to {m + n} columns."
        )

    def replay(self, run_spec: RunSpec) -> Replay:
        return Replay(self._paths, self._labels, run_spec)

    def view(
        self,
        game: Game,
        replay: Replay,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> StepView:
        scene = self._stage.scene(game, replay, step, exact=exact, revealed=revealed)
        return self.slide_kind(scene, self._stage)

    def place(self, replay: Replay, step: int) -> Cursor:
        return replay.replay_state(step).cursor

    def completed_scan(self, replay: Replay, step: int) -> RatioTest:
        return self._stage.completed_scan(self.place(replay, step))


# How many strategies a vertex plays. In a degenerate game a basic one may be 0, and does not count.


MOST_CELLS = 1_500_000
"""Above this, reading all payoffs as floats takes longer than a key press should."""
_SAFETY = 2.0**-44
"""Far more than the relative error of a payoff and of a product, as floats."""


@lru_cache(maxsize=2048)
def count_played(polytope: Polytope, basis: Basis) -> int:
    basic = len(basis) // 2  # A slack has left for each strategy that has entered.
    if basic <= 1 or _plays_all(polytope, basis):
        return basic
    return len(TallTableau(polytope, basis).mixed)  # It reads only the rows of the nonbasic slacks.


def _plays_all(polytope: Polytope, basis: Basis) -> bool:
    """True if floats show that every basic strategy is well above its error."""
    if len(polytope.strategies) * len(polytope.slacks) > MOST_CELLS:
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
