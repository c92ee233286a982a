"""Comparing the methods on one game: by the lengths of all labels' paths, and by the clock."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, wait
from statistics import fmean, median
from time import perf_counter
from typing import NamedTuple

from lhtui.common.background import in_background
from lhtui.common.errors import GameError
from lhtui.common.stopping import ProgressCallback, reporting_to
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import compile_ahead, prepare
from lhtui.engine.methods.lemke_howson import search
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import check_equilibrium, run_solver
from lhtui.engine.methods.walkers import KernelWalker, PathFollower, Walker, is_small
from lhtui.engine.pivoting.restarts import ABANDONED, CUT, FLOAT_DEEPENING, UNLIMITED

FEW_LABELS = 12
"""With more labels than this, the paths are sorted by length and summarised."""


class PathLength(NamedTuple):
    steps: int
    """The length of the path, or how far it is known to go on."""
    support: tuple[int, ...] = ()
    """The labels of the strategies played at its end; empty while that is unknown."""


class LengthSummary(NamedTuple):
    """Statistics of the paths whose ends are known."""

    shortest_label: int
    median: float
    mean: float
    longest: int


class LengthComparison(NamedTuple):
    """The lengths of all labels' paths as far as they are known, with figures derived from them."""

    lengths: Sequence[PathLength] = ()
    """Empty before the first pivot."""
    totals: tuple[tuple[Solver, int | None], ...] = ()
    """The result of `steps_by_method`."""
    known: int = 0
    shortest: int = 0
    """The length of the shortest path whose end is known."""
    longest: int = 0
    is_settled: bool = False
    """Whether no unknown path can be shorter."""
    order: Sequence[int] = ()
    """The labels by length, with the unknown paths last. Empty where they keep their own order."""
    places: Sequence[int] = ()
    """Where in `order` labels 1, 2, … stand."""
    summary: LengthSummary | None = None

    @classmethod
    def of(cls, lengths: tuple[PathLength, ...], settings: Solver) -> LengthComparison:
        known = [length.steps for length in lengths if length.support]
        shortest, longest = min(known, default=0), max(length.steps for length in lengths)
        is_settled = all(length.support or length.steps >= shortest for length in lengths)
        totals = tuple(steps_by_method(lengths, settings))
        plain = cls(lengths, totals, len(known), shortest, longest, is_settled)
        if len(lengths) <= FEW_LABELS or not known:
            return plain
        ranks = [(not length.support, length.steps) for length in lengths]
        order = sorted(range(1, len(lengths) + 1), key=lambda label: ranks[label - 1])
        places = sorted(range(len(order)), key=order.__getitem__)
        summary = LengthSummary(order[0], median(known), fmean(known), max(known))
        return plain._replace(order=tuple(order), places=tuple(places), summary=summary)

    def label_at(self, place: int) -> int:
        return self.order[place] if self.order else place + 1

    def place_of(self, label: int) -> int:
        return self.places[label - 1] if self.places else label - 1

    def length(self, label: int) -> PathLength:
        return self.lengths[label - 1] if self.lengths else PathLength(0)


def measure_lengths(walker: Walker, lengths: list[PathLength], on_progress: ProgressCallback) -> None:
    """Fill `lengths` for labels 1, 2, …, in deepening rounds, so that no endless path blocks the rest."""
    follower, depth = PathFollower(walker, on_progress), 4
    while unknown := [label for label, length in enumerate(lengths, 1) if not length.support]:
        for label in (label for label in unknown if lengths[label - 1].steps < depth):
            if steps := follower.follow(label, depth):
                x, y = walker.strategies(follower.cursors[label].position)
                check_equilibrium(walker, (x, y), f"the path of label {label}")
                lengths[label - 1] = PathLength(steps, (*x, *y))
            else:
                lengths[label - 1] = PathLength(depth)
        depth *= 4


class _LengthLookup(NamedTuple):
    """A follower for `lemke_howson.search` that makes no pivots, but looks the lengths up."""

    lengths: tuple[PathLength, ...]

    def follow(self, label: int, limit: int) -> int:
        steps, support = self.lengths[label - 1]
        if support:
            return steps if steps <= limit else CUT
        return CUT if steps >= limit else ABANDONED


def steps_by_method(lengths: tuple[PathLength, ...], settings: Solver) -> Iterator[tuple[Solver, int | None]]:
    """The steps that each restart rule takes with these settings, or None while that is unknown."""
    for solver in map(settings.with_method, METHODS.values()):
        if rule := solver.rule(len(lengths)):
            found = search(_LengthLookup(lengths), rule, UNLIMITED, FLOAT_DEEPENING)
            yield solver, found.steps if found.label > 0 else None


FIRST_TURN, TURN_GROWTH = 0.1, 4
"""The seconds of a method's first turn, and the factor from one turn to the next."""
WORTH_REPEATING = 0.5
"""A quicker run is made twice and the better time counts, since a first run also loads and warms things."""


class Timing(NamedTuple):
    seconds: float = 0.0
    """What the method took, or how long it is known to go on."""
    steps: int | None = None
    """None until it has ended."""
    failure: str = ""
    is_loading: bool = False

    @property
    def is_final(self) -> bool:
        return self.steps is not None or bool(self.failure)


class _TurnOver(Exception):
    pass


class MethodTimer:
    """Times several methods on one game, in one thread, so that none disturbs another's clock.

    They take turns. A method that outlasts its turn is stopped, and starts afresh in a longer one, so an
    endless run holds up no other. For a large game, the caller must first load the Lemke-Howson kernel.
    """

    def __init__(
        self,
        game: Game,
        known: Mapping[Solver, Timing],
        on_progress: ProgressCallback,
        on_timing: Callable[[Solver, Timing], None],
    ) -> None:
        self._game, self._on_progress, self._on_timing = game, on_progress, on_timing
        self._uses_kernels = not is_small(game)
        self._timings = dict(known)
        self._waiting = deque(solver for solver, timing in known.items() if not timing.is_final)
        kernels = {solver.method.kernel for solver in self._waiting} - {""} if self._uses_kernels else set()
        self._kernels = {kernel: _load_in_background(kernel) for kernel in kernels}
        self._next_turn = 0.0

    def take_turn_if_due(self) -> None:
        """Give one method a turn, unless that would leave the caller less than half of the time."""
        if self._waiting and (began := perf_counter()) >= self._next_turn:
            self._take_turn()
            self._next_turn = 2 * perf_counter() - began

    def finish(self) -> None:
        while self._waiting:
            self._on_progress(0)
            self._take_turn()

    def _take_turn(self) -> None:
        solver = self._waiting.popleft()
        before = self._timings[solver]
        try:
            timing = self._time(solver, before)
        except GameError as error:
            timing = Timing(failure=str(error))
        except MemoryError:
            timing = Timing(failure="there is not enough memory")
        if not timing.is_final:
            self._waiting.append(solver)
        if timing != before:
            self._timings[solver] = timing
            self._on_timing(solver, timing)

    def _time(self, solver: Solver, before: Timing) -> Timing:
        if loading := self._kernels.get(solver.method.kernel):
            if not wait([loading], FIRST_TURN).done:
                return before._replace(is_loading=True)
            loading.result()
        solver.method.warm_up()
        allowed = max(FIRST_TURN, TURN_GROWTH * before.seconds)
        first = self._run(solver, allowed)
        if first.steps is None or first.seconds >= WORTH_REPEATING:
            return first
        return first._replace(seconds=min(first.seconds, self._run(solver, allowed).seconds))

    def _run(self, solver: Solver, allowed: float) -> Timing:
        walker = KernelWalker(self._game) if self._uses_kernels else Walker(self._game)
        began = perf_counter()

        def on_progress(_: int) -> None:
            if perf_counter() - began > allowed:
                raise _TurnOver
            self._on_progress(0)

        try:
            with reporting_to(on_progress):
                steps = run_solver(walker, solver, UNLIMITED, on_progress).steps
        except _TurnOver:
            return Timing(allowed)
        return Timing(perf_counter() - began, steps)


def _load_in_background(kernel: str) -> Future[bool]:
    compile_ahead(kernel)
    return in_background(lambda: prepare(kernel))
