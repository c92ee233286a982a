"""The view of a method that has no path to step through, such as `auto` or `mip`.

Its only step shows the equilibrium that the method returned, which may be degenerate or in floats.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, NoReturn, Self

import numpy as np
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.common.stopping import ProgressCallback
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import OBJECTIVE, WELFARE
from lhtui.engine.methods.solving import Run, played_labels
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.dictionary import Dictionary, is_perturbed_vertex
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.views.pictures.data import PictureData
from lhtui.views.steps.outcome import describe_means
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.sentences import describe_equilibrium
from lhtui.views.steps.view import CursorGrid, StepView, TableauCache
from lhtui.views.tableaux.step import StepKind
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    bar,
    headings,
    line,
    part_shown,
    shortened,
    table,
    window,
    wrapped,
    wrapped_each,
)
from lhtui.views.text.strategies import PLAYERS, STRATEGY_LETTERS

_SAME_PROBABILITY = 1e-9
"""A float and an exact probability count as the same if they are this close."""
_NAME_WIDTH, _LONGEST_BAR = 12, 20
_NOTHING_PLAYED: tuple[dict[int, Number], dict[int, Number]] = {}, {}


class Answer(NamedTuple):
    """A finished run, with each player's probabilities for the strategies that are played, by label."""

    run: Run
    mixed: tuple[dict[int, Number], dict[int, Number]]
    best_responses: frozenset[int]
    """In floats, just the strategies that are played: rounding hides whether others are as good."""

    @classmethod
    def of(cls, game: Game, run: Run) -> Answer:
        played, m = played_labels(run), game.shape[0]
        x = {label: chance for label, chance in played.items() if label <= m}
        y = {label: chance for label, chance in played.items() if label > m}
        best = set(played)
        if run.arithmetic == "exact" and run.payoffs:
            rows, columns = game.labels[:m], game.labels[m:]
            gains = [sum(game.A[i - 1, j - m - 1] * y[j] for j in y) - run.payoffs[P] for i in rows]
            gains += [sum(game.B[i - 1, j - m - 1] * x[i] for i in x) - run.payoffs[Q] for j in columns]
            best = {label for label, gain in enumerate(gains, 1) if not gain}
        return cls(run, (x, y), frozenset(best))


class EmptyReplay(BaseReplay):
    """A replay without pivots."""

    known = basis_size = 0
    ended = True

    def __init__(self, run_spec: RunSpec) -> None:
        self.run_spec = run_spec

    def ready(self, walker: Walker, on_progress: ProgressCallback, on_compile: Callable[[], None]) -> None:
        """No kernel is needed."""

    def grow(self, walker: Walker, step: int) -> None:
        """Every step is known."""


class AnswerView(StepView):
    """The method always runs in a worker, which puts its `Answer` into `ratio_tests`."""

    status_title = "Answer"

    def __post_init__(self) -> None:
        self._solver = self.replay.run_spec.solver
        self._answer: Answer | None = (self.ratio_tests or {}).get(self.key(self.replay, 0))
        self._mixed = self._answer.mixed if self._answer else _NOTHING_PLAYED
        self.ended = self.is_nash = self.is_ready = self._answer is not None
        self.kind = StepKind.NASH if self._answer else "no answer yet"

    @staticmethod
    def is_large(game: Game) -> bool:
        return True

    @staticmethod
    def key(replay: BaseReplay, number: int) -> Solver:
        return replay.run_spec.solver.without_unused_options()

    def for_worker(self, cache: TableauCache) -> Self:
        return replace(self, cache=cache)

    def sentence(self, *, brief: bool = False) -> Text:
        if not self._answer:
            return line(f"{self._solver.name} has no answer yet. x stops it, and End starts it again.")
        earned = self._answer.run.payoffs or ()
        is_best = self._solver.value_if_used(OBJECTIVE) == WELFARE
        remark = "No equilibrium has a greater sum, to the solver's tolerance." if is_best else ""
        x, y = self._answer.mixed
        return describe_equilibrium(self.game, x, y, earned, self.constant_sum, remark)

    def draw_status(self, width: int, height: int) -> Drawing:
        if not self._answer:
            return Drawing([], "not worked out yet")
        run = self._answer.run
        means = describe_means(run)
        found = line(
            f"{run.method} found it",
            line(" by ", (means, styles.STRONG)) if means else "",
            f" after {self._solver.method.counted(run.steps)}." if run.steps else ".",
        )
        check = f"Regret {numbers.decimal(run.regret or 0, 2)}.", styles.MUTED
        return Drawing(wrapped_each([found, check], width, height)[:height])

    def marked_payoffs(self) -> MarkedPayoffs:
        best = self._answer.best_responses if self._answer else frozenset()
        return MarkedPayoffs(self.game, self._mixed, best, {}, None)

    def side_title(self, side: int) -> tuple[str, list[str]]:
        plays = f"plays {len(self._mixed[side]):,} of {self.game.shape[side]:,}"
        return PLAYERS[side].capitalize(), [plays] if self._answer else []

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        mixed = self._mixed[side]
        shown = window(len(mixed), cursor[0] if cursor else 0, height - 1)
        labels, greatest = list(mixed)[shown.start : shown.stop], max(mixed.values())
        rows = [headings("", "label", "", "probability")]
        chances = numbers.in_one_notation(mixed[label] for label in labels)
        for row, label, chance in zip(shown, labels, chances, strict=True):
            pointer = "▸" if cursor and cursor[0] == row else "", styles.KEY
            rows.append([pointer, str(label), shortened(self.game.name(label), _NAME_WIDTH), chance])
        lines = table(rows, "<><>")
        if (room := min(width - lines[0].cell_len - 1, _LONGEST_BAR)) > 0:
            for each, label in zip(lines[1:], labels, strict=True):
                each.append(f" {bar(mixed[label] / greatest, room)}", styles.ACCENT)
        return Drawing(lines, part_shown("played", shown, len(mixed)))

    def side_grid(self, side: int) -> CursorGrid:
        return CursorGrid(len(self._mixed[side]))

    def draw_pivots(self, width: int, height: int, back: int) -> Drawing:
        words = f"{self._solver.name} has no path to step through. d drops a label, and m chooses a method."
        return Drawing(wrapped(words, width, height))

    def footnote(self) -> str:
        return self.game.comment or self._solver.method.summary

    def picture_data(self) -> PictureData:
        return PictureData(
            self.game,
            self.cache.sides,
            titles=[f"{STRATEGY_LETTERS[side]} of the {PLAYERS[side]}" for side in (P, Q)],
            trail=self._trail,
            steps=0,
            roles={},
            chart=lambda width, height: wrapped(("There is no path to chart.", styles.MUTED), width, height),
            from_origin=lambda _side: False,
        )

    def _trail(self, side: int) -> list[Floats]:
        return [np.array(list(self.equilibrium()[side]), dtype=float)] if self._answer else []

    def starting_basis(self) -> Basis | None:
        """The basis of the played strategies, if paths can start there and its point is this equilibrium."""
        basis = frozenset(self._mixed[P] | self._mixed[Q])
        for side, mixed in zip(self.cache.sides, self._mixed, strict=True):
            if not is_perturbed_vertex(side, basis):
                return None
            exact = Dictionary(side, basis).mixed()
            if any(abs(float(exact.get(label, 0)) - p) > _SAME_PROBABILITY for label, p in mixed.items()):
                return None
        return basis

    def equilibrium(self) -> Sequence[Iterable[Number]]:
        run = self._answer.run if self._answer else None
        return (run.x or (), run.y or (), run.payoffs or ()) if run else ()

    @staticmethod
    def _refuse(*_: Any, **__: Any) -> NoReturn:
        raise NotImplementedError("a method without a path has no ratio test and no trace")

    completed_ratio_test = introduction = heading = tables = fields = _refuse
