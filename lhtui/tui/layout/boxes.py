"""A pane's place on the screen."""

from __future__ import annotations

from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.tui.state import GAME, Document, State
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.tableaux.step import SIDES

FRAME_COLUMNS, FRAME_ROWS = 4, 2
"""What the stylesheet's border and padding take from a pane."""


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def inside(self) -> tuple[int, int]:
        return self.width - FRAME_COLUMNS, self.height - FRAME_ROWS

    def holds(self, size: tuple[int, int]) -> bool:
        """Inside its frame."""
        return all(has >= needs for has, needs in zip(self.inside, size, strict=True))

    def split_across(self, left: int) -> tuple[Box, Box]:
        return self._replace(width=left), self._replace(x=self.x + left, width=self.width - left)

    def split_down(self, upper: int) -> tuple[Box, Box]:
        return self._replace(height=upper), self._replace(y=self.y + upper, height=self.height - upper)


Boxes = dict[str, Box]
"""By the names of their panes."""


# How much room a game's tableaux and its table of payoffs need.


MIN_HEIGHT = 6
"""Of the top area and of the tableaux."""
_FEW_STRATEGIES, _TINY_PAYOFF = 3, 2


def list_height(rows: int) -> int:
    """Of a pane with so many rows, and its frame."""
    return rows + FRAME_ROWS


def tableau_height(rows: int) -> int:
    """With its heading."""
    return list_height(rows + 1)


def table_height(rows: int) -> int:
    """Of payoffs, with the heading and y."""
    return list_height(rows + 2)


class RequiredSizes(NamedTuple):
    """The sizes at which the panes show all that they have, with their frames."""

    tableau_widths: tuple[int, int]
    tableau_heights: tuple[int, int]
    table_width: int
    table_height: int
    """Without a line for y's bars."""

    @classmethod
    def of(cls, document: Document, state: State) -> RequiredSizes:
        game = document.game
        (m, n), cell = game.shape, _cell_width(game)
        return cls(
            (_tableau_width(game, P, state.form, cell), _tableau_width(game, Q, state.form, cell)),
            (tableau_height(n), tableau_height(m)),
            document.table_widths.least + FRAME_COLUMNS,
            max(MIN_HEIGHT, table_height(m)),
        )

    @property
    def _sizes(self) -> dict[str, tuple[int, int]]:
        tableaux = zip(self.tableau_widths, self.tableau_heights, strict=True)
        return {GAME: (self.table_width, self.table_height), **dict(zip(SIDES, tableaux, strict=True))}

    def tall_enough(self, boxes: Boxes) -> set[str]:
        """The names of the panes that are high enough."""
        return {
            name
            for name, (_, height) in self._sizes.items()
            if name in boxes and boxes[name].height >= height
        }

    def are_met_by(self, boxes: Boxes) -> bool:
        is_high_enough = self.tall_enough(boxes) == self._sizes.keys()
        return is_high_enough and all(boxes[name].width >= width for name, (width, _) in self._sizes.items())


def _cell_width(game: Game) -> int:
    """Judged by the first payoffs. Fractions grow with the support, until decimals take over."""
    corner = slice(_FEW_STRATEGIES)
    blocks = [matrix.block(corner, corner) for matrix in (game.A, game.B)]

    def are_whole_up_to(most: int) -> bool:
        return all(
            (abs(numerators) <= most).all() and (denominators == 1).all()
            for numerators, denominators in blocks
        )

    if max(game.shape) <= _FEW_STRATEGIES and are_whole_up_to(_TINY_PAYOFF):  # As in rock, paper, scissors.
        return len(" -7/18")
    of_digits = min(4 + min(game.shape), len(" -0.0123"))
    return of_digits if are_whole_up_to(9) else max(of_digits, len(" -0.123"))


def _tableau_width(game: Game, side: int, form: TableauForm, cell: int) -> int:
    shape = game.shape
    names, values_and_ratios = len("▶x1 ="), 2
    basic_cell = {TableauForm.FULL: len(" s10"), TableauForm.INTEGER: cell - 2}.get(form, 0)
    return names + (shape[side] + values_and_ratios) * cell + shape[1 - side] * basic_cell + FRAME_COLUMNS
