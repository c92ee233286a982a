"""The payoff table, with the present mixed strategies as bars and the best responses marked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import chain
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.edits import NAMES
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Matrix
from lhtui.engine.methods.symmetric import label_of
from lhtui.engine.pivoting.basis import P, Q
from lhtui.views.tableaux.excerpts import first_distinct, first_fitting, shown_note
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    Lines,
    align_left,
    align_right,
    bar,
    line,
    notes,
    shortened,
    window,
    window_by_width,
)

_GAP_BEFORE_X = "  "
_SAMPLE_SIZE = 12
"""A table's width is estimated from this many rows and columns."""
_MILLION = 10**6


class MarkedPayoffs(NamedTuple):
    """A game, and what its payoff table marks at one step. Strategies are given by their labels."""

    game: Game
    mixed: Sequence[Mapping[int, Number]]
    """Each player's probabilities for the strategies that are played."""
    best_responses: frozenset[int]
    roles: Mapping[int, Style]
    """The styles of the labels that take part in the coming pivot."""
    focus: int | None
    """The label to keep in view."""
    one_polytope: bool = False
    """Whether a column is shown with its row's label, as the method `symmetric` needs."""


class TableWidths(NamedTuple):
    """The widths that a whole payoff table needs in three of its spacings."""

    roomy: int
    tight: int
    least: int


class _Spacing(NamedTuple):
    """How many characters each part of the table may take."""

    name: int
    bar: int
    probability: int
    comma: str
    gap: int
    """The space between two cells, which stand further apart than the two payoffs in a cell."""
    names_columns: bool = True


_ROOMY = _Spacing(name=12, bar=6, probability=5, comma=", ", gap=3)
_CLOSE = _ROOMY._replace(bar=3, comma=",", gap=2)
_WITHOUT_BARS = _CLOSE._replace(bar=0, probability=3)
_TIGHT, _TIGHTEST = _CLOSE._replace(name=5), _WITHOUT_BARS._replace(name=3)
_LEAST = _TIGHTEST._replace(names_columns=False)
_SPACINGS = _ROOMY, _CLOSE, _WITHOUT_BARS, _TIGHT, _WITHOUT_BARS._replace(name=5), _TIGHTEST, _LEAST
"""The spacings in the order in which they are tried. Bars are dropped before names are shortened."""


def draw(marked: MarkedPayoffs, width: int, height: int, cursor: tuple[int, int] | None = None) -> Drawing:
    """Draw the payoff table. If it is too large, show the supports, or the cells around the user's cursor."""
    m, n = marked.game.shape
    footer = 2 if height >= m + 3 or (height > 8 and height != m + 2) else 1
    room = max(1, height - 1 - footer)
    rows = window(m, max(cursor[0], 0), room) if cursor else first_distinct(_ranked(marked, P), room)
    payoffs = cache(partial(_format_column, marked.game, rows))
    table_at = cache(partial(_Table, marked, rows, payoffs, cursor=cursor))

    @cache
    def columns_at(spacing: _Spacing) -> Sequence[int]:
        table = table_at(spacing)
        if cursor:
            return window_by_width(n, max(cursor[1], 0), width - table.margins, table.column_width)
        return first_fitting(_ranked(marked, Q), width - table.margins, table.column_width)

    could_all_fit = n * len("  0,0") <= width
    spacing = next((each for each in _SPACINGS if could_all_fit and len(columns_at(each)) == n), None)
    spacing = spacing or max(_CLOSE, _TIGHT, key=lambda each: len(columns_at(each)))
    columns = columns_at(spacing)
    hidden = notes(shown_note("rows", rows, m), shown_note("columns", columns, n))
    return Drawing(table_at(spacing).lines(columns, footer), hidden or "* best response")


def _ranked(marked: MarkedPayoffs, side: int) -> Iterator[int]:
    """Rank a player's rows or columns: the pivot's, the support by probability, best responses, the rest."""
    first = 1 if side == P else marked.game.shape[0] + 1
    own, mixed = range(first, first + marked.game.shape[side]), marked.mixed[side]
    support = sorted(mixed, key=mixed.__getitem__, reverse=True)
    labels = chain([marked.focus or 0], marked.roles, support, sorted(marked.best_responses), own)
    return (label - first for label in labels if label in own)


def default_focus(marked: MarkedPayoffs) -> tuple[int, int]:
    """Return the cell where a cursor starts: at the label in focus, and else at the likeliest strategies."""
    m, (x, y) = marked.game.shape[0], marked.mixed
    row, column = max(x, key=x.__getitem__, default=1), max(y, key=y.__getitem__, default=m + 1)
    if marked.focus and marked.focus <= m:
        row = marked.focus
    elif marked.focus:
        column = marked.focus
    return row - 1, column - m - 1


def widths(game: Game) -> TableWidths:
    """Estimate the widths of a game's whole table from its first rows and columns."""
    rows, columns = (range(min(size, _SAMPLE_SIZE)) for size in game.shape)
    unmarked = MarkedPayoffs(game, [{}, {}], frozenset(), {}, None)
    payoffs = cache(partial(_format_column, game, rows))

    def width(spacing: _Spacing) -> int:
        table = _Table(unmarked, rows, payoffs, spacing)
        return table.margins + sum(map(table.column_width, columns)) * game.shape[1] // len(columns)

    return TableWidths(width(_ROOMY), width(_TIGHT), width(_LEAST))


def cells(game: Game, rows: range, column: int) -> list[str]:
    """Format some cells of one column for a document."""
    return numbers.paired(*_format_column(game, rows, column))


def _format_column(game: Game, rows: Sequence[int], column: int) -> tuple[list[str], list[str]]:
    return list(_format_entries(game.A, rows, column)), list(_format_entries(game.B, rows, column))


def _format_entries(matrix: Matrix, rows: Sequence[int], column: int) -> Iterator[str]:
    """Format payoffs as they were probably typed: as decimals if the matrix starts with only decimals."""
    _, first_denominators = matrix.block(slice(8), slice(8))
    typed_as_decimals = (_MILLION % first_denominators == 0).all()
    for row in rows:
        payoff = matrix[row, column]
        as_decimal = typed_as_decimals and _MILLION % payoff.denominator == 0 and abs(payoff) < _MILLION
        yield numbers.decimal(payoff, 12) if as_decimal else numbers.payoff(payoff, 3)


class _Table:
    """Some rows of the payoff table in one spacing. It measures columns, and draws those that are chosen."""

    def __init__(
        self,
        marked: MarkedPayoffs,
        rows: Sequence[int],
        payoffs: Callable[[int], tuple[list[str], list[str]]],
        spacing: _Spacing,
        cursor: tuple[int, int] | None = None,
    ) -> None:
        self._marked, self._rows, self._payoffs = marked, rows, payoffs
        self._spacing, self._cursor = spacing, cursor
        self._m = marked.game.shape[0]
        corner = len("name") if spacing is _ROOMY else 0
        self._name_width = max(corner, *(cell_len(f"{self._name(row + 1)}*") for row in rows))
        x_width = len(_GAP_BEFORE_X) + spacing.probability + (spacing.bar and 1 + spacing.bar)
        self.margins = self._name_width + x_width
        """The width of the names on the left, and of x's numbers and bars on the right."""

    def column_width(self, column: int) -> int:
        """Return a column's width, with the gap before it. A name's star may use up a part of that gap."""
        name = cell_len(self._name(self._m + column + 1))
        return self._spacing.gap + max(name, self._spacing.probability, *map(len, self._cells(column)))

    def _cells(self, column: int) -> list[str]:
        return numbers.paired(*self._payoffs(column), self._spacing.comma)

    def _name(self, label: int) -> str:
        shown = label_of(label, self._m) if self._marked.one_polytope else label
        name = self._marked.game.name(label) if self._spacing.names_columns or label <= self._m else ""
        return f"{shown} {shortened(name, self._spacing.name)}".rstrip()

    def lines(self, columns: Sequence[int], footer_height: int) -> Lines:
        widths = {column: self.column_width(column) for column in columns}
        lines = [self._header(widths), *self._body(widths), *self._footer(widths, footer_height)]
        for each in lines:
            each.rstrip()
        return lines

    def _header(self, widths: dict[int, int]) -> Text:
        corner = "name" if self._cursor == (NAMES, NAMES) else ""
        text = line((align_left(corner, self._name_width), self._cursor_style(NAMES, NAMES)))
        for column, width in widths.items():
            name, style = self._heading(self._m + column + 1)
            text.append(" ")
            text.append(align_right(name, width - 1), style + self._cursor_style(NAMES, column))
        return text.append(f"{_GAP_BEFORE_X}x", styles.MUTED)

    def _body(self, widths: dict[int, int]) -> Iterator[Text]:
        spacing, (x, y) = self._spacing, self._marked.mixed
        cells = {column: self._cells(column) for column in widths}
        for at, row in enumerate(self._rows):
            name, style = self._heading(row + 1)
            text = line((align_left(name, self._name_width), style + self._cursor_style(row, NAMES)))
            for column, width in widths.items():
                style = styles.ACCENT if row + 1 in x and self._m + column + 1 in y else styles.PLAIN
                text.append(" " * spacing.gap)
                cell = align_right(cells[column][at], width - spacing.gap)
                text.append(cell, style + self._cursor_style(row, column))
            text.append(f"{_GAP_BEFORE_X}{self._probability(P, row + 1):{spacing.probability}} ")
            yield text.append(self._bar(x.get(row + 1, 0), spacing.bar), styles.ACCENT)

    def _footer(self, widths: dict[int, int], height: int) -> Lines:
        """Draw y, with its bars under its numbers or, if there is only one line, before them."""
        shares = line((align_left("y", self._name_width), styles.MUTED))
        bars = line(" " * self._name_width)
        for column, width in widths.items():
            label, room = self._m + column + 1, width - self._spacing.gap
            share, number = self._marked.mixed[Q].get(label, 0), self._probability(Q, label)
            before = self._bar(share, room - 1 - len(number)) if height == 1 else ""
            shares.append(align_right(f"{before} ", width - len(number)), styles.ACCENT).append(number)
            bars.append(align_right(self._bar(share, room), width), styles.ACCENT)
        return [shares, bars][:height]

    def _heading(self, label: int) -> tuple[str, Style]:
        is_best = label in self._marked.best_responses
        style = self._marked.roles.get(label) or (styles.STRONG if is_best else styles.PLAIN)
        return self._name(label) + ("*" if is_best else ""), style

    def _cursor_style(self, row: int, column: int) -> Style:
        return styles.CURSOR if (row, column) == self._cursor else styles.PLAIN

    @cached_property
    def _in_fractions(self) -> list[bool]:
        """Whether each player's probabilities are all short enough to show as fractions."""
        room = self._spacing.probability
        return [all(numbers.is_short(each, room) for each in mixed.values()) for mixed in self._marked.mixed]

    def _probability(self, side: int, label: int) -> str:
        share, room = self._marked.mixed[side].get(label), self._spacing.probability
        if not share:
            return "·"
        if self._in_fractions[side]:
            return str(share)
        if room >= len("0.333"):
            return f"{float(share):.3f}" if share >= 0.001 else "<.001"
        return f"{float(share):.2f}".removeprefix("0")[:room] if share >= 0.01 else "≈0"

    def _bar(self, share: Number, room: int) -> str:
        return bar(share, max(0, min(room, self._spacing.bar))).rstrip()
