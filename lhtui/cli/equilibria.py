"""`lhtui equilibria`."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rich.text import Text

from lhtui.cli import console
from lhtui.engine.equilibria.components import NumberedComponent
from lhtui.engine.equilibria.results import SearchResult
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import COMPILING
from lhtui.engine.methods.symmetric import is_symmetric
from lhtui.views.equilibria import listing
from lhtui.views.equilibria import listing as reach
from lhtui.views.equilibria import listing as sets
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from lhtui.views.tableaux.step import PLAYERS
from lhtui.views.text import numbers
from lhtui.views.text.lines import line, wrapped, wrapped_each


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    search, equilibrium_list, symmetric = None, None, False
    try:
        with console.status_line() as status:
            symmetric = is_symmetric(game)
            search = EquilibriumSearch(game, status.on_progress, lambda: status.tell(COMPILING))
            search.run(everything=options.all)
            if options.all:
                equilibrium_list = EquilibriumList.of(search.result(), symmetric_game=symmetric).grouped()
    finally:  # A search that was stopped still prints its list, marked as partial.
        if equilibrium_list is None:
            equilibrium_list = EquilibriumList.of(
                search.result() if search else SearchResult(), symmetric_game=symmetric
            )
        if options.json:
            document = _document(equilibrium_list, options.sort, everything=options.all)
            print(json.dumps(document, default=numbers.for_json))
        else:
            console.show(_report(game, equilibrium_list, options.sort, everything=options.all))
    return 0


def _document(equilibrium_list: EquilibriumList, order: str, *, everything: bool) -> dict[str, Any]:
    """What --json prints."""
    result = equilibrium_list.result
    witness = result.witness
    return {
        "format": "lhtui-equilibria",
        "version": 1,
        "all": everything,
        "complete": result.enumerated if everything else result.reached_all,
        "degenerate": True if witness else result.degenerate,
        "witness": witness
        and {
            "player": PLAYERS[witness.side],
            "strategy": witness.mixed,
            "best_responses": witness.best_responses,
        },
        "continuum": _known(result.segment, result),
        "leads": result.origin_path_ends,
        "equilibria": [
            _equilibrium(equilibrium_list, number) for number in equilibrium_list.rankings[order].numbers
        ],
        "components": equilibrium_list.grouping
        and [_component(each) for each in equilibrium_list.grouping.components],
    }


def _equilibrium(equilibrium_list: EquilibriumList, number: int) -> dict[str, Any]:
    node = equilibrium_list.result.nodes[number - 1]
    return asdict(node.equilibrium) | {
        "support": node.support,
        "route": node.labels_to_drop or None,
        "leads": node.path_ends,
        "number": number,
        "symmetric": number in equilibrium_list.symmetric,
    }


def _component(found: NumberedComponent) -> dict[str, Any]:
    subsets = zip(found.corners, found.component.subsets, strict=True)
    return {
        "equilibria": found.numbers,
        "index": found.component.index,
        "subsets": [{"equilibria": corners, "xs": xs, "ys": ys} for corners, (xs, ys) in subsets],
    }


def _known(evidence: object, result: SearchResult) -> bool | None:
    """That there is no evidence says nothing until all equilibria are listed."""
    return bool(evidence) if evidence or result.enumerated else None


def _report(game: Game, equilibrium_list: EquilibriumList, order: str, *, everything: bool) -> Iterator[Text]:
    width, shown = console.width(), equilibrium_list.rankings[order].numbers
    yield from wrapped(listing.headline(equilibrium_list, everything=everything), width)
    if equilibrium_list.grouping and equilibrium_list.shows_components:
        for component in dict.fromkeys(equilibrium_list.grouping.component_of[number] for number in shown):
            yield Text()
            yield from wrapped_each(
                sets.describe_component(game, equilibrium_list.grouping, component), width
            )
    if shown:
        yield Text()
        if sorted_by := listing.sorted_by(order):
            yield line(f"Sorted {sorted_by}:")
        yield from (row[2:] for row in listing.table_rows(game, equilibrium_list, shown))
    for number in shown:
        yield Text()
        yield line(
            f"#{number}  ", listing.describe_strategies(game, equilibrium_list, number, most=len(game.labels))
        )
        yield from wrapped(reach.describe_reachability(equilibrium_list, number), width)
    for remark in listing.remarks(game, equilibrium_list):
        yield Text()
        yield from wrapped(remark, width)
