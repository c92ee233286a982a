"""The list of equilibria, and why each is or is not reached."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from rich.text import Text

from lhtui.common.text import counted
from lhtui.engine.equilibria.graph import Node, Survey
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.sentences import mixed_strategy, support
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    line,
    listed,
    part_shown,
    spans,
    table,
    window,
    wrapped,
)


def draw(game: Game, survey: Survey, cursor: int, width: int, height: int, *, searching: bool) -> Drawing:
    top = wrapped(headline(survey, everything=True, searching=searching), width, 2)
    if not survey.nodes:
        return Drawing(top)
    details = [
        row
        for text in (strategies(game, survey.nodes[cursor]), why(survey, cursor + 1))
        for row in wrapped(text, width, 3)
    ]
    extra = [row for text in remarks(game, survey) for row in wrapped(text, width, 3)]
    below = (details + extra)[: max(0, height - len(top) - 1 - min(len(survey.nodes), 3))]
    shown = window(len(survey.nodes), cursor, height - len(top) - 1 - len(below))
    rows = listing(game, survey, shown, cursor)
    gap = [Text()] * (len(top + rows + below) < height)
    return Drawing(top + rows + gap + below, part_shown("equilibria", shown, len(survey.nodes)))


def headline(survey: Survey, *, everything: bool, searching: bool = False) -> Text:
    count, reached = len(survey.nodes), sum(node.equilibrium.reachable for node in survey.nodes)
    if survey.enumerated:
        found = counted(count, "extreme equilibrium", "extreme equilibria")
        return line(
            (found, styles.STRONG),
            f": paths reach {reached if reached < count else 'it' if count == 1 else 'all'}.",
        )
    if survey.reached_all and not everything:
        return line(
            (counted(count, "equilibrium", "equilibria"), styles.STRONG),
            " that paths reach. --all looks for others.",
        )
    state = f"all {reached} that paths reach, and {count - reached} more from {survey.vertices:,} vertices"
    found = state if survey.reached_all else f"{count} found by paths, which are not all followed"
    return line(
        ("Searching" if searching else "Partial list", styles.WARNING),
        f": {found}.",
        " The list is partial." * searching,
    )


def listing(game: Game, survey: Survey, shown: range, cursor: int = -1) -> Lines:
    titles = ("", "#", "reached", "index", "payoffs", "support", "leads to")
    rows: list[list[Piece]] = [[(title, styles.MUTED) for title in titles]]
    for at in shown:
        node = survey.nodes[at]
        found = node.equilibrium
        rows.append([
            ("▸" * (at == cursor), styles.KEY),
            (str(at + 1), styles.CURSOR if at == cursor else styles.PLAIN),
            ("yes", styles.GOOD) if found.reachable else ("no", styles.BAD),
            "none" if found.index is None else f"{found.index:+}",
            ", ".join(map(numbers.payoff, found.payoffs)),
            support(game, node.support, 4, 28),
            _leads_briefly(node.leads),
        ])  # fmt: skip
    return table(rows, "<><><<<")


def _played(game: Game, node: Node, side: int) -> dict[int, Fraction]:
    chances, first = ((node.equilibrium.x, 1), (node.equilibrium.y, game.shape[0] + 1))[side]
    return {label: chances[label - first] for label in node.support if 0 <= label - first < len(chances)}


def strategies(game: Game, node: Node, most: int = 5) -> Text:
    return line(
        (
            ", ".join(mixed_strategy(game, side, _played(game, node, side), most) for side in (P, Q)),
            styles.STRONG,
        )
    )


def why(survey: Survey, number: int) -> Text:
    node = survey.nodes[number - 1]
    if node.route:
        first, *rest = node.route
        onward = "".join(f", then label {label} at that path's end" for label in rest[:1])
        onward += "".join(f", then {label}" for label in rest[1:])
        chain = f", but only by {len(node.route)} paths in a row" * bool(rest)
        how = f"drop label {first} at the artificial equilibrium (#0){onward}"
        return line((f"#{number} is reached", styles.GOOD), f"{chain}: {how}. {_leads(node.leads)}")
    if not survey.enumerated:
        reason = "every chain of paths from the artificial equilibrium ends elsewhere."
    elif node.basis is None:
        reason = (
            "it depends on a tie. The lexicographic rule breaks ties by perturbing the game a "
            "little, and that game has no equilibrium here, so no path ends here."
        )
    else:
        group = listed([f"#{each}" for each in sorted(_component(survey, number))], 5)
        reason = (
            f"the paths of {group} lead only to each other, never to the "
            f"artificial equilibrium (#0). {_leads(node.leads)}"
        )
    return line((f"#{number} is not reached", styles.BAD), f": {reason}")


def _by_target(leads: Mapping[int, int]) -> dict[int, list[int]]:
    labels: defaultdict[int, list[int]] = defaultdict(list)
    for label, target in leads.items():
        labels[target].append(label)
    return labels


def _leads_briefly(leads: Mapping[int, int]) -> str:
    targets = [f"#{target}" for target in sorted(_by_target(leads))]
    return " ".join(targets if len(targets) <= 5 else [*targets[:4], "…"])


def _leads(leads: Mapping[int, int]) -> str:
    parts = [
        f"label {each[0]} leads to #{target}" if len(each) == 1 else f"labels {spans(each)} lead to #{target}"
        for target, each in _by_target(leads).items()
    ]
    return f"From here, {'; '.join(parts)}." if parts else ""


def _component(survey: Survey, number: int) -> set[int]:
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
