"""The payoff table, with the present mixed strategies as bars and the best responses marked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.edits import NAMES
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Matrix
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import (
    Drawing,
    bar,
    fitting,
    left,
    line,
    notes,
    part_shown,
    right,
    shortened,
    window,
)

SHARE = 5
"""Room for a probability."""
_GAP = 2
"""Between two columns."""
_MILLION = 10**6


class Play(NamedTuple):
    """What the players do at one step."""

    game: Game
    mixed: Sequence[Mapping[int, Number]]
    """For each player, the probability of each strategy that is played."""
    best_responses: frozenset[int]
    roles: Mapping[int, Style]
    """The labels that the coming pivot singles out."""
    newest: int | None
    """The label to keep in view."""


class _Spacing(NamedTuple):
    name: int
    bar: int
    gap: int
    """After a name, for its star."""


ROOMY, TIGHT = _Spacing(12, 6, 2), _Spacing(5, 3, 1)


def cells(game: Game, rows: range, column: int) -> list[str]:
    a, b = (_spelled(matrix, rows, column) for matrix in (game.A, game.B))
    widest = max(map(len, b))
    return [f"{mine}, {theirs.rjust(widest)}" for mine, theirs in zip(a, b, strict=True)]


def _spelled(matrix: Matrix, rows: range, column: int) -> list[str]:
    """As they were probably typed: as decimals if the matrix starts with nothing else."""
    _, first_denominators = matrix.block(slice(8), slice(8))
    typed_as_decimals = (_MILLION % first_denominators == 0).all()
    numerators, denominators = matrix.block(slice(rows.start, rows.stop), slice(column, column + 1))
    return [
        numbers.decimal(payoff, 12)
        if typed_as_decimals and _is_short_decimal(payoff)
        else numbers.payoff(payoff, 3)
        for payoff in map(Fraction, numerators.ravel().tolist(), denominators.ravel().tolist())
    ]


def _is_short_decimal(payoff: Fraction) -> bool:
    """At most six digits on either side of the point."""
    return _MILLION % payoff.denominator == 0 and abs(payoff) < _MILLION


class _Grid:
    """The widths of some rows of the table."""

    def __init__(self, game: Game, rows: range, spacing: _Spacing = ROOMY) -> None:
        self.game, self.rows, self.spacing = game, rows, spacing
        self.cells = cache(lambda column: cells(game, rows, column))

    def heading(self, label: int) -> str:
        return f"{label} {shortened(self.game.name(label), self.spacing.name)}".rstrip()

    @property
    def names(self) -> int:
        """The width of the rows' headings, each with room for a star."""
        return max(len("name"), *(cell_len(f"{self.heading(row + 1)}*") for row in self.rows))

    @property
    def margins(self) -> int:
        """The headings on the left, and x's numbers and bars on the right."""
        return self.names + _GAP + SHARE + 1 + self.spacing.bar

    def width(self, column: int) -> int:
        """With the gap before it."""
        heading = cell_len(self.heading(self.game.shape[0] + column + 1)) + self.spacing.gap
        payoffs = max(map(len, self.cells(column)))
        return max(1 + heading, _GAP + payoffs, _GAP + 1 + SHARE)

    def fit(self, focus: int, width: int) -> range:
        """The columns around `focus`. Names and bars shrink if that shows all, or a second one."""
        count, roomy = self.game.shape[1], self._columns(focus, width)
        if len(roomy) < count:
            self.spacing = TIGHT
            if len(tight := self._columns(focus, width)) == count or len(roomy) == 1:
                return tight
            self.spacing = ROOMY
        return roomy

    def _columns(self, focus: int, width: int) -> range:
        return fitting(self.game.shape[1], focus, width - self.margins, self.width)


def width_needed(game: Game) -> int:
    """For the whole table, judged by its first rows and columns."""
    rows, columns = (range(min(size, 12)) for size in game.shape)
    grid = _Grid(game, rows)
    return grid.margins + sum(map(grid.width, columns)) * game.shape[1] // len(columns)


def natural_focus(play: Play) -> tuple[int, int]:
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


def draw(play: Play, width: int, height: int, cursor: tuple[int, int] | None = None) -> Drawing:
    m, n = play.game.shape
    at_row, at_column = cursor or natural_focus(play)
    footer = 2 if height >= m + 3 or height > 8 else 1
    grid = _Grid(play.game, window(m, max(at_row, 0), height - 1 - footer))
    painter = _Painter(play, grid, grid.fit(max(at_column, 0), width), cursor)
    lines = [painter.header(), *map(painter.row, grid.rows), *painter.footer(footer)]
    for each in lines:
        each.rstrip()
    hidden = notes(part_shown("rows", grid.rows, m), part_shown("cols", painter.columns, n))
    return Drawing(lines, hidden or "* best response")


class _Painter:
    """The lines of the part of the table that is in view."""

    def __init__(self, play: Play, grid: _Grid, columns: range, cursor: tuple[int, int] | None) -> None:
        self._play, self._grid, self.columns, self._cursor = play, grid, columns, cursor
        self._first_column = play.game.shape[0] + 1
        self._played = {**play.mixed[P], **play.mixed[Q]}

    def _cursor_style(self, row: int, column: int) -> Style:
        return styles.CURSOR if (row, column) == self._cursor else styles.PLAIN

    def _heading(self, label: int) -> tuple[str, Style]:
        best = label in self._play.best_responses
        style = self._play.roles.get(label) or (styles.STRONG if best else styles.PLAIN)
        heading = self._grid.heading(label)
        return f"{heading}*" if best else heading, style

    def _share(self, label: int) -> str:
        share = self._played.get(label)
        if not share:
            return "·"
        return str(share) if numbers.is_short(share, SHARE) else f"{float(share):.3f}"

    def _bar(self, label: int, room: int) -> str:
        return bar(self._played.get(label, 0), min(room, self._grid.spacing.bar)).rstrip()

    def header(self) -> Text:
        corner = "name" if self._cursor == (NAMES, NAMES) else ""
        text = line((left(corner, self._grid.names), self._cursor_style(NAMES, NAMES)))
        for column in self.columns:
            name, style = self._heading(self._first_column + column)
            text.append(" ")
            text.append(right(name, self._grid.width(column) - 1), style + self._cursor_style(NAMES, column))
        return text.append("  x", styles.MUTED)

    def row(self, row: int) -> Text:
        grid, label = self._grid, row + 1
        name, style = self._heading(label)
        text = line((left(name, grid.names), style + self._cursor_style(row, NAMES)))
        for column in self.columns:
            in_play = label in self._played and self._first_column + column in self._played
            style = styles.ACCENT if in_play else styles.PLAIN
            cell = right(grid.cells(column)[row - grid.rows.start], grid.width(column) - _GAP)
            text.append(" " * _GAP)
            text.append(cell, style + self._cursor_style(row, column))
        text.append(" " * _GAP + f"{self._share(label):{SHARE}} ")
        return text.append(self._bar(label, ROOMY.bar), styles.ACCENT)

    def footer(self, height: int) -> list[Text]:
        """y's bars stand under its numbers or, with one line only, before them."""
        shares, bars = line((left("y", self._grid.names), styles.MUTED)), line(" " * self._grid.names)
        for column in self.columns:
            label, width = self._first_column + column, self._grid.width(column)
            share = self._share(label)
            before = self._bar(label, width - _GAP - 1 - len(share)) if height == 1 else ""
            shares.append(right(f"{before} ", width - len(share)), styles.ACCENT).append(share)
            bars.append(right(self._bar(label, width - _GAP), width), styles.ACCENT)
        return [shares, bars][:height]
