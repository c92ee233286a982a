"""`lhtui equilibria`."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rich.text import Text

from lhtui.cli import console
from lhtui.engine.equilibria.components import NumberedComponent
from lhtui.engine.equilibria.search import Search
from lhtui.engine.equilibria.survey import Survey
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import COMPILING
from lhtui.engine.paths.symmetric import is_symmetric
from lhtui.views.equilibria import listing, reach, sets
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path.scene import PLAYERS
from lhtui.views.text import numbers
from lhtui.views.text.lines import line, wrapped, wrapped_each


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    search, catalogue, symmetric = None, None, False
    try:
        with console.status_line() as status:
            symmetric = is_symmetric(game)
            search = Search(game, status.watch, lambda: status.tell(COMPILING))
            search.run(everything=options.all)
            if options.all:
                catalogue = Catalogue.of(search.survey(), symmetric_game=symmetric).grouped()
    finally:  # A search that was stopped still prints its list, marked as partial.
        if catalogue is None:
            catalogue = Catalogue.of(search.survey() if search else Survey(), symmetric_game=symmetric)
        if options.json:
            document = _document(catalogue, options.sort, everything=options.all)
            print(json.dumps(document, default=numbers.for_json))
        else:
            console.show(_report(game, catalogue, options.sort, everything=options.all))
    return 0


def _document(catalogue: Catalogue, order: str, *, everything: bool) -> dict[str, Any]:
    """What --json prints."""
    survey = catalogue.survey
    witness = survey.witness
    return {
        "format": "lhtui-equilibria",
        "version": 1,
        "all": everything,
        "complete": survey.enumerated if everything else survey.reached_all,
        "degenerate": True if witness else survey.degenerate,
        "witness": witness
        and {
            "player": PLAYERS[witness.side],
            "strategy": witness.mixed,
            "best_responses": witness.best_responses,
        },
        "continuum": _known(survey.segment, survey),
        "leads": survey.origin_leads,
        "equilibria": [_equilibrium(catalogue, number) for number in catalogue.rankings[order].numbers],
        "components": catalogue.sets and [_component(each) for each in catalogue.sets.components],
    }


def _equilibrium(catalogue: Catalogue, number: int) -> dict[str, Any]:
    node = catalogue.survey.nodes[number - 1]
    return asdict(node.equilibrium) | {
        "support": node.support,
        "route": node.route or None,
        "leads": node.leads,
        "number": number,
        "symmetric": number in catalogue.symmetric,
    }


def _component(found: NumberedComponent) -> dict[str, Any]:
    subsets = zip(found.corners, found.component.subsets, strict=True)
    return {
        "equilibria": found.numbers,
        "index": found.component.index,
        "subsets": [{"equilibria": corners, "xs": xs, "ys": ys} for corners, (xs, ys) in subsets],
    }


def _known(evidence: object, survey: Survey) -> bool | None:
    """That there is no evidence says nothing until all equilibria are listed."""
    return bool(evidence) if evidence or survey.enumerated else None


def _report(game: Game, catalogue: Catalogue, order: str, *, everything: bool) -> Iterator[Text]:
    width, shown = console.width(), catalogue.rankings[order].numbers
    yield from wrapped(listing.headline(catalogue, everything=everything), width)
    if catalogue.sets and catalogue.sets_matter:
        for component in dict.fromkeys(catalogue.sets.component_of[number] for number in shown):
            yield Text()
            yield from wrapped_each(sets.in_full(game, catalogue.sets, component), width)
    if shown:
        yield Text()
        if sorted_by := listing.sorted_by(order):
            yield line(f"Sorted {sorted_by}:")
        yield from (row[2:] for row in listing.rows(game, catalogue, shown))
    for number in shown:
        yield Text()
        yield line(f"#{number}  ", listing.strategies(game, catalogue, number, most=len(game.labels)))
        yield from wrapped(reach.why(catalogue, number), width)
    for remark in listing.remarks(game, catalogue):
        yield Text()
        yield from wrapped(remark, width)
