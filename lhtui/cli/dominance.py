"""`lhtui dominance`: remove dominated strategies, step by step."""

import json
from argparse import Namespace

from lhtui.cli import console
from lhtui.cli.streams import warn
from lhtui.engine.equilibria.dominance import dominance
from lhtui.views.equilibria.dominance import WEAK_WARNING, report
from lhtui.views.text import numbers


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    with console.status_line():
        reduction = dominance(game, weak=options.weak)
    if not options.json:
        console.show(report(game, reduction, console.width(), weak=options.weak))
        return 0
    if options.weak:
        warn(WEAK_WARNING)
    rows = reduction.game.shape[0]
    document = {
        "format": "lhtui-dominance",
        "version": 1,
        "weak": options.weak,
        "steps": [{"label": step.label, "by": step.by, "strict": step.strict} for step in reduction.steps],
        "rows": reduction.labels[:rows],
        "columns": reduction.labels[rows:],
    }
    print(json.dumps(document, default=numbers.for_json))
    return 0
