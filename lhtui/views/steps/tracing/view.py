"""The view of a step of `tracing`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.options import PRIOR
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.lemke import LemkeCursor
from lhtui.engine.stepping.replay import RunSpec
from lhtui.engine.stepping.tableau import TALL
from lhtui.engine.stepping.tracing import Beliefs, SharedTrace, TracingReplay
from lhtui.views.pictures.data import SUPPORT_CHART_TITLE, TRAIL_STEPS, PictureData, chart_along_path
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.players import strategy_name
from lhtui.views.steps.progress import line_start, steps_shown
from lhtui.views.steps.tracing import sentences, strategies
from lhtui.views.steps.tracing.sentences import BELIEF
from lhtui.views.steps.tracing.strategies import SETUP_PIVOTS, TracingStep, strategy_of
from lhtui.views.steps.view import CursorGrid, StepView
from lhtui.views.tableaux.forms import DocumentTable
from lhtui.views.tableaux.step import StepKind
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Lines, Piece, bar, line, table, wrapped
from lhtui.views.text.strategies import PLAYERS

SMALL = 40
"""With at most this many labels, t is quickly worked out for every step in view."""
LARGE = 10_000
"""With more cells, weighing the prior or solving for a step can take longer than a key press should."""
_LONGEST_BAR = 40
_SHARE_WIDTH = len("0.0000")


class TracingView(StepView):
    replay: TracingReplay
    status_title = "Weights"

    def __post_init__(self) -> None:
        trace = self.replay.trace
        completed = (self.ratio_tests or {}).get(self.key(self.replay, self.number))
        self._step = completed or TracingStep(trace.system, trace.path.cursor(self.number), self.cache)
        self.is_ready = self.ratio_tests is None or completed is not None
        self.ended = self.is_nash = self._step.vertex.ended
        on_the_way = "setting up" if self.number < SETUP_PIVOTS else "following beliefs"
        self.kind = StepKind.NASH if self.ended else on_the_way

    def _beliefs(self, number: int) -> Beliefs:
        return self.cache.beliefs(self.replay.trace.system, self.replay.trace.path.cursor(number))

    @staticmethod
    def is_large(game: Game) -> bool:
        m, n = game.shape
        return m * n > LARGE or max(m, n) > TALL

    @staticmethod
    def key(replay: TracingReplay, number: int) -> tuple[SharedTrace, int]:
        return replay.trace, number

    def completed_ratio_test(self) -> TracingStep:
        self._step.complete()
        return self._step

    def sentence(self, *, brief: bool = False) -> Text:
        if not self.is_ready:
            return line("In so large a game, working out what each strategy earns takes a moment.")
        return sentences.explain(self.game, self._step, self.constant_sum)

    def draw_status(self, width: int, height: int) -> Drawing:
        """Draw the weights of the prior and of the play as bars."""
        if not self.is_ready:
            return Drawing([], "not worked out yet")
        t, prior = self._step.now.t, PRIOR.format_value(self.replay.run_spec.solver[PRIOR])
        shares = numbers.in_one_notation([t, 1 - t], _SHARE_WIDTH, 3)
        room = min(width - len("prior  t    ") - max(_SHARE_WIDTH, *map(len, shares)) - 1, _LONGEST_BAR)
        lines = [
            line("prior ", ("t   ", styles.MUTED), _gauge(t, room), (f" {shares[0]}", styles.STRONG)),
            line("play  ", ("1-t ", styles.MUTED), _gauge(1 - t, room), (f" {shares[1]}", styles.STRONG)),
            *wrapped((f"belief = {BELIEF}", styles.MUTED), width),
            *wrapped(f"prior: {prior}", width, 1),
        ]
        return Drawing(lines[:height])

    def marked_payoffs(self) -> MarkedPayoffs:
        if not self.is_ready:
            return MarkedPayoffs(self.game, [{}, {}], frozenset(), {}, None)
        now, moving = self._step.now, self._step.label_styles
        return MarkedPayoffs(self.game, now.play, now.best_responses, moving, next(iter(moving), None))

    def side_title(self, side: int) -> tuple[str, list[str]]:
        return PLAYERS[side].capitalize(), []

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        return strategies.draw(self.game, self._step, side, width, height, cursor[0] if cursor else None)

    def side_grid(self, side: int) -> CursorGrid:
        return CursorGrid(self.game.shape[side], start=(strategies.default_row(self._step, side), 0))

    def draw_pivots(self, width: int, height: int, back: int) -> Drawing:
        shown, note = steps_shown(self.number, height, back)
        rows = list(map(self._pivot_cells, shown))
        return Drawing(table(rows, "<" * len(rows[0])), note)

    def _pivot_cells(self, number: int) -> list[Piece]:
        start, name = line_start(number, self.number), self._step.vertex.numbering.name
        cells: list[Piece] = [line(start, "start"), "only the prior counts"]
        if number:
            entering, leaving = self.replay.trace.path.pivot(number)
            enters, leaves = (name(entering), styles.IN_COLUMN), (name(leaving), styles.IN_ROW)
            cells = [line(start, enters, " in, ", leaves, " out"), self._event(number, leaving)]
        if len(self.game.labels) <= SMALL:
            cells.insert(1, (f"t = {numbers.fraction_or_decimal(self._beliefs(number).t)}", styles.ACCENT))
        return cells

    def _event(self, number: int, leaving: int) -> Piece:
        """Say in a few words what a pivot did to the strategies."""
        numbering = self._step.vertex.numbering
        if leaving == numbering.t:
            return "the path ends", styles.GOOD
        if not (label := strategy_of(numbering, leaving)):
            return "setting up", styles.MUTED
        strategy = f"{'row' if label <= numbering.rows else 'column'} {strategy_name(self.game, label)}"
        if number <= SETUP_PIVOTS:
            return f"{strategy} is best now"
        return f"{strategy} {'drops out' if leaving == label else 'becomes best'}"

    def footnote(self) -> str:
        return sentences.explain_risk_dominance(self.game) or self.game.comment

    def picture_data(self) -> PictureData:
        return PictureData(
            self.game,
            self.cache.sides,
            titles=[f"belief about the {player}" for player in PLAYERS],
            trail=self._trail,
            steps=self.number,
            roles=self._step.label_styles if self.is_ready else {},
            chart=self._chart,
            prior=partial(self._belief, 0),
        )

    def _belief(self, number: int, side: int) -> Floats:
        beliefs = self._beliefs(number)
        return np.array([float(beliefs.belief(label)) for label in beliefs.strategies[side]])

    def _trail(self, side: int) -> list[Floats]:
        return [self._belief(number, side) for number in range(self.number + 1)[-TRAIL_STEPS:]]

    def _chart(self, width: int, height: int) -> Lines:
        if len(self.game.labels) <= SMALL:
            title = "the prior's weight t along the path"
            return chart_along_path(title, lambda at: float(self._beliefs(at).t), self.number, width, height)
        if self.is_large(self.game):  # Telling which are played would take an exact solve for each step.
            title = "number of basic strategies along the path"
            return chart_along_path(title, self._basis_size, self.number, width, height)
        return chart_along_path(SUPPORT_CHART_TITLE, self._support_size, self.number, width, height)

    def _support_size(self, number: int) -> int:
        return sum(map(len, self._beliefs(number).play))

    def _basis_size(self, number: int) -> int:
        return len(_basic_strategies(self.replay.trace.path.cursor(number)))

    def starting_basis(self) -> Basis | None:
        """There may be none in a degenerate game, where the two methods break ties differently."""
        x, y = self._step.now.play
        for basis in frozenset(x | y), _basic_strategies(self._step.vertex):
            if all(is_perturbed_vertex(side, basis) for side in self.cache.sides):
                return basis
        return None

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        (m, n), prior = game.shape, PRIOR.format_value(run_spec.solver[PRIOR])
        return (
            f"The linear tracing procedure on a {m}×{n} game (prior {prior}). "
            f"Strategies 1 to {m} are rows, and {m + 1} to {m + n} columns. The belief about a player is "
            f"{BELIEF}. A strategy earns its payoff against the belief about the other player, "
            "and a star marks the best responses."
        )

    def heading(self) -> str:
        return f"Step {self.number}: {self.kind}, t = {numbers.fraction_or_decimal(self._step.now.t)}"

    def tables(self, width: int) -> Iterator[DocumentTable]:
        return (strategies.as_table(self.game, self._step, side) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        name, path = self._step.vertex.numbering.name, self.replay.trace.path
        entering, leaving = map(name, path.pivot(self.number)) if self.number else (None, None)
        return {
            "entering": entering,
            "leaving": leaving,
            "t": numbers.in_full(self._step.now.t),
            "rows": strategies.as_fields(self._step, P),
            "columns": strategies.as_fields(self._step, Q),
        }

    def equilibrium(self) -> Sequence[Iterable[Number]]:
        end = self._step.now
        x, y = (map(end.played, own) for own in end.strategies)
        return x, y, sentences.payoffs(end)


def _basic_strategies(vertex: LemkeCursor) -> Basis:
    return frozenset(variable for variable in vertex.basis if variable <= vertex.numbering.labels)


def _gauge(weight: Fraction, width: int) -> Piece:
    filled = bar(weight, width).rstrip()
    return line((filled, styles.ACCENT), ("·" * (width - len(filled)), styles.FRAME))
