"""The explorer without a screen: the open game, the step on screen, and the work under way."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from operator import is_
from typing import Any, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.stopping import reporting_to
from lhtui.common.text import printable
from lhtui.engine.games.game import Game
from lhtui.engine.games.structure import constant_sum
from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.methods.options import LABEL
from lhtui.engine.methods.registry import LH
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.replay import BaseReplay, RunSpec
from lhtui.tui.layout.arrange import arrange
from lhtui.tui.layout.boxes import Boxes, PanePlacement, RequiredSizes
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.jobs import QUICK_CELLS, QUICK_LABELS, WALK_JOB, Job, Jobs, Post, Result, Worker
from lhtui.tui.model.pictures import PICTURE_JOB, PictureRenderer, PictureSpec
from lhtui.tui.model.requests import Request
from lhtui.tui.model.saved_state import Place, PlaceFile
from lhtui.tui.model.sweep import SWEEP_JOB, SweepController, SweepView
from lhtui.tui.state import GAME, METHODS, PATH, SWEEP, ChartSettings, Document, State
from lhtui.views.steps import advice
from lhtui.views.steps.answer import PlayedStrategies
from lhtui.views.steps.registry import is_steppable, view_class
from lhtui.views.steps.view import CursorGrid, StepView
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.text.lines import Drawing
from lhtui.views.text.strategies import LISTED_STRATEGIES, SIDES


class Hint(NamedTuple):
    """A reminder of a key in the footer."""

    keys: str
    """Keys of the table of actions, with spaces between. A pane's name stands for its key."""
    words: str


STEP = Hint("left right", "step")
SCROLL = Hint("up down , .", "scroll")
ZOOM = Hint("z", "zoom")
BACK = Hint("0", "back")


class PaneSearch(NamedTuple):
    """Work that runs in the background while a pane that needs it is in view."""

    job: str
    """The job's name. Panes that name the same job share it."""
    doing: str
    work: Callable[[GameAnalysis, Worker], None]
    finished: Callable[[GameAnalysis], bool]
    is_needed: Callable[[Game], bool] = lambda _: True


@dataclass(frozen=True, kw_only=True)
class Pane(PanePlacement):
    """What a numbered pane declares about itself. Its key, its help and the footer follow from this."""

    summary: str
    """Its line in the help, the palette and the manual."""
    hints: Callable[[Explorer], Iterable[Hint]]
    """The footer's hints while it has the focus, the most useful first."""
    move: Callable[[Explorer, int, int], None] | None = None
    """Moves its cursor so far down and across."""
    follows_pivot: bool = False
    """Whether its cursor returns to the pivot with each step and each change of focus."""
    takes_arrows: Callable[[Explorer], bool] = lambda _: False
    """Whether ← and → now move its cursor instead of stepping."""
    enter: Callable[[Explorer], None] | None = None
    search: PaneSearch | None = None
    called: str = ""
    """Its title on the screen, if that is not its name."""

    @property
    def title(self) -> str:
        return self.called or self.name.title()


class Panes(dict[str, Pane]):
    """The panes by name, in the order of their keys from 1."""

    def __init__(self, panes: Iterable[Pane]) -> None:
        super().__init__((pane.name, pane) for pane in panes)
        self.names = tuple(self)
        self.search_jobs = {pane.search.job for pane in self.values() if pane.search}

    def __missing__(self, name: str) -> Pane:
        raise KeyError(f"there is no pane {name!r}; the panes are {', '.join(self.names)}")

    def key(self, name: str) -> str:
        return str(self.names.index(self[name].name) + 1)


END = UNLIMITED
"""A step number beyond the end of every replay."""
SUITABILITY_JOB, METHOD_JOB = "suitability", "method"
"""The jobs that check which methods suit the game, and that prepare the method just chosen."""
SUM_JOB = "sum"
FEW_LABELS, SHORT_PATH = 24, 200
"""With at most so many labels, so many pivots are made at the start, to show the path's length."""


class Notice(NamedTuple):
    """A message to show above the footer."""

    text: str
    tone: str = "plain"
    """The name of a class in the stylesheet."""


class Explorer:
    """What the commands act on and the panes show. Other threads reach it only through `post`."""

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
        """The furthest step that this walk has reported."""
        self.offer: PlaceFile | None = None
        """The earlier place that was offered at the start."""
        self._view_key: object = None
        self._layout_key: tuple[object, ...] = (None,)
        self.open(document, run_spec, checked=True)

    @property
    def game(self) -> Game:
        return self.document.game

    @property
    def place(self) -> Place:
        state, sweep = self.state, self.sweep
        return Place(self.document, state.run_spec, state.step, sweep.path, sweep.running, state.form)

    @property
    def boxes(self) -> Boxes:
        """The box of each pane that is in view."""
        self._update_layout()
        return self._boxes

    @property
    def sides(self) -> StepView | PlayedStrategies:
        """What the two players' panes show: the step, or the answer in place of tableaux that do not fit."""
        self._update_layout()
        return self._sides

    @property
    def shows_answer(self) -> bool:
        return self.sides is not self.view and SIDES[0] in self.boxes

    def _update_layout(self) -> None:
        view, state, sweep = self.view, self.state, self.sweep
        is_idle = not (sweep.running or sweep.results.started)
        key = self.size, self.document, state, view, is_idle
        if all(map(is_, key, self._layout_key)):
            return
        tie = view.tie.size if view.tie else None
        place = partial(arrange, self.size, self.panes, self.document, state, tie, is_sweep_idle=is_idle)
        boxes = place()
        sides: StepView | PlayedStrategies = view
        if self._gives_room_to_answer(boxes):
            sides = PlayedStrategies(view)
            boxes = place(answer_rows=sides.longest)
        self._boxes, self._sides, self._layout_key = boxes, sides, key

    def _gives_room_to_answer(self, usual: Boxes) -> bool:
        """Whether the path has ended, and neither the sentence nor the usual panes hold the whole answer."""
        view, state = self.view, self.state
        wants_tableaux = state.lesson or state.focus in tuple(SIDES)
        if wants_tableaux or not (view.ended and view.is_nash) or max(self.game.shape) <= LISTED_STRATEGIES:
            return False
        needs = RequiredSizes.of(self.document, state)
        return not (needs.are_met_by(usual) if view.has_tableaux else needs.tall_enough(usual) >= {*SIDES})

    @property
    def charts(self) -> SweepView:
        return SweepView(self.sweep.results, self.state.chart, self.sweep.figure)

    @property
    def stoppable_jobs(self) -> dict[str, Job]:
        """The running jobs, except those that show their own progress or that nobody waits for."""
        unlisted = SWEEP_JOB, PICTURE_JOB, SUM_JOB
        return {name: job for name, job in self.jobs.running.items() if name not in unlisted}

    @property
    def suggests_auto(self) -> bool:
        """Whether the run is long or slow, and `auto` can replace it: the user chose no further labels."""
        run_spec, walk = self.state.run_spec, self.jobs.running.get(WALK_JOB)
        if self.view.ended or run_spec.start or run_spec.later_labels:
            return False
        is_slow = walk is not None and walk.seconds >= advice.SLOW_SECONDS
        is_long = max(self.state.step, self._reached) >= advice.LONG_PATH
        return (is_slow or is_long) and advice.auto_can_replace(run_spec.solver)

    @property
    def view(self) -> StepView:
        state, game, replay = self.state, self.game, self.replay
        is_ready = self.analysis.is_ready(replay, state.step)
        options = state.fractions, state.form, state.revealed
        key = id(game), replay, state.step, options, replay.known > 0, is_ready, self.analysis.constant_sum
        if key != self._view_key:
            self._view, self._view_key = self.analysis.view(game, replay, state), key
        return self._view

    def picture(self, size: tuple[int, int], kind: int) -> Drawing:
        return self._pictures.picture(PictureSpec(self.view, self.analysis.equilibrium_list, kind, size))

    def require_step(self, use: str) -> Step:
        """Return the step's tableaux. If the method has none, raise an error that begins with `use`."""
        if self.view.step is None:
            name = self.state.run_spec.solver.name
            raise GameError(
                f"{use} the tableaux P and Q, which {name} does not have. m chooses another method."
            )
        return self.view.step

    def change(self, **changes: Any) -> None:
        self.state = replace(self.state, **changes)

    def bring_stepper_forward(self) -> None:
        """Return to the usual layout, with the path in view and no pane in focus."""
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
        self.notice = Notice(printable(text), "warning" if is_warning else "plain")

    def warn(self, error: GameError) -> None:
        self.notice = Notice(printable(str(error)), "bad")

    def ask(self, request: Request) -> None:
        self.requests.append(request)

    def compute(
        self,
        job: str,
        doing: str,
        call: Callable[[], Result],
        done: Callable[[Result], None],
        *,
        is_quick: bool | None = None,
    ) -> None:
        """Make a call at once if it is quick, as it is by default in a small game, and otherwise as a job.

        The result is dropped if the game has changed meanwhile.
        """
        game = self.game
        if len(game.labels) <= QUICK_LABELS if is_quick is None else is_quick:
            done(call())
        else:
            self.jobs.start_call(job, doing, call, lambda result: done(result) if self.game is game else None)

    def show_sweep(self, *, in_front: bool = True, afresh: bool = False) -> None:
        if self.state.zoomed and self.state.focus != SWEEP:
            self.change(zoomed=False)
        self.change(
            sweep_shown=True, sweep_in_front=in_front, chart=ChartSettings() if afresh else self.state.chart
        )

    def open(self, document: Document, run_spec: RunSpec, step: int = 0, *, checked: bool = False) -> None:
        """Open a game with other payoffs, which ends a lesson. `checked` says that the method suits it."""
        self.jobs.cancel(*self.panes.search_jobs, SUITABILITY_JOB, SUM_JOB)
        fitted = run_spec.fitted_to(document.game)
        self.document, self.analysis = document, GameAnalysis(document.game, fitted.solver)
        self._pictures = PictureRenderer(document.game, self.jobs)
        if checked:
            self.analysis.suitability.refusals[run_spec.solver.method] = ""
        self.change(cursors={}, editing=False, lesson=None)
        if not self.analysis.suitability.is_decided:
            self._decide_suitability(SUITABILITY_JOB)
        self._find_constant_sum()
        self.follow(fitted, step)
        if fitted.solver.formatted_options() != run_spec.solver.formatted_options():
            self.tell(
                "The prior does not fit this game, so it is uniform now. m sets another.", is_warning=True
            )

    def _find_constant_sum(self) -> None:
        """Find out whether the game is constant-sum. In a large game a worker does so between key presses."""
        game, analysis = self.game, self.analysis

        def work(worker: Worker) -> Fraction | None:
            with reporting_to(worker.on_checkpoint_when_idle):
                return constant_sum(game)

        def done(total: Fraction | None) -> None:
            analysis.constant_sum = total

        if game.shape[0] * game.shape[1] <= QUICK_CELLS:
            done(constant_sum(game))
        else:
            self.jobs.start(SUM_JOB, "adding up the payoffs", work, done)

    def _decide_suitability(self, job: str, then: Callable[[], None] = lambda: None) -> None:
        suitability = self.analysis.suitability

        def done(refusals: dict[Method, str]) -> None:
            suitability.refusals.update(refusals)
            then()

        self.jobs.start(
            job, "checking which methods suit the game", lambda _: suitability.check_remaining(), done
        )

    def follow(self, run_spec: RunSpec, step: int = 0) -> None:
        """Switch to a method. `lh` is shown if that refuses the game, or is still unchecked."""
        self.jobs.cancel(METHOD_JOB)
        refusal = self.analysis.suitability.refusals.get(run_spec.solver.method)
        if refusal == "":
            self._step_through(run_spec, step)
            return
        self._step_through(RunSpec(run_spec.solver.with_method(LH)), 0)
        if refusal is None:
            self.jobs.cancel(SUITABILITY_JOB)
            self._decide_suitability(METHOD_JOB, then=partial(self.follow, run_spec, step))
        else:
            self.tell(f"The method is lh now: {refusal}.", is_warning=True)

    def _step_through(self, run_spec: RunSpec, step: int) -> None:
        self.replay = self.analysis.replay(run_spec)
        if run_spec.solver != self.analysis.settings:
            self.jobs.cancel(METHODS)
            self.analysis.settings = run_spec.solver
            self.analysis.started_searches.discard(METHODS)
        practice = self.state.practice and view_class(run_spec).has_tableaux
        self.change(run_spec=run_spec, playing=False, practice=practice)
        self._arrive(0)
        if len(self.game.labels) <= FEW_LABELS:
            self.analysis.walk_briefly(self.replay, SHORT_PATH)
        self.go_to(step)

    def plain_solver(self, label: int = LABEL.default) -> Solver:
        """`lh`, with the other settings kept for the next change of method."""
        return self.state.run_spec.solver.with_method(LH).changed(LABEL, label)

    def go_to(self, step: int) -> None:
        """Show a step: at once if it is near, and otherwise when a walk in the background gets there."""
        self.jobs.cancel(WALK_JOB)
        needed = step if self.replay.knows_first_path else max(step, 1)
        if self.analysis.walk_briefly(self.replay, needed) and self.analysis.is_ready(self.replay, step):
            self._arrive(step)
        else:
            self.goal, self._reached = step, 0
            work = partial(self._walk, self.analysis, self.state.run_spec, step, needed)
            method = self.state.run_spec.solver.method
            doing = "following the path" if is_steppable(method) else f"running {method.name}"
            self.jobs.start(WALK_JOB, doing, work, lambda _: self._arrive(step))

    def _walk(
        self, analysis: GameAnalysis, run_spec: RunSpec, step: int, needed: int, worker: Worker
    ) -> None:
        """Grow a new replay in the worker's thread, and then hand it to the main thread."""
        replay = analysis.replay(run_spec)
        worker.on_report = lambda: worker.post(partial(self._take_reached, replay.known))
        try:
            analysis.walk(replay, needed, worker)
            analysis.prepare(replay, step, worker)
        finally:
            worker.post(partial(self._take_replay, replay))

    def _take_reached(self, steps: int) -> None:
        self._reached = steps

    def _take_replay(self, replay: BaseReplay) -> None:
        if replay.known >= self.replay.known:
            self.replay = replay

    def stop_walking(self) -> None:
        """Cancel the walk in the background, and show the step that it has reached."""
        self.jobs.cancel(WALK_JOB)
        with suppress(GameError):  # A path as long as can be kept refuses to grow.
            self.analysis.catch_up(self.replay, self._reached)
        before = self.state.step
        self._arrive(before if self.goal is None else self.goal)
        if self.state.step != before:
            self.go_to(self.state.step)  # A large game's step still needs its ratio test.

    def revert_view(self, analysis: GameAnalysis | None, state: State) -> None:
        """After drawing was interrupted, go back to the last state that was drawn, or else to the start."""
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
        """Start the searches of the panes in view and cancel the others, so that none runs unseen."""
        if self.goal is not None and WALK_JOB not in self.jobs.running:  # The walk has failed.
            self.stop_walking()
        analysis = self.analysis
        in_view = (self.panes[name].search for name in self.boxes if name in self.panes.names)
        needed = {search.job: search for search in in_view if search and search.is_needed(self.game)}
        self.jobs.cancel(*(self.panes.search_jobs - needed.keys()))
        for job, search in needed.items():
            started = job in analysis.started_searches or job in self.jobs.running
            if not started and not search.finished(analysis):
                analysis.started_searches.add(job)
                self.jobs.start(job, search.doing, partial(search.work, analysis))
        analysis.started_searches &= needed.keys()
