"""Editing the open game: payoffs, names, strategies and signs, with undo."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from lhtui.common.errors import GameError
from lhtui.common.numbers import format_exact
from lhtui.engine.games.edits import NAMES, NEGATE, Edit, check
from lhtui.engine.games.game import Game
from lhtui.engine.methods.options import LABEL
from lhtui.engine.stepping.replay import RunSpec
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.jobs import QUICK_CELLS
from lhtui.tui.model.requests import Menu, MenuItem, Question
from lhtui.tui.state import GAME, JOINED, Document, is_joined
from lhtui.views.steps import payoffs
from lhtui.views.text.lines import shortened

EDIT_JOB = "edit"


def toggle(explorer: Explorer) -> None:
    if explorer.state.editing:
        explorer.change(editing=False, focus=None, zoomed=False, cursors={})
    else:
        _begin(explorer)


def _begin(explorer: Explorer) -> tuple[int, int]:
    """Enter the editing mode, and return the cell under the cursor."""
    cell = explorer.state.cursors.get(GAME) or payoffs.default_focus(explorer.view.marked_payoffs())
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
    """Ask for a strategy's name, or in the table's corner for the game's title."""
    game = explorer.game
    if row == column == NAMES:
        question, old = "Title of the game:", game.title
    else:
        label = row + 1 if column == NAMES else game.shape[0] + column + 1
        question, old = f"Name of strategy {shown_label(explorer, label)}:", game.name(label)

    def accept(text: str) -> None:
        _apply(explorer, Edit("set", row, column, (text,)))

    explorer.ask(Question(question, accept, old, may_be_empty=True))


def shown_label(explorer: Explorer, label: int) -> int:
    """The number that the payoff table shows for a label."""
    return explorer.state.run_spec.solver.method.own_label(explorer.game, label)


def _strategy(explorer: Explorer, label: int) -> str:
    return f"{shown_label(explorer, label)} {shortened(explorer.game.name(label), 30)}".rstrip()


def _ask_payoffs(explorer: Explorer, row: int, column: int) -> None:
    game = explorer.game

    def accept(text: str) -> None:
        words = tuple(re.split(r"\s*[,;]\s*|\s+", text.strip("() ")))
        if len(words) != 2:
            raise GameError("give both payoffs, the row player's first, like 3, 1/2")
        _apply(explorer, Edit("set", row, column, words))

    cell = f"{_strategy(explorer, row + 1)} against {_strategy(explorer, game.shape[0] + column + 1)}"
    question = f"Payoffs of {cell}, the row player's first:"
    old = f"{format_exact(game.A[row, column])}, {format_exact(game.B[row, column])}"
    explorer.ask(Question(question, accept, old))


def _edit_at(game: Game, kind: str, label: int) -> Edit:
    """The edit that removes the strategy with this label, or adds one after it."""
    m = game.shape[0]
    return Edit(kind, label - 1, NAMES) if label <= m else Edit(kind, NAMES, label - m - 1)


def _row_or_column(game: Game, label: int) -> str:
    return "row" if label <= game.shape[0] else "column"


def _labels_at_cursor(explorer: Explorer) -> tuple[int, int]:
    """Enter the editing mode, and return the labels of the cursor's row and column."""
    row, column = (max(at, 0) for at in _begin(explorer))
    return row + 1, explorer.game.shape[0] + column + 1


def add_dialog(explorer: Explorer) -> None:
    game = explorer.game
    items = [
        MenuItem(
            _row_or_column(game, label),
            f"after strategy {_strategy(explorer, label)}, with all payoffs 0",
            partial(_apply, explorer, _edit_at(game, "add", label)),
        )
        for label in _labels_at_cursor(explorer)
    ]
    explorer.ask(Menu("Add a strategy", items))


def remove_dialog(explorer: Explorer) -> None:
    """Offer every strategy for removal, with the cursor's row and column first."""
    game, at_cursor = explorer.game, _labels_at_cursor(explorer)

    def item(label: int) -> MenuItem:
        what = _row_or_column(game, label)
        return MenuItem(
            f"{what} {shown_label(explorer, label)} {game.name(label)}".rstrip(),
            run=lambda: _apply(explorer, _edit_at(game, "remove", label)),
            group="At the cursor" if label in at_cursor else f"Other {what}s",
        )

    labels = sorted(game.labels, key=lambda label: label not in at_cursor)
    explorer.ask(Menu("Remove a strategy", list(map(item, labels)), "type a label or a name"))


def remove_together(explorer: Explorer, labels: Iterable[int], rest: Game) -> None:
    """Remove strategies by edits that are undone as one. `rest` is the game that they leave.

    The games in between are never shown, so they are not made.
    """
    document = explorer.document
    # In this order no removal moves a later one's place.
    first, *others = (_edit_at(explorer.game, "remove", label) for label in sorted(labels, reverse=True))
    edits = first, *(edit._replace(words=JOINED) for edit in others)
    _show(explorer, replace(document, history=(*document.history, *((edit, rest) for edit in edits))), first)


def undo(explorer: Explorer) -> None:
    document = explorer.document
    if not document.history:
        raise GameError("There is no edit to undo.")
    *history, (edit, _) = document.history
    while history and is_joined(edit):
        edit, _ = history.pop()
    _show(explorer, replace(document, history=tuple(history)), edit)
    explorer.tell("The last edit is undone.")


def switch_costs(explorer: Explorer) -> None:
    """Negate every entry. In an unedited game this changes only how it was read, so nothing needs saving."""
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
    """Make the edited document and show it. That copies the matrices, so a large game needs a job."""
    game = explorer.game
    if EDIT_JOB in explorer.jobs.running:
        raise GameError("The last edit is still being made.")
    is_quick = game.shape[0] * game.shape[1] <= QUICK_CELLS
    if not is_quick:
        check(game, edit)  # A mistake is reported while its dialog is still open.
    explorer.compute(
        EDIT_JOB, "changing the game", make, partial(_show, explorer, edit=edit), is_quick=is_quick
    )


def _show(explorer: Explorer, document: Document, edit: Edit) -> None:
    """Show the edited game at the same step of its path, or at the end if the old path had ended."""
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
