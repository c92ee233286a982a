"""`lhtui check`: say whether a pair of strategies is a Nash equilibrium."""

import json
from argparse import Namespace
from dataclasses import fields
from typing import Any

from lhtui.cli import console
from lhtui.engine.equilibria.checking import Check, check_given
from lhtui.engine.equilibria.profiles import read_profile
from lhtui.views.equilibria.checking import CheckReport
from lhtui.views.text import numbers


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    with console.status_line():
        check = check_given(game, read_profile(game, options.profile))
        if options.json:
            print(json.dumps(_document(check), default=numbers.for_json))
        else:
            console.show(CheckReport(game, check).lines(console.width()))
    return 0 if check.is_equilibrium else 1


def _document(check: Check) -> dict[str, Any]:
    """Return what --json prints."""
    exact = check.exact_equilibrium
    return {
        "format": "lhtui-check",
        "version": 1,
        **{each.name: getattr(check, each.name) for each in fields(check) if each.repr},
        "exact_equilibrium": exact and {"x": exact[0], "y": exact[1]},
        "is_rounding_decided": check.is_rounding_decided,
    }
