"""A workbook's bytes go in, and one table comes out, from one sheet or from a sheet for each player."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from lhtui.common.children import in_child
from lhtui.common.errors import GameError
from lhtui.common.text import listed, quoted
from lhtui.formats.declaring import BinaryFormat
from lhtui.formats.decoding import tidy
from lhtui.formats.players import (
    COLUMN_PLAYER,
    ROW_PLAYER,
    column_player_first,
    player_named,
    refuse_transposed,
)
from lhtui.formats.stacking import is_mostly_pairs, position, stacked
from lhtui.formats.tables.cells import Row, row_of
from lhtui.formats.tables.table import Table, table_of
from lhtui.formats.workbooks.sheets import Sheet, unpack

_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_MEMBER = re.compile(
    rb"PK\x03\x04.{26}(?:\[Content_Types]|_rels/|docProps/|xl/|customXml/"
    rb"|mimetype|META-INF/|Configurations2/|Thumbnails/|(?:content|meta|settings|styles)\.xml)",
    re.DOTALL,
)
"""NumPy's `.npz` is a zip archive too, but has none of these members."""
_DELIMITER = ","
"""A sheet is read as its CSV would be."""


@dataclass(eq=False)
class _Candidate:
    """A sheet that has payoffs, or cells that were meant to be."""

    sheet: Sheet
    rows: list[Row]

    @property
    def size(self) -> int:
        return sum(row.payoffs for row in self.rows) + len(self.sheet.faults)


def _read(data: bytes) -> Table:
    # On a damaged file, calamine can end its whole process, or print over the explorer's screen.
    sheets = [_Candidate(sheet, _rows(sheet)) for sheet in in_child(unpack, data)]
    candidates = [each for each in sheets if each.size]
    visible = [each for each in candidates if not each.sheet.is_hidden]
    if not visible:
        advice = "unhide the game's sheet" if candidates else "write pairs like (3, 1) or blocks of numbers"
        raise GameError(f"no payoffs were found in this workbook; {advice}")
    chosen = _choose([each for each in visible if each.size > 1] or visible)
    cautions = [caution for each in chosen for caution in _judge_faults(each)]
    if others := [each for each in candidates if each not in chosen]:
        advice = "to read another, show it and hide the rest"
        cautions.append(f"The game was taken from {_named(chosen)}, not {_named(others)}; {advice}")
    # Each sheet has its own margin.
    parts = [table_of(each.rows, _DELIMITER, origin=WORKBOOK.name).rows for each in chosen]
    return stacked(parts, _DELIMITER, f"{WORKBOOK.name}, {_named(chosen)}", cautions)


def _rows(sheet: Sheet) -> list[Row]:
    name = quoted(sheet.name)
    return [
        row_of(position(number, f"{number} of sheet {name}"), list(map(tidy, cells)))
        for number, cells in enumerate(sheet.cells, 1)
    ]


def _named(candidates: Sequence[_Candidate]) -> str:
    names = listed([quoted(each.sheet.name) for each in candidates])
    return f"sheets {names}" if len(candidates) > 1 else f"sheet {names}"


def _choose(candidates: list[_Candidate]) -> list[_Candidate]:
    """The game's sheet, or the row player's and then the column player's."""
    with_pairs = [each for each in candidates if is_mostly_pairs(each.rows)]
    matrices = [each for each in candidates if not is_mostly_pairs(each.rows)]
    of_players = [
        [each for each in matrices if player_named(each.sheet.name) == player]
        for player in (ROW_PLAYER, COLUMN_PLAYER)
    ]
    if all(len(sheets) == 1 for sheets in of_players):
        return [sheets[0] for sheets in of_players]
    if with_pairs or len(candidates) == 1:
        return (with_pairs or candidates)[:1]
    if len(candidates) > 2:
        advice = "name the players' sheets A and B, or hide the others"
        raise GameError(f"this workbook has numbers on {_named(candidates)}; {advice}")
    first, second = (each.sheet.name for each in candidates)
    line = position(1, f"1 of sheet {quoted(second)}")
    refuse_transposed(second, line)
    return candidates[::-1] if column_player_first(first, second, line) else candidates


def _judge_faults(candidate: _Candidate) -> list[str]:
    """Refuse a faulty cell that may be a payoff. Any other, like a title's date, gets a caution."""
    sheet, rows = candidate.sheet, candidate.rows

    def may_be_payoff(i: int, j: int) -> bool:
        is_payoff = 0 <= i < len(rows) and j >= 0 and rows[i].part(j, j + 1).payoffs > 0
        return is_payoff or (i, j) in sheet.faults

    cautions = []
    for (i, j), fault in sorted(sheet.faults.items()):
        cell = f"{_column_letters(j)}{i + 1} of sheet {quoted(sheet.name)}"
        if any(may_be_payoff(*place) for place in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))):
            raise GameError(f"cell {cell} {fault}")
        cautions.append(f"Cell {cell} was passed over, since it {fault}")
    return cautions[:1]


def _column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (_column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


WORKBOOK = BinaryFormat(
    name="workbook",
    recognises=lambda start: start.startswith(_OLD_OFFICE_FILE) or bool(_MEMBER.match(start)),
    read=_read,
)
