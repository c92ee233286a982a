"""The picture of the step on screen. Its cost grows with the game, so a worker draws all but small ones."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import reporting_to
from lhtui.engine.games.game import Game
from lhtui.tui.model.jobs import QUICK_LABELS, Jobs, Worker
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.pictures import gallery
from lhtui.views.steps.view import StepView, TableauCache
from lhtui.views.text.lines import Drawing

PICTURE_JOB = "picture"


class PictureSpec(NamedTuple):
    """All that a picture depends on."""

    view: StepView
    equilibrium_list: EquilibriumList
    kind: int
    size: tuple[int, int]

    def draw(self) -> Drawing:
        return gallery.draw(self.view.picture_data(), self.equilibrium_list, *self.size, self.kind)

    def is_same(self, other: PictureSpec) -> bool:
        """Compare by identity, since a list of equilibria may be long."""
        same_step = self.view is other.view and self.looks_like(other)
        return same_step and self.equilibrium_list is other.equilibrium_list

    def looks_like(self, other: PictureSpec) -> bool:
        """Whether the other is the same picture, perhaps of another step, and can be shown meanwhile."""
        same_run_spec = self.view.replay.run_spec == other.view.replay.run_spec
        return same_run_spec and (self.kind, self.size) == (other.kind, other.size)


class PictureRenderer:
    """Draws the pictures of one game. It finishes each before it starts another, so playing shows some."""

    def __init__(self, game: Game, jobs: Jobs) -> None:
        jobs.cancel(PICTURE_JOB)
        self._game, self._jobs = game, jobs
        self._worker_cache = TableauCache(game)
        self._latest: tuple[PictureSpec, Drawing] | None = None

    def picture(self, spec: PictureSpec) -> Drawing:
        """Return the picture. While a worker draws it, return that of an earlier step, or an empty one."""
        if self._latest and spec.is_same(self._latest[0]):
            return self._latest[1]
        if len(self._game.labels) <= QUICK_LABELS:
            self._take(spec, drawing := spec.draw())
            return drawing
        if PICTURE_JOB not in self._jobs.running:
            self._jobs.start(
                PICTURE_JOB, "drawing the picture", partial(self._draw, spec), partial(self._take, spec)
            )
        status = self._jobs.running[PICTURE_JOB].status
        if self._latest and spec.looks_like(self._latest[0]):
            _, earlier = self._latest
            return Drawing(earlier.lines, status or earlier.note)
        return Drawing([], status)

    def _draw(self, spec: PictureSpec, worker: Worker) -> Drawing:
        worker.report_if_slow()
        with reporting_to(worker.on_checkpoint_when_idle):
            worker.on_checkpoint_when_idle(0)
            try:
                return spec._replace(view=spec.view.for_worker(self._worker_cache)).draw()
            except (GameError, MemoryError) as error:  # As a failed job, it would be started again and again.
                return Drawing([], str(error) or "there is not enough memory for the picture")

    def _take(self, spec: PictureSpec, drawing: Drawing) -> None:
        self._latest = spec, drawing
