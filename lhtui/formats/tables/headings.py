"""The text above a table: its title, and the header with the columns' names."""

import re

from lhtui.formats.players import player_named
from lhtui.formats.reading import at_line
from lhtui.formats.tables.cells import SPACES, WORD, Row, as_name


def header(above: list[Row], width: int, delimiter: str, *, named: bool) -> tuple[Row | None, list[str]]:
    """The last row of `above` and its names, if it names `width` columns. `named`: the rows have names."""
    row = next((row for row in reversed(above) if row.cells), None)
    if row is None or (delimiter == SPACES and player_named(row.text) is not None):
        return None, []
    names = row.cells
    if not named:
        # Over a table without row names, a few words could as well be a title.
        fits = (delimiter != SPACES and width > 1) or (row is above[-1] and max(map(len, names)) <= 2)
        return (row, list(map(as_name, names))) if fits and row.kinds == WORD * width else (None, [])
    if delimiter == SPACES and len(names) != width:
        names = re.split(r"\s{2,}|\t", row.source.strip())  # Wider gaps part names of several words.
    elif delimiter != SPACES and not names[0] and len(names) > width + 1 > 1 and all(names[1:]):
        cause = f"the header names {len(names) - 1} columns, but the rows fill {width}"
        raise at_line(row.line, f"{cause}; a cell is empty in each")
    fits = len(names) == width + 1 or (len(names) == width and (width > 1 or delimiter == SPACES))
    return (row, list(map(as_name, names[-width:]))) if fits else (None, [])


def title(above: list[Row], used: Row | None) -> str:
    """The first line of words that is not the header."""
    return next((as_name(row.text) for row in above if row.cells and row is not used), "")
