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
from lhtui.engine.methods.method import LABEL, Method, Solver
from lhtui.engine.methods.registry import LH
from lhtui.engine.methods.solving import Run
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.tui.layout.arrange import arrange
from lhtui.tui.layout.boxes import Boxes
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.jobs import WALK_JOB, Job, Jobs, Post, Worker
from lhtui.tui.model.pane import Panes
from lhtui.tui.model.pictures import PICTURE_JOB, PictureRenderer, PictureSpec
from lhtui.tui.model.requests import Request
from lhtui.tui.model.saved_state import Place, PlaceFile
from lhtui.tui.model.sweep import SWEEP_JOB, SweepController, SweepView
from lhtui.tui.state import GAME, METHODS, PATH, SWEEP, ChartSettings, Document, State
from lhtui.views.steps.advice import runs_long
from lhtui.views.steps.registry import is_steppable
from lhtui.views.steps.sentences import describe_answer
from lhtui.views.steps.view import StepView
from lhtui.views.tableaux.step import Revealed, Step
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


class CursorGrid(NamedTuple):
    """What a cursor moves over."""

    rows: int
    columns: int = 1
    start: tuple[int, int] = (0, 0)
    """Where the cursor is until it has been moved."""
    lowest: int = 0


class Explorer:
    """Lives in the main thread. `post` hands a call from any other thread to that one."""

    def __init__(self, document: Document, run_spec: RunSpec, panes: Panes, post: Post) -> None:
        self.panes = panes
        self.jobs = Jobs(post, self.warn)
        self.sweep = SweepController(self.jobs, self.warn)
        self.requests: deque[Request] = deque()
        self.notice: Notice | None = None
        self.size = (80, 24)
        self.state = State(run_spec)
        self.goal: int | None = None
        """The step that a walk in the background is heading for."""
        self._reached = 0
        """The steps that it has reported."""
        self.offer: PlaceFile | None = None
        """The earlier place that was offered at the start."""
        self._slide_key: object = None
        self._boxes_key: tuple[object, ...] = (None,)
        self.open(document, run_spec, checked=True)

    @property
    def game(self) -> Game:
        return self.document.game

    @property
    def place(self) -> Place:
        return Place(
            self.document,
            self.state.run_spec,
            self.state.step,
            self.sweep.path,
            self.sweep.running,
            self.state.form,
        )

    @property
    def boxes(self) -> Boxes:
        """The panes in view."""
        tie = self.view.tie
        key = self.size, self.document, self.state, tie
        if not all(map(is_, key, self._boxes_key)):
            self._boxes = arrange(self.size, self.panes, self.document, self.state, tie.size if tie else None)
            self._boxes_key = key
        return self._boxes

    @property
    def charts(self) -> SweepView:
        return SweepView(self.sweep.results, self.state.chart, self.sweep.figure)

    @property
    def stoppable_jobs(self) -> dict[str, Job]:
        """All but the sweep, which has a key of its own, and the picture. Each shows its own progress."""
        return {name: job for name, job in self.jobs.running.items() if name not in (SWEEP_JOB, PICTURE_JOB)}

    @property
    def path_runs_long(self) -> bool:
        """Whether the step on screen, or a walk in the background, is far along a path that nothing cuts."""
        steps = max(self.state.step, self._reached)
        return not self.view.ended and runs_long(self.state.run_spec, len(self.game.labels), steps)

    @property
    def view(self) -> StepView:
        state, game, replay = self.state, self.game, self.replay
        lacks_scan = self.analysis.lacks_scan(replay, state.step)
        manner = state.fractions, state.form, state.revealed
        key = id(game), replay, state.step, manner, replay.known > 0, lacks_scan
        if key != self._slide_key:
            self._slide, self._slide_key = self.analysis.view(game, replay, state), key
        return self._slide

    def picture(self, size: tuple[int, int], kind: int) -> Drawing:
        return self._easel.picture(PictureSpec(self.view, self.analysis.equilibrium_list, kind, size))

    def scene_for(self, use: str) -> Step:
        """Refuses, with what they were wanted for, if the method has no tableaux of Lemke-Howson."""
        if self.view.scene is None:
            name = self.state.run_spec.solver.name
            raise GameError(
                f"{use} the tableaux P and Q, which {name} does not have. m chooses another method."
            )
        return self.view.scene

    def change(self, **changes: Any) -> None:
        self.state = replace(self.state, **changes)

    def bring_stepper_forward(self) -> None:
        self.change(focus=None, zoomed=False, sweep_in_front=False, tab=PATH)

    def put_cursor(self, pane: str, row: int, column: int) -> None:
        self.change(cursors={**self.state.cursors, pane: (row, column)})

    def move_over(self, pane: str, grid: CursorGrid, down: int, across: int = 0) -> None:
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

    def tell(self, text: str, *, is_warning: bool = False) -> None:
        self.notice = Notice(printable(text), "caution" if is_warning else "plain")

    def warn(self, error: GameError) -> None:
        self.notice = Notice(printable(str(error)), "bad")

    def ask(self, request: Request) -> None:
        self.requests.append(request)

    def show_sweep(self, *, in_front: bool = True, afresh: bool = False) -> None:
        if self.state.zoomed and self.state.focus != SWEEP:
            self.change(zoomed=False)
        self.change(
            sweep_shown=True, sweep_in_front=in_front, chart=ChartSettings() if afresh else self.state.chart
        )

    def open(self, document: Document, run_spec: RunSpec, step: int = 0, *, checked: bool = False) -> None:
        """Take up a game with other payoffs. A `checked` route is known to suit it."""
        self.jobs.cancel(*self.panes.search_jobs, SUITABILITY_JOB)
        fitted = run_spec.fitted_to(document.game)
        self.document, self.analysis = document, GameAnalysis(document.game, fitted.solver)
        self._easel = PictureRenderer(document.game, self.jobs)
        if checked:
            self.analysis.suitability.refusals[run_spec.solver.method] = ""
        self.change(cursors={}, editing=False)
        if not self.analysis.suitability.is_decided:
            self._decide_suitability(SUITABILITY_JOB)
        self.follow(fitted, step)
        if fitted.solver.formatted_options() != run_spec.solver.formatted_options():
            self.tell(
                "The prior does not fit this game, so it is uniform now. m sets another.", is_warning=True
            )

    def _decide_suitability(self, job: str, then: Callable[[], None] = lambda: None) -> None:
        suitability = self.analysis.suitability

        def done(refusals: dict[Method, str]) -> None:
            suitability.refusals.update(refusals)
            then()

        self.jobs.start(job, "checking which methods suit the game", lambda _: suitability.work_out(), done)

    def follow(self, run_spec: RunSpec, step: int = 0) -> None:
        """`lh` stands in for a method that has no path, that refuses the game, or that has yet to tell."""
        self.jobs.cancel(METHOD_JOB)
        refusal = self.analysis.suitability.refusals.get(run_spec.solver.method)
        if refusal == "" and is_steppable(run_spec.solver.method):
            self._step_through(run_spec, step)
            return
        self._step_through(RunSpec(run_spec.solver.with_method(LH)), 0)
        if refusal is None:
            self.jobs.cancel(SUITABILITY_JOB)
            self._decide_suitability(METHOD_JOB, then=partial(self.follow, run_spec, step))
        elif refusal:
            self.tell(f"The method is lh now: {refusal}.", is_warning=True)
        else:
            self._solve(run_spec.solver)

    def _step_through(self, run_spec: RunSpec, step: int) -> None:
        self.replay = self.analysis.replay(run_spec)
        if run_spec.solver != self.analysis.settings:
            self.jobs.cancel(METHODS)
            self.analysis.settings = run_spec.solver
            self.analysis.started_searches.discard(METHODS)
        practice = self.state.practice and self.analysis.presenter(run_spec).has_tableaux
        self.change(run_spec=run_spec, playing=False, practice=practice)
        self._arrive(0)
        if len(self.game.labels) <= FEW_LABELS:
            self.analysis.walk_briefly(self.replay, SHORT_PATH)
        self.go_to(step)

    def _solve(self, solver: Solver) -> None:
        """A method without a path runs in the background. Its equilibrium then opens, if it has tableaux."""

        def show(answer: tuple[Run, Basis | None]) -> None:
            run, basis = answer
            if basis:
                self.follow(RunSpec(self.plain_solver(), basis))
            self.tell(describe_answer(self.game, solver, run))

        self.jobs.start(METHOD_JOB, f"running {solver.name}", partial(self.analysis.solve, solver), show)

    def plain_solver(self, label: int = LABEL.default) -> Solver:
        """`lh`, with the other settings kept for the next change of method."""
        return self.state.run_spec.solver.with_method(LH).changed(LABEL, label)

    def go_to(self, step: int) -> None:
        """At once if the step is near, and otherwise when a walk in the background gets there."""
        self.jobs.cancel(WALK_JOB)
        needed = step if self.replay.knows_first_path else max(step, 1)
        if self.analysis.walk_briefly(self.replay, needed) and not self.analysis.lacks_scan(
            self.replay, step
        ):
            self._arrive(step)
        else:
            self.goal, self._reached = step, 0
            work = partial(self._walk, self.analysis, self.state.run_spec, step, needed)
            self.jobs.start(WALK_JOB, "following the path", work, lambda _: self._arrive(step))

    def _walk(
        self, analysis: GameAnalysis, run_spec: RunSpec, step: int, needed: int, worker: Worker
    ) -> None:
        """The worker grows a journey of its own, and hands it over when it is done with it."""
        replay = analysis.replay(run_spec)
        worker.on_report = lambda: worker.post(partial(self._take_reached, replay.known))
        try:
            analysis.walk(replay, needed, worker)
            analysis.scan(replay, step, worker)
        finally:
            worker.post(partial(self._take_replay, replay))

    def _take_reached(self, steps: int) -> None:
        self._reached = steps

    def _take_replay(self, replay: BaseReplay) -> None:
        if replay.known >= self.replay.known:
            self.replay = replay

    def stop_walking(self) -> None:
        """Stay where the walk has got to."""
        self.jobs.cancel(WALK_JOB)
        with suppress(GameError):  # A path as long as can be kept refuses to grow.
            self.analysis.retrace(self.replay, self._reached)
        before = self.state.step
        self._arrive(before if self.goal is None else self.goal)
        if self.state.step != before:
            self.go_to(self.state.step)  # A large game's step has yet to be scanned.

    def revert_view(self, analysis: GameAnalysis | None, state: State) -> None:
        """Leave a view whose drawing was stopped, for the last that was drawn or else for the start."""
        self.jobs.cancel(WALK_JOB)
        if analysis is self.analysis and state.run_spec == self.state.run_spec and state != self.state:
            self.state, self.goal = replace(state, playing=False), None
        else:
            self.change(fractions=None)
            self.follow(RunSpec(self.state.run_spec.solver))
        self.tell("Stopped.")

    def _arrive(self, step: int) -> None:
        self.goal, self._reached = None, 0
        self.return_to_pivot()
        revealed = Revealed.NOTHING if self.state.practice else Revealed.EVERYTHING
        self.change(step=min(step, self.replay.known), revealed=revealed)
        if self.replay.ended and self.state.step == self.replay.known:
            self.change(playing=False)

    def update_searches(self) -> None:
        """The searches run only while their pane is in view, so an idle explorer does no work."""
        if self.goal is not None and WALK_JOB not in self.jobs.running:  # The walk has failed.
            self.stop_walking()
        analysis = self.analysis
        in_view = (self.panes[name].search for name in self.boxes if name in self.panes.names)
        needed = {search.job: search for search in in_view if search and search.is_needed(self.game)}
        self.jobs.cancel(*(self.panes.search_jobs - needed.keys()))
        for job, search in needed.items():
            started_searches = job in analysis.started_searches or job in self.jobs.running
            if not started_searches and not search.finished(analysis):
                analysis.started_searches.add(job)
                self.jobs.start(job, search.doing, partial(search.work, analysis))
        analysis.started_searches &= needed.keys()
