"""The list of equilibria, and why each is or is not reached."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.equilibria.survey import Node, Survey
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.sentences import mixed_strategy, support
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    headings,
    line,
    numbered,
    part_shown,
    table,
    window,
    wrapped,
    wrapped_each,
)
from lhtui.views.text.words import abridged, spans

_LEAST_ROWS = 3
"""The list keeps so many equilibria in view, at the cost of the words below it."""


def draw(game: Game, survey: Survey, cursor: int, width: int, height: int, *, searching: bool) -> Drawing:
    top = wrapped(headline(survey, everything=True, searching=searching), width, 2)
    if not survey.nodes:
        return Drawing(top)
    words = [strategies(game, survey.nodes[cursor]), why(survey, cursor + 1), *remarks(game, survey)]
    room = height - len(top) - 1  # The list has a row of headings.
    below = wrapped_each(words, width, 3)[: max(0, room - min(len(survey.nodes), _LEAST_ROWS))]
    shown = window(len(survey.nodes), cursor, room - len(below))
    lines = top + listing(game, survey, shown, cursor)
    if len(lines) + len(below) < height:
        lines.append(Text())
    return Drawing(lines + below, part_shown("equilibria", shown, len(survey.nodes)))


def headline(survey: Survey, *, everything: bool, searching: bool = False) -> Text:
    """How many were found, and whether those are all."""
    count, reached = len(survey.nodes), sum(node.equilibrium.reachable for node in survey.nodes)
    if survey.enumerated:
        found = counted(count, "extreme equilibrium", "extreme equilibria")
        all_of_them = "it" if count == 1 else "all"
        return line((found, styles.STRONG), f": paths reach {reached if reached < count else all_of_them}.")
    if survey.reached_all and not everything:
        found = counted(count, "equilibrium", "equilibria")
        return line((found, styles.STRONG), " that paths reach. --all looks for others.")
    if survey.reached_all:
        found = (
            f"all {reached} that paths reach, and {count - reached} more from {survey.vertices:,} vertices"
        )
    else:
        found = f"{count} found by paths, which are not all followed"
    if searching:
        return line(("Searching", styles.WARNING), f": {found}. The list is partial.")
    return line(("Partial list", styles.WARNING), f": {found}.")


def listing(game: Game, survey: Survey, shown: range, cursor: int = -1) -> Lines:
    rows = [headings("", "#", "reached", "index", "payoffs", "support", "leads to")]
    rows += [[*numbered(at + 1, under_cursor=at == cursor), *_cells(game, survey.nodes[at])] for at in shown]
    return table(rows, "<><><<<")


def _cells(game: Game, node: Node) -> list[Piece]:
    found = node.equilibrium
    return [
        ("yes", styles.GOOD) if found.reachable else ("no", styles.BAD),
        "none" if found.index is None else f"{found.index:+}",
        ", ".join(map(numbers.payoff, found.payoffs)),
        support(game, node.support, 4, 28),
        _leads_briefly(node.leads),
    ]


def strategies(game: Game, node: Node, most: int = 5) -> Text:
    x = mixed_strategy(game, P, _played(node.equilibrium.x, first_label=1), most)
    y = mixed_strategy(game, Q, _played(node.equilibrium.y, first_label=game.shape[0] + 1), most)
    return line((f"{x}, {y}", styles.STRONG))


def _played(probabilities: Sequence[Fraction], first_label: int) -> dict[int, Fraction]:
    return {label: probability for label, probability in enumerate(probabilities, first_label) if probability}


def why(survey: Survey, number: int) -> Text:
    """How paths reach an equilibrium, or why none does."""
    node = survey.nodes[number - 1]
    if not node.route:
        return line((f"#{number} is not reached", styles.BAD), f": {_why_not_reached(survey, number)}")
    chain = f", but only by {len(node.route)} paths in a row" if len(node.route) > 1 else ""
    how = f"{chain}: {_directions(node.route)}. {_leads(node.leads)}"
    return line((f"#{number} is reached", styles.GOOD), how)


def _directions(route: Sequence[int]) -> str:
    drops = [f"drop label {route[0]} at the artificial equilibrium (#0)"]
    if len(route) > 1:
        drops.append(f"label {route[1]} at that path's end")
    return ", then ".join([*drops, *map(str, route[2:])])


def _why_not_reached(survey: Survey, number: int) -> str:
    node = survey.nodes[number - 1]
    if not survey.enumerated:
        return "every chain of paths from the artificial equilibrium ends elsewhere."
    if node.basis is None:
        return (
            "it depends on a tie. The lexicographic rule breaks ties by perturbing the game a "
            "little, and that game has no equilibrium here, so no path ends here."
        )
    group = listed([f"#{each}" for each in sorted(_joined_by_paths(survey, number))], 5)
    return (
        f"the paths of {group} lead only to each other, never to the "
        f"artificial equilibrium (#0). {_leads(node.leads)}"
    )


def _by_target(leads: Mapping[int, int]) -> dict[int, list[int]]:
    labels: defaultdict[int, list[int]] = defaultdict(list)
    for label, target in leads.items():
        labels[target].append(label)
    return labels


def _leads_briefly(leads: Mapping[int, int]) -> str:
    targets = [f"#{target}" for target in sorted(_by_target(leads))]
    return " ".join(abridged(targets, 5))


def _leads(leads: Mapping[int, int]) -> str:
    parts = [
        f"label {each[0]} leads to #{target}" if len(each) == 1 else f"labels {spans(each)} lead to #{target}"
        for target, each in _by_target(leads).items()
    ]
    return f"From here, {'; '.join(parts)}." if parts else ""


def _joined_by_paths(survey: Survey, number: int) -> set[int]:
    found, waiting = {number}, [number]
    while waiting:
        new = set(survey.nodes[waiting.pop() - 1].leads.values()) - found
        found |= new
        waiting += [each for each in new if not survey.nodes[each - 1].route]
    return found


def remarks(game: Game, survey: Survey) -> Iterator[Text]:
    """On degeneracy, and on what the list may leave out."""
    if witness := survey.witness:
        replies = listed([game.name(label) or str(label) for label in witness.best_responses], 5)
        yield line(
            ("Degenerate", styles.WARNING),
            f": {mixed_strategy(game, witness.side, witness.mixed)} plays "
            f"{counted(len(witness.mixed), 'strategy', 'strategies')}, ",
            f"but the {PLAYERS[1 - witness.side]} has "
            f"{len(witness.best_responses)} best responses, {replies}.",
        )
    if survey.segment:
        pair = "every mixture of #{} and #{} is an equilibrium too.".format(*survey.segment)
        yield line(("Only the corners of a continuum", styles.WARNING), f" are listed: {pair}")
    elif witness and not survey.enumerated:
        yield line("These may be only corners of a continuum of equilibria.")
    elif witness:
        yield line(
            "Still, no two equilibria share a strategy, so there is no continuum and the list is complete."
        )
