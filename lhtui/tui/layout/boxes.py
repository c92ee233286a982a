"""Rectangles of the screen, and the sizes that a game's tableaux and its payoff table need."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.basis import P, Q
from lhtui.tui.state import GAME, Document, State
from lhtui.views.tableaux.forms import TableauForm
from lhtui.views.text.strategies import SIDES

FRAME_COLUMNS, FRAME_ROWS = 4, 2
"""What the stylesheet's border and padding take from a pane."""
MIN_HEIGHT = 6
"""The least height of the top area and of the tableaux."""
_FEW_STRATEGIES, _TINY_PAYOFF = 3, 2


class Area(Enum):
    """The parts of the screen."""

    TOP = auto()
    TABLEAUX = auto()
    TABS = auto()
    """The panes of this area share one box, and only one is shown at a time."""
    SIDE = auto()


@dataclass(frozen=True)
class PanePlacement:
    """What the layout needs to know about a pane."""

    name: str
    area: Area
    height: Callable[[Game, int], int] = lambda _game, _room: 0
    """The rows that it asks for while it has the focus, given the rows that all panes share."""


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @property
    def inside(self) -> tuple[int, int]:
        return self.width - FRAME_COLUMNS, self.height - FRAME_ROWS

    def holds(self, size: tuple[int, int]) -> bool:
        """Whether a width and height fit inside the frame."""
        return all(has >= needs for has, needs in zip(self.inside, size, strict=True))

    def split_across(self, left: int) -> tuple[Box, Box]:
        return self._replace(width=left), self._replace(x=self.x + left, width=self.width - left)

    def split_down(self, upper: int) -> tuple[Box, Box]:
        return self._replace(height=upper), self._replace(y=self.y + upper, height=self.height - upper)


Boxes = dict[str, Box]
"""The box of each pane in view, by its name."""


def list_height(rows: int) -> int:
    """The height of a pane with so many rows, frame included."""
    return rows + FRAME_ROWS


def tableau_height(rows: int) -> int:
    """The height of a tableau's pane, with its heading."""
    return list_height(rows + 1)


def table_height(rows: int) -> int:
    """The height of the payoff table's pane, with its heading and the line for y."""
    return list_height(rows + 2)


class RequiredSizes(NamedTuple):
    """The sizes at which the panes show all that they have, with their frames."""

    tableau_widths: tuple[int, int]
    tableau_heights: tuple[int, int]
    table_width: int
    table_height: int
    """The height of the payoff table, without the optional line for y's bars."""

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
    """Estimate a tableau cell's width from the first payoffs.

    Fractions grow with the support, until decimals take over.
    """
    corner = slice(_FEW_STRATEGIES)
    blocks = [matrix.block(corner, corner) for matrix in (game.A, game.B)]

    def are_integers_up_to(most: int) -> bool:
        return all(
            (abs(numerators) <= most).all() and (denominators == 1).all()
            for numerators, denominators in blocks
        )

    if max(game.shape) <= _FEW_STRATEGIES and are_integers_up_to(
        _TINY_PAYOFF
    ):  # As in rock, paper, scissors.
        return len(" -7/18")
    of_digits = min(4 + min(game.shape), len(" -0.0123"))
    return of_digits if are_integers_up_to(9) else max(of_digits, len(" -0.123"))


def _tableau_width(game: Game, side: int, form: TableauForm, cell: int) -> int:
    shape = game.shape
    names, values_and_ratios = len("▶x1 ="), 2
    basic_cell = {TableauForm.FULL: len(" s10"), TableauForm.INTEGER: cell - 2}.get(form, 0)
    return names + (shape[side] + values_and_ratios) * cell + shape[1 - side] * basic_cell + FRAME_COLUMNS
