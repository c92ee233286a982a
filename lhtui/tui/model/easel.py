"""The picture of the step on screen. Its cost grows with the game, so a worker draws all but small ones."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import watching
from lhtui.engine.games.game import Game
from lhtui.tui.model.jobs import Jobs, Worker
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path import diagram
from lhtui.views.path.presenters import presenter_of
from lhtui.views.path.slides import Presenter, Slide
from lhtui.views.text.lines import Drawing

PICTURE_JOB = "picture"
QUICK_LABELS = 20
"""The pictures of a game with no more are drawn within a key press."""


class Subject(NamedTuple):
    """All that a picture depends on."""

    slide: Slide
    catalogue: Catalogue
    kind: int
    size: tuple[int, int]

    def draw(self) -> Drawing:
        return diagram.draw(self.slide.figure(), self.catalogue, *self.size, self.kind)

    def is_same(self, other: Subject) -> bool:
        """A catalogue may be long, so it is compared by identity."""
        return self.slide is other.slide and self.catalogue is other.catalogue and self.looks_like(other)

    def looks_like(self, other: Subject) -> bool:
        """Whether it is at most another step of the same picture, and can stand in for a moment."""
        same_route = self.slide.journey.route == other.slide.journey.route
        return same_route and (self.kind, self.size) == (other.kind, other.size)


class Easel:
    """For one set of payoffs. One picture is finished before the next is begun, so playing starves none."""

    def __init__(self, game: Game, jobs: Jobs) -> None:
        jobs.cancel(PICTURE_JOB)
        self._game, self._jobs = game, jobs
        self._presenters: dict[type, Presenter[Any]] = {}
        """The worker's own, since a presenter's slides are for one thread."""
        self._latest: tuple[Subject, Drawing] | None = None

    def picture(self, subject: Subject) -> Drawing:
        """While a worker draws it, the picture of an earlier step, or none."""
        if self._latest and subject.is_same(self._latest[0]):
            return self._latest[1]
        if len(self._game.labels) <= QUICK_LABELS:
            self._take(subject, drawing := subject.draw())
            return drawing
        if PICTURE_JOB not in self._jobs.running:
            self._jobs.start(
                PICTURE_JOB, "drawing the picture", partial(self._draw, subject), partial(self._take, subject)
            )
        return self._stand_in(subject)

    def _stand_in(self, subject: Subject) -> Drawing:
        status = self._jobs.running[PICTURE_JOB].status
        if self._latest and subject.looks_like(self._latest[0]):
            _, earlier = self._latest
            return Drawing(earlier.lines, status or earlier.note)
        return Drawing([], status)

    def _draw(self, subject: Subject, worker: Worker) -> Drawing:
        worker.announce()
        slide = subject.slide
        kind = presenter_of(slide.journey.route.solver.method)
        with watching(worker.watch_midway_politely):
            worker.watch_midway_politely(0)
            if kind not in self._presenters:
                self._presenters[kind] = kind(self._game)
            own_slide = self._presenters[kind].slide(slide.game, slide.journey, slide.step)
            try:
                return subject._replace(slide=own_slide).draw()
            except (GameError, MemoryError) as error:  # As a failed job, it would be begun again and again.
                return Drawing([], str(error) or "there is not enough memory for the picture")

    def _take(self, subject: Subject, drawing: Drawing) -> None:
        self._latest = subject, drawing
