"""Choosing the journey: the method, the label to drop, and the labels to walk on by."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from lhtui.common import options
from lhtui.common.errors import GameError, whole
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.methods.lh import LH
from lhtui.engine.methods.method import LABEL, Method, Solver
from lhtui.engine.methods.replaying import Route
from lhtui.tui.commands.stepping import bring_forward
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.requests import Ask, Choose, Option
from lhtui.tui.model.state import PATH


def _read_label(game: Game, text: str, labels: range) -> int:
    """A label, or a strategy's name."""
    if text.lstrip("+-").isdigit() or not (game.rows or game.columns):
        return whole("the label", text, 1, len(labels))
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
    bring_forward(explorer)
    explorer.follow(Route(solver))


def choose_label(explorer: Explorer) -> None:
    present = explorer.state.route.solver
    solver = present if present.uses(LABEL) else present.with_method(LH)

    def accept(text: str) -> None:
        start(explorer, solver.changed(LABEL, _read_label(game, text, labels)))

    game = explorer.game
    labels = game.labels[: solver.method.last_label(game)]
    explorer.ask(Ask(f"Start afresh by dropping which label? {_label_range(game, labels)}", accept))


def choose_method(explorer: Explorer) -> None:
    present = explorer.state.route.solver

    def choose(method: Method) -> None:
        to_ask = [option for option in method.options if option is not LABEL]  # The label has its own key.
        _ask_options(explorer, present.with_method(method).with_label_in(explorer.game), to_ask)

    methods = explorer.study.suitability.offered
    offered = [Option(method.name, method.summary, partial(choose, method)) for method in methods]
    explorer.ask(Choose("Method", offered, first=methods.index(present.method)))


def _ask_options(explorer: Explorer, solver: Solver, to_ask: Sequence[options.Option[Any]]) -> None:
    """One after another, and then start."""
    if not to_ask:
        explorer.change(tab=PATH, focus=None, zoomed=False, editing=False)
        start(explorer, solver)
        return
    option, *others = to_ask

    def accept(text: str) -> None:
        _ask_options(explorer, solver.changed(option, option.read(text)), others)

    explorer.ask(Ask(f"{option.name.title()}, {option.summary}:", accept, option.spell(solver[option])))


def _onward(explorer: Explorer) -> Callable[[int], None]:
    """What dropping a label at the present equilibrium does."""
    slide, route = explorer.slide, explorer.state.route
    if slide.scene is None or not route.solver.method.rule:
        if not (basis := slide.starting_basis()):
            raise GameError(
                "This equilibrium is degenerate, and has no tableaux from which to drop a label. "
                "d drops one at the start."
            )
        return lambda label: explorer.follow(Route(explorer.plain_solver(label), basis))
    if not slide.step:
        return lambda label: explorer.follow(Route(route.solver.changed(LABEL, label), route.start))
    before = route.onward[: slide.scene.moment.leg]
    return lambda label: explorer.follow(replace(route, onward=(*before, label)), slide.step)


def walk_on(explorer: Explorer) -> None:
    if not (explorer.slide.is_nash or explorer.slide.ended):
        raise GameError(
            "Walking on starts from a Nash equilibrium. End goes to one, and d drops a label at the start."
        )
    drop, game = _onward(explorer), explorer.game

    def accept(text: str) -> None:
        label = _read_label(game, text, game.labels)
        bring_forward(explorer)
        drop(label)

    explorer.change(playing=False)
    known = _label_range(game, game.labels)
    explorer.ask(Ask(f"Walk on from this equilibrium by dropping which label? {known}", accept))
