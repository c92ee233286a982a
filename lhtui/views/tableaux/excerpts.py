"""Choosing the part of a tableau that fits a width and height, and the format of its numbers.

Only the entries in view are computed, so a huge tableau costs little more than a small one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from lhtui.common.numbers import Number
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.tableaux.forms import FormattedTableau
from lhtui.views.text import numbers
from lhtui.views.text.lines import notes, window, window_by_width

_FEW_COLUMNS = 12
"""Up to this many columns are computed together, which is faster than computing those in view one by one."""
_MAX_INTEGER_DIGITS = 12
"""Integer pivoting with longer entries is shown in rounded numbers."""


class VisiblePivot(NamedTuple):
    """The labels of the coming pivot in one tableau, without those that practice hides."""

    entering: int | None = None
    leaving: int | None = None
    tied: frozenset[int] = frozenset()
    low_ratios: Sequence[int] = ()
    """The rows with the least ratios, best first. They are kept in view, but not marked."""


class Margins(NamedTuple):
    """The widths of the columns beside the coefficients."""

    names: int
    values: int
    ratios: int


@dataclass(frozen=True)
class TableauExcerpt:
    """Some rows and columns of a tableau, with the text and the width of their cells."""

    formatted: FormattedTableau
    rows: Sequence[int]
    """The indices of the rows in view, in increasing order and perhaps with gaps. So are `columns`."""
    columns: Sequence[int]
    pivot: VisiblePivot
    format_number: Callable[[Number], str]
    cursor: tuple[int, int] | None
    """The labels of the row and column that the user has moved to."""
    compact: bool = False
    """Whether the columns stand closer together, and no word follows a ratio."""
    _cells: dict[object, str] = field(default_factory=dict)
    """The cells formatted so far. Copies share them, since fitting reads each cell several times."""

    @property
    def tableau(self) -> Tableau:
        return self.formatted.tableau

    @cached_property
    def row_labels(self) -> list[int]:
        return [self.tableau.rows[at] for at in self.rows]

    @cached_property
    def column_labels(self) -> list[int]:
        return [self.formatted.columns[at] for at in self.columns]

    @property
    def value_heading(self) -> str:
        return "1" if self.formatted.is_dictionary else "value"

    @property
    def has_ratios(self) -> bool:
        return self.pivot.leaving is not None

    @property
    def in_fractions(self) -> bool:
        return self.format_number(Fraction(1, 2)) == "1/2"

    @property
    def note(self) -> str:
        return notes(
            shown_note("rows", self.rows, len(self.tableau.rows)),
            shown_note("columns", self.columns, len(self.formatted.columns)),
        )

    def value(self, basic: int) -> str:
        return self._cell(self.formatted.value, basic)

    def coefficient(self, basic: int, column: int) -> str:
        return self._cell(self.formatted.entry, basic, column)

    def ratio(self, basic: int) -> str:
        """Format a row's ratio, which is empty if the row sets no bound. This needs `has_ratios`."""
        return self._cell(self.tableau.ratio, basic, self.pivot.entering)

    def verdict(self, basic: int) -> str:
        """Say how a row fares in the ratio test."""
        if basic == self.pivot.leaving:
            return "min"
        return "tie" if basic in self.pivot.tied else ""

    def _cell(self, entry: Callable[..., Number | None], *labels: int | None) -> str:
        key = entry.__name__, labels
        if key not in self._cells:
            number = entry(*labels)
            self._cells[key] = "" if number is None else self.format_number(number)
        return self._cells[key]

    @property
    def verdict_width(self) -> int:
        return 0 if self.compact else len(" min")

    @property
    def margins(self) -> Margins:
        names = max(len(str(label)) for label in self.row_labels) + len("▶x")
        values = max(len(self.value(label)) for label in self.row_labels) + len(" = ")
        values = max(values, len(self.value_heading))
        if not self.has_ratios:
            return Margins(names, values, 0)
        # In a dictionary, the heading may use the space after the column before it.
        heading = "ratio" if self.formatted.is_dictionary else " ratio"
        ratios = max(len(heading), *(len(self.ratio(label)) + 1 for label in self.row_labels))
        return Margins(names, values, ratios + 1 + self.verdict_width)

    @property
    def margin_width(self) -> int:
        """The width of all but the coefficients, with a space more if the rows end in their values."""
        ends_in_value = not (self.formatted.is_dictionary or self.has_ratios)
        return sum(self.margins) + ends_in_value

    def column_width(self, column: int) -> int:
        """Return a column's width without its `gap`. Its last cell is a space, or the pivot's `]`."""
        heading = str(self.tableau.variable(column))
        longest = max(len(heading), *(len(self.coefficient(basic, column)) for basic in self.row_labels))
        if not self.compact:
            return longest + len("[]")
        if column != self.pivot.entering:
            return longest + 1
        bracketed = (
            self.coefficient(self.pivot.leaving, column) if self.pivot.leaving in self.row_labels else ""
        )
        return max(longest + 1, len(f"▼{heading} "), len(f"[{bracketed}]"))

    def gap(self, column: int) -> int:
        """Return the space after a column: 1 where the pivot's `]` would touch the next column, else 0."""
        is_last = column == self.formatted.columns[-1]
        return int(self.compact and self.has_ratios and column == self.pivot.entering and not is_last)


def fit(
    formatted: FormattedTableau,
    pivot: VisiblePivot,
    focus: tuple[int, int],
    width: int,
    height: int,
    *,
    is_cursor: bool,
    fractions: bool | None,
    longest: int,
) -> TableauExcerpt:
    """Return as much of a tableau as fits, including the cell `focus`.

    A user's cursor is shown with its neighbours. Any other focus must be in a nonbasic column, and is shown
    with the rows and columns that matter most.

    If `fractions` is None, fractions are used while all in view have at most `longest` characters, unless
    rounding makes room for all the nonbasic columns that they leave out.
    """
    fit_with = cache(partial(_fit_with, formatted, pivot, focus, is_cursor, width, height))
    if fractions and not formatted.is_rounded:
        # A number cut off by the frame would read as another number, so a long one is visibly abridged.
        return fit_with(partial(numbers.fraction, most=max(3, width // 8)))
    decimal = partial(numbers.decimal, digits=4 if width > 60 else 3)
    if fractions is not None or formatted.is_rounded:
        return fit_with(decimal)
    try:
        best = fit_with(partial(_short_integer if formatted.is_integer else _short_fraction, longest))
    except _TooLong:
        best = fit_with(decimal)
    nonbasic = len(formatted.tableau.columns)
    if formatted.is_integer or not len(best.columns) < nonbasic <= 2 * len(best.columns):
        return best
    rounded = map(fit_with, (decimal, partial(numbers.decimal, digits=2), _shortest_decimal))
    return next((each for each in rounded if len(each.columns) >= nonbasic), best)


class _TooLong(Exception):
    """An exact number is too long to show, so the whole excerpt has to be rounded."""


def _short_fraction(longest: int, number: Number) -> str:
    if not numbers.is_short(number, longest):
        raise _TooLong
    return str(number)


def _short_integer(longest: int, number: Number) -> str:
    """Format a cell of integer pivoting. A long ratio is rounded by itself, so the entries stay exact."""
    if number == int(number):
        return _short_fraction(max(longest, _MAX_INTEGER_DIGITS), number)
    if not numbers.is_short(number, 2 * _MAX_INTEGER_DIGITS):
        raise _TooLong
    return numbers.fraction_or_decimal(number, longest)


def _shortest_decimal(number: Number) -> str:
    """Format a number with two digits and no 0 before the point, as in `-.047`."""
    return re.sub(r"^(-?)0\.", r"\1.", numbers.decimal(number, 2))


def _fit_with(
    formatted: FormattedTableau,
    pivot: VisiblePivot,
    focus: tuple[int, int],
    is_cursor: bool,
    width: int,
    height: int,
    format_number: Callable[[Number], str],
) -> TableauExcerpt:
    """Fit a tableau in one format of numbers. Rows are chosen first, as they decide the columns' widths."""
    tableau, (row, column) = formatted.tableau, focus
    rows: Sequence[int] = window(len(tableau.rows), row, height - 1)
    if not is_cursor and len(rows) < len(tableau.rows):
        rows = first_distinct(_ranked_rows(tableau, row, pivot.low_ratios), len(rows))
    cursor = (tableau.rows[row], formatted.columns[column]) if is_cursor else None
    rows_only = TableauExcerpt(formatted, rows, (), pivot, format_number, cursor)
    tableau.prepare(rows_only.row_labels, tableau.columns if len(tableau.columns) <= _FEW_COLUMNS else ())
    spaced = _with_columns(rows_only, column, width)
    shown, total = len(spaced.columns), len(formatted.columns)
    if shown > 1 and total > width:  # Not even compact columns could all fit.
        return spaced
    # Compact columns are used only to show all columns or all nonbasic ones, or where one would stand alone.
    compact = _with_columns(replace(rows_only, compact=True), column, width)
    completes = any(shown < count <= len(compact.columns) for count in (len(tableau.columns), total))
    return compact if completes or shown == 1 < total else spaced


def _with_columns(excerpt: TableauExcerpt, focus: int, width: int) -> TableauExcerpt:
    labels, room = excerpt.formatted.columns, width - excerpt.margin_width
    width_of = cache(lambda at: excerpt.column_width(labels[at]) + excerpt.gap(labels[at]))
    if excerpt.cursor:
        return replace(excerpt, columns=window_by_width(len(labels), focus, room, width_of))
    ranked = _ranked_columns(excerpt.formatted, focus, excerpt.pivot.leaving)
    return replace(excerpt, columns=first_fitting(ranked, room, width_of))


def _ranked_rows(tableau: Tableau, focus: int, low_ratios: Sequence[int]) -> Iterator[int]:
    """Rank the rows: the least ratios and the support in turn, and then the neighbours of the focus."""
    in_turn = filter(None, chain.from_iterable(zip_longest(low_ratios, tableau.support)))
    first = [] if low_ratios else [focus]
    return chain(first, map(tableau.rows.index, in_turn), _outwards(focus, len(tableau.rows)))


def _ranked_columns(formatted: FormattedTableau, focus: int, leaving: int | None) -> Iterator[int]:
    """Rank the columns: the focus, the nonbasic slacks, the other nonbasic variables, and the basic ones."""
    tableau, columns = formatted.tableau, formatted.columns
    nearby = _outwards(tableau.columns.index(columns[focus]), len(tableau.columns))
    labels = chain(tableau.tight, (tableau.columns[at] for at in nearby))
    if not formatted.is_dictionary:
        labels = chain(labels, filter(None, [leaving]), tableau.support, tableau.rows)
    return chain([focus], map(columns.index, labels))


def _outwards(focus: int, count: int) -> Iterator[int]:
    for distance in range(count):
        yield from (at for at in (focus - distance, focus + distance) if 0 <= at < count)


def first_distinct(ranked: Iterable[int], count: int) -> list[int]:
    """Return the first `count` different items, sorted. No more items are read than that takes."""
    return sorted(islice(_distinct(ranked), count))


def first_fitting(ranked: Iterable[int], room: int, width_of: Callable[[int], int]) -> list[int]:
    """Return as many of the first different items as fit in `room`, sorted, and always at least one."""
    chosen: list[int] = []
    for item in _distinct(ranked):
        room -= width_of(item)
        if chosen and room < 0:
            break
        chosen.append(item)
    return sorted(chosen)


def _distinct(items: Iterable[int]) -> Iterator[int]:
    seen: set[int] = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            yield item


def shown_note(what: str, shown: Sequence[int], count: int) -> str:
    """Say how much is in view, as `6 of 40 rows`, or nothing if all of it is.

    It gives no positions, since they would be read as labels.
    """
    return f"{len(shown)} of {count} {what}" if len(shown) < count else ""
