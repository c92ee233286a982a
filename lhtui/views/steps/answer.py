"""An equilibrium as each player's list of strategies, and the view of a method that has no path.

Such a method, like `auto` or `mip`, has only one step. It shows the equilibrium that the method returned,
which may be degenerate or in floats.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, Self

import numpy as np
from rich.cells import cell_len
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
from lhtui.views.equilibria.equilibrium_list import SAME_PROBABILITY
from lhtui.views.pictures.data import PictureData
from lhtui.views.steps.outcome import describe_means
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.sentences import describe_equilibrium
from lhtui.views.steps.view import CursorGrid, StepView, TableauCache
from lhtui.views.tableaux.step import StepKind
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    align_left,
    bar,
    line,
    part_shown,
    shortened,
    window,
    wrapped,
    wrapped_each,
)
from lhtui.views.text.strategies import PLAYERS, STRATEGY_LETTERS

_SHORTEST_BAR, _LONGEST_BAR = 4, 20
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


@dataclass(frozen=True)
class PlayedStrategies:
    """What each player plays at a step, the most likely first. It can fill the panes of the two tableaux."""

    view: StepView

    @cached_property
    def _played(self) -> list[list[tuple[int, Number]]]:
        both = self.view.marked_payoffs().mixed
        return [sorted(mixed.items(), key=lambda pair: (-float(pair[1]), pair[0])) for mixed in both]

    @property
    def longest(self) -> int:
        """The number of strategies in the longer of the two lists."""
        return max(map(len, self._played))

    def side_title(self, side: int) -> tuple[str, list[str]]:
        count = len(self._played[side])
        plays = f"plays {count:,} of {self.view.game.shape[side]:,}"
        return PLAYERS[side].capitalize(), [plays] if count else []

    def side_grid(self, side: int) -> CursorGrid:
        return CursorGrid(len(self._played[side]))

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, _fractions: bool | None
    ) -> Drawing:
        """List a player's strategies with their probabilities. Bars get the room that the names leave."""
        game, played = self.view.game, self._played[side]
        shown = window(len(played), cursor[0] if cursor else 0, height - 1)
        part, method = played[shown.start : shown.stop], self.view.replay.run_spec.solver.method
        chances = numbers.in_one_notation(chance for _, chance in part)
        digits, chance_width = len(str(len(game.labels))), max(map(len, chances))
        around_name = digits + chance_width + 4  # There are two spaces on each side of the name.
        longest_name = max(cell_len(game.name(label)) for label, _ in part)
        used = min(max(around_name + longest_name, len("strategy  ") + chance_width), width)
        bar_width = min(width - used - 1, _LONGEST_BAR)
        heading = "strategy".ljust(min(used - chance_width, width - len("probability"))) + "probability"
        lines = [line((heading, styles.MUTED))]
        for row, (label, chance), written in zip(shown, part, chances, strict=True):
            style = styles.CURSOR if cursor and cursor[0] == row else styles.PLAIN
            number = str(method.own_label(game, label)).rjust(digits), style
            name = _fitted_name(game.name(label), used - around_name)
            drawn = bar(chance / played[0][1], bar_width) if bar_width >= _SHORTEST_BAR else ""
            lines.append(line(number, f"  {name}  {written.ljust(chance_width)} ", (drawn, styles.ACCENT)))
            lines[-1].rstrip()
        return Drawing(lines, part_shown("strategies", shown, len(played)))


def _fitted_name(name: str, width: int) -> str:
    """Pad a name to the width, or else leave out its middle, since long names often differ at the end."""
    if cell_len(name) <= width:
        return align_left(name, width)
    end = name[len(name) - width // 3 :]
    return shortened(name, width - cell_len(end)) + end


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
        gain = f" more than {numbers.decimal(run.regret, 2)}" if run.regret else ""
        check = f"Neither player can gain{gain} by switching.", styles.MUTED
        return Drawing(wrapped_each([found, check], width, height)[:height])

    def marked_payoffs(self) -> MarkedPayoffs:
        best = self._answer.best_responses if self._answer else frozenset()
        return MarkedPayoffs(self.game, self._mixed, best, {}, None)

    def side_title(self, side: int) -> tuple[str, list[str]]:
        return PlayedStrategies(self).side_title(side)

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        return PlayedStrategies(self).draw_side(side, width, height, cursor, fractions)

    def side_grid(self, side: int) -> CursorGrid:
        return PlayedStrategies(self).side_grid(side)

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
            if any(abs(float(exact.get(label, 0)) - p) > SAME_PROBABILITY for label, p in mixed.items()):
                return None
        return basis

    def equilibrium(self) -> Sequence[Iterable[Number]]:
        run = self._answer.run if self._answer else None
        return (run.x or (), run.y or (), run.payoffs or ()) if run else ()

    @staticmethod
    def _refuse(*_: Any, **__: Any) -> NoReturn:
        raise NotImplementedError("a method without a path has no ratio test and no trace")

    completed_ratio_test = introduction = heading = tables = fields = _refuse
