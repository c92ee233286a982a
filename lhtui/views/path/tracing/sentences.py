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
_COMPARED = 3
"""The strategies whose payoffs against the prior are told."""


def explain(game: Game, scan: Scan) -> Text:
    stand = scan.stand
    if stand.ended:
        end = scan.now
        return describe_equilibrium(game, end.play[P], end.play[Q], payoffs(end), risk.verdict(game, end))
    if stand.steps >= SETTING_UP:
        return line(_cause(game, scan), " ", _movement(scan), _outcome(game, scan), _tie(scan))
    if stand.steps == 0:
        return line(
            f"Each player best responds to a belief about the other: {BELIEF}. ",
            _enters(scan),
            " at 1, where only the prior counts. At t = 0 only the play counts: an equilibrium.",
        )
    if stand.entering in (stand.numbering.u, stand.numbering.v):
        return _against_the_prior(game, scan, P if stand.entering == stand.numbering.u else Q)
    return line(
        f"The row player is to play {name_of(game, stand.entering)}, so ",
        _enters(scan),
        ". But t stays at 1 until the column player has a best response too: ",
        _leaves(scan),
        " at once.",
    )


def payoffs(end: Traced) -> list[Fraction]:
    """Of the best responses, which are all that is played."""
    return [end.payoff(ranking[0]) for ranking in end.rankings]


def _enters(scan: Scan) -> Text:
    return line((scan.stand.numbering.name(scan.stand.entering), styles.ENTERING), " enters")


def _leaves(scan: Scan) -> Text:
    return line((scan.stand.numbering.name(scan.test.leaving), styles.LEAVING), " leaves")


def _against_the_prior(game: Game, scan: Scan, side: int) -> Text:
    ranking = scan.now.rankings[side]
    best, *others = compared = ranking[:_COMPARED]
    most, *less = numbers.alike(map(scan.now.payoff, compared))
    earnings = [f"{name_of(game, best)} earns {most}"]
    earnings += [f"{name_of(game, label)} {payoff}" for label, payoff in zip(others, less, strict=True)]
    if len(ranking) > _COMPARED:
        earnings.append("no other more")
    chosen = name_of(game, scan.stand.numbering.complement(scan.test.leaving))
    choice = (
        f"The lexicographic rule picks {chosen}" if scan.test.decider else f"So {chosen} is the best response"
    )
    against = f"Against the prior, the {PLAYERS[side]}'s {listed(earnings)}. {choice}: "
    return line(against, _enters(scan), " and ", _leaves(scan), ".")


def _whose(game: Game, scan: Scan, variable: int) -> str:
    label = label_of(scan.stand.numbering, variable)
    assert label, "after the first pivots, only t and the strategies' variables move"
    return f"{PLAYERS[scan.now.side_of(label)]}'s {name_of(game, label)}"


def _cause(game: Game, scan: Scan) -> Text:
    entering = scan.stand.entering
    is_slack = entering > scan.stand.numbering.t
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
    leaving, t = scan.test.leaving, scan.stand.numbering.t
    if leaving == t:
        return line(
            ", and no other strategy overtakes those in play: ", _leaves(scan), ", which ends the path."
        )
    event = "becomes a best response" if leaving > t else "drops out of play"
    joint = ", where" if scan.then.t != scan.now.t else ", and"
    return line(f"{joint} the {_whose(game, scan, leaving)} {event}: ", _leaves(scan), ".")


def _tie(scan: Scan) -> str:
    if scan.test.decider is None:
        return ""
    others = [variable for variable in scan.test.tied if variable != scan.test.leaving]
    return f" It wins a tie with {first_few(others, scan.stand.numbering.name, 2)}."
