"""`lhtui equilibria`: list the equilibria that paths reach, the pure ones, or all of them."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from rich.text import Text

from lhtui.cli import console
from lhtui.common.errors import GameError
from lhtui.engine.equilibria.components import NumberedComponent
from lhtui.engine.equilibria.pure import pure_result
from lhtui.engine.equilibria.results import SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games.game import Game
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.views.equilibria import listing
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.text import numbers
from lhtui.views.text.lines import line, wrapped, wrapped_each
from lhtui.views.text.strategies import PLAYERS

MOST_JSON_PROBABILITIES = 200_000_000
"""A document with more would take gigabytes."""


def run(options: Namespace) -> int:
    """Search for equilibria and print them. A search that is stopped still prints what it has found."""
    game = console.chosen_game(options)
    if options.pure:
        _print(game, EquilibriumList.of(pure_result(game), symmetric_game=is_symmetric(game)), options)
        return 0
    search, found, symmetric = None, None, False
    try:
        with console.status_line() as status:
            symmetric = is_symmetric(game)
            search = EquilibriumSearch(game, status.on_progress, status.on_compile)
            search.run(everything=options.all)
            if options.all:
                found = EquilibriumList.of(search.result(), symmetric_game=symmetric).grouped()
    finally:
        if found is None:
            found = EquilibriumList.of(
                search.result() if search else SearchResult(), symmetric_game=symmetric
            )
        _print(game, found, options)
    return 0


def _print(game: Game, found: EquilibriumList, options: Namespace) -> None:
    if options.json:
        if len(found.result.nodes) * len(game.labels) > MOST_JSON_PROBABILITIES:
            raise GameError(f"{len(found.result.nodes):,} equilibria of this size are too many for --json")
        print(json.dumps(_document(found, options.sort, everything=options.all), default=numbers.for_json))
    else:
        console.show(_report(game, found, options.sort, everything=options.all))


def _document(found: EquilibriumList, order: str, *, everything: bool) -> dict[str, Any]:
    """Return what --json prints."""
    result = found.result
    witness = result.witness
    return {
        "format": "lhtui-equilibria",
        "version": 1,
        "all": everything,
        "pure": result.all_pure,
        "complete": result.enumerated if everything else result.reached_all or result.all_pure,
        "value": result.value,
        "degenerate": True if witness else result.degenerate,
        "witness": witness
        and {
            "player": PLAYERS[witness.side],
            "strategy": witness.mixed,
            "best_responses": witness.best_responses,
        },
        # A continuum is ruled out only once all equilibria are listed.
        "continuum": bool(result.segment) if result.segment or result.enumerated else None,
        "leads": result.origin_path_ends,
        "equilibria": [_equilibrium(found, number) for number in found.rankings[order].numbers],
        "components": found.grouping and [_component(each) for each in found.grouping.components],
    }


def _equilibrium(found: EquilibriumList, number: int) -> dict[str, Any]:
    node = found.result.nodes[number - 1]
    return {each.name: getattr(node.equilibrium, each.name) for each in fields(node.equilibrium)} | {
        "support": node.support,
        "route": node.labels_to_drop or None,
        "leads": node.path_ends,
        "number": number,
        "symmetric": number in found.symmetric,
    }


def _component(numbered: NumberedComponent) -> dict[str, Any]:
    subsets = zip(numbered.corners, numbered.component.subsets, strict=True)
    return {
        "equilibria": numbered.numbers,
        "index": numbered.component.index,
        "subsets": [{"equilibria": corners, "xs": xs, "ys": ys} for corners, (xs, ys) in subsets],
        "ranges": numbered.component.ranges,
    }


def _report(game: Game, found: EquilibriumList, order: str, *, everything: bool) -> Iterator[Text]:
    """Yield the lines to print: the components, a table, and then each equilibrium in full."""
    width, shown = console.width(), found.rankings[order].numbers
    yield from wrapped(listing.headline(found, everything=everything), width)
    if found.grouping and found.shows_components:
        for component in dict.fromkeys(found.grouping.component_of[number] for number in shown):
            yield Text()
            yield from wrapped_each(listing.describe_component(game, found.grouping, component), width)
    if shown:
        yield Text()
        if sorted_by := listing.sorted_by(order):
            yield line(f"{sorted_by.capitalize()}:")
        yield from (row[2:] for row in listing.table_rows(game, found, shown))
    if found.result.all_pure:  # The table says all that is known.
        return
    for number in shown:
        yield Text()
        yield line(f"#{number}  ", listing.describe_strategies(game, found, number, most=len(game.labels)))
        yield from wrapped(listing.describe_reachability(found, number), width)
    for remark in listing.remarks(game, found):
        yield Text()
        yield from wrapped(remark, width)
