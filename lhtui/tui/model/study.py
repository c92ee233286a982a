"""What has been worked out about one set of payoffs. A new study starts when they change.

The methods that take a worker run in its thread. They share only the remembered paths with the main
thread, and those are only ever added to.
"""

from __future__ import annotations

from functools import cached_property, partial
from threading import Lock
from time import monotonic

from lhtui.engine.equilibria.search import Search
from lhtui.engine.equilibria.survey import Survey
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Length, measure
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.methods.solving import Run, played_labels, run_solver
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.walkers import Walker, choose_walker
from lhtui.engine.pivoting.dictionary import is_perturbed_vertex
from lhtui.engine.pivoting.position import Basis
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.pivoting.tableau import EXACT_CORE
from lhtui.tui.model.jobs import Worker
from lhtui.views.equilibria.catalogue import Catalogue, is_symmetric
from lhtui.views.path.scene import Stage

AT_ONCE = 0.025
"""Seconds of walking that a key may take before the walk moves to the background."""
LOOK_AHEAD = 2000


class Study:
    def __init__(self, game: Game) -> None:
        self._game = game
        self.stage = Stage(game)
        self._paths = Paths(game.shape[0])
        self._near, self._far = Walker(game), choose_walker(game)
        self._far_lock = Lock()
        self.arithmetic = self._far.arithmetic
        self.catalogue = Catalogue.of(Survey())
        self.begun: set[str] = set()
        """The searches that have started. Once stopped, they do not restart by themselves."""

    def journey(self, route: Route) -> Journey:
        return Journey(self._paths, len(self._game.labels), route)

    def walk_briefly(self, journey: Journey, step: int) -> bool:
        """Whether `step` is known after a moment's exact pivoting, which needs no kernel."""
        deadline = monotonic() + AT_ONCE
        while not journey.knows(step) and monotonic() < deadline:
            if max(map(len, journey.moment(journey.known).cursor.position)) > 2 * EXACT_CORE:
                break
            journey.grow(self._near, step)
        return journey.knows(step)

    def retrace(self, journey: Journey, step: int) -> None:
        """Catch up with a step that a worker has reached. Its paths are remembered, so nothing is pivoted."""
        while not journey.knows(step):
            journey.grow(self._near, step)

    def walk(self, journey: Journey, step: int, worker: Worker) -> None:
        """With the kernel loaded anyway, go on a little, so that the next keys find their steps ready."""
        worker.ready(self._far)
        ahead = step + LOOK_AHEAD if self.arithmetic == "float" else step
        while not journey.knows(step):
            worker.watch(journey.pivots_made)
            with self._far_lock:
                journey.grow(self._far, ahead)

    @cached_property
    def lengths(self) -> tuple[Length, ...]:
        return (Length(0),) * len(self._game.labels)

    def measure_labels(self, worker: Worker) -> None:
        lengths = list(self.lengths)

        def post() -> None:
            worker.post_anyway(partial(self._take_lengths, tuple(lengths)))

        worker.on_report = post
        try:
            measure(worker.ready(choose_walker(self._game)), lengths, worker.watch_politely)
        finally:
            post()

    def _take_lengths(self, lengths: tuple[Length, ...]) -> None:
        """A stopped search may report after its successor, so keep whichever knows more of a label."""
        self.lengths = tuple(max(pair) for pair in zip(self.lengths, lengths, strict=True))

    def solve(self, solver: Solver, worker: Worker) -> tuple[Run, Basis | None]:
        """The answer of a method that follows no path, and its basis if paths can start there."""
        walker = worker.ready(choose_walker(self._game))
        run = run_solver(walker, solver, UNLIMITED, worker.watch)
        basis = frozenset(played_labels(run))
        return run, basis if all(is_perturbed_vertex(side, basis) for side in walker.sides) else None

    def search_equilibria(self, worker: Worker) -> None:
        symmetric = is_symmetric(self._game)
        search = Search(self._game, worker.watch_politely, worker.on_compile)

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
