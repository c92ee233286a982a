"""The commands that move along the path: by hand, by playing, or in practice."""

from lhtui.common.errors import GameError, read_int
from lhtui.engine.stepping.recorded import MAX_RECORDED_PIVOTS
from lhtui.tui.layout.boxes import RequiredSizes
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.jobs import WALK_JOB
from lhtui.tui.model.requests import FooterQuestion, Question
from lhtui.tui.state import SENTENCE, SPEEDS
from lhtui.views.steps.registry import is_steppable
from lhtui.views.tableaux.step import Revealed
from lhtui.views.text.strategies import SIDES

_PRACTICE = "Practice asks about"


def uncover_steps(explorer: Explorer) -> None:
    """Put away a sweep or a zoomed pane that hides the step."""
    if SENTENCE not in explorer.boxes and explorer.boxes:
        explorer.change(sweep_in_front=False, zoomed=False, focus=None)


def _uncover_tableaux(explorer: Explorer) -> None:
    """Show the tableaux in full for practice, unless the user has put the focus on one of them."""
    uncover_steps(explorer)
    all_fit = RequiredSizes.of(explorer.document, explorer.state).are_met_by(explorer.boxes)
    if not all_fit and explorer.state.focus not in tuple(SIDES):
        explorer.bring_stepper_forward()


def _go(explorer: Explorer, step: int) -> None:
    uncover_steps(explorer)
    explorer.change(playing=False)
    explorer.go_to(step)


def _refuse_without_path(explorer: Explorer) -> None:
    if not is_steppable(method := explorer.state.run_spec.solver.method):
        raise GameError(
            f"{method.name} has no path to step through. d drops a label, and m chooses a method."
        )


def _refuse_at_end(explorer: Explorer) -> None:
    if explorer.view.ended:
        uncover_steps(explorer)
        _refuse_without_path(explorer)
        raise GameError(
            "The path ends here. Press w to drop another label here, or Home to return to the start."
        )


def forward(explorer: Explorer) -> None:
    _refuse_at_end(explorer)
    view = explorer.view
    if explorer.state.practice and not view.is_ready:
        _go(explorer, explorer.state.step)  # The question needs the ratio test.
    elif view.revealed != Revealed.EVERYTHING and view.step and view.step.entering:
        _uncover_tableaux(explorer)
        _ask_for_pivot(explorer)
    else:
        goal = explorer.goal  # Keys that come faster than the walk add up.
        _go(explorer, (explorer.state.step if goal is None or goal == END else goal) + 1)


def back(explorer: Explorer) -> None:
    if not explorer.state.step and explorer.goal is None:
        uncover_steps(explorer)
        _refuse_without_path(explorer)
        raise GameError("This is the start. → makes the first pivot.")
    _go(explorer, max(explorer.state.step - 1, 0))


def to_start(explorer: Explorer) -> None:
    _go(explorer, 0)


def to_end(explorer: Explorer) -> None:
    _go(explorer, END)


def to_step(explorer: Explorer) -> None:
    def accept(text: str) -> None:
        step = read_int("the step", text, 0, MAX_RECORDED_PIVOTS)
        _go(explorer, step)
        if explorer.replay.ended and step > explorer.replay.known:
            explorer.tell(f"The path ends at step {explorer.replay.known}.")

    explorer.ask(Question("Go to which step?", accept))


def play(explorer: Explorer) -> None:
    if not explorer.state.playing:
        _refuse_at_end(explorer)
        if explorer.state.practice:
            raise GameError("Playing would give the answers away. p ends practice.")
    uncover_steps(explorer)
    explorer.change(playing=not explorer.state.playing)


def play_on(explorer: Explorer, steps: int) -> None:
    """Advance by the steps of one tick of the timer while playing."""
    if explorer.state.playing and explorer.goal is None:
        explorer.go_to(explorer.state.step + steps)


def change_speed(explorer: Explorer, by: int) -> None:
    speed = max(0, min(explorer.state.speed + by, len(SPEEDS) - 1))
    explorer.change(speed=speed)
    explorer.tell(f"Steps a second when playing: {SPEEDS[speed]:g}")


def stop(explorer: Explorer) -> None:
    names = list(explorer.stoppable_jobs)
    if not names and not explorer.state.playing:
        raise GameError("s stops the sweep." if explorer.sweep.running else "Nothing is running.")
    explorer.change(playing=False)
    explorer.jobs.cancel(*names)
    if WALK_JOB in names:
        explorer.stop_walking()
    explorer.tell("Stopped.")


def toggle_practice(explorer: Explorer) -> None:
    explorer.require_step(_PRACTICE)
    practising = not explorer.state.practice
    if practising:
        _uncover_tableaux(explorer)
        if explorer.view.ended:
            explorer.go_to(0)
    explorer.change(
        practice=practising, revealed=Revealed.NOTHING if practising else Revealed.EVERYTHING, playing=False
    )
    explorer.tell(
        "Practice: the coming pivot is hidden, and → asks for it." if practising else "Practice is over."
    )


def scroll_tableau(side: int, explorer: Explorer, down: int, across: int) -> None:
    if not explorer.view.is_ready:
        raise GameError("This step is not worked out yet.")
    explorer.move_over(SIDES[side], explorer.sides.side_grid(side), down, across)


def _ask_for_pivot(explorer: Explorer) -> None:
    """Ask which variable enters, and then which leaves. Two right answers make the pivot."""
    step, view = explorer.require_step(_PRACTICE), explorer.view
    asks_entering = step.revealed == Revealed.NOTHING

    def accept(text: str) -> None:
        gave_up = text == "?"
        if not gave_up and (mistake := view.explain_mistake(text)):
            raise GameError(mistake)
        explorer.change(revealed=Revealed.ENTERING_ONLY if asks_entering else Revealed.EVERYTHING)
        if asks_entering:
            _ask_for_pivot(explorer)
        elif not gave_up:
            explorer.go_to(step.number + 1)
            left = step.active.variable(step.minimum.leaving)
            explorer.tell(f"Right: {step.entering} entered, and {left} left.")

    def scroll(by: int) -> None:
        scroll_tableau(step.cursor.side, explorer, by, 0)

    question = "Which variable enters?" if asks_entering else "Which variable leaves?"
    explorer.ask(FooterQuestion(question, accept, scroll=scroll, hint="? gives the answer · Esc cancels"))
