"""`lhtui solve`."""

import json
from argparse import Namespace
from dataclasses import fields
from fractions import Fraction

from lhtui.cli import console
from lhtui.common.numbers import Number
from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import CAP
from lhtui.engine.methods.solving import Run, run_solver, step_limit
from lhtui.views.text import numbers


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    solver, limit = console.chosen_solver(game, options), step_limit(options.max_steps)
    with console.status_line() as status:
        found = run_solver(
            status.walker(game, options.arithmetic), solver, limit, status.watch, status.on_compile
        )
    if options.json:
        document = {field.name: getattr(found, field.name) for field in fields(found)}
        document["cap"] = solver.in_force(CAP)
        print(json.dumps({"format": "lhtui-run", "version": 1, **document}, default=numbers.for_json))
    else:
        print(*_report(game, found), sep="\n")
    return 0 if found.finished else 1


def _report(game: Game, found: Run) -> list[str]:
    """The lines that are printed without --json."""
    name = "{} ({}×{})".format(game.title or "game", *game.shape)
    how = f"{found.method} in {found.arithmetic} arithmetic"
    if found.arithmetic == "float":
        how += f", with {counted(found.exact_decisions, 'decision')} made exactly"
    if found.x is None or found.y is None or found.payoffs is None or found.regret is None:
        return [
            name,
            f"unfinished: stopped at the limit of {counted(found.steps, 'step')}",
            f"method   {how}",
        ]
    support = sum(map(bool, found.x + found.y))
    return [
        name,
        _outcome(found),
        f"x        {_strategy(game, found.x, 1)}",
        f"y        {_strategy(game, found.y, game.shape[0] + 1)}",
        f"payoffs  {', '.join(map(_number, found.payoffs))}",
        f"support  {support} strategies",
        f"regret   {numbers.decimal(found.regret, 2)}",
        f"method   {how}",
    ]


def _outcome(found: Run) -> str:
    outcome = f"Nash equilibrium after {counted(found.steps, 'step')}"
    if found.label is not None:
        outcome += f", by label {found.label}"
    return f"{outcome} (the fallback)" if found.fallback else outcome


def _number(number: Number) -> str:
    if isinstance(number, float):
        return numbers.decimal(Fraction(f"{number:.12g}"), 12)
    return numbers.in_full(number) if numbers.is_short(number, 24) else numbers.decimal(number, 15)


def _strategy(game: Game, chances: tuple[Number, ...], first: int) -> str:
    """Only what is played, by label and name."""
    played = ((label, chance) for label, chance in enumerate(chances, first) if chance)
    return ", ".join(
        f"{label} {game.name(label)}".rstrip() + f": {_number(chance)}" for label, chance in played
    )
