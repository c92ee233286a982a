"""The picture of the step on screen. Its cost grows with the game, so a worker draws all but small ones."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import reporting_to
from lhtui.engine.games.game import Game
from lhtui.tui.model.jobs import Jobs, Worker
from lhtui.views import pictures as diagram
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.steps.registry import presenter_of
from lhtui.views.steps.view import Presenter, StepView
from lhtui.views.text.lines import Drawing

PICTURE_JOB = "picture"
QUICK_LABELS = 20
"""The pictures of a game with no more are drawn within a key press."""


class PictureSpec(NamedTuple):
    """All that a picture depends on."""

    view: StepView
    equilibrium_list: EquilibriumList
    kind: int
    size: tuple[int, int]

    def draw(self) -> Drawing:
        return diagram.draw(self.view.picture_data(), self.equilibrium_list, *self.size, self.kind)

    def is_same(self, other: PictureSpec) -> bool:
        """A catalogue may be long, so it is compared by identity."""
        return (
            self.view is other.view
            and self.equilibrium_list is other.equilibrium_list
            and self.looks_like(other)
        )

    def looks_like(self, other: PictureSpec) -> bool:
        """Whether it is at most another step of the same picture, and can stand in for a moment."""
        same_run_spec = self.view.replay.run_spec == other.view.replay.run_spec
        return same_run_spec and (self.kind, self.size) == (other.kind, other.size)


class PictureRenderer:
    """For one set of payoffs. One picture is finished before the next is begun, so playing starves none."""

    def __init__(self, game: Game, jobs: Jobs) -> None:
        jobs.cancel(PICTURE_JOB)
        self._game, self._jobs = game, jobs
        self._presenters: dict[type, Presenter[Any]] = {}
        """The worker's own, since a presenter's slides are for one thread."""
        self._latest: tuple[PictureSpec, Drawing] | None = None

    def picture(self, subject: PictureSpec) -> Drawing:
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

    def _stand_in(self, subject: PictureSpec) -> Drawing:
        status = self._jobs.running[PICTURE_JOB].status
        if self._latest and subject.looks_like(self._latest[0]):
            _, earlier = self._latest
            return Drawing(earlier.lines, status or earlier.note)
        return Drawing([], status)

    def _draw(self, subject: PictureSpec, worker: Worker) -> Drawing:
        worker.report_if_slow()
        view = subject.view
        kind = presenter_of(view.replay.run_spec.solver.method)
        with reporting_to(worker.on_checkpoint_when_idle):
            worker.on_checkpoint_when_idle(0)
            if kind not in self._presenters:
                self._presenters[kind] = kind(self._game)
            own_slide = self._presenters[kind].view(view.game, view.replay, view.step)
            try:
                return subject._replace(view=own_slide).draw()
            except (GameError, MemoryError) as error:  # As a failed job, it would be begun again and again.
                return Drawing([], str(error) or "there is not enough memory for the picture")

    def _take(self, subject: PictureSpec, drawing: Drawing) -> None:
        self._latest = subject, drawing
