"""A tableau as a dictionary, with the coming pivot marked. Only the entries in view are computed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path.scene import EVERYTHING, NOTHING, Scene
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, fitting, line, notes, part_shown, right, window


@dataclass(frozen=True)
class Sheet:
    """The cells of a part of a tableau, spelled out. Every output format starts from this."""

    tableau: Tableau
    rows: range
    columns: range
    entering: int | None
    leaving: int | None
    tied: tuple[int, ...]
    spell: Callable[[Number], str]
    cursor: tuple[int, int] | None = None
    """The labels of the row and column that the reader has moved to."""
    tight: bool = False
    """With less air, and no word after a ratio."""
    known: dict[object, str] = field(default_factory=dict)

    @property
    def mark(self) -> int:
        """The room for the word after a ratio."""
        return 0 if self.tight else len(" min")

    @property
    def basic(self) -> list[int]:
        return self.tableau.rows[self.rows.start : self.rows.stop]

    @property
    def nonbasic(self) -> list[int]:
        return self.tableau.columns[self.columns.start : self.columns.stop]

    def value(self, basic: int) -> str:
        return self._spelled(self.tableau.value, basic)

    def coefficient(self, basic: int, nonbasic: int) -> str:
        return self._spelled(self.tableau.coefficient, basic, nonbasic)

    def ratio(self, basic: int) -> str:
        return (
            self._spelled(self.tableau.ratio, basic, self.entering) if self.leaving and self.entering else ""
        )

    def _spelled(self, entry: Callable[..., Number | None], *labels: int) -> str:
        """Fitting reads each cell several times."""
        key = entry.__name__, labels
        if key not in self.known:
            number = entry(*labels)
            self.known[key] = "" if number is None else self.spell(number)
        return self.known[key]

    def verdict(self, basic: int) -> str:
        return "min" if basic == self.leaving else "tie" if basic in self.tied else ""

    @property
    def in_fractions(self) -> bool:
        return self.spell(Fraction(1, 2)) == "1/2"

    @property
    def note(self) -> str:
        tableau = self.tableau
        return notes(
            part_shown("rows", self.rows, len(tableau.rows)),
            part_shown("cols", self.columns, len(tableau.columns)),
        )


class _TooLong(Exception):
    pass


def _short_fraction(longest: int, number: Number) -> str:
    if not numbers.is_short(number, longest):
        raise _TooLong
    return str(number)


def natural_focus(scene: Scene, side: int) -> tuple[int, int]:
    """The row and column of the coming pivot or, failing that, of the last one."""
    tableau, cursor = scene.tableaux[side], scene.moment.cursor
    if scene.entering and cursor.side == side and scene.revealed != NOTHING:
        row = tableau.rows.index(scene.test.leaving) if scene.revealed == EVERYTHING else 0
        return row, tableau.columns.index(cursor.entering)
    if cursor.steps and cursor.side != side:
        entered = scene.journey.pivot(scene.moment.step).entering.label
        return (tableau.rows.index(entered) if entered in tableau.rows else 0), tableau.columns.index(
            cursor.entering
        )
    return 0, 0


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
    if fractions is None:
        try:
            return _fit(scene, side, width, height, partial(_short_fraction, longest), focus)
        except _TooLong:
            fractions = False
    # A number that a frame cut off would read as another, so a long one is abridged where it shows.
    spell = (
        partial(numbers.fraction, most=max(3, width // 8))
        if fractions
        else partial(numbers.decimal, digits=4 if width > 60 else 3)
    )
    return _fit(scene, side, width, height, spell, focus)


def _fit(
    scene: Scene,
    side: int,
    width: int,
    height: int,
    spell: Callable[[Number], str],
    focus: tuple[int, int] | None,
) -> Sheet:
    tableau, cursor = scene.tableaux[side], scene.moment.cursor
    entering = (
        cursor.entering if scene.entering and cursor.side == side and scene.revealed != NOTHING else None
    )
    leaving, tied = scene.test[:2] if entering and scene.revealed == EVERYTHING else (None, ())
    row, column = focus or natural_focus(scene, side)
    rows = window(len(tableau.rows), row, height - 1)
    if len(tableau.columns) <= 12:
        tableau.prepare(tableau.columns)
    frame = Sheet(tableau, rows, range(0), entering, leaving, tied, spell)
    frame = replace(frame, cursor=focus and (tableau.rows[row], tableau.columns[column]))
    airy, tight = (_take_columns(replace(frame, tight=tight), column, width) for tight in (False, True))
    gains_much = len(airy.columns) < len(tight.columns) == len(tableau.columns) or len(
        airy.columns
    ) == 1 < len(tableau.columns)
    return tight if gains_much else airy


def _take_columns(frame: Sheet, focus: int, width: int) -> Sheet:
    labels = frame.tableau.columns
    width_of = cache(lambda at: _column_width(frame, labels[at]))
    return replace(frame, columns=fitting(len(labels), focus, width - sum(_margins(frame)), width_of))


def _margins(part: Sheet) -> tuple[int, int, int]:
    """The widths of the names, the values and the ratios."""
    names = max(len(str(label)) for label in part.basic) + len("▶x =")
    values = max(len(part.value(label)) for label in part.basic) + 1
    ratios = max(4, *(len(part.ratio(label)) for label in part.basic)) + 2 + part.mark if part.leaving else 0
    return names, values, ratios


def _column_width(part: Sheet, label: int) -> int:
    longest = max(len(str(label)) + 1, *(len(part.coefficient(basic, label)) for basic in part.basic))
    return longest + (1 if part.tight and label != part.entering else 2)


def draw(part: Sheet, width: int) -> Drawing:
    names, values, ratios = _margins(part)
    widths = [_column_width(part, label) for label in part.nonbasic]
    spare = width - names - values - ratios - sum(widths)
    air = max(0, min(2, spare // (len(widths) + 2)))
    values, ratios, widths = values + air, ratios + air * bool(ratios), [each + air for each in widths]
    header = line(" " * names, (right("1", values), styles.MUTED), " ")
    for label, cell in zip(part.nonbasic, widths, strict=True):
        chosen = label == part.entering
        name = "▼" * chosen + str(part.tableau.variable(label))
        header.append(right(name, cell - 1) + " ", styles.ENTERING if chosen else styles.STRONG)
    if ratios:
        header.append(right("ratio", ratios - part.mark - 1), styles.MUTED)
    lines = [header, *(_row(part, basic, names, values, widths, ratios) for basic in part.basic)]
    for row in lines:
        row.rstrip()
        while spare < 0 and row.cell_len > width:  # Leave out whole words, never a number's last digits.
            row.right_crop(len(row.plain) - len(row.plain.rpartition(" ")[0].rstrip()))
    return Drawing(lines, part.note)


def _row(part: Sheet, basic: int, names: int, values: int, widths: list[int], ratios: int) -> Text:
    leaves = basic == part.leaving
    along = styles.IN_ROW if leaves else styles.PLAIN
    name = f"{'▶' if leaves else ' '}{part.tableau.variable(basic)}".ljust(names - 2)
    pieces: list[Piece] = [
        (name, styles.LEAVING if leaves else styles.STRONG),
        (f" ={right(part.value(basic), values)} ", along),
    ]
    for label, cell in zip(part.nonbasic, widths, strict=True):
        entry = part.coefficient(basic, label)
        if leaves and label == part.entering:
            pieces += [" " * (cell - len(entry) - 2), (f"[{entry}]", styles.LEAVING + styles.CURSOR)]
        elif (basic, label) == part.cursor:
            pieces += [" " * (cell - len(entry) - 1), (entry, styles.CURSOR), " "]
        else:
            pieces.append(
                (right(entry, cell - 1) + " ", styles.IN_COLUMN if label == part.entering else along)
            )
    if ratios:
        ratio = right(part.ratio(basic) or "·", ratios - part.mark - 1)
        pieces.append(
            (f"{ratio} {part.verdict(basic)[: part.mark]}", styles.LEAVING if leaves else styles.PLAIN)
        )
    return line(*pieces)


def shift_note(tableau: Tableau) -> str:
    """Such as `B + 2`, if the payoffs had to be shifted."""
    shift = tableau.polytope.shift
    return f"{'BA'[tableau.polytope.side]} + {numbers.payoff(Fraction(shift))}" if shift else ""
