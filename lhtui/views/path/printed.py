"""A tableau as documents hold it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from lhtui.views.path import tableau as drawn
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sheets import Sheet, natural_focus, sheet
from lhtui.views.path.slides import Table
from lhtui.views.path.ties import REMARK, TITLE, TieBreak
from lhtui.views.path.written import Written
from lhtui.views.text.lines import notes, window
from lhtui.views.text.numbers import in_full

ROWS = 24
"""Longer tables are cut to the part around the pivot."""
MOST = 40
"""The same for JSON, in rows and in columns."""
LONG_FRACTION = 15


def as_table(scene: Scene, side: int, width: int) -> Table:
    part = sheet(scene, side, width, ROWS + 1, longest=LONG_FRACTION)
    remarks = notes(drawn.shift_note(part.tableau), drawn.factor_note(part.written), part.note)
    caption = f"{SIDES[side]} ({remarks})" if remarks else SIDES[side]
    cells = _grid(part)
    ruled_off = [at for at, heading in enumerate(cells[0]) if heading in ("value", "ratio")]
    return Table(caption, cells, drawn.draw(part, width).lines, _pivot_cell(part), ruled_off)


def tie_as_table(tie: TieBreak) -> Table:
    return Table(f"{TITLE} ({notes(REMARK, tie.note())})", tie.cells(), tie.lines())


def _grid(part: Sheet) -> list[list[str]]:
    """A header and the rows: name, value and entries in the form's order and, before a pivot, the ratio."""
    name, is_dictionary = part.tableau.variable, part.written.is_dictionary

    def in_order(value: str, entries: list[str]) -> list[str]:
        return [value, *entries] if is_dictionary else [*entries, value]

    header = ["", *in_order(part.value_heading, [str(name(label)) for label in part.across])]
    if part.has_ratios:
        header.append("ratio")
    rows = [header]
    for basic in part.basic:
        row = [f"{name(basic)} =" if is_dictionary else str(name(basic))]
        row += in_order(part.value(basic), [part.coefficient(basic, label) for label in part.across])
        if part.has_ratios:
            row.append(f"{part.ratio(basic)} {part.verdict(basic)}".strip())
        rows.append(row)
    return rows


def _pivot_cell(part: Sheet) -> tuple[int, int] | None:
    """Where in `_grid` the pivot entry is: below the header, after the names and a dictionary's values."""
    entering, leaving = part.pivot.entering, part.pivot.leaving
    if entering and leaving:
        return 1 + part.basic.index(leaving), 1 + part.written.is_dictionary + part.across.index(entering)
    return None


def as_fields(scene: Scene, side: int) -> dict[str, Any]:
    """The dictionary, and with it any other form that is chosen."""
    tableau, written = scene.tableaux[side], scene.written(side)
    focus_row, focus_column = natural_focus(scene, side)
    basic = _around(tableau.rows, focus_row)
    nonbasic = _around(tableau.columns, tableau.columns.index(written.columns[focus_column]))
    tableau.prepare(basic, nonbasic)
    return {
        "shift": in_full(Fraction(tableau.polytope.shift)),
        "complete": max(len(tableau.rows), len(tableau.columns)) <= MOST,
        "basic": [str(tableau.variable(label)) for label in basic],
        "nonbasic": [str(tableau.variable(label)) for label in nonbasic],
        "values": [in_full(tableau.value(label)) for label in basic],
        "coefficients": [[in_full(tableau.coefficient(row, column)) for column in nonbasic] for row in basic],
        "form": written.form,
        **({} if written.is_dictionary else _full_fields(written, basic, sorted([*basic, *nonbasic]))),
    }


def _full_fields(written: Written, basic: list[int], columns: list[int]) -> dict[str, Any]:
    rows = ([*(written.entry(row, column) for column in columns), written.value(row)] for row in basic)
    return {
        "factor": in_full(written.factor),
        "variables": [str(written.tableau.variable(label)) for label in columns],
        "matrix": [list(map(in_full, row)) for row in rows],
    }


def _around(labels: Sequence[int], focus: int) -> list[int]:
    return [labels[at] for at in window(len(labels), focus, MOST)]
