"""The list of equilibria, and the words around it."""

from collections.abc import Iterator, Sequence
from math import inf

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.equilibria import reach, sets
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.equilibria.orders import BY_NUMBER, ORDERS
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.sentences import mixed_strategy, support
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    headings,
    line,
    notes,
    numbered,
    part_shown,
    table,
    window,
    wrapped,
    wrapped_each,
)

_LEAST_ROWS = 3
"""The list keeps so many equilibria in view, at the cost of the words around it."""
_USUAL_ROWS = 6
"""And so many at the cost of the remarks on the whole game."""
_MOST_LINES = 3
"""Of one remark."""


def draw(
    game: Game, catalogue: Catalogue, order: str, chosen: int, width: int, height: int, *, searching: bool
) -> Drawing:
    """`chosen` is the number of the equilibrium under the cursor, so there is at least one."""
    top = wrapped(headline(catalogue, everything=True, searching=searching), width, 2)
    ranking = catalogue.rankings[order]
    count = len(ranking.numbers)
    room = height - len(top) - 1  # The list has a row of headings.
    below = _words(game, catalogue, chosen, width, max(0, room - min(count, _LEAST_ROWS)))
    for remark in remarks(game, catalogue):
        more = wrapped(remark, width, _MOST_LINES)
        if len(below) + len(more) >= room - min(count, _USUAL_ROWS):
            break
        below += more
    gap = 1 if room - len(below) > _LEAST_ROWS else 0
    shown = window(count, ranking.rows[chosen], room - len(below) - gap)
    lines = top + rows(game, catalogue, ranking.numbers[shown.start : shown.stop], chosen, width)
    if len(lines) + len(below) < height:
        lines.append(Text())
    return Drawing(lines + below, notes(sorted_by(order), part_shown("equilibria", shown, count)))


def draw_empty(width: int, *, searching: bool, one_on_screen: bool) -> Drawing:
    """The search follows paths of its own, so the explorer may be at an equilibrium before it lists any."""
    known = "only the equilibrium on screen is known so far" if one_on_screen else "nothing is listed yet"
    return Drawing(wrapped(_partial(known, searching=searching), width, 2))


def _words(game: Game, catalogue: Catalogue, chosen: int, width: int, room: int) -> Lines:
    """Its component, its strategies, and how paths reach it."""
    together, apart = (strategies(game, catalogue, chosen, joint=joint) for joint in (", ", "\n"))
    both = apart if len(wrapped(apart, width)) <= len(wrapped(together, width)) else together
    own = [both, reach.why(catalogue, chosen)]
    lines = _component(game, catalogue, chosen, width, room - len(own))
    for text in own:
        lines += wrapped(text, width, min(_MOST_LINES, room - len(lines)))
    return lines


def _component(game: Game, catalogue: Catalogue, chosen: int, width: int, room: int) -> Lines:
    """With as many of the subsets that hold the chosen equilibrium as fit."""
    if not (catalogue.sets and catalogue.sets_matter):
        return []
    lines: Lines = []
    for most in range(min(len(catalogue.sets.subsets_of[chosen]), room), 0, -1):
        lines = wrapped_each(sets.around(game, catalogue.sets, chosen, most), width)
        if len(lines) <= room:
            return lines
    return wrapped(Text("\n").join(lines), width, room)


def sorted_by(order: str) -> str:
    return "" if order == BY_NUMBER else f"by {ORDERS[order].words}"


def headline(catalogue: Catalogue, *, everything: bool, searching: bool = False) -> Text:
    """How many were found, and whether those are all."""
    survey, reached = catalogue.survey, catalogue.reached
    count = len(survey.nodes)
    if survey.enumerated:
        found = counted(count, "extreme equilibrium", "extreme equilibria")
        if catalogue.sets and catalogue.sets_matter:
            found += f" in {counted(len(catalogue.sets.components), 'component')}"
        all_of_them = "it" if count == 1 else "all"
        how_many = f"{reached:,}" if reached < count else all_of_them
        return line((found, styles.STRONG), f": paths reach {how_many}.")
    if survey.reached_all and not everything:
        found = counted(count, "equilibrium", "equilibria")
        return line((found, styles.STRONG), " that paths reach. --all looks for others.")
    if survey.reached_all:
        found = f"all {reached:,} that paths reach"
        if survey.vertices:
            found += f", and {count - reached:,} more from {counted(survey.vertices, 'vertex', 'vertices')}"
    else:
        found = f"{count:,} found by paths, which are not all followed"
    return _partial(found, searching=searching)


def _partial(found: str, *, searching: bool) -> Text:
    if searching:
        return line(("Searching", styles.WARNING), f": {found}. The list is partial.")
    return line(("Partial list", styles.WARNING), f": {found}.")


def rows(
    game: Game, catalogue: Catalogue, shown: Sequence[int], chosen: int = 0, width: float = inf
) -> Lines:
    """A table of the equilibria with these numbers, of which there is at least one.

    One that is too wide does without its last column, which the words under it repeat.
    """
    cells = {number: _cells(game, catalogue, number) for number in shown}

    def with_columns(names: Sequence[str]) -> Lines:
        body = [
            [*numbered(each, under_cursor=each == chosen), *(cells[each][name] for name in names)]
            for each in shown
        ]
        align = "".join(">" if name == "index" else "<" for name in names)
        return table([headings("", "#", *names), *body], f"<>{align}")

    names = list(cells[shown[0]])
    whole = with_columns(names)
    return whole if max(row.cell_len for row in whole) <= width else with_columns(names[:-1])


def _cells(game: Game, catalogue: Catalogue, number: int) -> dict[str, Piece]:
    """By their headings."""
    node = catalogue.survey.nodes[number - 1]
    found = node.equilibrium
    cells: dict[str, Piece] = {}
    if catalogue.sets and catalogue.sets_matter:
        cells["in"] = sets.name(catalogue.sets.component_of[number])
    cells["reached"] = ("yes", styles.GOOD) if found.reachable else ("no", styles.BAD)
    cells["index"] = "none" if found.index is None else sets.signed(found.index)
    if catalogue.symmetric:
        cells["x=y"] = ("yes", styles.ACCENT) if number in catalogue.symmetric else ""
    cells["payoffs"] = ", ".join(map(numbers.payoff, found.payoffs))
    cells["support"] = support(game, node.support, 4, 28)
    cells["leads to"] = reach.leads_briefly(node.leads)
    return cells


def strategies(game: Game, catalogue: Catalogue, number: int, most: int = 5, joint: str = ", ") -> Text:
    found = catalogue.survey.nodes[number - 1].equilibrium
    x = mixed_strategy(game, P, sets.played(game, P, found.x), most)
    y = mixed_strategy(game, Q, sets.played(game, Q, found.y), most)
    mark = ": symmetric" if number in catalogue.symmetric else ""
    return line((x + joint + y, styles.STRONG), (mark, styles.ACCENT))


def remarks(game: Game, catalogue: Catalogue) -> Iterator[Text]:
    """On degeneracy, and on what the list may leave out."""
    survey = catalogue.survey
    if witness := survey.witness:
        replies = listed([game.name(label) or str(label) for label in witness.best_responses], 5)
        yield line(
            ("Degenerate", styles.WARNING),
            f": {mixed_strategy(game, witness.side, witness.mixed)} plays "
            f"{counted(len(witness.mixed), 'strategy', 'strategies')}, ",
            f"but the {PLAYERS[1 - witness.side]} has "
            f"{len(witness.best_responses)} best responses, {replies}.",
        )
    if survey.segment and catalogue.sets:
        yield line("The table lists only the corners of each component.")
    elif survey.segment:
        pair = "every mixture of #{} and #{} is an equilibrium too.".format(*survey.segment)
        yield line(("Only the corners of a continuum", styles.WARNING), f" are listed: {pair}")
    elif witness and not survey.enumerated:
        yield line("These may be only corners of a continuum of equilibria.")
    elif witness:
        yield line(
            "Still, no two equilibria share a strategy, so there is no continuum and the list is complete."
        )
