"""Why the next pivot is forced, and what has been found, in plain words."""

from collections.abc import Callable, Mapping, Sequence

from rich.cells import cell_len
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.registry import OBJECTIVE, WELFARE
from lhtui.engine.methods.solving import Run, played_labels
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.pivoting.restarts import Attempt
from lhtui.engine.stepping.replay import RaceSegment, RunSpec
from lhtui.views.tableaux.step import SIDES, STRATEGY_LETTERS, Revealed, Step
from lhtui.views.tableaux.ties import explain_unlabelled_responses
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import joined, line
from lhtui.views.text.words import abridged

LISTED_STRATEGIES = 6


def describe_run_spec(run_spec: RunSpec) -> str:
    return str(run_spec.solver) + "".join(f", then {label}" for label in run_spec.later_labels)


def describe_answer(game: Game, solver: Solver, run: Run) -> str:
    """For a method with no path to show."""
    played, m = played_labels(run), game.shape[0]
    x = {label: chance for label, chance in played.items() if label <= m}
    y = {label: chance for label, chance in played.items() if label > m}
    strategies = f"{format_mixed_strategy(game, P, x, 3)}, {format_mixed_strategy(game, Q, y, 3)}"
    found = f"In {solver.method.counted(run.steps)} it found {strategies}."
    if solver.value_if_used(OBJECTIVE) == WELFARE:
        found += " No equilibrium has a greater sum of payoffs, to the solver's tolerance."
    return f"{run.method} follows no path. {found}"


def explain(scene: Step, *, brief: bool = False) -> Text:
    replay_state, cursor = scene.replay_state, scene.replay_state.cursor
    if replay_state.next_attempt:
        return _cut(scene, replay_state.next_attempt)
    if cursor.ended:
        return _end(scene)
    if scene.scan is None:
        return line(_cause(scene), ". In so large a game, finding the coming pivot takes a moment.")
    if scene.entering is None:
        return line("The labels are racing from the artificial equilibrium, to find the shortest path.")
    if scene.revealed is Revealed.NOTHING:
        return line(_cause(scene), ". Which variable enters?")
    enters = line(
        _cause(scene), ", so ", (str(scene.entering), styles.ENTERING), f" enters {SIDES[cursor.side]}. "
    )
    if scene.revealed is Revealed.ENTERING_ONLY:
        return line(enters, "Which variable leaves?")
    return line(enters, _outcome(scene, brief=brief))


def _cause(scene: Step) -> Text:
    cursor = scene.replay_state.cursor
    goes_onward = scene.replay_state.segment > 0 or (scene.is_nash and cursor.steps == 0)
    racing = isinstance(scene.replay.first_segment, RaceSegment) and not goes_onward
    turn = f"It is the turn of path {cursor.dropped}. " if racing else ""
    if cursor.steps:
        return line(turn, (f"Label {cursor.entering}", styles.DUPLICATE), " is duplicate")
    where = "this Nash equilibrium" if scene.is_nash else "the artificial equilibrium"
    return line(turn, (f"Label {cursor.dropped}", styles.MISSING), f" is dropped at {where}")


def _outcome(scene: Step, *, brief: bool) -> Text:
    pivot = describe_pivot(scene, ends=scene.test.leaving == scene.replay_state.cursor.dropped, brief=brief)
    is_long_already = scene.tie or not scene.active.value(scene.test.leaving)
    return pivot if brief or is_long_already else joined([pivot, *degeneracies(scene)], " ")


def describe_pivot(scene: Step, *, ends: bool, brief: bool) -> Text:
    """Which variable leaves, and why."""
    tableau, test = scene.active, scene.test
    ratio = tableau.ratio(test.leaving, scene.replay_state.cursor.entering) or 0
    leaves = line(
        (str(tableau.variable(test.leaving)), styles.LEAVING),
        " leaves, which brings the dropped label back." if ends else " leaves.",
        "" if ratio else " This pivot has length 0: the point stays, and only its labels change.",
    )
    if scene.tie is None:
        return line(f"The least ratio is {numbers.fraction_or_decimal(ratio)}: ", leaves)
    rule = "By the lexicographic rule, " if brief else scene.tie.explanation()
    return line(
        f"{scene.tie.tied_names()} tie at the least ratio, {numbers.fraction_or_decimal(ratio)}. {rule}",
        leaves,
    )


def degeneracies(scene: Step) -> list[Text]:
    remarks = (
        explain_unlabelled_responses(tableau, scene.best_responses, point)
        for tableau, point in zip(scene.tableaux, STRATEGY_LETTERS, strict=True)
    )
    return [remark for remark in remarks if remark]


def _cut(scene: Step, next_attempt: Attempt) -> Text:
    replay_state = scene.replay_state
    cap = replay_state.cursor.steps
    ending = "."
    if next_attempt.is_fallback:
        ending = ": as the last label it is the fallback, and runs uncut."
    elif next_attempt.cap > cap:
        ending = f": every label has been cut, so the cap doubles to {next_attempt.cap}."
    return line(
        (f"Label {replay_state.cursor.dropped}", styles.MISSING),
        f" has met the cap of {cap} without an end, so its path is cut. "
        f"Label {next_attempt.label} starts afresh from the artificial equilibrium{ending}",
    )


def _end(scene: Step) -> Text:
    if not scene.is_nash:
        return line("This path leads back to the artificial equilibrium, where nothing is played.")
    return describe_equilibrium(scene.game, scene.tableaux[P].mixed, scene.tableaux[Q].mixed, scene.payoffs)


def describe_equilibrium(
    game: Game, x: Mapping[int, Number], y: Mapping[int, Number], earned: Sequence[Number], remark: str = ""
) -> Text:
    """A remark takes the place of the support."""
    start = "Nash equilibrium: ", styles.GOOD
    strategies = (
        f"{format_mixed_strategy(game, P, x, 3)}, {format_mixed_strategy(game, Q, y, 3)}",
        styles.STRONG,
    )
    payoffs = listed(list(map(numbers.payoff, earned)))
    played = remark or f"Support {format_support(game, [*x, *y])}, size {len(x) + len(y)}."
    if max(game.shape) > LISTED_STRATEGIES:  # The strategies may be cut off, so they come last.
        return line(start, f"payoffs {payoffs}. {played} ", strategies, ".")
    return line(start, strategies, f". Payoffs {payoffs}. {played}")


def format_mixed_strategy(game: Game, side: int, mixed: Mapping[int, Number], most: int = 5) -> str:
    """`x = (0, 1/3, 2/3)`, or only the strategies played where there are many."""
    letter, m = STRATEGY_LETTERS[side], game.shape[0]
    shown = dict(zip(mixed, numbers.in_one_notation(mixed.values()), strict=True))
    if game.shape[side] > LISTED_STRATEGIES:
        return listed([f"{letter}{label} = {shown[label]}" for label in sorted(shown)], most)
    own = game.labels[:m] if side == P else game.labels[m:]
    return f"{letter} = ({', '.join(shown.get(label, '0') for label in own)})"


def format_support(game: Game, labels: Sequence[int], most: int = 5, room: int = 60) -> str:
    """`{M, B} × {L, R}`, or with labels if the names need more room."""
    rows = sorted(label for label in labels if label <= game.shape[0])
    columns = sorted(label for label in labels if label > game.shape[0])

    def spelled(name: Callable[[int], str]) -> str:
        names = ([name(label) or str(label) for label in side] for side in (rows, columns))
        return " × ".join("{" + ", ".join(abridged(side, most)) + "}" for side in names)

    named = spelled(game.name)
    return named if cell_len(named) <= room else spelled(str)
