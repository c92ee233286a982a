"""A step's tableau as lines for the screen, as a table for a document, and as fields for JSON."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from rich.style import Style
from rich.text import Text

from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.tableaux.excerpts import Margins, TableauExcerpt, VisiblePivot, fit
from lhtui.views.tableaux.forms import DocumentTable, FormattedTableau
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, align_right, line, notes, window
from lhtui.views.text.numbers import in_full
from lhtui.views.text.strategies import SIDES

DOCUMENT_ROWS = 24
"""A document shows at most this many rows of a table."""
DOCUMENT_FRACTION_LENGTH = 15
"""A document rounds a table that has longer fractions than this."""
JSON_SIZE = 40
"""JSON holds at most this many rows and columns of a tableau, around the pivot."""
_MAX_PADDING = 2
"""Spare room widens each column by up to this many characters."""


def fit_tableau(
    step: Step,
    side: int,
    width: int,
    height: int,
    *,
    fractions: bool | None = None,
    focus: tuple[int, int] | None = None,
    longest: int = numbers.LONG_FRACTION,
) -> TableauExcerpt:
    """Return the part of a step's tableau that fits, around the user's cursor `focus` or else the pivot."""
    formatted, pivot = step.formatted(side), _visible_pivot(step, side)
    cell = focus or pivot_position(step, side)
    return fit(
        formatted, pivot, cell, width, height, is_cursor=bool(focus), fractions=fractions, longest=longest
    )


def pivot_position(step: Step, side: int) -> tuple[int, int]:
    """Return the row and column of the coming pivot in a tableau or, failing that, of the last one."""
    tableau, cursor, pivot = step.tableaux[side], step.cursor, _visible_pivot(step, side)
    columns = step.formatted(side).columns
    if pivot.entering:
        row = tableau.rows.index(pivot.leaving) if pivot.leaving else 0
        return row, columns.index(pivot.entering)
    if cursor.steps and cursor.side != side:
        entered = step.replay.pivot(step.number).entering.label
        row = tableau.rows.index(entered) if entered in tableau.rows else 0
        return row, columns.index(cursor.entering)
    return 0, columns.index(tableau.columns[0])


def _visible_pivot(step: Step, side: int) -> VisiblePivot:
    if step.entering is None or step.entering.side != side or step.revealed is Revealed.NOTHING:
        return VisiblePivot()
    assert step.ratio_test
    if step.revealed is Revealed.ENTERING_ONLY:
        return VisiblePivot(step.entering.label, low_ratios=step.ratio_test.low_ratios)
    return VisiblePivot(step.entering.label, step.minimum.leaving, step.tied, step.ratio_test.low_ratios)


def factor_note(formatted: FormattedTableau) -> str:
    """Say what integer pivoting multiplies the rows by, as in `scaled by 6`. Other forms get no note."""
    if not formatted.is_integer:
        return ""
    factor = numbers.decimal(formatted.factor) if formatted.is_rounded else numbers.payoff(formatted.factor)
    return f"scaled by {factor}"


def shift_note(tableau: Tableau) -> str:
    """Say how the payoffs were shifted, as in `B + 2`, or nothing if they were not."""
    shift = tableau.polytope.shift
    return f"{'BA'[tableau.polytope.side]} + {numbers.payoff(Fraction(shift))}" if shift else ""


def draw(excerpt: TableauExcerpt, width: int) -> Drawing:
    """Draw an excerpt for the screen, with the coming pivot marked."""
    names, values, ratios = excerpt.margins
    widths = {label: excerpt.column_width(label) for label in excerpt.column_labels}
    spare = width - excerpt.margin_width - sum(widths.values()) - sum(map(excerpt.gap, widths))
    padding = max(0, min(_MAX_PADDING, spare // (len(widths) + 2)))
    margins = Margins(names, values + padding, ratios + padding if excerpt.has_ratios else 0)
    widths = {label: least + padding for label, least in widths.items()}
    lines = [
        _header(excerpt, margins, widths),
        *(_row(excerpt, basic, margins, widths) for basic in excerpt.row_labels),
    ]
    for row in lines:
        row.rstrip()
        if spare < 0:
            _drop_last_words(row, width)
    return Drawing(lines, excerpt.note)


def _drop_last_words(row: Text, width: int) -> None:
    """Shorten a row by whole words, since a number without its last digits would read as another."""
    while row.cell_len > width:
        kept = row.plain.rpartition(" ")[0].rstrip()
        row.right_crop(len(row.plain) - len(kept))


def _header(excerpt: TableauExcerpt, margins: Margins, widths: dict[int, int]) -> Text:
    names: list[Piece] = []
    for label, width in widths.items():
        pointer, style = ("▼", styles.ENTERING) if label == excerpt.pivot.entering else ("", styles.STRONG)
        name = align_right(f"{pointer}{excerpt.tableau.variable(label)} ", width)
        names += [(name, style), " " * excerpt.gap(label)]
    value = align_right(excerpt.value_heading, margins.values)
    header = line(" " * margins.names, *_in_order(excerpt, value, styles.MUTED, names))
    if excerpt.has_ratios:
        header.append(align_right("ratio", margins.ratios - excerpt.verdict_width - 1), styles.MUTED)
    return header


def _row(excerpt: TableauExcerpt, basic: int, margins: Margins, widths: dict[int, int]) -> Text:
    leaves = basic == excerpt.pivot.leaving
    pointer, style = ("▶", styles.LEAVING) if leaves else (" ", styles.STRONG)
    entries: list[Piece] = []
    for label, width in widths.items():
        entries += [*_coefficient(excerpt, basic, label, width), " " * excerpt.gap(label)]
    value = " =" + align_right(excerpt.value(basic), margins.values - len(" ="))
    name = f"{pointer}{excerpt.tableau.variable(basic)}".ljust(margins.names), style
    pieces = [name, *_in_order(excerpt, value, styles.IN_ROW if leaves else styles.PLAIN, entries)]
    if excerpt.has_ratios:
        ratio = align_right(excerpt.ratio(basic) or "·", margins.ratios - excerpt.verdict_width - 1)
        verdict = "" if excerpt.compact else excerpt.verdict(basic)
        stays = styles.IN_ROW if basic in excerpt.pivot.tied else styles.PLAIN
        pieces.append((f"{ratio} {verdict}", styles.LEAVING if leaves else stays))
    return line(*pieces)


def _in_order(excerpt: TableauExcerpt, value: str, style: Style, entries: list[Piece]) -> list[Piece]:
    """Put the value before the entries in a dictionary, and after them in the other forms."""
    if excerpt.formatted.is_dictionary:
        return [(f"{value} ", style), *entries]
    return [" ", *entries, (value, style)]


def _coefficient(excerpt: TableauExcerpt, basic: int, column: int, width: int) -> list[Piece]:
    entry = excerpt.coefficient(basic, column)
    in_row, in_column = basic == excerpt.pivot.leaving, column == excerpt.pivot.entering
    if in_row and in_column:
        bracketed = f"[{entry}]"
        return [" " * (width - len(bracketed)), (bracketed, styles.LEAVING + styles.CURSOR)]
    if (basic, column) == excerpt.cursor:
        return [" " * (width - len(entry) - 1), (entry, styles.CURSOR), " "]
    row_style = styles.IN_ROW if in_row else styles.PLAIN
    return [(align_right(f"{entry} ", width), styles.IN_COLUMN if in_column else row_style)]


def as_table(step: Step, side: int, width: int) -> DocumentTable:
    """Lay out a step's tableau for a document, leaving out the columns beyond `width` characters."""
    excerpt = fit_tableau(step, side, width, DOCUMENT_ROWS + 1, longest=DOCUMENT_FRACTION_LENGTH)
    shift = shift_note(excerpt.tableau)
    remarks = notes(shift and f"with the payoffs {shift}", factor_note(excerpt.formatted), excerpt.note)
    caption = f"{SIDES[side]} ({remarks})" if remarks else SIDES[side]
    cells, pivot = _cells(excerpt), None
    if (entering := excerpt.pivot.entering) and (leaving := excerpt.pivot.leaving):
        pivot = 1 + excerpt.row_labels.index(leaving), cells[0].index(str(excerpt.tableau.variable(entering)))
    ruled_off = [at for at, heading in enumerate(cells[0]) if heading in ("value", "ratio")]
    return DocumentTable(caption, cells, draw(excerpt, width).lines, pivot, ruled_off)


def _cells(excerpt: TableauExcerpt) -> list[list[str]]:
    """Return the header and the rows, each with its name, value, entries and, before a pivot, its ratio."""
    name, columns = excerpt.tableau.variable, excerpt.column_labels
    is_dictionary = excerpt.formatted.is_dictionary

    def in_order(value: str, entries: list[str]) -> list[str]:
        return [value, *entries] if is_dictionary else [*entries, value]

    header = ["", *in_order(excerpt.value_heading, [str(name(label)) for label in columns])]
    if excerpt.has_ratios:
        header.append("ratio")
    rows = [header]
    for basic in excerpt.row_labels:
        row = [f"{name(basic)} =" if is_dictionary else str(name(basic))]
        row += in_order(excerpt.value(basic), [excerpt.coefficient(basic, label) for label in columns])
        if excerpt.has_ratios:
            row.append(f"{excerpt.ratio(basic)} {excerpt.verdict(basic)}".strip())
        rows.append(row)
    return rows


def as_fields(step: Step, side: int) -> dict[str, Any]:
    """Return a step's tableau for JSON: always the dictionary, and also the step's form if that differs."""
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
