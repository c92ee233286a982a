"""The explorer without a screen: the open game, the place on its journey, and the work under way."""

from __future__ import annotations

from collections import deque
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.tui.layout import Box, arrange
from lhtui.tui.model.jobs import Jobs, Post
from lhtui.tui.model.laboratory import Laboratory
from lhtui.tui.model.memory import Place, Record
from lhtui.tui.model.requests import Request
from lhtui.tui.model.state import Chart, Document, State
from lhtui.tui.model.study import Study
from lhtui.views.path.scene import EVERYTHING, NOTHING, Scene

END = UNLIMITED
"""The step beyond every journey's end."""
FOLLOWING = ("P", "Q", "path", "game")
"""Panes that return to the pivot with each step."""


class Notice(NamedTuple):
    text: str
    bad: bool = False


class Explorer:
    """Lives in the main thread. `post` hands a call from any other thread to that one."""

    def __init__(self, document: Document, route: Route, post: Post) -> None:
        self.jobs = Jobs(post, self.warn)
        self.laboratory = Laboratory(self.jobs, self.warn)
        self.requests: deque[Request] = deque()
        self.notice: Notice | None = None
        self.size = (80, 24)
        self.state = State(route)
        self.goal: int | None = None
        """The step that a walk in the background is heading for."""
        self.offer: Record | None = None
        """The earlier place that was offered at the start."""
        self._scene: tuple[object, Scene] | None = None
        self.open(document, route)

    @property
    def game(self) -> Game:
        return self.document.game

    @property
    def place(self) -> Place:
        return Place(
            self.document, self.state.route, self.state.step, self.laboratory.path, self.laboratory.running
        )

    @property
    def boxes(self) -> dict[str, Box]:
        """The panes in view."""
        return arrange(self.size, self.document, self.state)

    @property
    def scene(self) -> Scene:
        state = self.state
        key = (
            id(self.game),
            self.journey,
            state.step,
            state.fractions,
            state.revealed,
            self.journey.known > 0,
        )
        if self._scene is None or self._scene[0] != key:
            exact = bool(state.fractions)
            self._scene = (
                key,
                self.study.stage.scene(
                    self.game, self.journey, state.step, exact=exact, revealed=state.revealed
                ),
            )
        return self._scene[1]

    def change(self, **changes: Any) -> None:
        self.state = replace(self.state, **changes)

    def bring_stepper_forward(self) -> None:
        self.change(focus=None, zoomed=False, sweep_in_front=False, tab="path")

    def move_cursor(self, pane: str, row: int, column: int = 0) -> None:
        self.change(cursors={**self.state.cursors, pane: (row, column)})

    def tell(self, text: str) -> None:
        self.notice = Notice(printable(text))

    def warn(self, error: GameError) -> None:
        self.notice = Notice(printable(str(error)), bad=True)

    def ask(self, request: Request) -> None:
        self.requests.append(request)

    def show_sweep(self, *, in_front: bool = True, afresh: bool = False) -> None:
        if self.state.zoomed and self.state.focus != "sweep":
            self.change(zoomed=False)
        self.change(sweep_shown=True, sweep_in_front=in_front, chart=Chart() if afresh else self.state.chart)

    def open(self, document: Document, route: Route, step: int = 0) -> None:
        """Take up a game with other payoffs."""
        self.jobs.cancel("methods", "equilibria")
        self.document, self.study = document, Study(document.game)
        self.change(cursors={}, editing=False)
        self.follow(route, step)

    def follow(self, route: Route, step: int = 0) -> None:
        self.journey = self.study.journey(route)
        self.change(route=route, playing=False)
        self._arrive(0)
        if len(self.game.labels) <= 24:  # A short path's length is worth knowing from the start.
            self.study.walk_briefly(self.journey, 200)
        self.go_to(step)

    def go_to(self, step: int) -> None:
        """At once if the step is near, and otherwise when a walk in the background gets there."""
        self.jobs.cancel("walk")
        needed = max(step, self.state.route.method.name == "shortest")
        if self.study.walk_briefly(self.journey, needed):
            self._arrive(step)
        else:
            self.goal = step
            self.jobs.start(
                "walk",
                "following the path",
                partial(self.study.walk, self.journey, needed),
                lambda _: self._arrive(step),
            )

    def stop_walking(self) -> None:
        """Stay where the walk has got to."""
        goal = self.goal
        self.jobs.cancel("walk")
        self._arrive(self.state.step if goal is None else goal)

    def _arrive(self, step: int) -> None:
        state, self.goal = self.state, None
        kept = {
            pane: at
            for pane, at in state.cursors.items()
            if pane not in FOLLOWING or (pane == "game" and state.editing)
        }
        self.change(
            step=min(step, self.journey.known),
            cursors=kept,
            revealed=NOTHING if state.practice else EVERYTHING,
        )
        if self.journey.ended and self.state.step == self.journey.known:
            self.change(playing=False)

    def keep_searching(self) -> None:
        """The searches run only while their pane is in view, so an idle explorer does no work."""
        study, visible = self.study, set(self.boxes)
        if self.goal is not None and "walk" not in self.jobs.running:  # The walk has failed.
            self.stop_walking()
        for pane, doing, work in (
            ("methods", "following every label", study.measure_labels),
            ("equilibria", "searching for equilibria", study.search_equilibria),
        ):
            if pane not in visible:
                self.jobs.cancel(pane)
            elif pane not in self.jobs.running and pane not in study.begun and not study.finished(pane):
                study.begun.add(pane)
                self.jobs.start(pane, doing, work)
        study.begun &= visible
