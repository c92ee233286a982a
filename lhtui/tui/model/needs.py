"""How much room a game's tableaux and its table of payoffs need."""

from __future__ import annotations

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.model.state import Document, State
from lhtui.views.path.forms import TableauForm

FRAME_COLUMNS, FRAME_ROWS = 4, 2
"""What the stylesheet's border and padding take from a pane."""
LEAST_HEIGHT = 6
"""Of the top area and of the tableaux."""
_FEW_STRATEGIES, _TINY_PAYOFF = 3, 2


class Needs(NamedTuple):
    """The sizes at which the panes show all that they have, with their frames."""

    tableau_widths: tuple[int, int]
    tableau_heights: tuple[int, int]
    table_width: int
    table_height: int
    """Without a line for y's bars."""

    @classmethod
    def of(cls, document: Document, state: State) -> Needs:
        game = document.game
        m, n = game.shape
        return cls(
            (_tableau_width(game, P, state.form), _tableau_width(game, Q, state.form)),
            (n + 1 + FRAME_ROWS, m + 1 + FRAME_ROWS),
            document.table_widths.least + FRAME_COLUMNS,
            max(LEAST_HEIGHT, m + 2 + FRAME_ROWS),
        )


def _has_tiny_payoffs(game: Game) -> bool:
    """As rock, paper, scissors has. Its fractions stay short."""
    if max(game.shape) > _FEW_STRATEGIES:
        return False
    blocks = (matrix.block(slice(_FEW_STRATEGIES), slice(_FEW_STRATEGIES)) for matrix in (game.A, game.B))
    return all((abs(above) <= _TINY_PAYOFF).all() and (below == 1).all() for above, below in blocks)


def _tableau_width(game: Game, side: int, form: TableauForm) -> int:
    """Enough for payoffs of one digit, whose fractions grow with the support until decimals take over."""
    shape = game.shape
    cell = len(" -7/18") if _has_tiny_payoffs(game) else min(4 + min(shape), len(" -0.0123"))
    names, values_and_ratios = len("▶x1 ="), 2
    basic_cell = {TableauForm.FULL: len(" s10"), TableauForm.INTEGER: cell - 2}.get(form, 0)
    return names + (shape[side] + values_and_ratios) * cell + shape[1 - side] * basic_cell + FRAME_COLUMNS
