"""What has been worked out about one set of payoffs. A new study starts when they change."""

from __future__ import annotations

from functools import cached_property
from threading import Lock
from time import monotonic

from lhtui.engine.equilibria.graph import Network, Survey
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lengths import Length, measure
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.walkers import Walker, choose_walker
from lhtui.engine.pivoting.tableau import EXACT_CORE
from lhtui.tui.model.jobs import Job
from lhtui.views.path.scene import Stage

AT_ONCE = 0.025
"""Seconds of walking that a key may take before the walk moves to the background."""
LOOK_AHEAD = 2000


class Study:
    def __init__(self, game: Game) -> None:
        self._game = game
        self.stage = Stage(game)
        self._paths = Paths(game.shape[0])
        self._near, self.walker = Walker(game), choose_walker(game)
        self._walker_lock = Lock()
        self.survey = Survey()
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

    def walk(self, journey: Journey, step: int, job: Job) -> None:
        """With the kernel loaded anyway, go on a little, so that the next keys find their steps ready."""
        job.ready(self.walker)
        ahead = step + LOOK_AHEAD * (self.walker.arithmetic == "float")
        while not journey.knows(step):
            job.watch(journey.pivots_made)
            with self._walker_lock:
                journey.grow(self.walker, ahead)

    @cached_property
    def lengths(self) -> list[Length]:
        return [Length(0)] * len(self._game.labels)

    def finished(self, search: str) -> bool:
        return (
            self.survey.enumerated
            if search == "equilibria"
            else all(length.support for length in self.lengths)
        )

    def measure_labels(self, job: Job) -> None:
        measure(job.ready(choose_walker(self._game)), self.lengths, job.watch_politely)

    def search_equilibria(self, job: Job) -> None:
        network = Network(job.ready(choose_walker(self._game)), job.watch_politely)

        def publish() -> None:
            survey = network.survey()
            # A search that starts again finds the same, in the same order.
            if len(survey.nodes) >= len(self.survey.nodes):
                self.survey = survey

        job.on_report = publish
        network.search(everything=True)
        publish()
