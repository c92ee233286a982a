"""Changing the open game."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lhtui.common.errors import GameError
from lhtui.common.numbers import format_exact
from lhtui.engine.games.edits import NAMES, NEGATE, Edit, check
from lhtui.engine.methods.method import LABEL
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.jobs import QUICK_CELLS, Worker
from lhtui.tui.model.requests import Menu, MenuItem, Question
from lhtui.tui.state import GAME, Document
from lhtui.views.steps import payoffs
from lhtui.views.text.lines import shortened

EDIT_JOB = "edit"


def toggle(explorer: Explorer) -> None:
    if explorer.state.editing:
        explorer.change(editing=False, focus=None, zoomed=False, cursors={})
    else:
        _begin(explorer)


def _begin(explorer: Explorer) -> tuple[int, int]:
    """Enter the editing mode. Returns the cursor."""
    cell = explorer.state.cursors.get(GAME) or payoffs.default_focus(explorer.view.play())
    explorer.change(editing=True, focus=GAME, sweep_in_front=False, playing=False)
    explorer.put_cursor(GAME, *cell)
    return cell


def change_cell(explorer: Explorer) -> None:
    row, column = _begin(explorer)
    if NAMES in (row, column):
        _ask_name(explorer, row, column)
    else:
        _ask_payoffs(explorer, row, column)


def _ask_name(explorer: Explorer, row: int, column: int) -> None:
    """The corner of the table stands for the game's title."""
    game = explorer.game
    if row == column == NAMES:
        question, old = "Title of the game:", game.title
    else:
        label = row + 1 if column == NAMES else game.shape[0] + column + 1
        question, old = f"Name of strategy {_number(explorer, label)}:", game.name(label)

    def accept(text: str) -> None:
        _apply(explorer, Edit("set", row, column, (text,)))

    explorer.ask(Question(question, accept, old, may_be_empty=True))


def _number(explorer: Explorer, label: int) -> int:
    """As the table of payoffs shows it."""
    return explorer.state.run_spec.solver.method.own_label(explorer.game, label)


def _strategy(explorer: Explorer, label: int) -> str:
    return f"{_number(explorer, label)} {shortened(explorer.game.name(label), 30)}".rstrip()


def _ask_payoffs(explorer: Explorer, row: int, column: int) -> None:
    game = explorer.game

    def accept(text: str) -> None:
        words = tuple(re.split(r"\s*[,;]\s*|\s+", text.strip("() ")))
        if len(words) != 2:
            raise GameError("give both payoffs, the row player's first, like 3, 1/2")
        _apply(explorer, Edit("set", row, column, words))

    cell = f"{_strategy(explorer, row + 1)} against {_strategy(explorer, game.shape[0] + column + 1)}"
    question = f"Payoffs of {cell}, the row player's first:"
    explorer.ask(
        Question(
            question, accept, f"{format_exact(game.A[row, column])}, {format_exact(game.B[row, column])}"
        )
    )


def add_or_remove(explorer: Explorer, kind: str) -> None:
    (row, column), game = (max(at, 0) for at in _begin(explorer)), explorer.game
    options = []
    for what, label, edit in (
        ("row", row + 1, Edit(kind, row, NAMES)),
        ("column", game.shape[0] + column + 1, Edit(kind, NAMES, column)),
    ):
        which = f"strategy {_strategy(explorer, label)}"
        options.append(
            MenuItem(
                what, f"after {which}, paying 0" if kind == "add" else which, partial(_apply, explorer, edit)
            )
        )
    explorer.ask(Menu(f"{kind.title()} a strategy", options))


def undo(explorer: Explorer) -> None:
    document = explorer.document
    if not document.history:
        raise GameError("There is no edit to undo.")
    _show(explorer, replace(document, history=document.history[:-1]), document.history[-1][0])
    explorer.tell("The last edit is undone.")


def switch_costs(explorer: Explorer) -> None:
    """Until the game has been edited, this changes only how it was read, so there is nothing to save."""
    document = explorer.document
    if document.history:
        _apply(explorer, NEGATE)
        explorer.tell("Every entry is negated. N again, or u, undoes that.")
        return
    _change(explorer, NEGATE, lambda: Document(document.loaded.negated()))
    if document.loaded.read_options.costs:
        explorer.tell("The entries are read as payoffs.")
    else:
        explorer.tell(
            "The entries are read as costs, so the payoffs are their negatives. N again undoes that."
        )


def _apply(explorer: Explorer, edit: Edit) -> None:
    _change(explorer, edit, partial(explorer.document.edited, edit))


def _change(explorer: Explorer, edit: Edit, make: Callable[[], Document]) -> None:
    """Changing a payoff copies the matrices, which for a large game is work for the background."""
    game = explorer.game
    if EDIT_JOB in explorer.jobs.running:
        raise GameError("The last edit is still being made.")
    if game.shape[0] * game.shape[1] <= QUICK_CELLS:
        _show(explorer, make(), edit)
        return
    check(game, edit)

    def work(worker: Worker) -> Document:
        worker.report_if_slow()
        return make()

    def done(changed: Document) -> None:
        if explorer.game is game:
            _show(explorer, changed, edit)

    explorer.jobs.start(EDIT_JOB, "changing the game", work, done)


def _show(explorer: Explorer, document: Document, edit: Edit) -> None:
    """Stay at the same step, or at the end, on the changed game's path."""
    if not edit.changes_payoffs:
        explorer.document = document
        return
    state, (m, n) = explorer.state, document.game.shape
    step = END if explorer.view.ended else state.step
    solver = state.run_spec.solver
    explorer.open(document, RunSpec(solver.changed(LABEL, min(solver[LABEL], m + n))), step)
    if state.editing:
        row, column = state.cursors[GAME]
        explorer.change(editing=True)
        explorer.put_cursor(GAME, min(row, m - 1), min(column, n - 1))
