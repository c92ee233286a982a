"""Stepping through the method `tracing`: its replay, and the players' beliefs at each step."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

from lhtui.common.stopping import ProgressCallback
from lhtui.engine.methods.tracing import LemkeSystem, Tracer, choose_tracer
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.dictionary import VALUES, BaseDictionary
from lhtui.engine.pivoting.lemke import LemkeCursor, Prior, lemke_start
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.strategies import played_probabilities
from lhtui.engine.stepping.recorded import TracedPath
from lhtui.engine.stepping.replay import BaseReplay, RunSpec


class SharedTrace:
    """The equations and the recorded path that all replays from one prior in one game share."""

    def __init__(self, sides: tuple[Polytope, Polytope], prior: Prior) -> None:
        self.system = LemkeSystem(sides, prior)
        self.path = TracedPath(lemke_start(sides[P].game.shape))
        self.tracers: dict[Walker, Tracer] = {}
        """A tracer for each walker. They are kept, since each reads the whole game to weigh the prior."""


class TracingReplay(BaseReplay):
    def __init__(self, trace: SharedTrace, run_spec: RunSpec) -> None:
        self.trace, self.run_spec = trace, run_spec
        self._end = trace.path.cursor(0)

    @property
    def known(self) -> int:
        return self._end.steps

    @property
    def ended(self) -> bool:
        return self._end.ended

    @property
    def basis_size(self) -> int:
        return len(self._end.basis) // 2

    def ready(self, walker: Walker, on_progress: ProgressCallback, on_compile: Callable[[], None]) -> None:
        if walker not in self.trace.tracers:
            self.trace.tracers[walker] = choose_tracer(
                walker, self.trace.system.prior, on_progress, on_compile
            )

    def grow(self, walker: Walker, step: int) -> None:
        """Extend the path towards `step`. Unless `ready` was called for this walker, it pivots exactly."""
        trace = self.trace
        if trace.path.end.steps < step:
            if walker not in trace.tracers:
                trace.tracers[walker] = Tracer(walker, trace.system.prior)
            trace.path.extend(trace.tracers[walker], step)
        self._end = trace.path.end


class Beliefs:
    """The exact beliefs at a point of the path. The belief about a player is t·prior + (1 − t)·play."""

    def __init__(self, system: LemkeSystem, cursor: LemkeCursor) -> None:
        if not cursor.steps:  # The first pivot only brings t to 1, where the procedure starts.
            cursor = cursor.after([system.ratio_test(cursor).leaving])
        self._system, self._dictionary = system, BaseDictionary(system, cursor.basis)
        numbering = system.numbering
        self.strategies = range(1, numbering.rows + 1), range(numbering.rows + 1, numbering.labels + 1)
        self.t = self._value(numbering.t)
        weights = self._dictionary.weights
        self.play = tuple(
            played_probabilities({label: weight for label, weight in weights.items() if label in own})
            for own in self.strategies
        )
        """Each player's probabilities other than 0. While t is 1 there are none."""

    def _value(self, variable: int) -> Fraction:
        is_zero = variable in self._system.strategies and variable not in self._dictionary.support
        return Fraction(0) if is_zero else self._dictionary.entry(variable, VALUES)

    def side_of(self, label: int) -> int:
        return P if label in self.strategies[P] else Q

    @cached_property
    def _given_prior(self) -> dict[int, Fraction]:
        rows, columns = self._system.prior or ({}, {})
        return played_probabilities(rows) | played_probabilities(columns)

    def prior(self, label: int) -> Fraction:
        if self._system.prior is None:
            return Fraction(1, len(self.strategies[self.side_of(label)]))
        return self._given_prior.get(label, Fraction(0))

    def played(self, label: int) -> Fraction:
        return self.play[self.side_of(label)].get(label, Fraction(0))

    def belief(self, label: int) -> Fraction:
        """The probability that the other player gives to a strategy."""
        return self.t * self.prior(label) + (1 - self.t) * self.played(label)

    def payoff(self, label: int) -> Fraction:
        """What a strategy earns against the belief about the other player, in the game's own units."""
        numbering, side = self._system.numbering, self.side_of(label)
        least_cost = self._value(numbering.u if side == P else numbering.v)
        cost = least_cost + self._value(numbering.complement(label))
        return self._system.ceiling(1 - side) - cost

    def _slack(self, label: int) -> int:
        """A strategy's slack times a positive number. It grows as the strategy's payoff falls."""
        return self._dictionary.numerator(self._system.numbering.complement(label), VALUES)

    @cached_property
    def rankings(self) -> list[list[int]]:
        """Each player's strategies, with the highest payoff first."""
        return [sorted(own, key=self._slack) for own in self.strategies]

    @cached_property
    def best_responses(self) -> frozenset[int]:
        """The labels of both players' best responses to the beliefs."""
        return frozenset(
            label
            for ranking in self.rankings
            for label in ranking
            if self._slack(label) == self._slack(ranking[0])
        )
