"""A workbook's bytes go in. Its size is checked, and the cells that have no value come out.

Calamine stores the whole rectangle around a sheet's cells, however few they are. It also gives an error, or
a formula that was never calculated, as an empty cell, so a last row of those would vanish.
Sources: ECMA-376 part 1, OpenDocument 1.3 part 3, and [MS-XLS].
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from lhtui.common.errors import GameError
from lhtui.formats.files import MAX_BYTES
from lhtui.formats.reading import check_count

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


def survey(data: bytes) -> defaultdict[str, Faults]:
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
