"""How far a traced path has come: the prior's weight, and the pivots so far."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, Self

import numpy as np
from rich.text import Text

from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats
from lhtui.engine.methods.options import PRIOR, prior_for
from lhtui.engine.pivoting.basis import Basis, P, Q
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.lemke import LemkeCursor, LemkeVariables
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.stepping.replay import RunSpec
from lhtui.engine.stepping.tableau import TALL
from lhtui.engine.stepping.tracing import Beliefs, SharedTrace, TracingReplay
from lhtui.views import pictures
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.progress import step_number, steps_shown
from lhtui.views.steps.tracing import sentences, strategies
from lhtui.views.steps.tracing import sentences as risk
from lhtui.views.steps.tracing.sentences import BELIEF
from lhtui.views.steps.tracing.strategies import SETTING_UP, TracingStep, label_of, name_of
from lhtui.views.steps.view import DocumentTable, Extent, Presenter, StepView
from lhtui.views.tableaux.step import PLAYERS, Revealed, StepKind
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Lines, Piece, bar, line, table, wrapped

# The slides of `tracing`.


SMALL = 40
"""With so few labels, t is quickly worked out for every step in view."""
LARGE = 10_000
"""With more cells, weighing the prior or solving for a step can take longer than a key press should."""


class TracingView(StepView):
    replay: TracingReplay
    status_name = "Weights"

    def __init__(
        self,
        game: Game,
        sides: tuple[Polytope, Polytope],
        replay: TracingReplay,
        step: int,
        traced: Callable[[LemkeCursor], Beliefs],
    ) -> None:
        self.game, self._sides, self.replay, self.step, self._traced = game, sides, replay, step, traced
        self._vertex = replay.trace.path.cursor(step)
        self._scan, self.is_scanned = TracingStep(replay.trace.system, self._vertex, traced), True
        self.ended = self.is_nash = self._vertex.ended
        on_the_way = "setting up" if step < SETTING_UP else "following beliefs"
        self.kind = StepKind.NASH if self.ended else on_the_way

    def with_scan(self, scan: TracingStep | None) -> Self:
        view = copy(self)
        view._scan, view.is_scanned = scan or self._scan, scan is not None
        return view

    def _at(self, step: int) -> Beliefs:
        return self._traced(self.replay.trace.path.cursor(step))

    def sentence(self, *, brief: bool = False) -> Text:
        if not self.is_scanned:
            return line("In so large a game, working out what each strategy earns takes a moment.")
        return sentences.explain(self.game, self._scan)

    def status(self, width: int, height: int) -> Drawing:
        if not self.is_scanned:
            return Drawing([], "not worked out yet")
        return draw_weight(self._scan, PRIOR.format_value(self.replay.run_spec.solver[PRIOR]), width, height)

    def play(self) -> MarkedPayoffs:
        if not self.is_scanned:
            return MarkedPayoffs(self.game, [{}, {}], frozenset(), {}, None)
        now, roles = self._scan.now, self._scan.roles
        return MarkedPayoffs(self.game, now.play, now.best_responses, roles, next(iter(roles), None))

    def side_name(self, side: int) -> str:
        return PLAYERS[side].capitalize()

    def side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, *, fractions: bool | None
    ) -> Drawing:
        return strategies.draw(self.game, self._scan, side, width, height, cursor[0] if cursor else None)

    def side_extent(self, side: int) -> Extent:
        return Extent(self.game.shape[side], 1, (strategies.natural_focus(self._scan, side), 0))

    def progress(self, width: int, height: int, back: int) -> Drawing:
        t_at = (lambda step: self._at(step).t) if len(self.game.labels) <= SMALL else None
        return draw_pivots(self.game, self.replay, self.step, height, back, t_at)

    def aside(self) -> str:
        return risk.explanation(self.game) or self.game.comment

    def picture_data(self) -> pictures.Figure:
        return pictures.Figure(
            self.game,
            self._sides,
            titles=[f"belief about the {player}" for player in PLAYERS],
            trail=self._trail,
            steps=self.step,
            roles=self._scan.roles if self.is_scanned else {},
            chart=self._chart,
            prior=partial(self._belief, 0),
        )

    def _belief(self, step: int, side: int) -> Floats:
        traced = self._at(step)
        return np.array([float(traced.belief(label)) for label in traced.strategies[side]])

    def _trail(self, side: int) -> list[Floats]:
        return [self._belief(step, side) for step in range(self.step + 1)[-pictures.TRAIL :]]

    def _chart(self, width: int, height: int) -> Lines:
        if len(self.game.labels) <= SMALL:
            title = "the prior's weight t along the path"
            return pictures.curve(title, lambda step: float(self._at(step).t), self.step, width, height)
        if _is_large(self.game):  # Telling which are played would take an exact solve for each step.
            return pictures.curve(
                "basic strategies along the path", self._basis_size, self.step, width, height
            )
        return pictures.curve(pictures.SUPPORTS, self._support_size, self.step, width, height)

    def _support_size(self, step: int) -> int:
        return sum(map(len, self._at(step).play))

    def _basis_size(self, step: int) -> int:
        return len(_basic_strategies(self.replay.trace.path.cursor(step)))

    def in_full(self) -> dict[str, list[str]]:
        end = self._scan.now
        x, y = (list(map(end.played, own)) for own in end.strategies)
        parts: dict[str, list[Fraction]] = {"x": x, "y": y, "payoffs": sentences.payoffs(end)}
        return {name: list(map(numbers.in_full, part)) for name, part in parts.items()}

    def starting_basis(self) -> Basis | None:
        """In a degenerate game the two tie rules may differ, and then there is none."""
        x, y = self._scan.now.play
        candidates = frozenset(x | y), _basic_strategies(self._vertex)
        fitting = (
            each for each in candidates if all(is_perturbed_vertex(side, each) for side in self._sides)
        )
        return next(fitting, None)

    def heading(self) -> str:
        return f"Step {self.step}: {self.kind}, t = {numbers.fraction_or_decimal(self._scan.now.t)}"

    def tables(self, width: int) -> Iterator[DocumentTable]:
        return (strategies.as_table(self.game, self._scan, side) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        name, path = self._vertex.numbering.name, self.replay.trace.path
        entering, leaving = map(name, path.pivot(self.step)) if self.step else (None, None)
        return {
            "entering": entering,
            "leaving": leaving,
            "t": numbers.in_full(self._scan.now.t),
            "rows": strategies.as_fields(self._scan, P),
            "columns": strategies.as_fields(self._scan, Q),
        }


def _is_large(game: Game) -> bool:
    m, n = game.shape
    return m * n > LARGE or max(m, n) > TALL


def _basic_strategies(vertex: LemkeCursor) -> Basis:
    return frozenset(variable for variable in vertex.basis if variable <= vertex.numbering.labels)


class TracingPresenter(Presenter[TracingReplay]):
    def __init__(self, game: Game) -> None:
        m, n = self._shape = game.shape
        self.is_large = _is_large(game)
        self._sides = polytopes(game)
        self._traces: dict[object, SharedTrace] = {}
        self._traced = lru_cache(maxsize=512 if m + n <= SMALL else pictures.TRAIL + 8)(Beliefs)

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        m, n = game.shape
        return (
            f"The linear tracing procedure on a {m}×{n} game (prior {PRIOR.format_value(run_spec.solver[PRIOR])}). "
            f"Strategies 1 to {m} are rows, and {m + 1} to {m + n} columns. The belief about a player is "
            f"{sentences.BELIEF}. A strategy earns its payoff against the belief about the other player, "
            "and a star marks the best responses."
        )

    def replay(self, run_spec: RunSpec) -> TracingReplay:
        given = run_spec.solver[PRIOR]
        if given not in self._traces:
            self._traces[given] = SharedTrace(self._sides, prior_for(self._shape, given))
        return TracingReplay(self._traces[given], run_spec)

    def view(
        self,
        game: Game,
        replay: TracingReplay,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> StepView:
        return TracingView(game, self._sides, replay, step, partial(self._traced, replay.trace.system))

    def place(self, replay: TracingReplay, step: int) -> tuple[SharedTrace, int]:
        return replay.trace, step

    def completed_scan(self, replay: TracingReplay, step: int) -> TracingStep:
        system = replay.trace.system
        scan = TracingStep(system, replay.trace.path.cursor(step), partial(Beliefs, system))
        scan.complete()
        return scan


START = "only the prior"
_LONGEST_BAR = 40
_SHARE = len("0.0000")


def draw_weight(scan: TracingStep, prior: str, width: int, height: int) -> Drawing:
    t = scan.now.t
    shares = numbers.in_one_notation([t, 1 - t], _SHARE, 3)
    room = min(width - len("prior  t    ") - max(_SHARE, *map(len, shares)) - 1, _LONGEST_BAR)
    lines = [
        line(f"{name:6}", (f"{symbol:4}", styles.MUTED), _gauge(weight, room), (f" {share}", styles.STRONG))
        for name, symbol, weight, share in zip(
            ("prior", "play"), ("t", "1-t"), (t, 1 - t), shares, strict=True
        )
    ]
    meaning = wrapped((f"belief = {BELIEF}", styles.MUTED), width)
    return Drawing([*lines, *meaning, *wrapped(f"prior: {prior}", width, 1)][:height])


def _gauge(weight: Fraction, width: int) -> Piece:
    filled = bar(weight, width).rstrip()
    return line((filled, styles.ACCENT), ("·" * (width - len(filled)), styles.FRAME))


def draw_pivots(
    game: Game,
    replay: TracingReplay,
    step: int,
    height: int,
    back: int,
    t_at: Callable[[int], Fraction] | None,
) -> Drawing:
    """Without `t_at`, the weights are left out."""
    shown, hidden = steps_shown(step, height, back)
    numbering, rows = replay.trace.system.numbering, []
    for number in shown:
        cells: list[Piece] = [line(step_number(number, step), "start"), START]
        if number:
            entering, leaving = replay.trace.path.pivot(number)
            moved = (
                (numbering.name(entering), styles.IN_COLUMN),
                " in, ",
                (numbering.name(leaving), styles.IN_ROW),
            )
            cells = [
                line(step_number(number, step), *moved, " out"),
                _event(game, numbering, number, leaving),
            ]
        if t_at:
            cells.insert(1, (f"t = {numbers.fraction_or_decimal(t_at(number))}", styles.ACCENT))
        rows.append(cells)
    return Drawing(table(rows, "<" * len(rows[0])), hidden)


def _event(game: Game, numbering: LemkeVariables, step: int, leaving: int) -> Piece:
    if leaving == numbering.t:
        return "the end", styles.GOOD
    if not (label := label_of(numbering, leaving)):
        return "setting up", styles.MUTED
    whose = f"{'row' if label <= numbering.rows else 'column'} {name_of(game, label)}"
    if step <= SETTING_UP:
        return f"{whose} is best now"
    return f"{whose} {'drops out' if leaving == label else 'becomes best'}"
