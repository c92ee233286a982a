"""What has been worked out about one set of payoffs. A new study starts when they change.

The methods that take a worker run in its thread. They share only the remembered paths with the main
thread, and those are only ever added to.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from threading import Lock
from time import monotonic
from typing import Any

from lhtui.engine.equilibria.search import Search
from lhtui.engine.equilibria.survey import Survey
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Comparison, Length, measure
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.replaying import AnyJourney, Route
from lhtui.engine.methods.solving import Run, played_labels, run_solver
from lhtui.engine.methods.timing import Timing, Turns
from lhtui.engine.paths.symmetric import is_symmetric
from lhtui.engine.paths.walkers import Walker, choose_walker
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.position import Basis
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.tableau import EXACT_CORE
from lhtui.tui.model.jobs import Worker
from lhtui.tui.model.state import State
from lhtui.tui.model.suitability import Suitability
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path.presenters import presenter_of
from lhtui.views.path.rivals import Rival
from lhtui.views.path.slides import Presenter, Slide

AT_ONCE = 0.025
"""Seconds of walking that a key may take before the walk moves to the background."""
LOOK_AHEAD = 2000
KEPT_SCANS = 200


class Study:
    def __init__(self, game: Game, settings: Solver) -> None:
        self._game = game
        self._presenters: dict[type, Presenter[Any]] = {}
        self._scans: dict[Hashable, object] = {}
        self.settings = settings
        """Those with which the methods are to be compared."""
        self.suitability = Suitability(game)
        self.comparison = Comparison()
        self._compared: Solver | None = None
        self._timings: dict[Solver, Timing] = {}
        self._near, self._far = Walker(game), choose_walker(game)
        self._far_lock = Lock()
        self.catalogue = Catalogue.of(Survey())
        self.begun: set[str] = set()
        """The searches that have started. Once stopped, they do not restart by themselves."""

    def presenter(self, route: Route) -> Presenter[Any]:
        """Methods that have the same kind share it, and so their paths."""
        kind = presenter_of(route.solver.method)
        if kind not in self._presenters:
            self._presenters[kind] = kind(self._game)
        return self._presenters[kind]

    def arithmetic(self, route: Route) -> str:
        return (self._near if self.presenter(route).is_always_exact else self._far).arithmetic

    def journey(self, route: Route) -> AnyJourney:
        journey: AnyJourney = self.presenter(route).journey(route)
        return journey

    def walk_briefly(self, journey: AnyJourney, step: int) -> bool:
        """Whether `step` is known after a moment's exact pivoting, which needs no kernel."""
        deadline, is_large = monotonic() + AT_ONCE, self.presenter(journey.route).is_large
        while not (is_large or journey.knows(step)) and monotonic() < deadline:
            if journey.basis_size > 2 * EXACT_CORE:
                break
            journey.grow(self._near, step)
        return journey.knows(step)

    def retrace(self, journey: AnyJourney, step: int) -> None:
        """Catch up with a step that a worker has reached. Its paths are remembered, so nothing is pivoted."""
        while not journey.knows(step):
            journey.grow(self._near, step)

    def walk(self, journey: AnyJourney, step: int, worker: Worker) -> None:
        """With the kernel loaded anyway, go on a little, so that the next keys find their steps ready."""
        if not journey.knows(step):
            journey.ready(self._far, worker.watch, worker.on_compile)
        ahead = step + LOOK_AHEAD if self.arithmetic(journey.route) == "float" else step
        while not journey.knows(step):
            worker.watch(journey.pivots_made)
            with self._far_lock:
                journey.grow(self._far, ahead)

    def slide(self, game: Game, journey: AnyJourney, state: State) -> Slide:
        """A large game's has a scan only if a worker has brought one."""
        presenter = self.presenter(journey.route)
        slide = presenter.slide(
            game, journey, state.step, exact=bool(state.fractions), revealed=state.revealed
        ).in_form(state.form)
        if presenter.is_large:
            return slide.with_scan(self._scans.get(presenter.place(journey, state.step)))
        return slide

    def lacks_scan(self, journey: AnyJourney, step: int) -> bool:
        presenter = self.presenter(journey.route)
        return presenter.is_large and presenter.place(journey, min(step, journey.known)) not in self._scans

    def scan(self, journey: AnyJourney, step: int, worker: Worker) -> None:
        """Only a large game's steps need it."""
        presenter, step = self.presenter(journey.route), min(step, journey.known)
        if presenter.is_large:
            scan = presenter.completed_scan(journey, step)
            worker.post(partial(self._take_scan, presenter.place(journey, step), scan))

    def _take_scan(self, place: Hashable, scan: object) -> None:
        if len(self._scans) >= KEPT_SCANS:
            del self._scans[next(iter(self._scans))]
        self._scans[place] = scan

    @property
    def rivals(self) -> tuple[Rival, ...]:
        """Every method that applies, with the present settings."""
        totals = {solver.bare(): steps for solver, steps in self.comparison.totals}
        solvers = [
            self.settings.with_method(method).with_label_in(self._game).bare()
            for method in self.suitability.offered
        ]
        timings = {solver: self._timings.get(solver, Timing()) for solver in solvers}
        return tuple(
            Rival(solver, timing.steps or totals.get(solver), timing) for solver, timing in timings.items()
        )

    def has_compared(self) -> bool:
        knows_paths = self.comparison.known == len(self._game.labels) and self._compared == self.settings
        return knows_paths and all(rival.timing.is_final for rival in self.rivals)

    def compare(self, worker: Worker) -> None:
        """Follow every label's path, and time the methods in between."""
        settings = self.settings
        lengths = list(self.comparison.lengths) or [Length(0)] * len(self._game.labels)

        def post() -> None:
            comparison = Comparison.of(tuple(lengths), settings)
            worker.post_anyway(partial(self._take_comparison, comparison, settings))

        def tell(solver: Solver, timing: Timing) -> None:
            worker.post_anyway(partial(self._take_timing, solver, timing))

        def watch(_: int) -> None:
            worker.watch_politely(0)
            turns.take_if_due()

        worker.on_report = post
        try:
            post()
            walker = worker.ready(choose_walker(self._game))
            known = {rival.solver: rival.timing for rival in self.rivals}
            turns = Turns(self._game, known, worker.watch_midway_politely, tell)
            measure(walker, lengths, watch)
        finally:
            post()
        turns.finish()

    def _take_timing(self, solver: Solver, timing: Timing) -> None:
        if not self._timings.get(solver, Timing()).is_final:
            self._timings[solver] = timing

    def _take_comparison(self, comparison: Comparison, settings: Solver) -> None:
        """A stopped search may report after its successor, and then knows less or has other settings."""
        if settings == self.settings and comparison.known >= self.comparison.known:
            self.comparison, self._compared = comparison, settings

    def solve(self, solver: Solver, worker: Worker) -> tuple[Run, Basis | None]:
        """The answer of a method that follows no path, and its basis if paths can start there."""
        walker = worker.ready(choose_walker(self._game))
        run = run_solver(walker, solver, UNLIMITED, worker.watch, worker.on_compile)
        basis = frozenset(played_labels(run))
        return run, basis if all(is_perturbed_vertex(side, basis) for side in walker.sides) else None

    def search_equilibria(self, worker: Worker) -> None:
        symmetric = is_symmetric(self._game)
        # The list has counts of its own. Another in the status line would read as one of equilibria.
        search = Search(self._game, lambda _: worker.watch_politely(0), worker.on_compile)

        def found() -> Catalogue:
            return Catalogue.of(search.survey(), symmetric_game=symmetric)

        def post(catalogue: Catalogue) -> None:
            worker.post(partial(self._take_catalogue, catalogue))

        worker.on_report = lambda: post(found())
        search.run(everything=True)
        complete = found()
        post(complete)
        post(complete.grouped())

    def _take_catalogue(self, catalogue: Catalogue) -> None:
        """A search that starts again finds the same, so a shorter list is no news."""
        if len(catalogue.survey.nodes) >= len(self.catalogue.survey.nodes):
            self.catalogue = catalogue
