"""The sentences that explain a step of `tracing`, and what it has to do with risk dominance."""

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from rich.text import Text

from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.stepping.tracing import Beliefs
from lhtui.views.steps.players import strategy_name
from lhtui.views.steps.sentences import describe_equilibrium
from lhtui.views.steps.tracing.strategies import SETUP_PIVOTS, TracingStep, strategy_of
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Piece, line
from lhtui.views.text.strategies import PLAYERS

BELIEF = "t·prior + (1-t)·play"


def explain(game: Game, step: TracingStep, constant_sum: Fraction | None = None) -> Text:
    """Explain the result or the next pivot. The setup pivots bring in t, u, a row and v, in that order."""
    vertex = step.vertex
    if vertex.ended:
        end = step.now
        verdict = _risk_verdict(game, end)
        return describe_equilibrium(game, end.play[P], end.play[Q], payoffs(end), constant_sum, verdict)
    if vertex.steps >= SETUP_PIVOTS:
        return line(_cause(game, step), " ", _movement(step), _outcome(game, step), _tie(step))
    if vertex.steps == 0:
        return line(
            f"Each player best responds to a belief about the other: {BELIEF}. ",
            _enters(step),
            " at 1, where only the prior counts. At t = 0 only the play counts: an equilibrium.",
        )
    if vertex.entering in (vertex.numbering.u, vertex.numbering.v):
        return _against_the_prior(game, step, P if vertex.entering == vertex.numbering.u else Q)
    return line(
        f"The row player is to play {strategy_name(game, vertex.entering)}, so ",
        _enters(step),
        ". But t stays at 1 until the column player has a best response too: ",
        _leaves(step),
        " at once.",
    )


def payoffs(end: Beliefs) -> list[Fraction]:
    """What the players earn at the end, where each plays only best responses."""
    return [end.payoff(ranking[0]) for ranking in end.rankings]


def _enters(step: TracingStep) -> Text:
    return line((step.vertex.numbering.name(step.vertex.entering), styles.ENTERING), " enters")


def _leaves(step: TracingStep) -> Text:
    return line((step.vertex.numbering.name(step.minimum.leaving), styles.LEAVING), " leaves")


def _against_the_prior(game: Game, step: TracingStep, side: int) -> Text:
    """Explain the setup pivot that finds a player's best response to the prior."""
    chosen, ranking = step.vertex.numbering.complement(step.minimum.leaving), step.now.rankings[side]
    compared = [chosen, *(label for label in ranking[:2] if label != chosen)][:2]
    names = [strategy_name(game, label) for label in compared]
    earned = numbers.in_one_notation(map(step.now.payoff, compared))
    if len(ranking) > len(compared):
        names[-1] = f"the next best, {names[-1]},"
    earnings = listed([f"{name} earns {payoff}" for name, payoff in zip(names, earned, strict=True)])
    choice = (
        f"The lexicographic rule picks {names[0]}"
        if step.minimum.tie_breaker
        else f"So {names[0]} is the best response"
    )
    against = f"Against the prior, the {PLAYERS[side]}'s {earnings}. {choice}: "
    return line(against, _enters(step), " and ", _leaves(step), ".")


def _player_and_strategy(game: Game, step: TracingStep, variable: int) -> str:
    label = strategy_of(step.vertex.numbering, variable)
    assert label, "after the first pivots, only t and the strategies' variables move"
    return f"{PLAYERS[step.now.side_of(label)]}'s {strategy_name(game, label)}"


def _cause(game: Game, step: TracingStep) -> Text:
    entering = step.vertex.entering
    is_slack = entering > step.vertex.numbering.t
    why = "is out of play and may fall behind" if is_slack else "is a best response and may be played"
    return line(f"The {_player_and_strategy(game, step, entering)} {why}: ", _enters(step), ".")


def _movement(step: TracingStep) -> Piece:
    """Say how the next pivot moves t."""
    now, after = step.now, step.after
    start, end = numbers.in_one_notation([now.t, after.t])
    if after.t != now.t:
        direction = "falls" if after.t < now.t else "rises"
        return f"t {direction} a little" if start == end else f"t {direction} from {start} to {end}"
    if after.play != now.play:
        return f"t stays at {start} while the play shifts"
    return f"A tie leaves no room to move at t = {start}"


def _outcome(game: Game, step: TracingStep) -> Text:
    leaving, t = step.minimum.leaving, step.vertex.numbering.t
    if leaving == t:
        return line(
            ", and no other strategy overtakes those in play: ", _leaves(step), ", which ends the path."
        )
    if leaving < t:
        event = "drops out of play" if step.now.played(leaving) else "stays out of play"
    elif leaving - t in step.now.best_responses:
        event = "is a best response too"
    else:
        event = "becomes a best response"
    conjunction = ", where" if step.after.t != step.now.t else ", and"
    return line(
        f"{conjunction} the {_player_and_strategy(game, step, leaving)} {event}: ", _leaves(step), "."
    )


def _tie(step: TracingStep) -> str:
    if step.minimum.tie_breaker is None:
        return ""
    others = [variable for variable in step.minimum.tied if variable != step.minimum.leaving]
    return f" It wins a tie with {listed(others, 2, format_item=step.vertex.numbering.name)}."


# Risk dominance (Harsanyi and Selten, 1988), between the two strict equilibria of a 2×2 game.


class StrictEquilibrium(NamedTuple):
    labels: tuple[int, int]
    losses: tuple[Fraction, Fraction]
    """What each player loses by deviating alone."""

    @property
    def loss_product(self) -> Fraction:
        return Fraction(prod(self.losses))


def _strict_equilibria(game: Game) -> tuple[StrictEquilibrium, StrictEquilibrium] | None:
    """The two strict equilibria of a 2×2 game, with the risk dominant one first. None for any other game."""
    if game.shape != (2, 2):
        return None
    a, b = game.A, game.B
    cells = (
        StrictEquilibrium(
            (1 + row, 3 + column), (a[row][column] - a[1 - row][column], b[row][column] - b[row][1 - column])
        )
        for row, column in product((0, 1), repeat=2)
    )
    strict = sorted((cell for cell in cells if min(cell.losses) > 0), key=lambda cell: -cell.loss_product)
    return (strict[0], strict[1]) if len(strict) == 2 else None


def _pair(game: Game, equilibrium: StrictEquilibrium) -> str:
    return "({}, {})".format(*(strategy_name(game, label) for label in equilibrium.labels))


def _losses(equilibrium: StrictEquilibrium) -> str:
    return " × ".join(map(numbers.payoff, equilibrium.losses))


def _risk_verdict(game: Game, end: Beliefs) -> str:
    """Say whether the path ended at the risk dominant equilibrium. Empty where that does not apply."""
    if not (found := _strict_equilibria(game)):
        return ""
    safer, riskier = found
    first, second = (_pair(game, each) for each in found)
    if safer.loss_product == riskier.loss_product:
        return (
            f"Neither {first} nor {second} is risk dominant: the products of the deviation losses are equal."
        )
    if not all(end.played(label) == 1 for label in safer.labels):
        return (
            f"This prior leads away from {first}, which is risk dominant and which the uniform prior picks."
        )
    return (
        f"{first} is risk dominant: the players' losses from deviating multiply to {_losses(safer)}, "
        f"against {_losses(riskier)} at {second}. The uniform prior always picks it."
    )


def explain_risk_dominance(game: Game) -> str:
    """Explain risk dominance by the beliefs that each equilibrium needs. Empty where it does not apply."""
    if not (found := _strict_equilibria(game)):
        return ""
    safer, riskier = found
    needs = [other / (own + other) for own, other in zip(safer.losses, riskier.losses, strict=True)]
    least = " and ".join(numbers.in_one_notation(needs))
    rest = " and ".join(numbers.in_one_notation([1 - need for need in needs]))
    ending = (
        "The sums are equal, so neither is risk dominant."
        if safer.loss_product == riskier.loss_product
        else "The one that needs less trust in sum is risk dominant."
    )
    return (
        f"The players keep to {_pair(game, safer)} if they trust each other to, with probabilities of at "
        f"least {least}. {_pair(game, riskier)} needs {rest}. {ending}"
    )
