"""The explorer without a screen: the open game, the place on its journey, and the work under way."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from operator import is_
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import LABEL, Method, Solver
from lhtui.engine.methods.replaying import AnyJourney, Route
from lhtui.engine.methods.solving import Run
from lhtui.engine.pivoting.position import Basis
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.tui.model.boxes import Boxes
from lhtui.tui.model.charts import Charts
from lhtui.tui.model.easel import PICTURE_JOB, Easel, Subject
from lhtui.tui.model.jobs import WALK_JOB, Job, Jobs, Post, Worker
from lhtui.tui.model.laboratory import SWEEP_JOB, Laboratory
from lhtui.tui.model.layout import arrange
from lhtui.tui.model.memory import Place, Record
from lhtui.tui.model.pane import Panes
from lhtui.tui.model.requests import Request
from lhtui.tui.model.state import GAME, METHODS, PATH, SWEEP, Chart, Document, State
from lhtui.tui.model.study import Study
from lhtui.views.path.advice import runs_long
from lhtui.views.path.presenters import is_steppable
from lhtui.views.path.scene import Revealed, Scene
from lhtui.views.path.sentences import describe_answer
from lhtui.views.path.slides import Slide
from lhtui.views.text.lines import Drawing

END = UNLIMITED
"""The step beyond every journey's end."""
SUITABILITY_JOB, METHOD_JOB = "suitability", "method"
"""The second is for a method that has been chosen, and cannot be shown yet."""
FEW_LABELS, SHORT_PATH = 24, 200
"""In a game with so few labels, the length of so short a path is found at the start."""


class Notice(NamedTuple):
    text: str
    tone: str = "plain"
    """A class of the stylesheet."""


class Grid(NamedTuple):
    """What a cursor moves over."""

    rows: int
    columns: int = 1
    start: tuple[int, int] = (0, 0)
    """Where the cursor is until it has been moved."""
    lowest: int = 0


class Explorer:
    """Lives in the main thread. `post` hands a call from any other thread to that one."""

    def __init__(self, document: Document, route: Route, panes: Panes, post: Post) -> None:
        self.panes = panes
        self.jobs = Jobs(post, self.warn)
        self.laboratory = Laboratory(self.jobs, self.warn)
        self.requests: deque[Request] = deque()
        self.notice: Notice | None = None
        self.size = (80, 24)
        self.state = State(route)
        self.goal: int | None = None
        """The step that a walk in the background is heading for."""
        self._reached = 0
        """The steps that it has reported."""
        self.offer: Record | None = None
        """The earlier place that was offered at the start."""
        self._slide_key: object = None
        self._boxes_key: tuple[object, ...] = (None,)
        self.open(document, route, checked=True)

    @property
    def game(self) -> Game:
        return self.document.game

    @property
    def place(self) -> Place:
        return Place(
            self.document,
            self.state.route,
            self.state.step,
            self.laboratory.path,
            self.laboratory.running,
            self.state.form,
        )

    @property
    def boxes(self) -> Boxes:
        """The panes in view."""
        tie = self.slide.tie
        key = self.size, self.document, self.state, tie
        if not all(map(is_, key, self._boxes_key)):
            self._boxes = arrange(self.size, self.panes, self.document, self.state, tie.size if tie else None)
            self._boxes_key = key
        return self._boxes

    @property
    def charts(self) -> Charts:
        return Charts(self.laboratory.results, self.state.chart, self.laboratory.figure)

    @property
    def stoppable_jobs(self) -> dict[str, Job]:
        """All but the sweep, which has a key of its own, and the picture. Each shows its own progress."""
        return {name: job for name, job in self.jobs.running.items() if name not in (SWEEP_JOB, PICTURE_JOB)}

    @property
    def path_runs_long(self) -> bool:
        """Whether the step on screen, or a walk in the background, is far along a path that nothing cuts."""
        steps = max(self.state.step, self._reached)
        return not self.slide.ended and runs_long(self.state.route, len(self.game.labels), steps)

    @property
    def slide(self) -> Slide:
        state, game, journey = self.state, self.game, self.journey
        lacks_scan = self.study.lacks_scan(journey, state.step)
        manner = state.fractions, state.form, state.revealed
        key = id(game), journey, state.step, manner, journey.known > 0, lacks_scan
        if key != self._slide_key:
            self._slide, self._slide_key = self.study.slide(game, journey, state), key
        return self._slide

    def picture(self, size: tuple[int, int], kind: int) -> Drawing:
        return self._easel.picture(Subject(self.slide, self.study.catalogue, kind, size))

    def scene_for(self, use: str) -> Scene:
        """Refuses, with what they were wanted for, if the method has no tableaux of Lemke-Howson."""
        if self.slide.scene is None:
            name = self.state.route.solver.name
            raise GameError(
                f"{use} the tableaux P and Q, which {name} does not have. m chooses another method."
            )
        return self.slide.scene

    def change(self, **changes: Any) -> None:
        self.state = replace(self.state, **changes)

    def bring_stepper_forward(self) -> None:
        self.change(focus=None, zoomed=False, sweep_in_front=False, tab=PATH)

    def put_cursor(self, pane: str, row: int, column: int) -> None:
        self.change(cursors={**self.state.cursors, pane: (row, column)})

    def move_over(self, pane: str, grid: Grid, down: int, across: int = 0) -> None:
        row, column = self.state.cursors.get(pane, grid.start)
        self.put_cursor(
            pane,
            max(grid.lowest, min(row + down, grid.rows - 1)),
            max(grid.lowest, min(column + across, grid.columns - 1)),
        )

    def return_to_pivot(self) -> None:
        """Forget the cursors of the panes that follow the pivot, but not the cell that is being edited."""
        kept = {
            name: cursor
            for name, cursor in self.state.cursors.items()
            if not self.panes[name].follows_pivot or (name == GAME and self.state.editing)
        }
        self.change(cursors=kept)

    def tell(self, text: str, *, with_care: bool = False) -> None:
        self.notice = Notice(printable(text), "caution" if with_care else "plain")

    def warn(self, error: GameError) -> None:
        self.notice = Notice(printable(str(error)), "bad")

    def ask(self, request: Request) -> None:
        self.requests.append(request)

    def show_sweep(self, *, in_front: bool = True, afresh: bool = False) -> None:
        if self.state.zoomed and self.state.focus != SWEEP:
            self.change(zoomed=False)
        self.change(sweep_shown=True, sweep_in_front=in_front, chart=Chart() if afresh else self.state.chart)

    def open(self, document: Document, route: Route, step: int = 0, *, checked: bool = False) -> None:
        """Take up a game with other payoffs. A `checked` route is known to suit it."""
        self.jobs.cancel(*self.panes.search_jobs, SUITABILITY_JOB)
        fitted = route.fitted_to(document.game)
        self.document, self.study = document, Study(document.game, fitted.solver)
        self._easel = Easel(document.game, self.jobs)
        if checked:
            self.study.suitability.refusals[route.solver.method] = ""
        self.change(cursors={}, editing=False)
        if not self.study.suitability.is_decided:
            self._decide_suitability(SUITABILITY_JOB)
        self.follow(fitted, step)
        if fitted.solver.spelled() != route.solver.spelled():
            self.tell(
                "The prior does not fit this game, so it is uniform now. m sets another.", with_care=True
            )

    def _decide_suitability(self, job: str, then: Callable[[], None] = lambda: None) -> None:
        suitability = self.study.suitability

        def done(refusals: dict[Method, str]) -> None:
            suitability.refusals.update(refusals)
            then()

        self.jobs.start(job, "checking which methods suit the game", lambda _: suitability.work_out(), done)

    def follow(self, route: Route, step: int = 0) -> None:
        """`lh` stands in for a method that has no path, that refuses the game, or that has yet to tell."""
        self.jobs.cancel(METHOD_JOB)
        refusal = self.study.suitability.refusals.get(route.solver.method)
        if refusal == "" and is_steppable(route.solver.method):
            self._step_through(route, step)
            return
        self._step_through(Route(route.solver.with_method(LH)), 0)
        if refusal is None:
            self.jobs.cancel(SUITABILITY_JOB)
            self._decide_suitability(METHOD_JOB, then=partial(self.follow, route, step))
        elif refusal:
            self.tell(f"The method is lh now: {refusal}.", with_care=True)
        else:
            self._solve(route.solver)

    def _step_through(self, route: Route, step: int) -> None:
        self.journey = self.study.journey(route)
        if route.solver != self.study.settings:
            self.jobs.cancel(METHODS)
            self.study.settings = route.solver
            self.study.begun.discard(METHODS)
        practice = self.state.practice and self.study.presenter(route).has_tableaux
        self.change(route=route, playing=False, practice=practice)
        self._arrive(0)
        if len(self.game.labels) <= FEW_LABELS:
            self.study.walk_briefly(self.journey, SHORT_PATH)
        self.go_to(step)

    def _solve(self, solver: Solver) -> None:
        """A method without a path runs in the background. Its equilibrium then opens, if it has tableaux."""

        def show(answer: tuple[Run, Basis | None]) -> None:
            run, basis = answer
            if basis:
                self.follow(Route(self.plain_solver(), basis))
            self.tell(describe_answer(self.game, solver, run))

        self.jobs.start(METHOD_JOB, f"running {solver.name}", partial(self.study.solve, solver), show)

    def plain_solver(self, label: int = LABEL.default) -> Solver:
        """`lh`, with the other settings kept for the next change of method."""
        return self.state.route.solver.with_method(LH).changed(LABEL, label)

    def go_to(self, step: int) -> None:
        """At once if the step is near, and otherwise when a walk in the background gets there."""
        self.jobs.cancel(WALK_JOB)
        needed = step if self.journey.knows_its_first_path else max(step, 1)
        if self.study.walk_briefly(self.journey, needed) and not self.study.lacks_scan(self.journey, step):
            self._arrive(step)
        else:
            self.goal, self._reached = step, 0
            work = partial(self._walk, self.study, self.state.route, step, needed)
            self.jobs.start(WALK_JOB, "following the path", work, lambda _: self._arrive(step))

    def _walk(self, study: Study, route: Route, step: int, needed: int, worker: Worker) -> None:
        """The worker grows a journey of its own, and hands it over when it is done with it."""
        journey = study.journey(route)
        worker.on_report = lambda: worker.post(partial(self._take_reached, journey.known))
        try:
            study.walk(journey, needed, worker)
            study.scan(journey, step, worker)
        finally:
            worker.post(partial(self._take_journey, journey))

    def _take_reached(self, steps: int) -> None:
        self._reached = steps

    def _take_journey(self, journey: AnyJourney) -> None:
        if journey.known >= self.journey.known:
            self.journey = journey

    def stop_walking(self) -> None:
        """Stay where the walk has got to."""
        self.jobs.cancel(WALK_JOB)
        with suppress(GameError):  # A path as long as can be kept refuses to grow.
            self.study.retrace(self.journey, self._reached)
        before = self.state.step
        self._arrive(before if self.goal is None else self.goal)
        if self.state.step != before:
            self.go_to(self.state.step)  # A large game's step has yet to be scanned.

    def retreat(self, study: Study | None, state: State) -> None:
        """Leave a view whose drawing was stopped, for the last that was drawn or else for the start."""
        self.jobs.cancel(WALK_JOB)
        if study is self.study and state.route == self.state.route and state != self.state:
            self.state, self.goal = replace(state, playing=False), None
        else:
            self.change(fractions=None)
            self.follow(Route(self.state.route.solver))
        self.tell("Stopped.")

    def _arrive(self, step: int) -> None:
        self.goal, self._reached = None, 0
        self.return_to_pivot()
        revealed = Revealed.NOTHING if self.state.practice else Revealed.EVERYTHING
        self.change(step=min(step, self.journey.known), revealed=revealed)
        if self.journey.ended and self.state.step == self.journey.known:
            self.change(playing=False)

    def keep_searching(self) -> None:
        """The searches run only while their pane is in view, so an idle explorer does no work."""
        if self.goal is not None and WALK_JOB not in self.jobs.running:  # The walk has failed.
            self.stop_walking()
        study = self.study
        in_view = (self.panes[name].search for name in self.boxes if name in self.panes.names)
        needed = {search.job: search for search in in_view if search and search.is_needed(self.game)}
        self.jobs.cancel(*(self.panes.search_jobs - needed.keys()))
        for job, search in needed.items():
            begun = job in study.begun or job in self.jobs.running
            if not begun and not search.finished(study):
                study.begun.add(job)
                self.jobs.start(job, search.doing, partial(search.work, study))
        study.begun &= needed.keys()
