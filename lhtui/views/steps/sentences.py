"""The sentences that explain a step of Lemke-Howson: why the next pivot is forced, or what was found."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lemke_howson import Attempt
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.stepping.replay import RaceSegment, RunSpec
from lhtui.views.steps.outcome import kind_of_sum
from lhtui.views.steps.players import describe_early_equilibrium, describe_move
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.tableaux.ties import explain_unlabelled_responses
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import joined, line
from lhtui.views.text.strategies import (
    LISTED_STRATEGIES,
    SIDES,
    STRATEGY_LETTERS,
    format_mixed_strategy,
    format_support,
)


def describe_run_spec(run_spec: RunSpec) -> str:
    return str(run_spec.solver) + "".join(f", then {label}" for label in run_spec.later_labels)


def explain(step: Step, constant_sum: Fraction | None = None, *, brief: bool = False) -> Text:
    """Explain the next pivot as far as it is revealed, or else why the path stops here."""
    cursor = step.cursor
    if next_attempt := step.replay_state.next_attempt:
        return line(describe_early_equilibrium(step), _cut(step, next_attempt, brief=brief))
    if cursor.ended:
        return _end(step, constant_sum)
    if step.ratio_test and step.entering is None:
        return line("The labels are racing from the artificial equilibrium, to find the shortest path.")
    enters = line((str(step.entering), styles.ENTERING), f" enters {SIDES[cursor.side]}")
    return explain_pivot(step, _cause(step, brief=brief), enters, brief=brief)


def _cause(step: Step, *, brief: bool) -> Text:
    """Say which label is dropped or duplicate, since that decides what enters."""
    cursor = step.cursor
    is_later_path = step.replay_state.segment > 0 or (step.is_nash and cursor.steps == 0)
    racing = isinstance(step.replay.first_segment, RaceSegment) and not is_later_path
    turn = f"Path {cursor.dropped}: " if brief else f"It is the turn of path {cursor.dropped}. "
    turn = turn if racing else ""
    if cursor.steps:
        return line(turn, (f"Label {cursor.entering}", styles.DUPLICATE), " is duplicate")
    where = " at this Nash equilibrium" if step.is_nash else " at the artificial equilibrium"
    return line(turn, (f"Label {cursor.dropped}", styles.MISSING), " is dropped", "" if brief else where)


def explain_pivot(step: Step, cause: Text, enters: Text, *, brief: bool) -> Text:
    """Say what enters and leaves, as far as that is revealed, and what this means for the players."""
    if step.entering is None:
        return line(cause, ". In so large a game, finding the coming pivot takes a moment.")
    already = describe_early_equilibrium(step)
    if step.revealed is Revealed.NOTHING:
        return line(already, cause, ". Which variable enters?")
    start = line(already, cause, ", so ", enters, ". ")
    if step.revealed is Revealed.ENTERING_ONLY:
        return line(start, "Which variable leaves?")
    leaves = line((str(step.active.variable(step.minimum.leaving)), styles.LEAVING), " leaves")
    if already and brief:
        return line(already, enters, " and ", leaves, ". ", describe_move(step))
    is_long = brief or already or step.tie or step.one_polytope or not step.active.value(step.minimum.leaving)
    outcome = line(start, _ratio_test(step, leaves, brief=brief))
    return joined([outcome, describe_move(step), *([] if is_long else degeneracies(step))], " ")


def _ratio_test(step: Step, leaves: Text, *, brief: bool) -> Text:
    """Say why a variable leaves, and whether that ends the path."""
    leaving, ending = step.minimum.leaving, "."
    if step.label_of(leaving) == step.cursor.dropped:
        ending = ", ending the path." if brief else ", which brings the dropped label back."
    least = numbers.fraction_or_decimal(step.active.ratio(leaving, step.cursor.entering) or 0)
    if step.tie is None:
        return line(f"The least ratio is {least}: ", leaves, ending)
    if brief:
        return line(f"{step.tie.tied_names()} tie at {least}: ", leaves, " by the lexicographic rule", ending)
    tie = f"{step.tie.tied_names()} tie at the least ratio, {least}. {step.tie.explanation()}"
    return line(tie, leaves, ending)


def degeneracies(step: Step) -> list[Text]:
    """Remarks on the best responses whose labels a degenerate vertex lacks."""
    points = zip(step.tableaux, "z" if step.one_polytope else STRATEGY_LETTERS, strict=False)
    remarks = (explain_unlabelled_responses(tableau, step.best_responses, name) for tableau, name in points)
    return [remark for remark in remarks if remark]


def _cut(step: Step, next_attempt: Attempt, *, brief: bool) -> Text:
    """Explain why a path is cut at its cap, and which label is tried next."""
    cap = step.cursor.steps
    if brief:
        return line(f"The path is cut at the cap of {cap}, and label {next_attempt.label} starts afresh.")
    ending = "."
    if next_attempt.is_fallback:
        ending = ": as the last label it is the fallback, and runs uncut."
    elif next_attempt.cap > cap:
        ending = f": every label has been cut, so the cap doubles to {next_attempt.cap}."
    return line(
        (f"Label {step.cursor.dropped}", styles.MISSING),
        f" has met the cap of {cap} without an end, so its path is cut. "
        f"Label {next_attempt.label} starts afresh from the artificial equilibrium{ending}",
    )


def _end(step: Step, constant_sum: Fraction | None) -> Text:
    if not step.is_nash:
        return line("This path leads back to the artificial equilibrium, where nothing is played.")
    x, y = (tableau.mixed for tableau in step.tableaux)
    return describe_equilibrium(step.game, x, y, step.payoffs, constant_sum)


def name_value(constant_sum: Fraction | None, row_payoff: Number) -> str:
    """A sentence with the value of a constant-sum game, and a space after it. Other games get nothing."""
    if constant_sum is None:
        return ""
    return f"The {kind_of_sum(constant_sum)} game's value is {numbers.payoff(row_payoff)}. "


def describe_equilibrium(
    game: Game,
    x: Mapping[int, Number],
    y: Mapping[int, Number],
    earned: Sequence[Number],
    constant_sum: Fraction | None,
    remark: str = "",
) -> Text:
    """State an equilibrium with its payoffs and its support, or with a `remark` in place of the support."""
    start = "Nash equilibrium: ", styles.GOOD
    strategies = _format_profile(game, x, y), styles.STRONG
    payoffs = listed(list(map(numbers.payoff, earned)))
    played = remark or f"Support {format_support(game, [*x, *y])}, size {len(x) + len(y)}."
    played = name_value(constant_sum, earned[P]) + played
    if max(game.shape) > LISTED_STRATEGIES:  # The strategies may be cut off, so they come last.
        return line(start, f"payoffs {payoffs}. {played} ", strategies, ".")
    return line(start, strategies, f". Payoffs {payoffs}. {played}")


def _format_profile(game: Game, x: Mapping[int, Number], y: Mapping[int, Number]) -> str:
    return f"{format_mixed_strategy(game, P, x, 3)}, {format_mixed_strategy(game, Q, y, 3)}"
