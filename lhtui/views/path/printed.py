"""A tableau as documents hold it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from lhtui.views.path import tableau as drawn
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sheets import Sheet, natural_focus, sheet
from lhtui.views.path.slides import Table
from lhtui.views.text.lines import notes, window
from lhtui.views.text.numbers import in_full

ROWS, WIDTH = 24, 220
"""Larger tables are cut to the part around the pivot."""
MOST = 40
"""The same for JSON, in rows and columns."""
LONG_FRACTION = 15


def as_table(scene: Scene, side: int) -> Table:
    part = sheet(scene, side, WIDTH, ROWS + 1, longest=LONG_FRACTION)
    remarks = notes(drawn.shift_note(part.tableau), part.note)
    caption = f"{SIDES[side]} ({remarks})" if remarks else SIDES[side]
    return Table(caption, _grid(part), drawn.draw(part, WIDTH).lines, _pivot_cell(part), is_tableau=True)


def _grid(part: Sheet) -> list[list[str]]:
    """A header and the rows: name, value, coefficients and, before a pivot, the ratio."""
    name = part.tableau.variable
    header = ["", "1", *(str(name(label)) for label in part.nonbasic)]
    if part.has_ratios:
        header.append("ratio")
    rows = [header]
    for basic in part.basic:
        row = [f"{name(basic)} =", part.value(basic)]
        row += [part.coefficient(basic, label) for label in part.nonbasic]
        if part.has_ratios:
            row.append(f"{part.ratio(basic)} {part.verdict(basic)}".strip())
        rows.append(row)
    return rows


def _pivot_cell(part: Sheet) -> tuple[int, int] | None:
    """Where in `_grid` the pivot entry is: below the header, and after the names and the values."""
    entering, leaving, _ = part.pivot
    if entering and leaving:
        return 1 + part.basic.index(leaving), 2 + part.nonbasic.index(entering)
    return None


def as_fields(scene: Scene, side: int) -> dict[str, Any]:
    tableau = scene.tableaux[side]
    focus_row, focus_column = natural_focus(scene, side)
    basic, nonbasic = _around(tableau.rows, focus_row), _around(tableau.columns, focus_column)
    tableau.prepare(basic, nonbasic)
    return {
        "shift": in_full(Fraction(tableau.polytope.shift)),
        "complete": max(len(tableau.rows), len(tableau.columns)) <= MOST,
        "basic": [str(tableau.variable(label)) for label in basic],
        "nonbasic": [str(tableau.variable(label)) for label in nonbasic],
        "values": [in_full(tableau.value(label)) for label in basic],
        "coefficients": [[in_full(tableau.coefficient(row, column)) for column in nonbasic] for row in basic],
    }


def _around(labels: Sequence[int], focus: int) -> list[int]:
    return [labels[at] for at in window(len(labels), focus, MOST)]
