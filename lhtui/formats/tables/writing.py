"""Writing a game as a CSV table of pairs, and as "m n" text."""

import csv
import io
from collections.abc import Iterator

from lhtui.engine.games.game import Game
from lhtui.formats.declarations import GameFormat, Writer, text_writer
from lhtui.formats.payoffs import exceeds_64_bits, format_rows
from lhtui.formats.tables.cells import Row, as_cell


def _format_pairs(game: Game) -> Iterator[str]:
    yield "\ufeff"  # Without the mark, Excel takes UTF-8 for a code page.
    if game.title:
        yield _line([as_cell(game.title)]) + _line([])
    named = bool(game.rows or game.columns)
    if named:
        yield _line(["", *map(as_cell, game.columns or [""] * game.shape[1])])
    for label, a_row, b_row in zip(game.labels, format_rows(game.A), format_rows(game.B), strict=False):
        cells = [f"({a}, {b})" for a, b in zip(a_row, b_row, strict=True)]
        yield _line([as_cell(game.name(label)), *cells] if named else cells)


def _line(cells: list[str]) -> str:
    # Every cell is quoted, so a spreadsheet that splits cells at semicolons finds no formula inside one.
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerow(cells)
    return text.getvalue()


def is_written_by_lhtui(row: Row) -> bool:
    return row.source.endswith(')"') and row.source == _line(row.cells).rstrip()


def _format_m_n_text(game: Game) -> Iterator[str]:
    m, n = game.shape
    yield f"{m} {n}\n"
    for matrix in (game.A, game.B):
        yield "\n"
        yield from (" ".join(row) + "\n" for row in format_rows(matrix))


def _warnings(game: Game) -> list[str]:
    warnings = []
    if game.rows or game.columns:
        warnings.append(f"{M_N_TEXT.name} has no place for names, so they were left out")
    if exceeds_64_bits(game.A) or exceeds_64_bits(game.B):
        warnings.append(
            "some numbers are too long for lrsnash, which silently solves another game "
            "if a numerator or denominator is beyond 2^63 - 1; round the payoffs for it"
        )
    return warnings


PAIRS = GameFormat(name="a table of pairs", writer=Writer(".csv", text_writer(_format_pairs), rank=4))
M_N_TEXT = GameFormat(
    name='"m n" text', writer=Writer(".txt", text_writer(_format_m_n_text, _warnings), rank=2)
)
