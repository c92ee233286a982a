"""The payoff table, with the present mixed strategies as bars and the best responses marked."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain, islice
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
from lhtui.views.tableaux import excerpts
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    align_left,
    align_right,
    bar,
    line,
    notes,
    shortened,
    window,
    window_by_width,
)

_BEFORE_X = "  "
_MEASURED = 12
"""So many rows and columns tell the width of a table."""
_MILLION = 10**6


class MarkedPayoffs(NamedTuple):
    """What the players do at one step."""

    game: Game
    mixed: Sequence[Mapping[int, Number]]
    """For each player, the probability of each strategy that is played."""
    best_responses: frozenset[int]
    roles: Mapping[int, Style]
    """The labels that the coming pivot singles out."""
    newest: int | None
    """The label to keep in view."""
    one_polytope: bool = False
    """Then a column is shown with its row's label."""


class _Spacing(NamedTuple):
    name: int
    bar: int
    share: int
    """Room for a probability."""
    comma: str
    """Within a pair."""
    gap: int
    """Between two cells, which stand further apart than a pair's numbers."""
    names_columns: bool = True


_ROOMY = _Spacing(name=12, bar=6, share=5, comma=", ", gap=3)
_CLOSE = _ROOMY._replace(bar=3, comma=",", gap=2)
_WITHOUT_BARS = _CLOSE._replace(bar=0, share=3)
_TIGHT, _TIGHTEST = _CLOSE._replace(name=5), _WITHOUT_BARS._replace(name=3)
_LEAST = _TIGHTEST._replace(names_columns=False)
_SPACINGS = _ROOMY, _CLOSE, _WITHOUT_BARS, _TIGHT, _WITHOUT_BARS._replace(name=5), _TIGHTEST, _LEAST
"""In the order in which they are tried. Bars go before names are cut."""


class TableWidths(NamedTuple):
    """At which the whole table shows."""

    roomy: int
    tight: int
    least: int


def cells(game: Game, rows: range, column: int) -> list[str]:
    return _pairs(_payoffs(game, rows, column), _ROOMY.comma)


def _pairs(payoffs: list[tuple[str, str]], comma: str) -> list[str]:
    """Aligned on the right, their commas stand in a line."""
    widest = max(len(theirs) for _, theirs in payoffs)
    return [f"{mine}{comma}{theirs.ljust(widest)}" for mine, theirs in payoffs]


def _payoffs(game: Game, rows: Sequence[int], column: int) -> list[tuple[str, str]]:
    return list(zip(_spelled(game.A, rows, column), _spelled(game.B, rows, column), strict=True))


def _spelled(matrix: Matrix, rows: Sequence[int], column: int) -> Iterator[str]:
    """As they were probably typed: as decimals if the matrix starts with nothing else."""
    _, first_denominators = matrix.block(slice(8), slice(8))
    typed_as_decimals = (_MILLION % first_denominators == 0).all()
    for row in rows:
        numerator, denominator = matrix.block(slice(row, row + 1), slice(column, column + 1))
        payoff = Fraction(numerator.item(), denominator.item())
        as_decimal = typed_as_decimals and _is_short_decimal(payoff)
        yield numbers.decimal(payoff, 12) if as_decimal else numbers.payoff(payoff, 3)


def _is_short_decimal(payoff: Fraction) -> bool:
    """At most six digits on either side of the point."""
    return _MILLION % payoff.denominator == 0 and abs(payoff) < _MILLION


class _Grid:
    """The widths of some rows of the table."""

    def __init__(self, game: Game, rows: Sequence[int], *, one_polytope: bool = False) -> None:
        self.game, self.rows, self._one_polytope = game, rows, one_polytope
        self._payoffs = cache(lambda column: _payoffs(game, rows, column))

    def cells(self, column: int, spacing: _Spacing) -> list[str]:
        return _pairs(self._payoffs(column), spacing.comma)

    def heading(self, label: int, spacing: _Spacing) -> str:
        shown = label_of(label, self.game.shape[0]) if self._one_polytope else label
        is_named = spacing.names_columns or label <= self.game.shape[0]
        return f"{shown} {shortened(self.game.name(label), spacing.name) if is_named else ''}".rstrip()

    def names(self, spacing: _Spacing) -> int:
        """The width of the rows' headings, each with room for a star."""
        corner = len("name") if spacing is _ROOMY else 0
        return max(corner, *(cell_len(f"{self.heading(row + 1, spacing)}*") for row in self.rows))

    def margins(self, spacing: _Spacing) -> int:
        """The headings on the left, and x's numbers and bars on the right."""
        return self.names(spacing) + len(_BEFORE_X) + spacing.share + (spacing.bar and 1 + spacing.bar)

    def width(self, column: int, spacing: _Spacing) -> int:
        """With the gap before it."""
        heading = spacing.gap - 1 + cell_len(f"{self.heading(self.game.shape[0] + column + 1, spacing)}*")
        payoffs = max(map(len, self.cells(column, spacing)))
        return max(heading, spacing.gap + payoffs, spacing.gap + spacing.share)

    def around(self, focus: int, width: int, spacing: _Spacing) -> range:
        room = width - self.margins(spacing)
        return window_by_width(self.game.shape[1], focus, room, lambda column: self.width(column, spacing))

    def first_of(self, ranked: Iterator[int], width: int, spacing: _Spacing) -> list[int]:
        """As many of these columns as fit, and at least one."""
        room, columns = width - self.margins(spacing), list[int]()
        for column in ranked:
            room -= self.width(column, spacing)
            if room < 0 and columns:
                break
            columns.append(column)
        return sorted(columns)


def widths(game: Game) -> TableWidths:
    """Judged by the first rows and columns."""
    rows, columns = (range(min(size, _MEASURED)) for size in game.shape)
    grid = _Grid(game, rows)

    def width(spacing: _Spacing) -> int:
        measured = sum(grid.width(column, spacing) for column in columns)
        return grid.margins(spacing) + measured * game.shape[1] // len(columns)

    return TableWidths(width(_ROOMY), width(_TIGHT), width(_LEAST))


def default_focus(play: MarkedPayoffs) -> tuple[int, int]:
    """The cell of the strategies that matter most now: the newest label, or else the likeliest."""
    m = play.game.shape[0]
    row, column = _likeliest(play.mixed[P], 1), _likeliest(play.mixed[Q], m + 1)
    if play.newest and play.newest <= m:
        row = play.newest
    elif play.newest:
        column = play.newest
    return row - 1, column - m - 1


def _likeliest(mixed: Mapping[int, Number], first: int) -> int:
    return max(mixed, key=mixed.__getitem__, default=first)


def _by_importance(play: MarkedPayoffs, side: int) -> Iterator[int]:
    """A player's rows or columns: the pivot's, the support from its likeliest, best responses, the rest."""
    first = 1 if side == P else play.game.shape[0] + 1
    own, mixed = range(first, first + play.game.shape[side]), play.mixed[side]
    support = sorted(mixed, key=mixed.__getitem__, reverse=True)
    labels = chain([play.newest or 0], play.roles, support, sorted(play.best_responses), own)
    return (label - first for label in excerpts.distinct(labels) if label in own)


def draw(play: MarkedPayoffs, width: int, height: int, cursor: tuple[int, int] | None = None) -> Drawing:
    """Of a table too large, the support. A cursor shows its neighbours instead, so that it can reach them."""
    m, n = play.game.shape
    footer = 2 if height >= m + 3 or (height > 8 and height != m + 2) else 1
    room = max(1, height - 1 - footer)
    rows = window(m, max(cursor[0], 0), room) if cursor else sorted(islice(_by_importance(play, P), room))
    grid = _Grid(play.game, rows, one_polytope=play.one_polytope)

    @cache
    def columns_at(spacing: _Spacing) -> Sequence[int]:
        if cursor:
            return grid.around(max(cursor[1], 0), width, spacing)
        return grid.first_of(_by_importance(play, Q), width, spacing)

    could_be_whole = n * len("  0,0") <= width
    spacing = next((each for each in _SPACINGS if could_be_whole and len(columns_at(each)) == n), None)
    spacing = spacing or max(_CLOSE, _TIGHT, key=lambda each: len(columns_at(each)))
    painter = _Painter(play, grid, columns_at(spacing), spacing, cursor)
    lines = [painter.header(), *map(painter.row, range(len(rows))), *painter.footer(footer)]
    for each in lines:
        each.rstrip()
    hidden = notes(excerpts.shown_note("rows", rows, m), excerpts.shown_note("cols", painter.columns, n))
    return Drawing(lines, hidden or "* best response")


class _Painter:
    """The lines of the part of the table that is in view."""

    def __init__(
        self,
        play: MarkedPayoffs,
        grid: _Grid,
        columns: Sequence[int],
        spacing: _Spacing,
        cursor: tuple[int, int] | None,
    ) -> None:
        self._play, self._grid, self.columns = play, grid, columns
        self._spacing, self._cursor = spacing, cursor
        self._first_column = play.game.shape[0] + 1
        self._played = {**play.mixed[P], **play.mixed[Q]}
        self._in_fractions = {
            label
            for mixed in play.mixed
            if all(numbers.is_short(share, spacing.share) for share in mixed.values())
            for label in mixed
        }
        self._names = grid.names(spacing)
        self._widths = {column: grid.width(column, spacing) for column in columns}
        self._cells = {column: grid.cells(column, spacing) for column in columns}

    def _cursor_style(self, row: int, column: int) -> Style:
        return styles.CURSOR if (row, column) == self._cursor else styles.PLAIN

    def _heading(self, label: int) -> tuple[str, Style]:
        best = label in self._play.best_responses
        style = self._play.roles.get(label) or (styles.STRONG if best else styles.PLAIN)
        heading = self._grid.heading(label, self._spacing)
        return f"{heading}*" if best else heading, style

    def _share(self, label: int) -> str:
        share = self._played.get(label)
        if not share:
            return "·"
        room = self._spacing.share
        if label in self._in_fractions:
            return str(share)
        if room >= len("0.333"):
            return f"{float(share):.3f}" if share >= 0.001 else "<.001"
        return f"{float(share):.2f}".removeprefix("0")[:room] if share >= 0.01 else "0+"

    def _bar(self, label: int, room: int) -> str:
        return bar(self._played.get(label, 0), max(0, min(room, self._spacing.bar))).rstrip()

    def header(self) -> Text:
        corner = "name" if self._cursor == (NAMES, NAMES) else ""
        text = line((align_left(corner, self._names), self._cursor_style(NAMES, NAMES)))
        for column, width in self._widths.items():
            name, style = self._heading(self._first_column + column)
            text.append(" ")
            text.append(align_right(name, width - 1), style + self._cursor_style(NAMES, column))
        return text.append(f"{_BEFORE_X}x", styles.MUTED)

    def row(self, place: int) -> Text:
        """`place` counts among the rows in view."""
        row, spacing = self._grid.rows[place], self._spacing
        label = row + 1
        name, style = self._heading(label)
        text = line((align_left(name, self._names), style + self._cursor_style(row, NAMES)))
        for column, width in self._widths.items():
            in_play = label in self._played and self._first_column + column in self._played
            style = styles.ACCENT if in_play else styles.PLAIN
            text.append(" " * spacing.gap)
            cell = align_right(self._cells[column][place], width - spacing.gap)
            text.append(cell, style + self._cursor_style(row, column))
        text.append(f"{_BEFORE_X}{self._share(label):{spacing.share}} ")
        return text.append(self._bar(label, spacing.bar), styles.ACCENT)

    def footer(self, height: int) -> list[Text]:
        """y's bars stand under its numbers or, with one line only, before them."""
        shares, bars = line((align_left("y", self._names), styles.MUTED)), line(" " * self._names)
        for column, width in self._widths.items():
            label, room = self._first_column + column, width - self._spacing.gap
            share = self._share(label)
            before = self._bar(label, room - 1 - len(share)) if height == 1 else ""
            shares.append(align_right(f"{before} ", width - len(share)), styles.ACCENT).append(share)
            bars.append(align_right(self._bar(label, room), width), styles.ACCENT)
        return [shares, bars][:height]
