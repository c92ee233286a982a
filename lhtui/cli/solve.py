"""`lhtui solve`: find one equilibrium and print it."""

import json
from argparse import Namespace
from dataclasses import fields
from fractions import Fraction
from sys import float_info

from lhtui.cli import console
from lhtui.common.numbers import Number
from lhtui.common.text import counted
from lhtui.engine.games.game import Game
from lhtui.engine.games.structure import constant_sum
from lhtui.engine.kernel.loading import LEMKE_HOWSON, prepare
from lhtui.engine.methods.method import Solver
from lhtui.engine.methods.options import CAP, OBJECTIVE, WELFARE
from lhtui.engine.methods.solving import Run, run_solver, step_limit
from lhtui.engine.methods.walkers import choose_walker
from lhtui.views.steps import advice
from lhtui.views.steps.outcome import describe_means, kind_of_sum
from lhtui.views.text import numbers


def run(options: Namespace) -> int:
    game = console.chosen_game(options)
    solver, limit = console.chosen_solver(game, options), step_limit(options.max_steps)
    result = _solve(game, solver, limit, options.arithmetic)
    with console.status_line():
        total = constant_sum(game) if result.finished else None
    if options.json:
        document = {field.name: getattr(result, field.name) for field in fields(result)}
        document["value"] = result.payoffs[0] if result.payoffs and total is not None else None
        document["cap"] = solver.value_if_used(CAP)
        document["game"] = options.game
        print(json.dumps({"format": "lhtui-run", "version": 1, **document}, default=numbers.for_json))
    else:
        print(*_report(game, solver, result, total), sep="\n")
    return 0 if result.finished else 1


def _solve(game: Game, solver: Solver, limit: int, arithmetic: str | None) -> Run:
    """Solve under a status line, and suggest `auto` if that is slow."""
    with console.status_line() as status:
        status.steps = solver.method.steps
        walker = choose_walker(game, arithmetic)
        if walker.uses_kernel:
            prepare(LEMKE_HOWSON, status.on_progress, status.on_compile)
        status.advise_if_slow(solver, f"this is taking a while; {advice.ON_THE_COMMAND_LINE}")
        result = run_solver(walker, solver, limit, status.on_progress, status.on_compile)
        if not result.finished and advice.auto_can_replace(solver):
            status.advise(f"max-steps was reached; {advice.ON_THE_COMMAND_LINE}")
    return result


def _report(game: Game, solver: Solver, result: Run, total: Fraction | None) -> list[str]:
    """Return the lines that are printed without --json. `total` is the game's constant sum, if any."""
    name = "{} ({}×{})".format(game.title or "game", *game.shape)
    steps = solver.method.counted(result.steps)
    how = f"{result.method} in {result.arithmetic} arithmetic"
    if result.arithmetic == "float" and (solver.method.rule or result.exact_decisions):
        how += f", with {counted(result.exact_decisions, 'decision')} made exactly"
    if result.x is None or result.y is None or result.payoffs is None or result.regret is None:
        return [name, f"unfinished: stopped at the limit of {steps}", f"method   {how}"]
    support = sum(map(bool, result.x + result.y))
    return [
        name,
        _outcome(result, steps),
        f"x        {_format_strategy(game, result.x, 1)}",
        f"y        {_format_strategy(game, result.y, game.shape[0] + 1)}",
        f"payoffs  {', '.join(map(_format_number, result.payoffs))}",
        *([] if total is None else [_value(result.payoffs[0], total)]),
        *([_welfare(result.payoffs)] if solver.value_if_used(OBJECTIVE) == WELFARE else []),
        f"support  {support} strategies",
        f"regret   {numbers.decimal(result.regret, 2)}",
        f"method   {how}",
    ]


def _value(row_payoff: Number, total: Fraction) -> str:
    return (
        f"value    {_format_number(row_payoff)}, "
        f"the row player's payoff in every equilibrium of this {kind_of_sum(total)} game"
    )


def _welfare(payoffs: tuple[Number, Number]) -> str:
    """Format the sum of the payoffs, which stays a fraction if it is too large for a float."""
    total = Fraction(payoffs[0]) + Fraction(payoffs[1])
    is_rounded = any(isinstance(payoff, float) for payoff in payoffs)
    text = _format_number(float(total) if is_rounded and abs(total) <= float_info.max else total)
    return f"welfare  {text}, the greatest of any equilibrium, to the solver's tolerance"


def _outcome(result: Run, steps: str) -> str:
    outcome = f"Nash equilibrium after {steps}" if result.steps else "Nash equilibrium"
    if means := describe_means(result):
        outcome += f", found by {means}"
    if result.label is not None:
        outcome += f", by label {result.label}"
    return f"{outcome} (the fallback)" if result.fallback else outcome


def _format_number(number: Number) -> str:
    if isinstance(number, float):
        return numbers.decimal(Fraction(f"{number:.12g}"), 12)
    return numbers.in_full(number) if numbers.is_short(number, 24) else numbers.decimal(number, 15)


def _format_strategy(game: Game, probabilities: tuple[Number, ...], first_label: int) -> str:
    """List the strategies that are played, by label and name, with their probabilities."""
    played = (
        (label, probability) for label, probability in enumerate(probabilities, first_label) if probability
    )
    return ", ".join(
        f"{label} {game.name(label)}".rstrip() + f": {_format_number(probability)}"
        for label, probability in played
    )
