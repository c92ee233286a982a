"""The coming pivot of a traced path, in the strategies' names."""

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from rich.text import Text

from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, Matrix
from lhtui.engine.pivoting.basis import P, Q
from lhtui.engine.stepping.tracing import Beliefs
from lhtui.views.steps.sentences import describe_equilibrium
from lhtui.views.steps.tracing.strategies import SETTING_UP, TracingStep, label_of, name_of
from lhtui.views.tableaux.step import PLAYERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Piece, line
from lhtui.views.text.words import first_few

BELIEF = "t·prior + (1-t)·play"


def explain(game: Game, scan: TracingStep) -> Text:
    """The result, or the coming pivot. Those that set up bring in t, u, a row and v, in that order."""
    vertex = scan.vertex
    if vertex.ended:
        end = scan.now
        return describe_equilibrium(game, end.play[P], end.play[Q], payoffs(end), verdict(game, end))
    if vertex.steps >= SETTING_UP:
        return line(_cause(game, scan), " ", _movement(scan), _outcome(game, scan), _tie(scan))
    if vertex.steps == 0:
        return line(
            f"Each player best responds to a belief about the other: {BELIEF}. ",
            _enters(scan),
            " at 1, where only the prior counts. At t = 0 only the play counts: an equilibrium.",
        )
    if vertex.entering in (vertex.numbering.u, vertex.numbering.v):
        return _against_the_prior(game, scan, P if vertex.entering == vertex.numbering.u else Q)
    return line(
        f"The row player is to play {name_of(game, vertex.entering)}, so ",
        _enters(scan),
        ". But t stays at 1 until the column player has a best response too: ",
        _leaves(scan),
        " at once.",
    )


def payoffs(end: Beliefs) -> list[Fraction]:
    """Of the best responses, which are all that is played."""
    return [end.payoff(ranking[0]) for ranking in end.rankings]


def _enters(scan: TracingStep) -> Text:
    return line((scan.vertex.numbering.name(scan.vertex.entering), styles.ENTERING), " enters")


def _leaves(scan: TracingStep) -> Text:
    return line((scan.vertex.numbering.name(scan.test.leaving), styles.LEAVING), " leaves")


def _against_the_prior(game: Game, scan: TracingStep, side: int) -> Text:
    chosen, ranking = scan.vertex.numbering.complement(scan.test.leaving), scan.now.rankings[side]
    compared = [chosen, *(label for label in ranking[:2] if label != chosen)][:2]
    names, earned = (
        [name_of(game, label) for label in compared],
        numbers.in_one_notation(map(scan.now.payoff, compared)),
    )
    if len(ranking) > len(compared):
        names[-1] = f"the next best, {names[-1]},"
    earnings = listed([f"{name} earns {payoff}" for name, payoff in zip(names, earned, strict=True)])
    choice = (
        f"The lexicographic rule picks {names[0]}"
        if scan.test.tie_breaker
        else f"So {names[0]} is the best response"
    )
    against = f"Against the prior, the {PLAYERS[side]}'s {earnings}. {choice}: "
    return line(against, _enters(scan), " and ", _leaves(scan), ".")


def _whose(game: Game, scan: TracingStep, variable: int) -> str:
    label = label_of(scan.vertex.numbering, variable)
    assert label, "after the first pivots, only t and the strategies' variables move"
    return f"{PLAYERS[scan.now.side_of(label)]}'s {name_of(game, label)}"


def _cause(game: Game, scan: TracingStep) -> Text:
    entering = scan.vertex.entering
    is_slack = entering > scan.vertex.numbering.t
    why = "is out of play and may fall behind" if is_slack else "is a best response and may be played"
    return line(f"The {_whose(game, scan, entering)} {why}: ", _enters(scan), ".")


def _movement(scan: TracingStep) -> Piece:
    now, then = scan.now, scan.then
    start, end = numbers.in_one_notation([now.t, then.t])
    if then.t != now.t:
        direction = "falls" if then.t < now.t else "rises"
        return f"t {direction} a little" if start == end else f"t {direction} from {start} to {end}"
    if then.play != now.play:
        return f"t stays at {start} while the play shifts"
    return f"A tie leaves no room to move at t = {start}"


def _outcome(game: Game, scan: TracingStep) -> Text:
    leaving, t = scan.test.leaving, scan.vertex.numbering.t
    if leaving == t:
        return line(
            ", and no other strategy overtakes those in play: ", _leaves(scan), ", which ends the path."
        )
    if leaving < t:
        event = "drops out of play"
    elif leaving - t in scan.now.best_responses:
        event = "is a best response too"
    else:
        event = "becomes a best response"
    conjunction = ", where" if scan.then.t != scan.now.t else ", and"
    return line(f"{conjunction} the {_whose(game, scan, leaving)} {event}: ", _leaves(scan), ".")


def _tie(scan: TracingStep) -> str:
    if scan.test.tie_breaker is None:
        return ""
    others = [variable for variable in scan.test.tied if variable != scan.test.leaving]
    return f" It wins a tie with {first_few(others, scan.vertex.numbering.name, 2)}."


# Risk dominance (Harsanyi and Selten, 1988), between the two strict equilibria of a 2×2 game.


class StrictEquilibrium(NamedTuple):
    """A strict equilibrium."""

    labels: tuple[int, int]
    losses: tuple[Fraction, Fraction]
    """What each player loses by deviating alone."""

    @property
    def weight(self) -> Fraction:
        return Fraction(prod(self.losses))


def _payoffs(matrix: Matrix) -> list[list[Fraction]]:
    numerators, denominators = (part.tolist() for part in matrix.block(ALL, ALL))
    return [list(map(Fraction, *rows)) for rows in zip(numerators, denominators, strict=True)]


def rivals(game: Game) -> tuple[StrictEquilibrium, StrictEquilibrium] | None:
    """The one that is risk dominant comes first. None unless the game is 2×2 and has two."""
    if game.shape != (2, 2):
        return None
    a, b = _payoffs(game.A), _payoffs(game.B)
    cells = (
        StrictEquilibrium(
            (1 + row, 3 + column), (a[row][column] - a[1 - row][column], b[row][column] - b[row][1 - column])
        )
        for row, column in product((0, 1), repeat=2)
    )
    strict = sorted((cell for cell in cells if min(cell.losses) > 0), key=lambda cell: -cell.weight)
    return (strict[0], strict[1]) if len(strict) == 2 else None


def _pair(game: Game, equilibrium: StrictEquilibrium) -> str:
    return "({}, {})".format(*(name_of(game, label) for label in equilibrium.labels))


def _losses(equilibrium: StrictEquilibrium) -> str:
    return " × ".join(map(numbers.payoff, equilibrium.losses))


def verdict(game: Game, end: Beliefs) -> str:
    """How the end of a path stands to risk dominance. Empty where that does not apply."""
    if not (found := rivals(game)):
        return ""
    safer, riskier = found
    first, second = (_pair(game, each) for each in found)
    if safer.weight == riskier.weight:
        return (
            f"Neither {first} nor {second} is risk dominant: the products of the deviation losses are equal."
        )
    if not all(end.played(label) == 1 for label in safer.labels):
        return (
            f"This prior leads away from {first}, which is risk dominant and which the uniform prior picks."
        )
    return (
        f"{first} is risk dominant: deviating from it loses {_losses(safer)}, "
        f"against {_losses(riskier)} from {second}. The uniform prior always picks such an equilibrium."
    )


def explanation(game: Game) -> str:
    """The beliefs that each strict equilibrium needs. Empty where that does not apply."""
    if not (found := rivals(game)):
        return ""
    safer, riskier = found
    needs = [other / (own + other) for own, other in zip(safer.losses, riskier.losses, strict=True)]
    least, rest = (
        " and ".join(numbers.in_one_notation(each)) for each in (needs, [1 - need for need in needs])
    )
    ending = (
        "The sums are equal, so neither is risk dominant."
        if safer.weight == riskier.weight
        else "The one that needs less trust in sum is risk dominant."
    )
    return (
        f"The players keep to {_pair(game, safer)} if they trust each other to, with probabilities of at "
        f"least {least}. {_pair(game, riskier)} needs {rest}. {ending}"
    )
