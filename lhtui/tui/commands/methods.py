"""The commands that choose what to step through: the method, and the labels to drop."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lhtui.common import options
from lhtui.common.errors import GameError, read_int
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Method, Solver
from lhtui.engine.methods.options import LABEL
from lhtui.engine.methods.registry import LH, purposes
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.commands.stepping import uncover_steps
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.requests import Menu, MenuItem, Question
from lhtui.tui.state import PATH


def _read_label(game: Game, text: str, labels: range) -> int:
    """Read a label, given as a number or as a strategy's name."""
    if text.lstrip("+-").isdigit() or not (game.rows or game.columns):
        return read_int("the label", text, 1, len(labels))
    m, n = game.shape
    names = list(map(str.lower, (game.rows or ("",) * m) + (game.columns or ("",) * n)))[: len(labels)]
    if names.count(text.lower()) != 1:
        raise GameError(
            f"{quoted(text)} is not the name of just one strategy; give a label from 1 to {len(labels)}"
        )
    return labels[names.index(text.lower())]


def _describe_labels(game: Game, labels: range) -> str:
    m, n = game.shape
    if labels != game.labels:
        return f"The strategies are 1 to {len(labels)}."
    return f"Rows are 1 to {m}, and columns {m + 1} to {m + n}."


def start(explorer: Explorer, solver: Solver) -> None:
    uncover_steps(explorer)
    explorer.follow(RunSpec(solver))


def choose_label(explorer: Explorer) -> None:
    present = explorer.state.run_spec.solver
    solver = present if present.uses(LABEL) else present.with_method(LH)

    def accept(text: str) -> None:
        start(explorer, solver.changed(LABEL, _read_label(game, text, labels)))

    game = explorer.game
    labels = game.labels[: solver.method.last_label(game)]
    explorer.ask(Question(f"Start afresh by dropping which label? {_describe_labels(game, labels)}", accept))


def choose_method(explorer: Explorer) -> None:
    present = explorer.state.run_spec.solver

    def choose(method: Method) -> None:
        to_ask = [option for option in method.options if option is not LABEL]  # The label has its own key.
        _ask_options(explorer, present.with_method(method).with_label_in(explorer.game), to_ask)

    methods = explorer.analysis.suitability.offered
    offered = [
        MenuItem(method.name, method.summary, partial(choose, method), group=purposes()[method])
        for method in methods
    ]
    explorer.ask(Menu("Choose a method", offered, first=methods.index(present.method)))


def _ask_options(explorer: Explorer, solver: Solver, to_ask: Sequence[options.Option[Any]]) -> None:
    """Ask for these options one after another, and then start the method."""
    if not to_ask:
        explorer.change(tab=PATH, focus=None, zoomed=False, editing=False)
        start(explorer, solver)
        return
    option, *others = to_ask

    def accept(text: str) -> None:
        _ask_options(explorer, solver.changed(option, option.read(text)), others)

    prompt = f"{option.name.title()}, {option.summary}:"
    explorer.ask(Question(prompt, accept, option.format_value(solver[option])))


def _label_dropper(explorer: Explorer) -> Callable[[int], None]:
    """Return the function that drops a label at the equilibrium on screen."""
    view, run_spec = explorer.view, explorer.state.run_spec
    if view.step is None or not run_spec.solver.method.rule:
        if not (basis := view.starting_basis()):
            raise GameError(
                "This equilibrium is degenerate, or holds only up to rounding, so it has no tableaux "
                "from which to drop a label. d drops one at the start."
            )
        return lambda label: explorer.follow(RunSpec(explorer.plain_solver(label), basis))
    if not view.number:
        return lambda label: explorer.follow(RunSpec(run_spec.solver.changed(LABEL, label), run_spec.start))
    before = run_spec.later_labels[: view.step.replay_state.segment]
    return lambda label: explorer.follow(replace(run_spec, later_labels=(*before, label)), view.number)


def walk_on(explorer: Explorer) -> None:
    if not (explorer.view.is_nash or explorer.view.ended):
        raise GameError(
            "w drops another label at the end of a path. Press End to go there, or d to start afresh."
        )
    drop, game = _label_dropper(explorer), explorer.game

    def accept(text: str) -> None:
        label = _read_label(game, text, game.labels)
        uncover_steps(explorer)
        drop(label)

    explorer.change(playing=False)
    known = _describe_labels(game, game.labels)
    explorer.ask(Question(f"Go on from this equilibrium by dropping which label? {known}", accept))
