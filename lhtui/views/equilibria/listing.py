"""The list of equilibria, and the words around it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import inf

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.equilibria.components import NashSubset, NumberedComponent, Strategy
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.views.equilibria.equilibrium_list import EquilibriumList, Grouping
from lhtui.views.equilibria.orders import BY_NUMBER, ORDERS
from lhtui.views.steps.sentences import format_mixed_strategy, format_support
from lhtui.views.tableaux.step import PLAYERS, STRATEGY_LETTERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    headings,
    line,
    notes,
    part_shown,
    row_number_cells,
    table,
    window,
    wrapped,
    wrapped_each,
)
from lhtui.views.text.words import abridged, first_few, spans

_LEAST_ROWS = 3
"""The list keeps so many equilibria in view, at the cost of the words around it."""
_USUAL_ROWS = 6
"""And so many at the cost of the remarks on the whole game."""
_MOST_LINES = 3
"""Of one remark."""


def draw(
    game: Game,
    equilibrium_list: EquilibriumList,
    order: str,
    chosen: int,
    width: int,
    height: int,
    *,
    searching: bool,
) -> Drawing:
    """`chosen` is the number of the equilibrium under the cursor, so there is at least one."""
    top = wrapped(headline(equilibrium_list, everything=True, searching=searching), width, 2)
    ranking = equilibrium_list.rankings[order]
    count = len(ranking.numbers)
    room = height - len(top) - 1  # The list has a row of headings.
    below = _words(game, equilibrium_list, chosen, width, max(0, room - min(count, _LEAST_ROWS)))
    for remark in remarks(game, equilibrium_list):
        more = wrapped(remark, width, _MOST_LINES)
        if len(below) + len(more) >= room - min(count, _USUAL_ROWS):
            break
        below += more
    gap = 1 if room - len(below) > _LEAST_ROWS else 0
    shown = window(count, ranking.rows[chosen], room - len(below) - gap)
    lines = top + table_rows(game, equilibrium_list, ranking.numbers[shown.start : shown.stop], chosen, width)
    if len(lines) + len(below) < height:
        lines.append(Text())
    return Drawing(lines + below, notes(sorted_by(order), part_shown("equilibria", shown, count)))


def draw_empty(width: int, *, searching: bool, one_on_screen: bool) -> Drawing:
    """The search follows paths of its own, so the explorer may be at an equilibrium before it lists any."""
    known = "only the equilibrium on screen is known so far" if one_on_screen else "nothing is listed yet"
    return Drawing(wrapped(_partial(known, searching=searching), width, 2))


def _words(game: Game, equilibrium_list: EquilibriumList, chosen: int, width: int, room: int) -> Lines:
    """Its component, its strategies, and how paths reach it."""
    together, apart = (
        describe_strategies(game, equilibrium_list, chosen, separator=separator) for separator in (", ", "\n")
    )
    both = apart if len(wrapped(apart, width)) <= len(wrapped(together, width)) else together
    own = [both, describe_reachability(equilibrium_list, chosen)]
    lines = _component(game, equilibrium_list, chosen, width, room - len(own))
    for text in own:
        lines += wrapped(text, width, min(_MOST_LINES, room - len(lines)))
    return lines


def _component(game: Game, equilibrium_list: EquilibriumList, chosen: int, width: int, room: int) -> Lines:
    """With as many of the subsets that hold the chosen equilibrium as fit."""
    if not (equilibrium_list.grouping and equilibrium_list.shows_components):
        return []
    lines: Lines = []
    for most in range(min(len(equilibrium_list.grouping.subsets_of[chosen]), room), 0, -1):
        lines = wrapped_each(describe_component_of(game, equilibrium_list.grouping, chosen, most), width)
        if len(lines) <= room:
            return lines
    return wrapped(Text("\n").join(lines), width, room)


def sorted_by(order: str) -> str:
    return "" if order == BY_NUMBER else f"by {ORDERS[order].words}"


def headline(equilibrium_list: EquilibriumList, *, everything: bool, searching: bool = False) -> Text:
    """How many were found, and whether those are all."""
    result, reached = equilibrium_list.result, equilibrium_list.reached
    count = len(result.nodes)
    if result.enumerated:
        found = counted(count, "extreme equilibrium", "extreme equilibria")
        if equilibrium_list.grouping and equilibrium_list.shows_components:
            found += f" in {counted(len(equilibrium_list.grouping.components), 'component')}"
        all_of_them = "it" if count == 1 else "all"
        how_many = f"{reached:,}" if reached < count else all_of_them
        return line((found, styles.STRONG), f": paths reach {how_many}.")
    if result.reached_all and not everything:
        found = counted(count, "equilibrium", "equilibria")
        return line((found, styles.STRONG), " that paths reach. --all looks for others.")
    if result.reached_all:
        found = f"all {reached:,} that paths reach"
        if result.vertices:
            found += f", and {count - reached:,} more from {counted(result.vertices, 'vertex', 'vertices')}"
    else:
        found = f"{count:,} found by paths, which are not all followed"
    return _partial(found, searching=searching)


def _partial(found: str, *, searching: bool) -> Text:
    if searching:
        return line(("Searching", styles.WARNING), f": {found}. The list is partial.")
    return line(("Partial list", styles.WARNING), f": {found}.")


def table_rows(
    game: Game, equilibrium_list: EquilibriumList, shown: Sequence[int], chosen: int = 0, width: float = inf
) -> Lines:
    """A table of the equilibria with these numbers, of which there is at least one.

    One that is too wide does without its last column, which the words under it repeat.
    """
    cells = {number: _cells(game, equilibrium_list, number) for number in shown}

    def with_columns(names: Sequence[str]) -> Lines:
        body = [
            [*row_number_cells(each, under_cursor=each == chosen), *(cells[each][name] for name in names)]
            for each in shown
        ]
        align = "".join(">" if name == "index" else "<" for name in names)
        return table([headings("", "#", *names), *body], f"<>{align}")

    names = list(cells[shown[0]])
    whole = with_columns(names)
    return whole if max(row.cell_len for row in whole) <= width else with_columns(names[:-1])


def _cells(game: Game, equilibrium_list: EquilibriumList, number: int) -> dict[str, Piece]:
    """By their headings."""
    node = equilibrium_list.result.nodes[number - 1]
    found = node.equilibrium
    cells: dict[str, Piece] = {}
    if equilibrium_list.grouping and equilibrium_list.shows_components:
        cells["in"] = component_name(equilibrium_list.grouping.component_of[number])
    cells["reached"] = ("yes", styles.GOOD) if found.reachable else ("no", styles.BAD)
    cells["index"] = "none" if found.index is None else signed(found.index)
    if equilibrium_list.symmetric:
        cells["x=y"] = ("yes", styles.ACCENT) if number in equilibrium_list.symmetric else ""
    cells["payoffs"] = ", ".join(map(numbers.payoff, found.payoffs))
    cells["support"] = format_support(game, node.support, 4, 28)
    cells["leads to"] = leads_briefly(node.path_ends)
    return cells


def describe_strategies(
    game: Game, equilibrium_list: EquilibriumList, number: int, most: int = 5, separator: str = ", "
) -> Text:
    found = equilibrium_list.result.nodes[number - 1].equilibrium
    x = format_mixed_strategy(game, P, played(game, P, found.x), most)
    y = format_mixed_strategy(game, Q, played(game, Q, found.y), most)
    mark = ": symmetric" if number in equilibrium_list.symmetric else ""
    return line((x + separator + y, styles.STRONG), (mark, styles.ACCENT))


def remarks(game: Game, equilibrium_list: EquilibriumList) -> Iterator[Text]:
    """On degeneracy, and on what the list may leave out."""
    result = equilibrium_list.result
    if witness := result.witness:
        replies = listed([game.name(label) or str(label) for label in witness.best_responses], 5)
        yield line(
            ("Degenerate", styles.WARNING),
            f": {format_mixed_strategy(game, witness.side, witness.mixed)} plays "
            f"{counted(len(witness.mixed), 'strategy', 'strategies')}, ",
            f"but the {PLAYERS[1 - witness.side]} has "
            f"{len(witness.best_responses)} best responses, {replies}.",
        )
    if result.segment and equilibrium_list.grouping:
        yield line("The table lists only the corners of each component.")
    elif result.segment:
        pair = "every mixture of #{} and #{} is an equilibrium too.".format(*result.segment)
        yield line(("Only the corners of a continuum", styles.WARNING), f" are listed: {pair}")
    elif witness and not result.enumerated:
        yield line("These may be only corners of a continuum of equilibria.")
    elif witness:
        yield line(
            "Still, no two equilibria share a strategy, so there is no continuum and the list is complete."
        )


# How paths reach an equilibrium, or why none does.


def describe_reachability(equilibrium_list: EquilibriumList, number: int) -> Text:
    node = equilibrium_list.result.nodes[number - 1]
    if not node.labels_to_drop:
        return line(
            (f"#{number} is not reached", styles.BAD), f": {_why_not_reached(equilibrium_list, number)}"
        )
    chain = f", but only by {len(node.labels_to_drop)} paths in a row" if len(node.labels_to_drop) > 1 else ""
    how = f"{chain}: {_directions(node.labels_to_drop)}. {_leads(node.path_ends)}"
    return line((f"#{number} is reached", styles.GOOD), how)


def _directions(labels_to_drop: Sequence[int]) -> str:
    drops = [f"drop label {labels_to_drop[0]} at the artificial equilibrium (#0)"]
    if len(labels_to_drop) > 1:
        drops.append(f"label {labels_to_drop[1]} at that path's end")
    return ", then ".join([*drops, *map(str, labels_to_drop[2:])])


def _why_not_reached(equilibrium_list: EquilibriumList, number: int) -> str:
    node = equilibrium_list.result.nodes[number - 1]
    if not equilibrium_list.result.enumerated:
        return "every chain of paths from the artificial equilibrium ends elsewhere."
    if node.basis is None:
        return (
            "it depends on a tie. The lexicographic rule breaks ties by perturbing the game a "
            "little, and that game has no equilibrium here, so no path ends here."
        )
    group = _list_numbers(equilibrium_list.networks[number], 5)
    return (
        f"the paths of {group} lead only to each other, never to the "
        f"artificial equilibrium (#0). {_leads(node.path_ends)}"
    )


def _by_target(path_ends: Mapping[int, int]) -> dict[int, list[int]]:
    labels: defaultdict[int, list[int]] = defaultdict(list)
    for label, target in path_ends.items():
        labels[target].append(label)
    return labels


def leads_briefly(path_ends: Mapping[int, int]) -> str:
    targets = [f"#{target}" for target in sorted(_by_target(path_ends))]
    return " ".join(abridged(targets, 5))


def _leads(path_ends: Mapping[int, int]) -> str:
    parts = [
        f"label {each[0]} leads to #{target}" if len(each) == 1 else f"labels {spans(each)} lead to #{target}"
        for target, each in _by_target(path_ends).items()
    ]
    return f"From here, {'; '.join(parts)}." if parts else ""


# Components and their maximal Nash subsets, in words.


_PLAYER_NAMES = ("Row", "Column")
_BRIEF = 5
"""The items of a list that a pane spells out."""


def component_name(component: int) -> str:
    return f"C{component}"


def describe_component(game: Game, grouping: Grouping, component: int) -> Iterator[Text]:
    """A component with all its subsets."""
    found = grouping.components[component - 1]
    most = max(len(found.numbers), len(game.labels))
    if len(found.corners) == 1:
        yield _convex(game, grouping, component, most)
        return
    yield line(_title(found, component, most), f"{_union(found)}. {_index(grouping, component)}")
    for corners, subset in zip(found.corners, found.component.subsets, strict=True):
        yield line((f"• {_list_numbers(corners, most)}: ", styles.ACCENT), _plays(game, subset, most))


def describe_component_of(game: Game, grouping: Grouping, number: int, most_subsets: int) -> Iterator[Text]:
    """The component of one equilibrium, with the subsets that hold it."""
    component = grouping.component_of[number]
    found, places = grouping.components[component - 1], grouping.subsets_of[number]
    if len(found.corners) == 1:
        yield _convex(game, grouping, component, _BRIEF)
        return
    shown = places[:most_subsets]
    holding = "this one" if len(places) == 1 else f"{len(places):,} of them"
    if len(shown) < len(places):
        holding += ", such as"
    title = component_name(component), styles.STRONG
    yield line(title, f" is {_union(found)}. {_index(grouping, component)} #{number} lies in {holding}:")
    for place in shown:
        yield line("• ", _plays(game, found.component.subsets[place], _BRIEF))


def _list_numbers(equilibria: Sequence[int], most: int) -> str:
    return first_few(equilibria, "#{}".format, most)


def played(game: Game, side: int, strategy: Strategy) -> dict[int, Fraction]:
    """The probabilities other than 0, by label."""
    first = 1 if side == P else game.shape[0] + 1
    return {label: share for label, share in enumerate(strategy, first) if share}


def signed(index: int) -> str:
    return f"{index:+}" if index else "0"


def _title(found: NumberedComponent, component: int, most: int) -> Text:
    return line((component_name(component), styles.STRONG), f" ({_list_numbers(found.numbers, most)}): ")


def _union(found: NumberedComponent) -> str:
    return f"{len(found.corners):,} sets that touch"


def _convex(game: Game, grouping: Grouping, component: int, most: int) -> Text:
    found = grouping.components[component - 1]
    [subset] = found.component.subsets
    return line(_title(found, component, most), f"{_plays(game, subset, most)} {_index(grouping, component)}")


def _index(grouping: Grouping, component: int) -> str:
    """Index 0 does not prove that a component can be removed, but a perturbation that removes it does."""
    found = grouping.components[component - 1].component
    if found.index:
        return f"Index {signed(found.index)}: any small change of the payoffs leaves an equilibrium nearby."
    verb = "may" if component in grouping.perturbed else "can"
    what = "it" if len(found.equilibria) == 1 else "all of it"
    return f"Index 0: a small change of the payoffs {verb} remove {what}."


def _plays(game: Game, subset: NashSubset, most: int) -> str:
    return " ".join(
        f"{_PLAYER_NAMES[side]} plays {_mixtures(game, side, subset[side], most)}." for side in (P, Q)
    )


def _mixtures(game: Game, side: int, strategies: Sequence[Strategy], most: int) -> str:
    def spelled(strategy: Strategy) -> str:
        return _mixture(game, side, strategy, most)

    def enclosed(strategy: Strategy) -> str:
        return spelled(strategy) if 1 in strategy else f"({spelled(strategy)})"

    if len(strategies) == 1:
        return spelled(strategies[0])
    if len(strategies) == 2:
        return f"any mixture from {spelled(strategies[0])} to {spelled(strategies[1])}"
    return f"any mixture of {first_few(strategies, enclosed, most)}"


def _mixture(game: Game, side: int, strategy: Strategy, most: int) -> str:
    """`Fight`, or `1/2 Fight, 1/2 Yield`."""
    shares = played(game, side, strategy)
    names = [_strategy_name(game, side, label) for label in shares]
    if len(names) == 1:
        return names[0]
    parts = [
        f"{share} {each}" for share, each in zip(numbers.in_one_notation(shares.values()), names, strict=True)
    ]
    return ", ".join(abridged(parts, most))


def _strategy_name(game: Game, side: int, label: int) -> str:
    """Quotes set off a name that could be read as a probability or as a list."""
    given = game.name(label)
    if not given:
        return f"{STRATEGY_LETTERS[side]}{label}"
    return given if given[0].isalpha() and "," not in given else f'"{given}"'
