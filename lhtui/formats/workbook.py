"""Reading a game from a workbook (xlsx, xls or ods), from one sheet or from a sheet for each player.

python-calamine unpacks the cells, and the formats in `tables/` read them. A bad cell is one that holds an
error, a date, a truth value or a formula that was never calculated. Sources: ECMA-376 part 1, OpenDocument
1.3 part 3, and [MS-XLS].
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from lhtui.common.background import in_child
from lhtui.common.errors import GameError
from lhtui.common.text import listed, printable, quoted
from lhtui.files.reading import MAX_BYTES
from lhtui.formats.declarations import BinaryFormat
from lhtui.formats.decoding import normalize_text
from lhtui.formats.parsing import (
    COLUMN_PLAYER,
    ROW_PLAYER,
    check_count,
    column_player_first,
    player_named,
    refuse_transposed,
)
from lhtui.formats.stacking import cited_line, is_mostly_pairs, stack_tables
from lhtui.formats.tables.cells import CellTable, Row, row_of, table_of

_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_MEMBER = re.compile(
    rb"PK\x03\x04.{26}(?:\[Content_Types]|_rels/|docProps/|xl/|customXml/"
    rb"|mimetype|META-INF/|Configurations2/|Thumbnails/|(?:content|meta|settings|styles)\.xml)",
    re.DOTALL,
)
"""The first member of a zipped workbook. NumPy's `.npz` is a zip archive too, but has none of these."""
_DELIMITER = ","
"""The delimiter that a sheet is said to have, so that it is read as its CSV would be."""

_BadCells = dict[tuple[int, int], str]
"""What is wrong with each bad cell, by its row and column from 0."""

_ERROR = "holds an error; mend its formula"
_NOT_CALCULATED = "has a formula with no stored value; recalculate the workbook in a spreadsheet and save it"
_DATE = (
    "is a date or a time, perhaps made from a fraction like 1/2; type =1/2 in a cell formatted as a number"
)
_TRUTH_VALUE = "is TRUE or FALSE; write 1 or 0 for a payoff, or put ' before a name"

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,9})")
_XLS_RECORDS = {
    _ERROR: rb"\x05\x02\x08\x00(.{4}).{3}\x01|\x06\x00..(.{4})..\x02.{5}\xff\xff",  # BoolErr and Formula
    _NOT_CALCULATED: rb"\x06\x00..(.{4})..\x03.{5}\xff\xff",
}


@dataclass(eq=False)
class _Worksheet:
    name: str
    is_hidden: bool
    cells: list[list[str]]
    """The text of each cell, from A1 on. A bad cell is empty."""
    bad_cells: _BadCells

    @cached_property
    def rows(self) -> list[Row]:
        return [
            row_of(_line_in_sheet(number, self.name), list(map(normalize_text, cells)))
            for number, cells in enumerate(self.cells, 1)
        ]

    @property
    def size(self) -> int:
        """How many cells are payoffs, or may have been meant to be."""
        return sum(row.payoffs for row in self.rows) + len(self.bad_cells)


def _line_in_sheet(number: int, sheet: str) -> int:
    return cited_line(number, f"{number} of sheet {quoted(sheet)}")


def _read(data: bytes) -> CellTable:
    # On a damaged file, calamine can end its whole process, or print over the explorer's screen.
    candidates = [each for each in in_child(_unpack, data) if each.size]
    visible = [each for each in candidates if not each.is_hidden]
    if not visible:
        advice = "unhide the game's sheet" if candidates else "write pairs like (3, 1) or blocks of numbers"
        raise GameError(f"no payoffs were found in this workbook; {advice}")
    chosen = _choose_sheets([each for each in visible if each.size > 1] or visible)
    if len(chosen) == 2:
        for each in chosen:
            refuse_transposed(each.name, _line_in_sheet(1, each.name))
    warnings = [warning for each in chosen for warning in _check_bad_cells(each)]
    if others := [each for each in candidates if each not in chosen]:
        advice = "to read another, show it and hide the rest"
        warnings.append(
            f"The game was taken from {_sheet_names(chosen)}, not {_sheet_names(others)}; {advice}"
        )
    # Each sheet has its own margin.
    parts = [table_of(each.rows, _DELIMITER, origin=WORKBOOK.name).rows for each in chosen]
    return stack_tables(parts, _DELIMITER, f"{WORKBOOK.name}, {_sheet_names(chosen)}", warnings)


def _sheet_names(sheets: Sequence[_Worksheet]) -> str:
    names = listed([quoted(each.name) for each in sheets])
    return f"sheets {names}" if len(sheets) > 1 else f"sheet {names}"


def _choose_sheets(candidates: list[_Worksheet]) -> list[_Worksheet]:
    """Return the game's sheet, or the row player's and then the column player's."""
    with_pairs = [each for each in candidates if is_mostly_pairs(each.rows)]
    matrices = [each for each in candidates if not is_mostly_pairs(each.rows)]
    of_players = [
        [each for each in matrices if player_named(each.name) == player]
        for player in (ROW_PLAYER, COLUMN_PLAYER)
    ]
    if all(len(sheets) == 1 for sheets in of_players):
        return [sheets[0] for sheets in of_players]
    if with_pairs or len(candidates) == 1:
        return (with_pairs or candidates)[:1]
    if len(candidates) > 2:
        advice = "name the players' sheets A and B, or hide the others"
        raise GameError(f"this workbook has numbers on {_sheet_names(candidates)}; {advice}")
    first, second = (each.name for each in candidates)
    return candidates[::-1] if column_player_first(first, second, _line_in_sheet(1, second)) else candidates


def _check_bad_cells(sheet: _Worksheet) -> list[str]:
    """Refuse a bad cell that may be a payoff. Return a warning for any other, like the date of a title."""

    def may_be_payoff(i: int, j: int) -> bool:
        is_payoff = 0 <= i < len(sheet.rows) and j >= 0 and sheet.rows[i].part(j, j + 1).payoffs > 0
        return is_payoff or (i, j) in sheet.bad_cells

    warnings = []
    for (i, j), problem in sorted(sheet.bad_cells.items()):
        cell = f"{_column_letters(j)}{i + 1} of sheet {quoted(sheet.name)}"
        if any(may_be_payoff(*place) for place in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))):
            raise GameError(f"cell {cell} {problem}")
        warnings.append(f"Cell {cell} was passed over, since it {problem}")
    return warnings[:1]


def _column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (_column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def _unpack(data: bytes) -> list[_Worksheet]:
    try:
        return _read_sheets(data)
    except (GameError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is not an Exception.
        cause = f"this workbook is damaged, locked or another kind of file ({printable(str(error))[:80]})"
        raise GameError(f"{cause}; save the sheet as CSV and open that") from None


def _read_sheets(data: bytes) -> list[_Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    bad_cells, sheets = _find_bad_cells(data), []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for each in workbook.sheets_metadata:
            if each.typ != SheetTypeEnum.WorkSheet:
                continue
            values = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
            sheet = _Worksheet(each.name, each.visible != SheetVisibleEnum.Visible, [], {})
            for i, row in enumerate(values):
                sheet.cells.append(list(map(_text, row)))
                sheet.bad_cells |= {
                    (i, j): problem for j, value in enumerate(row) if (problem := _problem(value))
                }
            _mark_bad_cells(sheet, bad_cells[each.name], is_certain=not _is_xls(data))
            sheets.append(sheet)
    return sheets


def _mark_bad_cells(sheet: _Worksheet, bad_cells: _BadCells, *, is_certain: bool) -> None:
    """Record and empty the bad cells. Unless `is_certain`, they may belong to another sheet, as in xls."""
    for (i, j), problem in bad_cells.items():
        is_inside = i < len(sheet.cells) and j < len(sheet.cells[i])
        if is_certain or (is_inside and not sheet.cells[i][j]):
            sheet.bad_cells[i, j] = problem
            if is_inside:
                sheet.cells[i][j] = ""


def _text(value: object) -> str:
    """Return a cell's text. A float is written as the shortest decimal that stands for it."""
    if isinstance(value, str):
        return " ".join(value.split())
    return "" if _problem(value) else repr(value).removesuffix(".0")


def _problem(value: object) -> str:
    if isinstance(value, bool):
        return _TRUTH_VALUE
    return "" if isinstance(value, str | int | float) else _DATE


def _is_xls(data: bytes) -> bool:
    """Whether the workbook is an xls file. The other kinds are zip archives."""
    return not data.startswith(b"PK")


def _find_bad_cells(data: bytes) -> defaultdict[str, _BadCells]:
    """Find the errors and uncalculated formulas of each sheet, by its name, and check the size.

    This reads the file's own records, before calamine does. Calamine gives such cells as empty, so a last row
    of them would vanish. It also stores the whole rectangle around a sheet's cells, however few they are.
    """
    if _is_xls(data):
        bad_cells = _xls_bad_cells(data)
        return defaultdict(lambda: bad_cells)
    with ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise GameError("too large: unpacked, this workbook is beyond the limit of 2 GB for a file")
        if "xl/workbook.xml" in names:
            return defaultdict(dict, _xlsx_bad_cells(archive))
        if "content.xml" in names:
            return _ods_bad_cells(archive)
    raise GameError("this archive is not a workbook that lhtui reads; save the sheet as .xlsx or CSV")


def _elements(archive: ZipFile, member: str, *tags: str) -> Iterator[Element]:
    """Yield the XML elements with these tags, without namespaces. Each is then emptied, to save memory."""
    with archive.open(member) as file:
        for _, element in iterparse(file):
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.items()}
            if element.tag in tags:
                yield element
                element.clear()


class _SizeLimit:
    """Counts the cells from A1 to the farthest one of each sheet, and refuses too many."""

    def __init__(self) -> None:
        self._earlier = self._rows = self._columns = 0

    def include(self, rows: int, columns: int) -> None:
        self._rows, self._columns = max(self._rows, rows), max(self._columns, columns)
        try:
            check_count(self._earlier + self._rows * self._columns)
        except GameError as error:
            size = f"{self._rows:,} rows and {self._columns:,} columns"
            raise GameError(f"{error}, and a sheet of this workbook spans {size}") from None

    def next_sheet(self) -> None:
        self._earlier += self._rows * self._columns
        self._rows = self._columns = 0


def _xlsx_bad_cells(archive: ZipFile) -> Iterator[tuple[str, _BadCells]]:
    """Yield each sheet's name, with its errors and its formulas that were never calculated."""
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    members = {link.get("Id"): str(PurePosixPath("/xl", link.get("Target", "")))[1:] for link in links}
    settings = _elements(archive, "xl/workbook.xml", "calcPr")
    awaits_calculation = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
    limit = _SizeLimit()
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        bad_cells: _BadCells = {}
        results = {}
        for row, column, cell in _xlsx_cells(archive, members[sheet.get("id")]):
            limit.include(row + 1, column + 1)
            if cell.get("t") == "e":
                bad_cells[row, column] = _ERROR
            elif cell.find("f") is not None and cell.get("t") != "str":
                results[row, column] = cell.findtext("v") or ""
        # Some libraries store 0 for every formula, and leave the calculation to the spreadsheet.
        are_placeholders = awaits_calculation and set(results.values()) <= {"0", ""}
        bad_cells |= {
            place: _NOT_CALCULATED for place, value in results.items() if are_placeholders or not value
        }
        limit.next_sheet()
        yield sheet.get("name", ""), bad_cells


def _xlsx_cells(archive: ZipFile, member: str) -> Iterator[tuple[int, int, Element]]:
    """Yield the row, column and element of each cell with content.

    A cell or row without an address follows the one before.
    """
    row = -1
    for element in _elements(archive, member, "row"):
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            column += 1
            if address := _ADDRESS.fullmatch(cell.get("r", "").upper()):
                letters = enumerate(reversed(address[1]))
                column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in letters) - 1
                row = int(address[2]) - 1
            if len(cell):
                yield row, column, cell


def _ods_bad_cells(archive: ZipFile) -> defaultdict[str, _BadCells]:
    sheets: defaultdict[str, _BadCells] = defaultdict(dict)
    bad_cells: _BadCells = {}
    limit, row = _SizeLimit(), 0
    for element in _elements(archive, "content.xml", "table-row", "table"):
        if element.tag == "table":
            sheets[element.get("name", "")], bad_cells, row = bad_cells, {}, 0
            limit.next_sheet()
            continue
        rows = range(row, row + int(element.get("number-rows-repeated", 1)))
        row, column = rows.stop, 0
        for cell in element:
            columns = range(column, column + int(cell.get("number-columns-repeated", 1)))
            column = columns.stop
            if cell.get("value-type") or cell.get("formula") or len(cell):
                limit.include(row, column)
            if problem := _ods_problem(cell):
                bad_cells |= {(i, j): problem for i in rows for j in columns}
    return sheets


def _ods_problem(cell: Element) -> str:
    if cell.get("value-type") == "error":
        return _ERROR
    return _NOT_CALCULATED if cell.get("formula") and not cell.get("value-type") else ""


def _xls_bad_cells(data: bytes) -> _BadCells:
    """Return the bad cells of all sheets together. The format itself limits the size of a sheet."""
    return {
        struct.unpack("<HH", record[record.lastindex or 1]): problem
        for problem, pattern in _XLS_RECORDS.items()
        for record in re.finditer(pattern, data, re.DOTALL)
    }


WORKBOOK = BinaryFormat(
    name="workbook",
    recognises=lambda start: start.startswith(_OLD_OFFICE_FILE) or bool(_MEMBER.match(start)),
    read=_read,
)
