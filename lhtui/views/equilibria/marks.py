"""Marking equilibria in a picture of one player's mixed strategies, which is a segment or a triangle."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.components import NumberedComponent
from lhtui.engine.equilibria.results import MixedStrategy, SearchResult
from lhtui.engine.games.matrix import Floats
from lhtui.engine.pivoting.basis import P
from lhtui.views.text import styles
from lhtui.views.text.canvas import Canvas, Cell, covered_cells
from lhtui.views.text.words import abridged

DRAWN_SIZES = (2, 3)
"""The numbers of strategies whose mixtures fit on a screen."""
POINT, CONTINUUM = "◆", "▓"
_MOST_NUMBERED = 16
"""More points than this get no numbers, which would hide the picture."""

Corners = tuple[tuple[float, ...], ...]
"""Where the pure strategies are on a canvas."""


@dataclass(frozen=True, eq=False)
class Marks:
    """What to mark in one player's picture."""

    points: tuple[tuple[Floats, list[int]], ...] = ()
    """Each extreme strategy, and the numbers of the equilibria that play it."""
    continua: tuple[Floats, ...] = ()
    """The corners of this player's side of each maximal Nash subset that has several."""


def marks_of(result: SearchResult, components: Iterable[NumberedComponent], side: int) -> Marks:
    """One player's marks, which are empty if that player has too many strategies to draw."""

    def strategy(number: int) -> MixedStrategy:
        found = result.nodes[number - 1].equilibrium
        return found.x if side == P else found.y

    if not result.nodes or len(strategy(1)) not in DRAWN_SIZES:
        return Marks()
    playing: defaultdict[int, list[int]] = defaultdict(list)
    for number, node in enumerate(result.nodes, 1):
        playing[node.vertices[side]].append(number)
    points = tuple((np.array(strategy(each[0]), dtype=float), each) for each in playing.values())
    continua = set()
    for each in components:
        for subset in each.component.subsets:
            checkpoint()
            if len(subset[side]) > 1:
                continua.add(subset[side])
    return Marks(points, tuple(np.array(corners, dtype=float) for corners in continua))


def shade_continua(canvas: Canvas, marks: Marks, corners: Floats) -> None:
    canvas.fill(_continuum_cells(marks, _hashable(corners)), CONTINUUM, styles.EQUILIBRIA)


def mark_points(canvas: Canvas, marks: Marks, corners: Floats) -> None:
    canvas.fill(_point_cells(marks, _hashable(corners)), POINT, styles.GOOD)


def number_points(canvas: Canvas, marks: Marks, corners: Floats) -> None:
    """Write the equilibria's numbers beside their points, if they fit. They pair each x with its y."""
    cells = _point_cells(marks, _hashable(corners))
    if len(cells) <= _MOST_NUMBERED:
        for cell, numbers in cells.items():
            text = ",".join(abridged([str(number) for number in numbers[:5]], 4))
            canvas.write_near(cell, f"#{text}", styles.GOOD, over=CONTINUUM)


def _hashable(corners: Floats) -> Corners:
    return tuple(map(tuple, corners.tolist()))


@lru_cache(maxsize=4)
def _point_cells(marks: Marks, corners: Corners) -> dict[Cell, list[int]]:
    cells: defaultdict[Cell, list[int]] = defaultdict(list)
    for point, numbers in marks.points:
        cells[Canvas.cell(point @ np.array(corners))] += numbers
    return {cell: sorted(numbers) for cell, numbers in cells.items()}


@lru_cache(maxsize=4)
def _continuum_cells(marks: Marks, corners: Corners) -> set[Cell]:
    return {cell for each in marks.continua for cell in covered_cells(each @ np.array(corners))}
