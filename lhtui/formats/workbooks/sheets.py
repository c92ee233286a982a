"""A workbook's bytes go in, and its sheets come out, with their cells as text."""

import io
from dataclasses import dataclass

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.formats.workbooks.survey import Faults, is_xls, survey

_DATE = (
    "is a date or a time, perhaps made from a fraction like 1/2; type =1/2 in a cell formatted as a number"
)
_TRUTH_VALUE = "is TRUE or FALSE; write 1 or 0 for a payoff, or put ' before a name"


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    cells: list[list[str]]
    """From A1 on. A cell with a fault is empty."""
    faults: Faults


def unpack(data: bytes) -> list[Sheet]:
    try:
        return _sheets(data)
    except (GameError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        cause = f"this workbook is damaged, locked or another kind of file ({printable(str(error))[:80]})"
        raise GameError(f"{cause}; save the sheet as CSV and open that") from None


def _sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    faults, sheets = survey(data), []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        for each in workbook.sheets_metadata:
            if each.typ != SheetTypeEnum.WorkSheet:
                continue
            values = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
            sheet = Sheet(each.name, each.visible != SheetVisibleEnum.Visible, [], {})
            for i, row in enumerate(values):
                sheet.cells.append(list(map(_text, row)))
                sheet.faults |= {(i, j): fault for j, value in enumerate(row) if (fault := _fault(value))}
            _add_faults(sheet, faults[each.name], is_certain=not is_xls(data))
            sheets.append(sheet)
    return sheets


def _add_faults(sheet: Sheet, faults: Faults, *, is_certain: bool) -> None:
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
