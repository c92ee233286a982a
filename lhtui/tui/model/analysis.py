"""What has been worked out about one set of payoffs. A new study starts when they change.

The methods that take a worker run in its thread. They share only the remembered paths with the main
thread, and those are only ever added to.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from threading import Lock
from time import monotonic
from typing import Any

from lhtui.common.stopping import StopFlag, Stopped, reporting_to
from lhtui.engine.equilibria.results import SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games.game import Game
from lhtui.engine.methods.comparison import LengthComparison, MethodTimer, PathLength, Timing, measure_lengths
from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.methods.registry import METHODS
from lhtui.engine.methods.solving import Run, played_labels, run_solver
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.engine.methods.walkers import Walker, choose_walker
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.engine.stepping.tableau import MAX_EXACT_SUPPORT
from lhtui.tui.model.jobs import QUICK_CELLS, Worker
from lhtui.tui.state import State
from lhtui.views.comparison.tables import TimedMethod
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.steps.registry import presenter_of
from lhtui.views.steps.view import Presenter, StepView

# Which methods suit a game. To tell, a method may have to read every payoff.


class Suitability:
    """Of a large game it knows only what a glance tells, until a worker has done `work_out`."""

    def __init__(self, game: Game) -> None:
        self._game = game
        self.refusals: dict[Method, str] = {}
        """For each method that is decided. It is empty for one that suits the game."""
        only_a_glance = StopFlag()
        if game.shape[0] * game.shape[1] > QUICK_CELLS:
            only_a_glance.set()
        for method in METHODS.values():
            with suppress(Stopped), reporting_to(only_a_glance.on_progress):
                self.refusals[method] = method.refusal(game)

    @property
    def is_decided(self) -> bool:
        return len(self.refusals) == len(METHODS)

    @property
    def offered(self) -> list[Method]:
        """The methods that are not known to refuse the game."""
        return [method for method in METHODS.values() if not self.refusals.get(method)]

    def work_out(self) -> dict[Method, str]:
        """The refusals that are still lacking. Any thread may call this."""
        lacking = (method for method in METHODS.values() if method not in self.refusals)
        return {method: method.refusal(self._game) for method in lacking}


AT_ONCE = 0.025
"""Seconds of walking that a key may take before the walk moves to the background."""
LOOK_AHEAD = 2000
KEPT_SCANS = 200


class GameAnalysis:
    def __init__(self, game: Game, settings: Solver) -> None:
        self._game = game
        self._presenters: dict[type, Presenter[Any]] = {}
        self._scans: dict[Hashable, object] = {}
        self.settings = settings
        """Those with which the methods are to be compared."""
        self.suitability = Suitability(game)
        self.comparison = LengthComparison()
        self._compared: Solver | None = None
        self._timings: dict[Solver, Timing] = {}
        self._near, self._far = Walker(game), choose_walker(game)
        self._far_lock = Lock()
        self.equilibrium_list = EquilibriumList.of(SearchResult())
        self.started_searches: set[str] = set()
        """The searches that have started. Once stopped, they do not restart by themselves."""

    def presenter(self, run_spec: RunSpec) -> Presenter[Any]:
        """Methods that have the same kind share it, and so their paths."""
        kind = presenter_of(run_spec.solver.method)
        if kind not in self._presenters:
            self._presenters[kind] = kind(self._game)
        return self._presenters[kind]

    def arithmetic(self, run_spec: RunSpec) -> str:
        return (self._near if self.presenter(run_spec).is_always_exact else self._far).arithmetic

    def replay(self, run_spec: RunSpec) -> BaseReplay:
        replay: BaseReplay = self.presenter(run_spec).replay(run_spec)
        return replay

    def walk_briefly(self, replay: BaseReplay, step: int) -> bool:
        """Whether `step` is known after a moment's exact pivoting, which needs no kernel."""
        deadline, is_large = monotonic() + AT_ONCE, self.presenter(replay.run_spec).is_large
        while not (is_large or replay.knows(step)) and monotonic() < deadline:
            if replay.basis_size > 2 * MAX_EXACT_SUPPORT:
                break
            replay.grow(self._near, step)
        return replay.knows(step)

    def retrace(self, replay: BaseReplay, step: int) -> None:
        """Catch up with a step that a worker has reached. Its paths are remembered, so nothing is pivoted."""
        while not replay.knows(step):
            replay.grow(self._near, step)

    def walk(self, replay: BaseReplay, step: int, worker: Worker) -> None:
        """With the kernel loaded anyway, go on a little, so that the next keys find their steps ready."""
        if not replay.knows(step):
            replay.ready(self._far, worker.on_progress, worker.on_compile)
        ahead = step + LOOK_AHEAD if self.arithmetic(replay.run_spec) == "float" else step
        while not replay.knows(step):
            worker.on_progress(replay.pivots_made)
            with self._far_lock:
                replay.grow(self._far, ahead)

    def view(self, game: Game, replay: BaseReplay, state: State) -> StepView:
        """A large game's has a scan only if a worker has brought one."""
        presenter = self.presenter(replay.run_spec)
        view = presenter.view(
            game, replay, state.step, exact=bool(state.fractions), revealed=state.revealed
        ).in_form(state.form)
        if presenter.is_large:
            return view.with_scan(self._scans.get(presenter.place(replay, state.step)))
        return view

    def lacks_scan(self, replay: BaseReplay, step: int) -> bool:
        presenter = self.presenter(replay.run_spec)
        return presenter.is_large and presenter.place(replay, min(step, replay.known)) not in self._scans

    def scan(self, replay: BaseReplay, step: int, worker: Worker) -> None:
        """Only a large game's steps need it."""
        presenter, step = self.presenter(replay.run_spec), min(step, replay.known)
        if presenter.is_large:
            scan = presenter.completed_scan(replay, step)
            worker.post(partial(self._take_scan, presenter.place(replay, step), scan))

    def _take_scan(self, place: Hashable, scan: object) -> None:
        if len(self._scans) >= KEPT_SCANS:
            del self._scans[next(iter(self._scans))]
        self._scans[place] = scan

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
            TimedMethod(solver, timing.steps or totals.get(solver), timing)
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

        def tell(solver: Solver, timing: Timing) -> None:
            worker.post_even_if_cancelled(partial(self._take_timing, solver, timing))

        def on_progress(_: int) -> None:
            worker.on_progress_when_idle(0)
            turns.take_turn_if_due()

        worker.on_report = post
        try:
            post()
            walker = worker.ready(choose_walker(self._game))
            known = {timed.solver: timed.timing for timed in self.timed_methods}
            turns = MethodTimer(self._game, known, worker.on_checkpoint_when_idle, tell)
            measure_lengths(walker, lengths, on_progress)
        finally:
            post()
        turns.finish()

    def _take_timing(self, solver: Solver, timing: Timing) -> None:
        if not self._timings.get(solver, Timing()).is_final:
            self._timings[solver] = timing

    def _take_comparison(self, comparison: LengthComparison, settings: Solver) -> None:
        """A stopped search may report after its successor, and then knows less or has other settings."""
        if settings == self.settings and comparison.known >= self.comparison.known:
            self.comparison, self._compared = comparison, settings

    def solve(self, solver: Solver, worker: Worker) -> tuple[Run, Basis | None]:
        """The answer of a method that follows no path, and its basis if paths can start there."""
        walker = worker.ready(choose_walker(self._game))
        run = run_solver(walker, solver, UNLIMITED, worker.on_progress, worker.on_compile)
        basis = frozenset(played_labels(run))
        return run, basis if all(is_perturbed_vertex(side, basis) for side in walker.sides) else None

    def search_equilibria(self, worker: Worker) -> None:
        symmetric = is_symmetric(self._game)
        # The list has counts of its own. Another in the status line would read as one of equilibria.
        search = EquilibriumSearch(self._game, lambda _: worker.on_progress_when_idle(0), worker.on_compile)

        def found() -> EquilibriumList:
            return EquilibriumList.of(search.result(), symmetric_game=symmetric)

        def post(equilibrium_list: EquilibriumList) -> None:
            worker.post(partial(self._take_catalogue, equilibrium_list))

        worker.on_report = lambda: post(found())
        search.run(everything=True)
        complete = found()
        post(complete)
        post(complete.grouped())

    def _take_catalogue(self, equilibrium_list: EquilibriumList) -> None:
        """A search that starts again finds the same, so a shorter list is no news."""
        if len(equilibrium_list.result.nodes) >= len(self.equilibrium_list.result.nodes):
            self.equilibrium_list = equilibrium_list
