"""Choosing the journey: the method, the label to drop, and the labels to walk on by."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lhtui.common import options
from lhtui.common.errors import GameError, read_int
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import LABEL, Method, Solver
from lhtui.engine.methods.registry import LH
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.commands.stepping import uncover_steps
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.requests import Menu, MenuItem, Question
from lhtui.tui.state import PATH


def _read_label(game: Game, text: str, labels: range) -> int:
    """A label, or a strategy's name."""
    if text.lstrip("+-").isdigit() or not (game.rows or game.columns):
        return read_int("the label", text, 1, len(labels))
    m, n = game.shape
    names = list(map(str.lower, (game.rows or ("",) * m) + (game.columns or ("",) * n)))[: len(labels)]
    if names.count(text.lower()) != 1:
        raise GameError(
            f"{quoted(text)} is not the name of just one strategy; give a label from 1 to {len(labels)}"
        )
    return labels[names.index(text.lower())]


def _label_range(game: Game, labels: range) -> str:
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
    explorer.ask(Question(f"Start afresh by dropping which label? {_label_range(game, labels)}", accept))


def choose_method(explorer: Explorer) -> None:
    present = explorer.state.run_spec.solver

    def choose(method: Method) -> None:
        to_ask = [option for option in method.options if option is not LABEL]  # The label has its own key.
        _ask_options(explorer, present.with_method(method).with_label_in(explorer.game), to_ask)

    methods = explorer.analysis.suitability.offered
    offered = [MenuItem(method.name, method.summary, partial(choose, method)) for method in methods]
    explorer.ask(Menu("Method", offered, first=methods.index(present.method)))


def _ask_options(explorer: Explorer, solver: Solver, to_ask: Sequence[options.Option[Any]]) -> None:
    """One after another, and then start."""
    if not to_ask:
        explorer.change(tab=PATH, focus=None, zoomed=False, editing=False)
        start(explorer, solver)
        return
    option, *others = to_ask

    def accept(text: str) -> None:
        _ask_options(explorer, solver.changed(option, option.read(text)), others)

    explorer.ask(
        Question(f"{option.name.title()}, {option.summary}:", accept, option.format_value(solver[option]))
    )


def _onward(explorer: Explorer) -> Callable[[int], None]:
    """What dropping a label at the present equilibrium does."""
    view, run_spec = explorer.view, explorer.state.run_spec
    if view.scene is None or not run_spec.solver.method.rule:
        if not (basis := view.starting_basis()):
            raise GameError(
                "This equilibrium is degenerate, and has no tableaux from which to drop a label. "
                "d drops one at the start."
            )
        return lambda label: explorer.follow(RunSpec(explorer.plain_solver(label), basis))
    if not view.step:
        return lambda label: explorer.follow(RunSpec(run_spec.solver.changed(LABEL, label), run_spec.start))
    before = run_spec.later_labels[: view.scene.replay_state.segment]
    return lambda label: explorer.follow(replace(run_spec, later_labels=(*before, label)), view.step)


def walk_on(explorer: Explorer) -> None:
    if not (explorer.view.is_nash or explorer.view.ended):
        raise GameError(
            "Walking on starts from a Nash equilibrium. End goes to one, and d drops a label at the start."
        )
    drop, game = _onward(explorer), explorer.game

    def accept(text: str) -> None:
        label = _read_label(game, text, game.labels)
        uncover_steps(explorer)
        drop(label)

    explorer.change(playing=False)
    known = _label_range(game, game.labels)
    explorer.ask(Question(f"Walk on from this equilibrium by dropping which label? {known}", accept))
