"""The rows and columns that matter most, where a table is too large to show."""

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
from lhtui.views.tableaux.forms import FormattedTableau, TableauForm
from lhtui.views.tableaux.step import Revealed, Step
from lhtui.views.text import numbers
from lhtui.views.text.lines import notes, part_shown, window, window_by_width

# Choosing the part of a tableau that fits, and spelling its cells. Only the entries in view are computed.


_FEW_COLUMNS = 12
"""So many are computed together faster than those in view are one by one."""
_LONG_WHOLE = 12
"""Digits beyond which integer pivoting is shown in rounded numbers."""


class VisiblePivot(NamedTuple):
    """The labels of the coming pivot in one tableau, as far as the scene reveals them."""

    entering: int | None = None
    leaving: int | None = None
    tied: frozenset[int] = frozenset()
    low_ratios: Sequence[int] = ()
    """The rows to keep in view, the most telling first. They are not marked."""


class Margins(NamedTuple):
    """The widths of the columns that stand beside the coefficients."""

    names: int
    values: int
    ratios: int


@dataclass(frozen=True)
class TableauExcerpt:
    """The cells of a part of a tableau, spelled out. Every output format starts from this."""

    tableau: Tableau
    rows: Sequence[int]
    columns: Sequence[int]
    """Both are places, in order, and may have gaps."""
    pivot: VisiblePivot
    spell: Callable[[Number], str]
    cursor: tuple[int, int] | None = None
    """The labels of the row and column that the reader has moved to."""
    tight: bool = False
    """With less air, and no word after a ratio."""
    form: TableauForm = TableauForm.DICTIONARY
    spelled: dict[object, str] = field(default_factory=dict)
    """The cells so far, since fitting reads each several times."""

    @cached_property
    def formatted(self) -> FormattedTableau:
        return FormattedTableau(self.tableau, self.form)

    @cached_property
    def basic(self) -> list[int]:
        return [self.tableau.rows[at] for at in self.rows]

    @cached_property
    def across(self) -> list[int]:
        """The labels of the columns."""
        return [self.formatted.columns[at] for at in self.columns]

    @property
    def value_heading(self) -> str:
        return "1" if self.formatted.is_dictionary else "value"

    @property
    def has_ratios(self) -> bool:
        return self.pivot.leaving is not None

    @property
    def in_fractions(self) -> bool:
        return self.spell(Fraction(1, 2)) == "1/2"

    @property
    def note(self) -> str:
        return notes(
            shown_note("rows", self.rows, len(self.tableau.rows)),
            shown_note("cols", self.columns, len(self.formatted.columns)),
        )

    def value(self, basic: int) -> str:
        return self._cell(self.formatted.value, basic)

    def coefficient(self, basic: int, column: int) -> str:
        return self._cell(self.formatted.entry, basic, column)

    def ratio(self, basic: int) -> str:
        """Empty for a row that sets no bound. Needs `has_ratios`."""
        return self._cell(self.tableau.ratio, basic, self.pivot.entering)

    def verdict(self, basic: int) -> str:
        """How a row fares in the ratio test."""
        if basic == self.pivot.leaving:
            return "min"
        return "tie" if basic in self.pivot.tied else ""

    def _cell(self, entry: Callable[..., Number | None], *labels: int | None) -> str:
        key = entry.__name__, labels
        if key not in self.spelled:
            number = entry(*labels)
            self.spelled[key] = "" if number is None else self.spell(number)
        return self.spelled[key]

    @property
    def verdict_width(self) -> int:
        return 0 if self.tight else len(" min")

    @property
    def margins(self) -> Margins:
        names = max(len(str(label)) for label in self.basic) + len("▶x")
        values = max(len(self.value(label)) for label in self.basic) + len(" = ")
        values = max(values, len(self.value_heading))
        if not self.has_ratios:
            return Margins(names, values, 0)
        # In a dictionary, the heading may use the space after the column before it.
        heading = "ratio" if self.formatted.is_dictionary else " ratio"
        ratios = max(len(heading), *(len(self.ratio(label)) + 1 for label in self.basic))
        return Margins(names, values, ratios + 1 + self.verdict_width)

    @property
    def width_beside(self) -> int:
        """Of all but the columns. A space stands before those, and one is saved if a row ends in a space."""
        ends_in_value = not (self.formatted.is_dictionary or self.has_ratios)
        return sum(self.margins) + ends_in_value

    def column_width(self, column: int) -> int:
        """With the space after its cells, which the pivot's closing bracket takes, but not its `gap`."""
        heading = str(self.tableau.variable(column))
        longest = max(len(heading), *(len(self.coefficient(basic, column)) for basic in self.basic))
        if not self.tight:
            return longest + len("[]")
        if column != self.pivot.entering:
            return longest + 1
        bracketed = self.coefficient(self.pivot.leaving, column) if self.pivot.leaving in self.basic else ""
        return max(longest + 1, len(f"▼{heading} "), len(f"[{bracketed}]"))

    def gap(self, column: int) -> int:
        """A tight column has no space before its cells, so the one before it leaves one after its bracket."""
        is_last = column == self.formatted.columns[-1]
        return int(self.tight and self.has_ratios and column == self.pivot.entering and not is_last)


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
    """One of a scene's tableaux, in the scene's form."""
    formatted, pivot, about = (
        step.formatted(side),
        _revealed_pivot(step, side),
        focus or pivot_position(step, side),
    )
    return sheet_of(
        formatted, pivot, about, width, height, fractions=fractions, is_cursor=bool(focus), longest=longest
    )


def sheet_of(
    formatted: FormattedTableau,
    pivot: VisiblePivot,
    focus: tuple[int, int],
    width: int,
    height: int,
    *,
    fractions: bool | None = None,
    is_cursor: bool = False,
    longest: int = numbers.LONG_FRACTION,
) -> TableauExcerpt:
    """As much as fits: the neighbours of a reader's cursor, and otherwise what matters most.

    Unless `focus` is a cursor, its column is nonbasic. Without a choice, fractions serve while all in view
    are short, unless rounding brings in all the nonbasic columns that they leave out.
    """
    fit = cache(partial(_fit, formatted, pivot, focus, is_cursor, width, height))
    if fractions and not formatted.is_rounded:
        # A number that a frame cut off would read as another, so a long one is abridged where it shows.
        return fit(partial(numbers.fraction, most=max(3, width // 8)))
    decimal = partial(numbers.decimal, digits=4 if width > 60 else 3)
    if fractions is not None or formatted.is_rounded:
        return fit(decimal)
    try:
        best = fit(partial(_short_whole if formatted.is_integer else _short_fraction, longest))
    except _TooLong:
        best = fit(decimal)
    nonbasic = len(formatted.tableau.columns)
    if formatted.is_integer or not len(best.columns) < nonbasic <= 2 * len(best.columns):
        return best
    rounded = map(fit, (decimal, partial(numbers.decimal, digits=2), _curt))
    return next((each for each in rounded if len(each.columns) >= nonbasic), best)


def _curt(number: Number) -> str:
    """Two digits, and no 0 before the point: `-.047`."""
    return re.sub(r"^(-?)0\.", r"\1.", numbers.decimal(number, 2))


class _TooLong(Exception):
    pass


def _short_fraction(longest: int, number: Number) -> str:
    if not numbers.is_short(number, longest):
        raise _TooLong
    return str(number)


def _short_whole(longest: int, number: Number) -> str:
    """A long ratio is rounded by itself, so that the entries stay whole."""
    if number == int(number):
        return _short_fraction(max(longest, _LONG_WHOLE), number)
    if not numbers.is_short(number, 2 * _LONG_WHOLE):
        raise _TooLong
    return numbers.fraction_or_decimal(number, longest)


def pivot_position(step: Step, side: int) -> tuple[int, int]:
    """The row and column of the coming pivot or, failing that, of the last one."""
    tableau, cursor, pivot = step.tableaux[side], step.replay_state.cursor, _revealed_pivot(step, side)
    columns = step.formatted(side).columns
    if pivot.entering:
        row = tableau.rows.index(pivot.leaving) if pivot.leaving else 0
        return row, columns.index(pivot.entering)
    if cursor.steps and cursor.side != side:
        entered = step.replay.pivot(step.replay_state.step).entering.label
        row = tableau.rows.index(entered) if entered in tableau.rows else 0
        return row, columns.index(cursor.entering)
    return 0, columns.index(tableau.columns[0])


def _revealed_pivot(step: Step, side: int) -> VisiblePivot:
    if step.entering is None or step.entering.side != side or step.revealed is Revealed.NOTHING:
        return VisiblePivot()
    assert step.scan
    if step.revealed is Revealed.ENTERING_ONLY:
        return VisiblePivot(step.entering.label, low_ratios=step.scan.low_ratios)
    return VisiblePivot(step.entering.label, step.test.leaving, step.tied, step.scan.low_ratios)


def _fit(
    formatted: FormattedTableau,
    pivot: VisiblePivot,
    focus: tuple[int, int],
    is_cursor: bool,
    width: int,
    height: int,
    spell: Callable[[Number], str],
) -> TableauExcerpt:
    """The rows come first, since the columns' widths depend on them."""
    tableau, (row, column) = formatted.tableau, focus
    rows: Sequence[int] = window(len(tableau.rows), row, height - 1)
    if not is_cursor and len(rows) < len(tableau.rows):
        rows = telling_rows(tableau, row, pivot.low_ratios, len(rows))
    cursor = (tableau.rows[row], formatted.columns[column]) if is_cursor else None
    bare = TableauExcerpt(tableau, rows, (), pivot, spell, cursor, form=formatted.form)
    tableau.prepare(bare.basic, tableau.columns if len(tableau.columns) <= _FEW_COLUMNS else ())
    airy = _with_columns(bare, column, width)
    if len(airy.columns) > 1 and len(formatted.columns) > width:  # No crowding could show them all.
        return airy
    tight = _with_columns(replace(bare, tight=True), column, width)
    return tight if _is_worth_crowding(airy, tight) else airy


def _with_columns(bare: TableauExcerpt, focus: int, width: int) -> TableauExcerpt:
    labels, room = bare.formatted.columns, width - bare.width_beside
    width_of = cache(lambda at: bare.column_width(labels[at]) + bare.gap(labels[at]))
    if bare.cursor:
        return replace(bare, columns=window_by_width(len(labels), focus, room, width_of))
    return replace(bare, columns=telling_columns(bare.formatted, focus, bare.pivot.leaving, room, width_of))


def _is_worth_crowding(airy: TableauExcerpt, tight: TableauExcerpt) -> bool:
    """Only to show every column or every nonbasic one, or where a single one would stand alone."""
    enough = len(airy.tableau.columns), len(airy.formatted.columns)
    return len(airy.columns) == 1 < enough[-1] or any(
        len(airy.columns) < count <= len(tight.columns) for count in enough
    )


def telling_rows(tableau: Tableau, focus: int, least_ratios: Sequence[int], count: int) -> list[int]:
    """The least ratios and the support share the room. Neighbours of the focus take what is left."""
    rows = tableau.rows
    in_turn = filter(None, chain.from_iterable(zip_longest(least_ratios, tableau.support)))
    first = [] if least_ratios else [focus]
    wanted = chain(first, map(rows.index, in_turn), _outwards(focus, len(rows)))
    return first_distinct(wanted, max(count, 1))


def telling_columns(
    formatted: FormattedTableau, focus: int, leaving: int | None, room: int, width_of: Callable[[int], int]
) -> list[int]:
    """The focus, the best responses that the basis holds tight, and other nonbasic variables before basic."""
    tableau, columns = formatted.tableau, formatted.columns
    nearby = _outwards(tableau.columns.index(columns[focus]), len(tableau.columns))
    labels = chain(tableau.tight, (tableau.columns[at] for at in nearby))
    if not formatted.is_dictionary:
        labels = chain(labels, filter(None, [leaving]), tableau.support, tableau.rows)
    chosen: list[int] = []
    for at in distinct(chain([focus], map(columns.index, labels))):
        room -= width_of(at)
        if chosen and room < 0:
            break
        chosen.append(at)
    return sorted(chosen)


def first_distinct(ranked: Iterable[int], count: int) -> list[int]:
    """The first so many different ones, in their own order. No more are read than that takes."""
    return sorted(islice(distinct(ranked), count))


def distinct(places: Iterable[int]) -> Iterator[int]:
    seen: set[int] = set()
    for at in places:
        if at not in seen:
            seen.add(at)
            yield at


def _outwards(focus: int, count: int) -> Iterator[int]:
    for distance in range(count):
        yield from (at for at in (focus - distance, focus + distance) if 0 <= at < count)


def shown_note(what: str, places: Sequence[int], count: int) -> str:
    """`rows 3-9 of 40` or `6 of 40 rows`, or nothing if all are shown. Single places would read as labels."""
    span = range(places[0], places[-1] + 1)
    if len(places) == count or len(span) == len(places) > 1:
        return part_shown(what, span, count)
    return f"{len(places)} of {count} {what}"
