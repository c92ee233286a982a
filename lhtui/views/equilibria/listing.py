"""The table of equilibria, and the sentences on their strategies, their components and the paths to them.

The explorer's pane shows what fits, through `draw`. `lhtui equilibria` prints the same parts in full.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from rich.text import Text

from lhtui.common.text import counted, listed
from lhtui.engine.equilibria.components import NashSubset, NumberedComponent, Ranges
from lhtui.engine.equilibria.results import MixedStrategy, SearchResult
from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.views.equilibria import pairs
from lhtui.views.equilibria.equilibrium_list import EquilibriumList, Grouping
from lhtui.views.equilibria.orders import BY_NUMBER, ORDERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    Piece,
    fitted,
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
from lhtui.views.text.strategies import (
    PLAYER_NAMES,
    PLAYERS,
    STRATEGY_LETTERS,
    format_mixed_strategy,
    format_support,
)
from lhtui.views.text.words import abridged, spans

_ON_SCREEN = "  ← on screen"
_LEAST_ROWS = 3
"""The rows of the table that stay in view, even if the chosen equilibrium's details must be cut."""
_USUAL_ROWS = 6
"""The rows of the table that stay in view, even if remarks on the whole game must be left out."""
_MOST_REMARK_LINES = 3
_MOST_ITEMS = 5
"""The items of a list that a pane writes out."""
_MOST_RANGES = 12
_LONGEST_VALUE = 15
"""The characters up to which a game's value is written as a fraction."""


def draw(
    game: Game,
    equilibria: EquilibriumList,
    order: str,
    chosen: int,
    width: int,
    height: int,
    *,
    searching: bool,
    label: int = 1,
    on_screen: int = 0,
) -> Drawing:
    """Draw the pane for a list that is not empty, with the pairs of `label`.

    The cursor is at the equilibrium `chosen`, and the one that the other panes show is `on_screen`.
    """
    top = wrapped(headline(equilibria, everything=True, searching=searching), width, 2)
    ranking = equilibria.rankings[order]
    count = len(ranking.numbers)
    room = height - len(top) - 1  # The list has a row of headings.
    spare = max(0, room - min(count, _LEAST_ROWS))
    kept = 0 if equilibria.shows_components else min(pairs.USUAL_LINES, spare - 1)
    below = _details(game, equilibria, chosen, width, max(0, spare - max(kept, 0)))
    ample = room - min(count, _USUAL_ROWS)
    for_pairs = max(ample - len(below) - 2, min(pairs.USUAL_LINES, spare - len(below)))
    paired = pairs.draw(game, equilibria.result, label, chosen, width, min(for_pairs, max(room // 2, kept)))
    for remark in remarks(game, equilibria):
        more = wrapped(remark, width, _MOST_REMARK_LINES)
        if len(below + more + paired.lines) >= ample:
            break
        below += more
    if paired.lines and len(below + paired.lines) + 1 < ample:
        below.append(Text())
    below += paired.lines
    gap = 1 if room - len(below) > _LEAST_ROWS else 0
    shown = window(count, ranking.rows[chosen], room - len(below) - gap)
    in_view = ranking.numbers[shown.start : shown.stop]
    rows = table_rows(game, equilibria, in_view, chosen)
    if on_screen in in_view:
        row, end = 1 + in_view.index(on_screen), max(each.cell_len for each in rows)
        rows[row] = line(fitted(rows[row], min(end, width - len(_ON_SCREEN))), (_ON_SCREEN, styles.GOOD))
    lines = top + rows
    if len(lines) + len(below) < height:
        lines.append(Text())
    return Drawing(
        lines + below, notes(part_shown("equilibria", shown, count), sorted_by(order), paired.note)
    )


def draw_empty(width: int, *, searching: bool, one_on_screen: bool) -> Drawing:
    """Draw the pane for an empty list. The path on screen may have reached an equilibrium all the same."""
    known = "only the equilibrium on screen is known so far" if one_on_screen else "nothing is listed yet"
    return Drawing(wrapped(_partial_headline(known, searching=searching), width, 2))


def _details(game: Game, equilibria: EquilibriumList, chosen: int, width: int, room: int) -> Lines:
    """Describe the chosen equilibrium in `room` lines: its component, strategies and paths."""
    together, apart = (
        describe_strategies(game, equilibria, chosen, separator=separator) for separator in (", ", "\n")
    )
    both = apart if len(wrapped(apart, width)) <= len(wrapped(together, width)) else together
    own = [both, describe_reachability(equilibria, chosen)]
    lines = _component_lines(game, equilibria, chosen, width, room - len(own))
    for text in own:
        lines += wrapped(text, width, min(_MOST_REMARK_LINES, room - len(lines)))
    return lines


def _component_lines(game: Game, equilibria: EquilibriumList, chosen: int, width: int, room: int) -> Lines:
    """Describe the chosen equilibrium's component, with as many of the subsets that hold it as fit."""
    if not (equilibria.grouping and equilibria.shows_components):
        return []
    grouping, lines = equilibria.grouping, []
    component = grouping.component_of[chosen]
    found = grouping.components[component - 1]
    ranges = wrapped_each(_describe_ranges(game, found, _MOST_RANGES), width)
    for most in range(min(len(grouping.subsets_of[chosen]), room), 0, -1):
        lines = wrapped_each(describe_component_of(game, grouping, chosen, most), width)
        if len(lines + ranges) <= room:
            return lines + ranges
    if len(lines) + 1 >= room > 3:  # The index and the ranges say more than a long list of corners.
        lines = wrapped(line(_title(found, component, 3), _describe_index(grouping, component)), width)
    return wrapped(Text("\n").join(lines + ranges), width, room)


def sorted_by(order: str) -> str:
    return "" if order == BY_NUMBER else f"sorted by {ORDERS[order].words}"


def headline(equilibria: EquilibriumList, *, everything: bool, searching: bool = False) -> Text:
    """Say how many equilibria were found, whether those are all, and the value of a constant-sum game."""
    return line(_describe_count(equilibria, everything, searching), _describe_value(equilibria.result))


def _describe_value(result: SearchResult) -> str:
    if result.constant_sum is None:
        return ""
    kind, whose = ("constant-sum", " to Row") if result.constant_sum else ("zero-sum", "")
    if result.value is None:
        return f" The game is {kind}."
    about = "" if numbers.is_short(result.value, _LONGEST_VALUE) else "about "
    written = numbers.fraction_or_decimal(result.value, _LONGEST_VALUE)
    return f" The game is {kind}, and its value is {about}{written}{whose}."


def _describe_count(equilibria: EquilibriumList, everything: bool, searching: bool) -> Text:
    """Say how many equilibria were found, and whether those are all."""
    result, reached = equilibria.result, equilibria.reached
    count = len(result.nodes)
    if result.all_pure:
        found = counted(count, "pure equilibrium", "pure equilibria") if count else "No pure equilibrium"
        return line((found, styles.STRONG), ".")
    if result.enumerated:
        found = counted(count, "extreme equilibrium", "extreme equilibria")
        if equilibria.grouping and equilibria.shows_components:
            found += f" in {counted(len(equilibria.grouping.components), 'component')}"
        all_of_them = "it" if count == 1 else "all of them"
        how_many = f"{reached:,} of them" if reached < count else all_of_them
        return line((found, styles.STRONG), f". Lemke-Howson paths reach {how_many}.")
    if result.reached_all and not everything:
        found = counted(count, "equilibrium", "equilibria")
        return line((found, styles.STRONG), " can be reached by Lemke-Howson paths. --all looks for others.")
    if result.reached_all:
        found = f"Lemke-Howson paths reach {counted(reached, 'equilibrium', 'equilibria')}"
        if result.vertices:
            vertices = counted(result.vertices, "vertex", "vertices")
            found += f", and testing {vertices} has found {count - reached:,} more"
    else:
        found = f"{count:,} found so far, and some paths have not been followed yet"
    return _partial_headline(found, searching=searching)


def _partial_headline(found: str, *, searching: bool) -> Text:
    if searching:
        return line(("Searching", styles.WARNING), f": {found}. The list is partial.")
    return line(("Partial list", styles.WARNING), f": {found}.")


def table_rows(game: Game, equilibria: EquilibriumList, shown: Sequence[int], chosen: int = 0) -> Lines:
    """The table of the equilibria whose numbers are in `shown`, which must not be empty."""
    cells = {number: _cells(game, equilibria, number) for number in shown}
    names = list(cells[shown[0]])
    body = [[*row_number_cells(each, under_cursor=each == chosen), *cells[each].values()] for each in shown]
    align = "".join(">" if name == "index" else "<" for name in names)
    return table([headings("", "#", *names), *body], f"<>{align}")


def _cells(game: Game, equilibria: EquilibriumList, number: int) -> dict[str, Piece]:
    """The cells of one equilibrium's row, by their headings."""
    node = equilibria.result.nodes[number - 1]
    equilibrium = node.equilibrium
    cells: dict[str, Piece] = {}
    if equilibria.grouping and equilibria.shows_components:
        cells["component"] = _component_name(equilibria.grouping.component_of[number])
    if equilibrium.reachable is not None:
        cells["reached"] = ("yes", styles.GOOD) if equilibrium.reachable else ("no", styles.BAD)
    cells["index"] = "none" if equilibrium.index is None else _signed(equilibrium.index)
    if equilibria.symmetric:
        cells["symmetric"] = ("yes", styles.ACCENT) if number in equilibria.symmetric else ""
    cells["payoffs"] = ", ".join(map(numbers.payoff, equilibrium.payoffs))
    cells["support"] = format_support(game, node.support, 4, 28)
    return cells


def describe_strategies(
    game: Game, equilibria: EquilibriumList, number: int, most: int = 5, separator: str = ", "
) -> Text:
    equilibrium = equilibria.result.nodes[number - 1].equilibrium
    x = format_mixed_strategy(game, P, _probabilities(game, P, equilibrium.x), most)
    y = format_mixed_strategy(game, Q, _probabilities(game, Q, equilibrium.y), most)
    mark = ": symmetric" if number in equilibria.symmetric else ""
    return line((x + separator + y, styles.STRONG), (mark, styles.ACCENT))


def remarks(game: Game, equilibria: EquilibriumList) -> Iterator[Text]:
    """Remarks on the whole game: whether it is degenerate, and what the list may leave out."""
    result = equilibria.result
    if witness := result.witness:
        responses = listed([game.name(label) or str(label) for label in witness.best_responses], 5)
        yield line(
            ("Degenerate", styles.WARNING),
            f": {format_mixed_strategy(game, witness.side, witness.mixed)} plays "
            f"{counted(len(witness.mixed), 'strategy', 'strategies')}, ",
            f"but the {PLAYERS[1 - witness.side]} has "
            f"{len(witness.best_responses)} best responses, {responses}.",
        )
    if result.segment and equilibria.grouping:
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


def describe_reachability(equilibria: EquilibriumList, number: int) -> Text:
    """Say how paths reach an equilibrium, or why none does."""
    node = equilibria.result.nodes[number - 1]
    if labels := node.labels_to_drop:
        chain, drops = "", [f"drop label {labels[0]} at the artificial equilibrium (#0)"]
        if len(labels) > 1:
            chain = f", but only by {len(labels)} paths in a row"
            drops += [f"label {labels[1]} at that path's end", *map(str, labels[2:])]
        how = f"{chain}: {', then '.join(drops)}. {_describe_path_ends(node.path_ends)}"
        return line((f"#{number} is reached", styles.GOOD), how)
    if not equilibria.result.enumerated:
        why = "every chain of paths from the artificial equilibrium ends elsewhere."
    elif node.basis is None:
        why = (
            "it depends on a tie. The lexicographic rule breaks ties by perturbing the game a "
            "little, and that game has no equilibrium here, so no path ends here."
        )
    else:
        why = (
            f"the paths of {_list_numbers(equilibria.joined_to[number], 5)} lead only to each other, "
            f"never to the artificial equilibrium (#0). {_describe_path_ends(node.path_ends)}"
        )
    return line((f"#{number} is not reached", styles.BAD), f": {why}")


def _describe_path_ends(path_ends: Mapping[int, int]) -> str:
    labels_to: defaultdict[int, list[int]] = defaultdict(list)
    for label, target in path_ends.items():
        labels_to[target].append(label)
    parts = [
        f"label {each[0]} leads to #{target}" if len(each) == 1 else f"labels {spans(each)} lead to #{target}"
        for target, each in labels_to.items()
    ]
    return f"From here, {'; '.join(parts)}." if parts else ""


def describe_component(game: Game, grouping: Grouping, component: int) -> Iterator[Text]:
    """Describe a component with all its maximal Nash subsets."""
    found = grouping.components[component - 1]
    most = max(len(found.numbers), len(game.labels))
    if len(found.corners) == 1:
        yield _describe_convex(game, grouping, component, most)
    else:
        yield line(
            _title(found, component, most),
            f"{len(found.corners):,} convex sets that touch. {_describe_index(grouping, component)}",
        )
        for corners, subset in zip(found.corners, found.component.subsets, strict=True):
            numbered = f"• {_list_numbers(corners, most)}: ", styles.ACCENT
            yield line(numbered, _describe_subset(game, subset, most))
    yield from _describe_ranges(game, found, most)


def _describe_ranges(game: Game, found: NumberedComponent, most: int) -> Iterator[Text]:
    """Give each strategy's least and greatest probability, for each player who has a choice of mixtures."""
    for side, ranges in enumerate(found.component.ranges):
        if any(least < greatest for least, greatest in ranges):
            yield line(f"{PLAYER_NAMES[side]}'s probabilities: {_format_ranges(game, side, ranges, most)}.")


def _format_ranges(game: Game, side: int, ranges: Ranges, most: int) -> str:
    """The ranges of the strategies that are ever played: `Fight 1/2 to 1, Yield 0 to 1/2`."""
    played = _probabilities(game, side, tuple(greatest for _, greatest in ranges))
    ends = (dict.fromkeys(each) for each in ranges if each[1])
    parts = [
        f"{_strategy_name(game, side, label)} {' to '.join(numbers.in_one_notation(each))}"
        for label, each in zip(played, ends, strict=True)
    ]
    return ", ".join(abridged(parts, most))


def describe_component_of(game: Game, grouping: Grouping, number: int, most_subsets: int) -> Iterator[Text]:
    """Describe the component of one equilibrium, with the subsets that hold that equilibrium."""
    component = grouping.component_of[number]
    found, places = grouping.components[component - 1], grouping.subsets_of[number]
    if len(found.corners) == 1:
        yield _describe_convex(game, grouping, component, _MOST_ITEMS)
        return
    shown = places[:most_subsets]
    holding = "this one" if len(places) == 1 else f"{len(places):,} of them"
    if len(shown) < len(places):
        holding += ", such as"
    title = _component_name(component), styles.STRONG
    union = f"{len(found.corners):,} convex sets that touch. {_describe_index(grouping, component)}"
    yield line(title, f" is {union} #{number} lies in {holding}:")
    for place in shown:
        yield line("• ", _describe_subset(game, found.component.subsets[place], _MOST_ITEMS))


def _title(found: NumberedComponent, component: int, most: int) -> Text:
    return line((_component_name(component), styles.STRONG), f" ({_list_numbers(found.numbers, most)}): ")


def _describe_convex(game: Game, grouping: Grouping, component: int, most: int) -> Text:
    """Describe a component that is a single maximal Nash subset."""
    found = grouping.components[component - 1]
    [subset] = found.component.subsets
    return line(
        _title(found, component, most),
        f"{_describe_subset(game, subset, most)} {_describe_index(grouping, component)}",
    )


def _describe_index(grouping: Grouping, component: int) -> str:
    """Say what a component's index implies.

    Index 0 does not prove that it can be removed, but a perturbation that removes it does.
    """
    found = grouping.components[component - 1].component
    if found.index:
        return f"Index {_signed(found.index)}: any small change of the payoffs leaves an equilibrium nearby."
    verb = "may" if component in grouping.perturbed else "can"
    what = "it" if len(found.equilibria) == 1 else "all of it"
    return f"Index 0: a small change of the payoffs {verb} remove {what}."


def _describe_subset(game: Game, subset: NashSubset, most: int) -> str:
    return " ".join(
        f"{PLAYER_NAMES[side]} plays {_describe_mixtures(game, side, subset[side], most)}." for side in (P, Q)
    )


def _describe_mixtures(game: Game, side: int, strategies: Sequence[MixedStrategy], most: int) -> str:
    def written(strategy: MixedStrategy) -> str:
        return _format_mixture(game, side, strategy, most)

    def enclosed(strategy: MixedStrategy) -> str:
        return written(strategy) if 1 in strategy else f"({written(strategy)})"

    if len(strategies) == 1:
        return written(strategies[0])
    if len(strategies) == 2:
        return f"any mixture from {written(strategies[0])} to {written(strategies[1])}"
    return f"any mixture of {listed(strategies, most, format_item=enclosed)}"


def _format_mixture(game: Game, side: int, strategy: MixedStrategy, most: int) -> str:
    """A mixed strategy by its names: `Fight`, or `1/2 Fight, 1/2 Yield`."""
    shares = _probabilities(game, side, strategy)
    names = [_strategy_name(game, side, label) for label in shares]
    if len(names) == 1:
        return names[0]
    written = numbers.in_one_notation(shares.values())
    parts = [f"{share} {name}" for share, name in zip(written, names, strict=True)]
    return ", ".join(abridged(parts, most))


def _strategy_name(game: Game, side: int, label: int) -> str:
    """A strategy's name or variable. A name that could be read as a probability or a list is quoted."""
    given = game.name(label)
    if not given:
        return f"{STRATEGY_LETTERS[side]}{label}"
    return given if given[0].isalpha() and "," not in given else f'"{given}"'


def _component_name(component: int) -> str:
    return f"C{component}"


def _list_numbers(numbers: Sequence[int], most: int) -> str:
    return listed(numbers, most, format_item="#{}".format)


def _probabilities(game: Game, side: int, strategy: MixedStrategy) -> dict[int, Fraction]:
    """The strategy's probabilities other than 0, by label."""
    first = 1 if side == P else game.shape[0] + 1
    return {label: share for label, share in enumerate(strategy, first) if share}


def _signed(index: int) -> str:
    return f"{index:+}" if index else "0"
