"""A tableau drawn in any of its forms, with the coming pivot marked."""

from fractions import Fraction

from rich.style import Style
from rich.text import Text

from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path.sheets import Margins, Sheet
from lhtui.views.path.written import Written
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, line, right

_MOST_AIR = 2
"""Spare room widens each column by up to so many cells."""


def draw(part: Sheet, width: int) -> Drawing:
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


def _header(part: Sheet, margins: Margins, widths: dict[int, int]) -> Text:
    names: list[Piece] = []
    for label, width in widths.items():
        pointer, style = ("▼", styles.ENTERING) if label == part.pivot.entering else ("", styles.STRONG)
        names += [(right(f"{pointer}{part.tableau.variable(label)} ", width), style), " " * part.gap(label)]
    value = right(part.value_heading, margins.values), styles.MUTED
    header = line(" " * margins.names, *_in_order(part, value, names))
    if part.has_ratios:
        header.append(right("ratio", margins.ratios - part.verdict_width - 1), styles.MUTED)
    return header


def _row(part: Sheet, basic: int, margins: Margins, widths: dict[int, int]) -> Text:
    leaves = basic == part.pivot.leaving
    pointer, style = ("▶", styles.LEAVING) if leaves else (" ", styles.STRONG)
    entries: list[Piece] = []
    for label, width in widths.items():
        entries += [*_coefficient(part, basic, label, width), " " * part.gap(label)]
    value = (
        " =" + right(part.value(basic), margins.values - len(" =")),
        styles.IN_ROW if leaves else styles.PLAIN,
    )
    name = f"{pointer}{part.tableau.variable(basic)}".ljust(margins.names), style
    pieces = [name, *_in_order(part, value, entries)]
    if part.has_ratios:
        ratio = right(part.ratio(basic) or "·", margins.ratios - part.verdict_width - 1)
        verdict = "" if part.tight else part.verdict(basic)
        stays = styles.IN_ROW if basic in part.pivot.tied else styles.PLAIN
        pieces.append((f"{ratio} {verdict}", styles.LEAVING if leaves else stays))
    return line(*pieces)


def _in_order(part: Sheet, value: tuple[str, Style], entries: list[Piece]) -> list[Piece]:
    """A dictionary's values stand before its entries, and those of the other forms after them."""
    text, style = value
    if part.written.is_dictionary:
        return [(f"{text} ", style), *entries]
    return [" ", *entries, value]


def _coefficient(part: Sheet, basic: int, column: int, width: int) -> list[Piece]:
    entry = part.coefficient(basic, column)
    in_row, in_column = basic == part.pivot.leaving, column == part.pivot.entering
    if in_row and in_column:
        bracketed = f"[{entry}]"
        return [" " * (width - len(bracketed)), (bracketed, styles.LEAVING + styles.CURSOR)]
    if (basic, column) == part.cursor:
        return [" " * (width - len(entry) - 1), (entry, styles.CURSOR), " "]
    cell = right(f"{entry} ", width)
    if in_column:
        return [(cell, styles.IN_COLUMN)]
    return [(cell, styles.IN_ROW if in_row else styles.PLAIN)]


def factor_note(written: Written) -> str:
    """Such as `rows × 6`, for integer pivoting."""
    if not written.is_integer:
        return ""
    return (
        f"rows × {numbers.decimal(written.factor) if written.is_rounded else numbers.payoff(written.factor)}"
    )


def shift_note(tableau: Tableau) -> str:
    """Such as `B + 2`, if the payoffs had to be shifted."""
    shift = tableau.polytope.shift
    return f"{'BA'[tableau.polytope.side]} + {numbers.payoff(Fraction(shift))}" if shift else ""
