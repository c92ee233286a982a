"""`lhtui equilibria`."""

import json
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from rich.text import Text

from lhtui.cli import console
from lhtui.engine.equilibria.search import Search
from lhtui.engine.equilibria.survey import Survey
from lhtui.engine.games.game import Game
from lhtui.engine.kernel.loading import COMPILING
from lhtui.formats.load import open_game
from lhtui.views.path import network
from lhtui.views.path.scene import PLAYERS
from lhtui.views.text import numbers
from lhtui.views.text.lines import line, wrapped


def run(options: Namespace) -> int:
    game = open_game(options.game, options.lone).game
    search = None
    try:
        with console.status_line() as status:
            search = Search(game, status.watch, lambda: status.tell(COMPILING))
            search.run(everything=options.all)
    finally:  # A search that was stopped still prints its list, marked as partial.
        survey = search.survey() if search else Survey()
        if options.json:
            print(json.dumps(_document(survey, everything=options.all), default=numbers.for_json))
        else:
            console.show(_report(game, survey, everything=options.all))
    return 0


def _document(survey: Survey, *, everything: bool) -> dict[str, Any]:
    """What --json prints."""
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
        "equilibria": [
            asdict(node.equilibrium)
            | {"support": node.support, "route": node.route or None, "leads": node.leads}
            for node in survey.nodes
        ],
    }


def _known(evidence: object, survey: Survey) -> bool | None:
    """That there is no evidence says nothing until all equilibria are listed."""
    return bool(evidence) if evidence or survey.enumerated else None


def _report(game: Game, survey: Survey, *, everything: bool) -> Iterator[Text]:
    width = console.width()
    yield from wrapped(network.headline(survey, everything=everything), width)
    if survey.nodes:
        yield Text()
        yield from (row[2:] for row in network.listing(game, survey, range(len(survey.nodes))))
    for number, node in enumerate(survey.nodes, 1):
        yield Text()
        yield line(f"#{number}  ", network.strategies(game, node, most=len(game.labels)))
        yield from wrapped(network.why(survey, number), width)
    for remark in network.remarks(game, survey):
        yield Text()
        yield from wrapped(remark, width)
