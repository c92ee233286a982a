"""`lhtui solve`."""

import json
from argparse import Namespace
from dataclasses import fields
from fractions import Fraction
from sys import float_info
from time import monotonic

from lhtui.cli import console
from lhtui.common.numbers import Number
from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import CAP, Solver
from lhtui.engine.methods.registry import OBJECTIVE, WELFARE
from lhtui.engine.methods.solving import Run, run_solver, step_limit
from lhtui.views.steps import advice
from lhtui.views.text import numbers

LONG_SECONDS = 2.0


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    solver, limit = console.chosen_solver(game, options), step_limit(options.max_steps)
    found = _solve(game, solver, limit, options.arithmetic)
    if options.json:
        document = {field.name: getattr(found, field.name) for field in fields(found)}
        document["cap"] = solver.value_if_used(CAP)
        document["game"] = options.game
        print(json.dumps({"format": "lhtui-run", "version": 1, **document}, default=numbers.for_json))
    else:
        print(*_report(game, solver, found), sep="\n")
    return 0 if found.finished else 1


def _solve(game: Game, solver: Solver, limit: int, arithmetic: str | None) -> Run:
    with console.status_line() as status:
        status.steps = solver.method.steps
        walker = status.walker(game, arithmetic)
        long_from = monotonic() + LONG_SECONDS

        def advise(steps: int, cause: str) -> None:
            if advice.uncut_pivots(solver, len(game.labels), steps):
                status.advise(f"{cause}; {advice.ON_THE_COMMAND_LINE}")

        def on_progress(steps: int) -> None:
            status.on_progress(steps)
            if monotonic() >= long_from:
                advise(steps, "this path is long")

        found = run_solver(walker, solver, limit, on_progress, status.on_compile)
        if not found.finished:
            advise(found.steps, "this path goes on")
    return found


def _report(game: Game, solver: Solver, found: Run) -> list[str]:
    """The lines that are printed without --json."""
    name = "{} ({}×{})".format(game.title or "game", *game.shape)
    steps = solver.method.counted(found.steps)
    how = f"{found.method} in {found.arithmetic} arithmetic"
    if found.arithmetic == "float" and (solver.method.rule or found.exact_decisions):
        how += f", with {counted(found.exact_decisions, 'decision')} made exactly"
    if found.x is None or found.y is None or found.payoffs is None or found.regret is None:
        return [
            name,
            f"unfinished: stopped at the limit of {steps}",
            f"method   {how}",
        ]
    support = sum(map(bool, found.x + found.y))
    return [
        name,
        _outcome(found, steps),
        f"x        {_strategy(game, found.x, 1)}",
        f"y        {_strategy(game, found.y, game.shape[0] + 1)}",
        f"payoffs  {', '.join(map(_number, found.payoffs))}",
        *_welfare(solver, found.payoffs),
        f"support  {support} strategies",
        f"regret   {numbers.decimal(found.regret, 2)}",
        f"method   {how}",
    ]


def _welfare(solver: Solver, payoffs: tuple[Number, Number]) -> list[str]:
    if solver.value_if_used(OBJECTIVE) != WELFARE:
        return []
    return [f"welfare  {_number(_sum(payoffs))}, the greatest of any equilibrium, to the solver's tolerance"]


def _sum(payoffs: tuple[Number, Number]) -> Number:
    """Two floats may add up to more than a float holds."""
    total = Fraction(payoffs[0]) + Fraction(payoffs[1])
    is_rounded = any(isinstance(payoff, float) for payoff in payoffs)
    return float(total) if is_rounded and abs(total) <= float_info.max else total


def _outcome(found: Run, steps: str) -> str:
    outcome = f"Nash equilibrium after {steps}"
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
