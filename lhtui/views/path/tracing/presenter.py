"""The slides of `tracing`."""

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
from lhtui.engine.methods.priors import PRIOR, prior_for
from lhtui.engine.methods.replaying import Route
from lhtui.engine.methods.retracing import Trace, TracingJourney
from lhtui.engine.pivoting.beliefs import Traced
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.lemke import LemkeVertex
from lhtui.engine.pivoting.polytope import Polytope, polytopes
from lhtui.engine.pivoting.position import Basis, P, Q
from lhtui.engine.pivoting.tall import TALL
from lhtui.views.path import diagram
from lhtui.views.path.payoffs import Play
from lhtui.views.path.scene import PLAYERS, Kind, Revealed
from lhtui.views.path.slides import Extent, Presenter, Slide, Table
from lhtui.views.path.tracing import progress, risk, sentences, strategies
from lhtui.views.path.tracing.scan import SETTING_UP, Scan
from lhtui.views.text import numbers
from lhtui.views.text.lines import Drawing, Lines, line

SMALL = 40
"""With so few labels, t is quickly worked out for every step in view."""
LARGE = 10_000
"""With more cells, weighing the prior or solving for a step can take longer than a key press should."""


class TracingSlide(Slide):
    journey: TracingJourney
    status_name = "Weights"

    def __init__(
        self,
        game: Game,
        sides: tuple[Polytope, Polytope],
        journey: TracingJourney,
        step: int,
        traced: Callable[[LemkeVertex], Traced],
    ) -> None:
        self.game, self._sides, self.journey, self.step, self._traced = game, sides, journey, step, traced
        self._vertex = journey.trace.path.cursor(step)
        self._scan, self.is_scanned = Scan(journey.trace.system, self._vertex, traced), True
        self.ended = self.is_nash = self._vertex.ended
        on_the_way = "setting up" if step < SETTING_UP else "following beliefs"
        self.kind = Kind.NASH if self.ended else on_the_way

    def with_scan(self, scan: Scan | None) -> Self:
        slide = copy(self)
        slide._scan, slide.is_scanned = scan or self._scan, scan is not None
        return slide

    def _at(self, step: int) -> Traced:
        return self._traced(self.journey.trace.path.cursor(step))

    def sentence(self, *, brief: bool = False) -> Text:
        if not self.is_scanned:
            return line("In so large a game, working out what each strategy earns takes a moment.")
        return sentences.explain(self.game, self._scan)

    def status(self, width: int, height: int) -> Drawing:
        if not self.is_scanned:
            return Drawing([], "not worked out yet")
        return progress.draw_weight(self._scan, PRIOR.spell(self.journey.route.solver[PRIOR]), width, height)

    def play(self) -> Play:
        if not self.is_scanned:
            return Play(self.game, [{}, {}], frozenset(), {}, None)
        now, roles = self._scan.now, self._scan.roles
        return Play(self.game, now.play, now.best_responses, roles, next(iter(roles), None))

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
        return progress.draw_pivots(self.game, self.journey, self.step, height, back, t_at)

    def aside(self) -> str:
        return risk.explanation(self.game) or self.game.comment

    def figure(self) -> diagram.Figure:
        return diagram.Figure(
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
        return [self._belief(step, side) for step in range(self.step + 1)[-diagram.TRAIL :]]

    def _chart(self, width: int, height: int) -> Lines:
        if len(self.game.labels) <= SMALL:
            title = "the prior's weight t along the path"
            return diagram.curve(title, lambda step: float(self._at(step).t), self.step, width, height)
        if _is_large(self.game):  # Telling which are played would take an exact solve for each step.
            return diagram.curve(
                "basic strategies along the path", self._basis_size, self.step, width, height
            )
        return diagram.curve(diagram.SUPPORTS, self._support_size, self.step, width, height)

    def _support_size(self, step: int) -> int:
        return sum(map(len, self._at(step).play))

    def _basis_size(self, step: int) -> int:
        return len(_basic_strategies(self.journey.trace.path.cursor(step)))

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
        return f"Step {self.step}: {self.kind}, t = {numbers.readable(self._scan.now.t)}"

    def tables(self, width: int) -> Iterator[Table]:
        return (strategies.as_table(self.game, self._scan, side) for side in (P, Q))

    def fields(self) -> dict[str, Any]:
        name, path = self._vertex.numbering.name, self.journey.trace.path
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


def _basic_strategies(vertex: LemkeVertex) -> Basis:
    return frozenset(variable for variable in vertex.basis if variable <= vertex.numbering.labels)


class TracingPresenter(Presenter[TracingJourney]):
    def __init__(self, game: Game) -> None:
        m, n = self._shape = game.shape
        self.is_large = _is_large(game)
        self._sides = polytopes(game)
        self._traces: dict[object, Trace] = {}
        self._traced = lru_cache(maxsize=512 if m + n <= SMALL else diagram.TRAIL + 8)(Traced)

    @staticmethod
    def introduction(game: Game, route: Route) -> str:
        m, n = game.shape
        return (
            f"The linear tracing procedure on a {m}×{n} game (prior {PRIOR.spell(route.solver[PRIOR])}). "
            f"Strategies 1 to {m} are rows, and {m + 1} to {m + n} columns. The belief about a player is "
            f"{sentences.BELIEF}. A strategy earns its payoff against the belief about the other player, "
            "and a star marks the best responses."
        )

    def journey(self, route: Route) -> TracingJourney:
        given = route.solver[PRIOR]
        if given not in self._traces:
            self._traces[given] = Trace(self._sides, prior_for(self._shape, given))
        return TracingJourney(self._traces[given], route)

    def slide(
        self,
        game: Game,
        journey: TracingJourney,
        step: int,
        *,
        exact: bool = False,
        revealed: Revealed = Revealed.EVERYTHING,
    ) -> Slide:
        return TracingSlide(game, self._sides, journey, step, partial(self._traced, journey.trace.system))

    def place(self, journey: TracingJourney, step: int) -> tuple[Trace, int]:
        return journey.trace, step

    def completed_scan(self, journey: TracingJourney, step: int) -> Scan:
        system = journey.trace.system
        scan = Scan(system, journey.trace.path.cursor(step), partial(Traced, system))
        scan.complete()
        return scan
