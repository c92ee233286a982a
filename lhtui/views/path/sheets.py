"""Choosing the part of a tableau that fits, and spelling its cells. Only the entries in view are computed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import NamedTuple

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path.scene import Revealed, Scene
from lhtui.views.text import numbers
from lhtui.views.text.lines import fitting, notes, part_shown, window

_FEW_COLUMNS = 12
"""So many are computed together faster than those in view are one by one."""


class Pivot(NamedTuple):
    """The labels of the coming pivot in one tableau, as far as the scene reveals them."""

    entering: int | None = None
    leaving: int | None = None
    tied: frozenset[int] = frozenset()


class Margins(NamedTuple):
    """The widths of the columns that stand beside the coefficients."""

    names: int
    values: int
    ratios: int


@dataclass(frozen=True)
class Sheet:
    """The cells of a part of a tableau, spelled out. Every output format starts from this."""

    tableau: Tableau
    rows: range
    columns: range
    pivot: Pivot
    spell: Callable[[Number], str]
    cursor: tuple[int, int] | None = None
    """The labels of the row and column that the reader has moved to."""
    tight: bool = False
    """With less air, and no word after a ratio."""
    spelled: dict[object, str] = field(default_factory=dict)
    """The cells so far, since fitting reads each several times."""

    @cached_property
    def basic(self) -> list[int]:
        return self.tableau.rows[self.rows.start : self.rows.stop]

    @property
    def nonbasic(self) -> list[int]:
        return self.tableau.columns[self.columns.start : self.columns.stop]

    @property
    def has_ratios(self) -> bool:
        return self.pivot.leaving is not None

    @property
    def in_fractions(self) -> bool:
        return self.spell(Fraction(1, 2)) == "1/2"

    @property
    def note(self) -> str:
        return notes(
            part_shown("rows", self.rows, len(self.tableau.rows)),
            part_shown("cols", self.columns, len(self.tableau.columns)),
        )

    def value(self, basic: int) -> str:
        return self._cell(self.tableau.value, basic)

    def coefficient(self, basic: int, nonbasic: int) -> str:
        return self._cell(self.tableau.coefficient, basic, nonbasic)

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
        names = max(len(str(label)) for label in self.basic) + len("▶x =")
        values = max(len(self.value(label)) for label in self.basic) + 1
        if not self.has_ratios:
            return Margins(names, values, 0)
        # The heading may use the space that parts the numbers from the column before them.
        ratios = max(len("ratio"), *(len(self.ratio(label)) + 1 for label in self.basic))
        return Margins(names, values, ratios + 1 + self.verdict_width)

    def column_width(self, nonbasic: int) -> int:
        """The entering column keeps its air even when tight, for the brackets round the pivot entry."""
        heading = str(self.tableau.variable(nonbasic))
        longest = max(len(heading), *(len(self.coefficient(basic, nonbasic)) for basic in self.basic))
        return longest + (1 if self.tight and nonbasic != self.pivot.entering else len("[]"))


def sheet(
    scene: Scene,
    side: int,
    width: int,
    height: int,
    *,
    fractions: bool | None = None,
    focus: tuple[int, int] | None = None,
    longest: int = numbers.LONG_FRACTION,
) -> Sheet:
    """As much as fits, around `focus`. Without a choice, fractions serve while all in view are short."""
    fit = partial(_fit, scene, side, width, height, focus)
    if fractions:
        # A number that a frame cut off would read as another, so a long one is abridged where it shows.
        return fit(partial(numbers.fraction, most=max(3, width // 8)))
    decimal = partial(numbers.decimal, digits=4 if width > 60 else 3)
    if fractions is not None:
        return fit(decimal)
    try:
        return fit(partial(_short_fraction, longest))
    except _TooLong:
        return fit(decimal)


class _TooLong(Exception):
    pass


def _short_fraction(longest: int, number: Number) -> str:
    if not numbers.is_short(number, longest):
        raise _TooLong
    return str(number)


def natural_focus(scene: Scene, side: int) -> tuple[int, int]:
    """The row and column of the coming pivot or, failing that, of the last one."""
    tableau, cursor, pivot = scene.tableaux[side], scene.moment.cursor, _revealed_pivot(scene, side)
    if pivot.entering:
        row = tableau.rows.index(pivot.leaving) if pivot.leaving else 0
        return row, tableau.columns.index(pivot.entering)
    if cursor.steps and cursor.side != side:
        entered = scene.journey.pivot(scene.moment.step).entering.label
        row = tableau.rows.index(entered) if entered in tableau.rows else 0
        return row, tableau.columns.index(cursor.entering)
    return 0, 0


def _revealed_pivot(scene: Scene, side: int) -> Pivot:
    if scene.entering is None or scene.entering.side != side or scene.revealed is Revealed.NOTHING:
        return Pivot()
    if scene.revealed is Revealed.ENTERING_ONLY:
        return Pivot(scene.entering.label)
    return Pivot(scene.entering.label, scene.test.leaving, scene.tied)


def _fit(
    scene: Scene,
    side: int,
    width: int,
    height: int,
    focus: tuple[int, int] | None,
    spell: Callable[[Number], str],
) -> Sheet:
    """The rows come first, since the columns' widths depend on them."""
    tableau = scene.tableaux[side]
    row, column = focus or natural_focus(scene, side)
    rows = window(len(tableau.rows), row, height - 1)
    has_few_columns = len(tableau.columns) <= _FEW_COLUMNS
    tableau.prepare(tableau.rows[rows.start : rows.stop], tableau.columns if has_few_columns else ())
    cursor = (tableau.rows[row], tableau.columns[column]) if focus else None
    bare = Sheet(tableau, rows, range(0), _revealed_pivot(scene, side), spell, cursor)
    airy = _with_columns(bare, column, width)
    if len(airy.columns) > 1 and len(tableau.columns) > width:  # No crowding could show them all.
        return airy
    tight = _with_columns(replace(bare, tight=True), column, width)
    return tight if _is_worth_crowding(airy, tight) else airy


def _with_columns(bare: Sheet, focus: int, width: int) -> Sheet:
    labels = bare.tableau.columns
    width_of = cache(lambda at: bare.column_width(labels[at]))
    return replace(bare, columns=fitting(len(labels), focus, width - sum(bare.margins), width_of))


def _is_worth_crowding(airy: Sheet, tight: Sheet) -> bool:
    """Only to show every column, or where a single one would stand alone."""
    count = len(airy.tableau.columns)
    return len(airy.columns) < count and (len(tight.columns) == count or len(airy.columns) == 1)
