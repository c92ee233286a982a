"""All that the explorer has computed about one set of payoffs: paths, timings and equilibria.

A method that takes a worker runs in that worker's thread. It shares only the recorded paths with the main
thread, and those are only ever added to.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from threading import Lock
from time import monotonic

from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.equilibria.results import SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games.game import Game
from lhtui.engine.methods.comparison import LengthComparison, MethodTimer, PathLength, Timing, measure_lengths
from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.methods.registry import METHODS, purposes
from lhtui.engine.methods.solving import run_solver
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.engine.methods.walkers import Walker, choose_walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.cache import ReplayCache
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.engine.stepping.tableau import MAX_EXACT_SUPPORT
from lhtui.tui.model.jobs import QUICK_CELLS, Worker
from lhtui.tui.state import State
from lhtui.views.comparison.tables import TimedMethod
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.steps.answer import Answer, AnswerView, EmptyReplay
from lhtui.views.steps.registry import is_steppable, view_class
from lhtui.views.steps.view import StepView, TableauCache

AT_ONCE = 0.025
"""The seconds that a key may spend pivoting before the work moves to the background."""
LOOK_AHEAD = 2000
KEPT_RATIO_TESTS = 200


class Suitability:
    """Which methods suit a game.

    To tell, a method may have to read every payoff. In a large game such a check is stopped at its first
    checkpoint, and left for a worker to do with `check_remaining`.
    """

    def __init__(self, game: Game) -> None:
        self._game = game
        self.refusals: dict[Method, str] = {}
        """Why each method that has been checked refuses the game. The text is empty if it does not."""
        stop = StopFlag()
        if game.shape[0] * game.shape[1] > QUICK_CELLS:
            stop.set()
        for method in METHODS.values():
            with suppress(Stopped), reporting_to(stop.raise_if_set):
                self.refusals[method] = method.refusal(game)

    @property
    def is_decided(self) -> bool:
        return len(self.refusals) == len(METHODS)

    @property
    def offered(self) -> list[Method]:
        """The methods that are not known to refuse the game, grouped by what they are for."""
        return [method for method in purposes() if not self.refusals.get(method)]

    def check_remaining(self) -> dict[Method, str]:
        """Return the entries that `refusals` still lacks. Any thread may call this."""
        lacking = (method for method in METHODS.values() if method not in self.refusals)
        return {method: method.refusal(self._game) for method in lacking}


class GameAnalysis:
    """The results for one set of payoffs. An edit that changes a payoff starts a new analysis."""

    def __init__(self, game: Game, settings: Solver) -> None:
        self._game = game
        self.replays = ReplayCache(game)
        self._cache = TableauCache(game, self.replays.sides)
        self._ratio_tests: dict[Hashable, object] = {}
        self.settings = settings
        """The options with which the methods are compared."""
        self.suitability = Suitability(game)
        self.comparison = LengthComparison()
        self._compared: Solver | None = None
        self._timings: dict[Solver, Timing] = {}
        self._exact_walker, self._fast_walker = Walker(game), choose_walker(game)
        self._fast_walker_lock = Lock()
        self.equilibrium_list = EquilibriumList.of(SearchResult())
        self.started_searches: set[str] = set()
        """The searches that have started. Once stopped, they do not restart by themselves."""
        self.constant_sum: Fraction | None = None
        """The sum of both payoffs, once it is known to be the same in every cell."""

    def replay(self, run_spec: RunSpec) -> BaseReplay:
        return (
            self.replays.replay(run_spec) if is_steppable(run_spec.solver.method) else EmptyReplay(run_spec)
        )

    def arithmetic(self, run_spec: RunSpec) -> str:
        return (self._exact_walker if view_class(run_spec).is_always_exact else self._fast_walker).arithmetic

    def walk_briefly(self, replay: BaseReplay, step: int) -> bool:
        """Pivot exactly for a moment, which needs no kernel, and return whether `step` is known then."""
        deadline, is_large = monotonic() + AT_ONCE, view_class(replay.run_spec).is_large(self._game)
        while not (is_large or replay.knows(step)) and monotonic() < deadline:
            if replay.basis_size > 2 * MAX_EXACT_SUPPORT:
                break
            replay.grow(self._exact_walker, step)
        return replay.knows(step)

    def catch_up(self, replay: BaseReplay, step: int) -> None:
        """Grow a replay to a step that a worker has reached. The paths are recorded, so no pivot is made."""
        while not replay.knows(step):
            replay.grow(self._exact_walker, step)

    def walk(self, replay: BaseReplay, step: int, worker: Worker) -> None:
        """Grow a replay to `step`. A kernel goes a little further, so that the next keys need not wait."""
        if not replay.knows(step):
            replay.ready(self._fast_walker, worker.on_progress, worker.on_compile)
        ahead = step + LOOK_AHEAD if self.arithmetic(replay.run_spec) == "float" else step
        while not replay.knows(step):
            worker.on_progress(replay.pivots_made)
            with self._fast_walker_lock:
                replay.grow(self._fast_walker, ahead)

    def view(self, game: Game, replay: BaseReplay, state: State) -> StepView:
        """Make the view of a step. In a large game it is ready only once a worker has done `prepare`."""
        kind, exact = view_class(replay.run_spec), bool(state.fractions)
        ratio_tests = self._ratio_tests if kind.is_large(game) else None
        shown = exact, state.form, state.revealed
        return kind(game, replay, state.step, self._cache, *shown, ratio_tests, self.constant_sum)

    def is_ready(self, replay: BaseReplay, step: int) -> bool:
        kind = view_class(replay.run_spec)
        return not kind.is_large(self._game) or kind.key(replay, min(step, replay.known)) in self._ratio_tests

    def prepare(self, replay: BaseReplay, step: int, worker: Worker) -> None:
        """Compute a step's ratio test in a large game, or a method's answer, for the main thread."""
        kind, step = view_class(replay.run_spec), min(step, replay.known)
        if kind is AnswerView:
            walker, solver = worker.ready(choose_walker(self._game)), replay.run_spec.solver
            run = run_solver(walker, solver, UNLIMITED, worker.on_progress, worker.on_compile)
            worker.post(partial(self._take_ratio_test, kind.key(replay, step), Answer.of(self._game, run)))
        elif kind.is_large(self._game):
            view = kind(self._game, replay, step, TableauCache(self._game, self.replays.sides))
            worker.post(partial(self._take_ratio_test, kind.key(replay, step), view.completed_ratio_test()))

    def _take_ratio_test(self, key: Hashable, ratio_test: object) -> None:
        if len(self._ratio_tests) >= KEPT_RATIO_TESTS:
            del self._ratio_tests[next(iter(self._ratio_tests))]
        self._ratio_tests[key] = ratio_test

    @property
    def timed_methods(self) -> tuple[TimedMethod, ...]:
        """Every method that applies, with the present settings."""
        totals = {solver.without_unused_options(): steps for solver, steps in self.comparison.totals}
        solvers = [
            self.settings.with_method(method).with_label_in(self._game).without_unused_options()
            for method in self.suitability.offered
        ]
        timings = {solver: self._timings.get(solver, Timing()) for solver in solvers}
        return tuple(
            TimedMethod(solver, totals.get(solver) if timing.steps is None else timing.steps, timing)
            for solver, timing in timings.items()
        )

    def has_compared(self) -> bool:
        knows_paths = self.comparison.known == len(self._game.labels) and self._compared == self.settings
        return knows_paths and all(timed.timing.is_final for timed in self.timed_methods)

    def compare(self, worker: Worker) -> None:
        """Follow every label's path, and time the methods in between."""
        settings = self.settings
        lengths = list(self.comparison.lengths) or [PathLength(0)] * len(self._game.labels)

        def post() -> None:
            comparison = LengthComparison.of(tuple(lengths), settings)
            worker.post_even_if_cancelled(partial(self._take_comparison, comparison, settings))

        def post_timing(solver: Solver, timing: Timing) -> None:
            worker.post_even_if_cancelled(partial(self._take_timing, solver, timing))

        def on_progress(_: int) -> None:
            worker.on_progress_when_idle(0)
            timer.take_turn_if_due()

        worker.on_report = post
        try:
            post()
            walker = worker.ready(choose_walker(self._game))
            known = {timed.solver: timed.timing for timed in self.timed_methods}
            timer = MethodTimer(self._game, known, worker.on_checkpoint_when_idle, post_timing)
            measure_lengths(walker, lengths, on_progress)
        finally:
            post()
        timer.finish()

    def _take_timing(self, solver: Solver, timing: Timing) -> None:
        if not self._timings.get(solver, Timing()).is_final:
            self._timings[solver] = timing

    def _take_comparison(self, comparison: LengthComparison, settings: Solver) -> None:
        """A stopped search may report after its successor, and then knows less or has other settings."""
        if settings == self.settings and comparison.known >= self.comparison.known:
            self.comparison, self._compared = comparison, settings

    def search_equilibria(self, worker: Worker) -> None:
        symmetric = is_symmetric(self._game)
        # The list has counts of its own. Another in the status line would read as one of equilibria.
        search = EquilibriumSearch(self._game, lambda _: worker.on_progress_when_idle(0), worker.on_compile)

        def found() -> EquilibriumList:
            return EquilibriumList.of(search.result(), symmetric_game=symmetric)

        def post(equilibrium_list: EquilibriumList) -> None:
            worker.post(partial(self._take_equilibria, equilibrium_list))

        worker.on_report = lambda: post(found())
        search.run(everything=True)
        complete = found()
        post(complete)
        post(complete.grouped())

    def _take_equilibria(self, equilibrium_list: EquilibriumList) -> None:
        """A search that starts again finds the same, so a shorter list is ignored."""
        if len(equilibrium_list.result.nodes) >= len(self.equilibrium_list.result.nodes):
            self.equilibrium_list = equilibrium_list
