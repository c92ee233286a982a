"""A tableau as documents hold it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from rich.style import Style
from rich.text import Text

from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.steps.view import DocumentTable
from lhtui.views.tableaux.excerpts import Margins, TableauExcerpt, fit_tableau, pivot_position
from lhtui.views.tableaux.forms import FormattedTableau
from lhtui.views.tableaux.step import SIDES, Step
from lhtui.views.tableaux.ties import SUBTITLE, TITLE, TieBreak
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, align_right, line, notes, window
from lhtui.views.text.numbers import in_full

# A tableau drawn in any of its forms, with the coming pivot marked.


_MOST_AIR = 2
"""Spare room widens each column by up to so many cells."""


def draw(part: TableauExcerpt, width: int) -> Drawing:
    names, values, ratios = part.margins
    widths = {label: part.column_width(label) for label in part.across}
    spare = width - part.width_beside - sum(widths.values()) - sum(map(part.gap, widths))
    air = max(0, min(_MOST_AIR, spare // (len(widths) + 2)))
    margins = Margins(names, values + air, ratios + air if part.has_ratios else 0)
    widths = {label: least + air for label, least in widths.items()}
    lines = [_header(part, margins, widths), *(_row(part, basic, margins, widths) for basic in part.basic)]
    for row in lines:
        row.rstrip()
        if spare < 0:
            _drop_last_words(row, width)
    return Drawing(lines, part.note)


def _drop_last_words(row: Text, width: int) -> None:
    """Whole words go, since a number without its last digits would read as another."""
    while row.cell_len > width:
        kept = row.plain.rpartition(" ")[0].rstrip()
        row.right_crop(len(row.plain) - len(kept))


def _header(part: TableauExcerpt, margins: Margins, widths: dict[int, int]) -> Text:
    names: list[Piece] = []
    for label, width in widths.items():
        pointer, style = ("▼", styles.ENTERING) if label == part.pivot.entering else ("", styles.STRONG)
        names += [
            (align_right(f"{pointer}{part.tableau.variable(label)} ", width), style),
            " " * part.gap(label),
        ]
    value = align_right(part.value_heading, margins.values), styles.MUTED
    header = line(" " * margins.names, *_in_order(part, value, names))
    if part.has_ratios:
        header.append(align_right("ratio", margins.ratios - part.verdict_width - 1), styles.MUTED)
    return header


def _row(part: TableauExcerpt, basic: int, margins: Margins, widths: dict[int, int]) -> Text:
    leaves = basic == part.pivot.leaving
    pointer, style = ("▶", styles.LEAVING) if leaves else (" ", styles.STRONG)
    entries: list[Piece] = []
    for label, width in widths.items():
        entries += [*_coefficient(part, basic, label, width), " " * part.gap(label)]
    value = (
        " =" + align_right(part.value(basic), margins.values - len(" =")),
        styles.IN_ROW if leaves else styles.PLAIN,
    )
    name = f"{pointer}{part.tableau.variable(basic)}".ljust(margins.names), style
    pieces = [name, *_in_order(part, value, entries)]
    if part.has_ratios:
        ratio = align_right(part.ratio(basic) or "·", margins.ratios - part.verdict_width - 1)
        verdict = "" if part.tight else part.verdict(basic)
        stays = styles.IN_ROW if basic in part.pivot.tied else styles.PLAIN
        pieces.append((f"{ratio} {verdict}", styles.LEAVING if leaves else stays))
    return line(*pieces)


def _in_order(part: TableauExcerpt, value: tuple[str, Style], entries: list[Piece]) -> list[Piece]:
    """A dictionary's values stand before its entries, and those of the other forms after them."""
    text, style = value
    if part.formatted.is_dictionary:
        return [(f"{text} ", style), *entries]
    return [" ", *entries, value]


def _coefficient(part: TableauExcerpt, basic: int, column: int, width: int) -> list[Piece]:
    entry = part.coefficient(basic, column)
    in_row, in_column = basic == part.pivot.leaving, column == part.pivot.entering
    if in_row and in_column:
        bracketed = f"[{entry}]"
        return [" " * (width - len(bracketed)), (bracketed, styles.LEAVING + styles.CURSOR)]
    if (basic, column) == part.cursor:
        return [" " * (width - len(entry) - 1), (entry, styles.CURSOR), " "]
    cell = align_right(f"{entry} ", width)
    if in_column:
        return [(cell, styles.IN_COLUMN)]
    return [(cell, styles.IN_ROW if in_row else styles.PLAIN)]


def factor_note(formatted: FormattedTableau) -> str:
    """Such as `rows × 6`, for integer pivoting."""
    if not formatted.is_integer:
        return ""
    return f"rows × {numbers.decimal(formatted.factor) if formatted.is_rounded else numbers.payoff(formatted.factor)}"


def shift_note(tableau: Tableau) -> str:
    """Such as `B + 2`, if the payoffs had to be shifted."""
    shift = tableau.polytope.shift
    return f"{'BA'[tableau.polytope.side]} + {numbers.payoff(Fraction(shift))}" if shift else ""


DOCUMENT_ROWS = 24
"""Longer tables are cut to the part around the pivot."""
JSON_SIZE = 40
"""The same for JSON, in rows and in columns."""
DOCUMENT_FRACTION_LENGTH = 15


def as_table(step: Step, side: int, width: int) -> DocumentTable:
    part = fit_tableau(step, side, width, DOCUMENT_ROWS + 1, longest=DOCUMENT_FRACTION_LENGTH)
    remarks = notes(shift_note(part.tableau), factor_note(part.formatted), part.note)
    caption = f"{SIDES[side]} ({remarks})" if remarks else SIDES[side]
    cells = _grid(part)
    ruled_off = [at for at, heading in enumerate(cells[0]) if heading in ("value", "ratio")]
    return DocumentTable(caption, cells, draw(part, width).lines, _pivot_cell(part), ruled_off)


def tie_as_table(tie: TieBreak) -> DocumentTable:
    return DocumentTable(f"{TITLE} ({notes(SUBTITLE, tie.note())})", tie.cells(), tie.lines())


def _grid(part: TableauExcerpt) -> list[list[str]]:
    """A header and the rows: name, value and entries in the form's order and, before a pivot, the ratio."""
    name, is_dictionary = part.tableau.variable, part.formatted.is_dictionary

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


def _pivot_cell(part: TableauExcerpt) -> tuple[int, int] | None:
    """Where in `_grid` the pivot entry is: below the header, after the names and a dictionary's values."""
    entering, leaving = part.pivot.entering, part.pivot.leaving
    if entering and leaving:
        return 1 + part.basic.index(leaving), 1 + part.formatted.is_dictionary + part.across.index(entering)
    return None


def as_fields(step: Step, side: int) -> dict[str, Any]:
    """The dictionary, and with it any other form that is chosen."""
    tableau, formatted = step.tableaux[side], step.formatted(side)
    focus_row, focus_column = pivot_position(step, side)
    basic = _around(tableau.rows, focus_row)
    nonbasic = _around(tableau.columns, tableau.columns.index(formatted.columns[focus_column]))
    tableau.prepare(basic, nonbasic)
    return {
        "shift": in_full(Fraction(tableau.polytope.shift)),
        "complete": max(len(tableau.rows), len(tableau.columns)) <= JSON_SIZE,
        "basic": [str(tableau.variable(label)) for label in basic],
        "nonbasic": [str(tableau.variable(label)) for label in nonbasic],
        "values": [in_full(tableau.value(label)) for label in basic],
        "coefficients": [[in_full(tableau.coefficient(row, column)) for column in nonbasic] for row in basic],
        "form": formatted.form,
        **({} if formatted.is_dictionary else _full_fields(formatted, basic, sorted([*basic, *nonbasic]))),
    }


def _full_fields(formatted: FormattedTableau, basic: list[int], columns: list[int]) -> dict[str, Any]:
    rows = ([*(formatted.entry(row, column) for column in columns), formatted.value(row)] for row in basic)
    return {
        "factor": in_full(formatted.factor),
        "variables": [str(formatted.tableau.variable(label)) for label in columns],
        "matrix": [list(map(in_full, row)) for row in rows],
    }


def _around(labels: Sequence[int], focus: int) -> list[int]:
    return [labels[at] for at in window(len(labels), focus, JSON_SIZE)]
