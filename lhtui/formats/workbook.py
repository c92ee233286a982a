"""A workbook's bytes go in, and one table comes out, from one sheet or from a sheet for each player."""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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
from lhtui.formats.stacking import is_mostly_pairs, position, stack_tables
from lhtui.formats.tables.cells import Row, row_of
from lhtui.formats.tables.table import CellTable, table_of

# Workbooks (xlsx, xls and ods): a file's bytes go in, and the cells of the game's sheets come out.
#
# `survey` checks the limits and finds the cells without a value, `sheets` unpacks the cells with
# python-calamine, and `workbook` chooses the sheets.


# A workbook's bytes go in. Its size is checked, and the cells that have no value come out.
#
# Calamine stores the whole rectangle around a sheet's cells, however few they are. It also gives an error, or
# a formula that was never calculated, as an empty cell, so a last row of those would vanish.
# Sources: ECMA-376 part 1, OpenDocument 1.3 part 3, and [MS-XLS].


Faults = dict[tuple[int, int], str]
"""What is wrong with a cell, by its row and column from 0."""

_ERROR = "holds an error; mend its formula"
_NOT_CALCULATED = "has a formula with no stored value; recalculate the workbook in a spreadsheet and save it"

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,9})")
_XLS_FAULTS = {
    _ERROR: rb"\x05\x02\x08\x00(.{4}).{3}\x01|\x06\x00..(.{4})..\x02.{5}\xff\xff",  # BoolErr and Formula
    _NOT_CALCULATED: rb"\x06\x00..(.{4})..\x03.{5}\xff\xff",
}


def is_xls(data: bytes) -> bool:
    """The other kinds of workbook are zip archives."""
    return not data.startswith(b"PK")


def _valueless_cells(data: bytes) -> defaultdict[str, Faults]:
    """The faults of each sheet, by its name."""
    if is_xls(data):
        faults = _xls_faults(data)
        return defaultdict(lambda: faults)
    with ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise GameError("too large: unpacked, this workbook is beyond the limit of 2 GB for a file")
        if "xl/workbook.xml" in names:
            return defaultdict(dict, _xlsx_faults(archive))
        if "content.xml" in names:
            return _ods_faults(archive)
    raise GameError("this archive is no workbook that lhtui reads; save the sheet as .xlsx or CSV")


def _elements(archive: ZipFile, member: str, *tags: str) -> Iterator[Element]:
    """Those with these tags, without namespaces. Each is emptied after use, to save memory."""
    with archive.open(member) as file:
        for _, element in iterparse(file):
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {name.rpartition("}")[2]: value for name, value in element.items()}
            if element.tag in tags:
                yield element
                element.clear()


class _Extent:
    """Counts the cells from A1 to the farthest one of each sheet."""

    def __init__(self) -> None:
        self._earlier = self._rows = self._columns = 0

    def reach(self, rows: int, columns: int) -> None:
        self._rows, self._columns = max(self._rows, rows), max(self._columns, columns)
        try:
            check_count(self._earlier + self._rows * self._columns)
        except GameError as error:
            size = f"{self._rows:,} rows and {self._columns:,} columns"
            raise GameError(f"{error}, and a sheet of this workbook reaches over {size}") from None

    def next_sheet(self) -> None:
        self._earlier += self._rows * self._columns
        self._rows = self._columns = 0


def _xlsx_faults(archive: ZipFile) -> Iterator[tuple[str, Faults]]:
    """Each sheet's name, with its errors and its formulas that were never calculated."""
    links = _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    members = {link.get("Id"): str(PurePosixPath("/xl", link.get("Target", "")))[1:] for link in links}
    settings = _elements(archive, "xl/workbook.xml", "calcPr")
    awaits_calculation = any(each.get("fullCalcOnLoad") in ("1", "true") for each in settings)
    extent = _Extent()
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        faults: Faults = {}
        results = {}
        for row, column, cell in _xlsx_cells(archive, members[sheet.get("id")]):
            extent.reach(row + 1, column + 1)
            if cell.get("t") == "e":
                faults[row, column] = _ERROR
            elif cell.find("f") is not None and cell.get("t") != "str":
                results[row, column] = cell.findtext("v") or ""
        # Some libraries store 0 for every formula, and leave the calculation to the spreadsheet.
        are_placeholders = awaits_calculation and set(results.values()) <= {"0", ""}
        faults |= {
            place: _NOT_CALCULATED for place, value in results.items() if are_placeholders or not value
        }
        extent.next_sheet()
        yield sheet.get("name", ""), faults


def _xlsx_cells(archive: ZipFile, member: str) -> Iterator[tuple[int, int, Element]]:
    """Those with content. A cell or row without an address follows the one before."""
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


def _ods_faults(archive: ZipFile) -> defaultdict[str, Faults]:
    sheets: defaultdict[str, Faults] = defaultdict(dict)
    faults: Faults = {}
    extent, row = _Extent(), 0
    for element in _elements(archive, "content.xml", "table-row", "table"):
        if element.tag == "table":
            sheets[element.get("name", "")], faults, row = faults, {}, 0
            extent.next_sheet()
            continue
        rows = range(row, row + int(element.get("number-rows-repeated", 1)))
        row, column = rows.stop, 0
        for cell in element:
            columns = range(column, column + int(cell.get("number-columns-repeated", 1)))
            column = columns.stop
            if cell.get("value-type") or cell.get("formula") or len(cell):
                extent.reach(row, column)
            if fault := _ods_fault(cell):
                faults |= {(i, j): fault for i in rows for j in columns}
    return sheets


def _ods_fault(cell: Element) -> str:
    if cell.get("value-type") == "error":
        return _ERROR
    return _NOT_CALCULATED if cell.get("formula") and not cell.get("value-type") else ""


def _xls_faults(data: bytes) -> Faults:
    """Those of all sheets together. The format itself limits the size of a sheet."""
    return {
        struct.unpack("<HH", record[record.lastindex or 1]): fault
        for fault, pattern in _XLS_FAULTS.items()
        for record in re.finditer(pattern, data, re.DOTALL)
    }


# A workbook's bytes go in, and its sheets come out, with their cells as text.


_DATE = (
    "is a date or a time, perhaps made from a fraction like 1/2; type =1/2 in a cell formatted as a number"
)
_TRUTH_VALUE = "is TRUE or FALSE; write 1 or 0 for a payoff, or put ' before a name"


@dataclass
class _Worksheet:
    name: str
    is_hidden: bool
    cells: list[list[str]]
    """From A1 on. A cell with a fault is empty."""
    faults: Faults


def unpack(data: bytes) -> list[_Worksheet]:
    try:
        return _sheets(data)
    except (GameError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        cause = f"this workbook is damaged, locked or another kind of file ({printable(str(error))[:80]})"
        raise GameError(f"{cause}; save the sheet as CSV and open that") from None


def _sheets(data: bytes) -> list[_Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    faults, sheets = _valueless_cells(data), []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for each in workbook.sheets_metadata:
            if each.typ != SheetTypeEnum.WorkSheet:
                continue
            values = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
            sheet = _Worksheet(each.name, each.visible != SheetVisibleEnum.Visible, [], {})
            for i, row in enumerate(values):
                sheet.cells.append(list(map(_text, row)))
                sheet.faults |= {(i, j): fault for j, value in enumerate(row) if (fault := _fault(value))}
            _add_faults(sheet, faults[each.name], is_certain=not is_xls(data))
            sheets.append(sheet)
    return sheets


def _add_faults(sheet: _Worksheet, faults: Faults, *, is_certain: bool) -> None:
    """Those of an xls file may belong to another sheet."""
    for (i, j), fault in faults.items():
        is_inside = i < len(sheet.cells) and j < len(sheet.cells[i])
        if is_certain or (is_inside and not sheet.cells[i][j]):
            sheet.faults[i, j] = fault
            if is_inside:
                sheet.cells[i][j] = ""


def _text(value: object) -> str:
    """A float stands for the shortest decimal that prints it."""
    if isinstance(value, str):
        return " ".join(value.split())
    return "" if _fault(value) else repr(value).removesuffix(".0")


def _fault(value: object) -> str:
    if isinstance(value, bool):
        return _TRUTH_VALUE
    return "" if isinstance(value, str | int | float) else _DATE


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

    sheet: _Worksheet
    rows: list[Row]

    @property
    def size(self) -> int:
        return sum(row.payoffs for row in self.rows) + len(self.sheet.faults)


def _read(data: bytes) -> CellTable:
    # On a damaged file, calamine can end its whole process, or print over the explorer's screen.
    sheets = [_Candidate(sheet, _rows(sheet)) for sheet in in_child(unpack, data)]
    candidates = [each for each in sheets if each.size]
    visible = [each for each in candidates if not each.sheet.is_hidden]
    if not visible:
        advice = "unhide the game's sheet" if candidates else "write pairs like (3, 1) or blocks of numbers"
        raise GameError(f"no payoffs were found in this workbook; {advice}")
    chosen = _choose([each for each in visible if each.size > 1] or visible)
    warnings = [warning for each in chosen for warning in _judge_faults(each)]
    if others := [each for each in candidates if each not in chosen]:
        advice = "to read another, show it and hide the rest"
        warnings.append(f"The game was taken from {_named(chosen)}, not {_named(others)}; {advice}")
    # Each sheet has its own margin.
    parts = [table_of(each.rows, _DELIMITER, origin=WORKBOOK.name).rows for each in chosen]
    return stack_tables(parts, _DELIMITER, f"{WORKBOOK.name}, {_named(chosen)}", warnings)


def _rows(sheet: _Worksheet) -> list[Row]:
    name = quoted(sheet.name)
    return [
        row_of(position(number, f"{number} of sheet {name}"), list(map(normalize_text, cells)))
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

    warnings = []
    for (i, j), fault in sorted(sheet.faults.items()):
        cell = f"{_column_letters(j)}{i + 1} of sheet {quoted(sheet.name)}"
        if any(may_be_payoff(*place) for place in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))):
            raise GameError(f"cell {cell} {fault}")
        warnings.append(f"Cell {cell} was passed over, since it {fault}")
    return warnings[:1]


def _column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (_column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


WORKBOOK = BinaryFormat(
    name="workbook",
    recognises=lambda start: start.startswith(_OLD_OFFICE_FILE) or bool(_MEMBER.match(start)),
    read=_read,
)
