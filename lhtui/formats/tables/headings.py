"""The rows above a table's payoffs go in, and its title and the names of its columns come out."""

import re

from lhtui.formats.parsing import error_at, player_named
from lhtui.formats.tables.cells import SPACES, WORD, Row, as_name


def nearest_text(above: list[Row]) -> Row | None:
    return next((row for row in reversed(above) if row.cells), None)


def header(above: list[Row], width: int, delimiter: str, *, named: bool) -> tuple[Row | None, list[str]]:
    """The last row of `above` and its names, if it names `width` columns. `named`: the rows have names."""
    row = nearest_text(above)
    if row is None or (delimiter == SPACES and player_named(row.text) is not None):
        return None, []
    if named:
        names = _names_over_named_rows(row, width, delimiter)
    else:
        names = _names_over_bare_rows(row, width, delimiter, adjacent=row is above[-1])
    return (row, list(map(as_name, names))) if names else (None, [])


def _names_over_bare_rows(row: Row, width: int, delimiter: str, *, adjacent: bool) -> list[str]:
    """Over a table without row names, a few words could as well be a title."""
    in_cells_of_their_own = delimiter != SPACES and width > 1
    like_initials = adjacent and max(map(len, row.cells)) <= 2
    spread_out = adjacent and width > 1 and len(re.split(r"\s{2,}", row.source.strip())) == width
    ends_in_total = adjacent and width > 2 and row.cells[-1].lower() in ("total", "sum")
    are_names = in_cells_of_their_own or like_initials or spread_out or ends_in_total
    return row.cells if row.kinds == WORD * width and are_names else []


def _names_over_named_rows(row: Row, width: int, delimiter: str) -> list[str]:
    names = row.cells
    if delimiter == SPACES and len(names) != width:
        names = re.split(r"\s{2,}|\t", row.source.strip())  # Wider gaps part names of several words.
    elif delimiter != SPACES and not names[0] and len(names) > width + 1 and all(names[1:]):
        cause = f"the header names {len(names) - 1} columns, but the rows fill {width}"
        raise error_at(row.line, f"{cause}; a cell is empty in each")
    with_corner = len(names) == width + 1
    without_corner = len(names) == width and (width > 1 or delimiter == SPACES)
    return names[-width:] if with_corner or without_corner else []


def row_names(names: list[str], columns: list[str], height: int) -> list[str]:
    """The rows of a square table with only a header are named like its columns."""
    return names or (columns if len(columns) == height else [])


def title(above: list[Row], header_row: Row | None) -> str:
    """The first line of words that is not the header."""
    return next((as_name(row.text) for row in above if row.cells and row is not header_row), "")
