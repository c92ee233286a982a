"""The coming pivot of a traced path, in the strategies' names."""

from fractions import Fraction

from rich.text import Text

from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.beliefs import Traced
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.sentences import describe_equilibrium
from lhtui.views.path.tracing import risk
from lhtui.views.path.tracing.scan import SETTING_UP, Scan, label_of, name_of
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Piece, line
from lhtui.views.text.words import first_few

BELIEF = "t·prior + (1-t)·play"


def explain(game: Game, scan: Scan) -> Text:
    """The result, or the coming pivot. Those that set up bring in t, u, a row and v, in that order."""
    vertex = scan.vertex
    if vertex.ended:
        end = scan.now
        return describe_equilibrium(game, end.play[P], end.play[Q], payoffs(end), risk.verdict(game, end))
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


def payoffs(end: Traced) -> list[Fraction]:
    """Of the best responses, which are all that is played."""
    return [end.payoff(ranking[0]) for ranking in end.rankings]


def _enters(scan: Scan) -> Text:
    return line((scan.vertex.numbering.name(scan.vertex.entering), styles.ENTERING), " enters")


def _leaves(scan: Scan) -> Text:
    return line((scan.vertex.numbering.name(scan.test.leaving), styles.LEAVING), " leaves")


def _against_the_prior(game: Game, scan: Scan, side: int) -> Text:
    chosen, ranking = scan.vertex.numbering.complement(scan.test.leaving), scan.now.rankings[side]
    compared = [chosen, *(label for label in ranking[:2] if label != chosen)][:2]
    names, earned = (
        [name_of(game, label) for label in compared],
        numbers.alike(map(scan.now.payoff, compared)),
    )
    if len(ranking) > len(compared):
        names[-1] = f"the next best, {names[-1]},"
    earnings = listed([f"{name} earns {payoff}" for name, payoff in zip(names, earned, strict=True)])
    choice = (
        f"The lexicographic rule picks {names[0]}"
        if scan.test.decider
        else f"So {names[0]} is the best response"
    )
    against = f"Against the prior, the {PLAYERS[side]}'s {earnings}. {choice}: "
    return line(against, _enters(scan), " and ", _leaves(scan), ".")


def _whose(game: Game, scan: Scan, variable: int) -> str:
    label = label_of(scan.vertex.numbering, variable)
    assert label, "after the first pivots, only t and the strategies' variables move"
    return f"{PLAYERS[scan.now.side_of(label)]}'s {name_of(game, label)}"


def _cause(game: Game, scan: Scan) -> Text:
    entering = scan.vertex.entering
    is_slack = entering > scan.vertex.numbering.t
    why = "is out of play and may fall behind" if is_slack else "is a best response and may be played"
    return line(f"The {_whose(game, scan, entering)} {why}: ", _enters(scan), ".")


def _movement(scan: Scan) -> Piece:
    now, then = scan.now, scan.then
    start, end = numbers.alike([now.t, then.t])
    if then.t != now.t:
        direction = "falls" if then.t < now.t else "rises"
        return f"t {direction} a little" if start == end else f"t {direction} from {start} to {end}"
    if then.play != now.play:
        return f"t stays at {start} while the play shifts"
    return f"A tie leaves no room to move at t = {start}"


def _outcome(game: Game, scan: Scan) -> Text:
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
    joint = ", where" if scan.then.t != scan.now.t else ", and"
    return line(f"{joint} the {_whose(game, scan, leaving)} {event}: ", _leaves(scan), ".")


def _tie(scan: Scan) -> str:
    if scan.test.decider is None:
        return ""
    others = [variable for variable in scan.test.tied if variable != scan.test.leaving]
    return f" It wins a tie with {first_few(others, scan.vertex.numbering.name, 2)}."
