"""Typed and spreadsheet text: whatever no other format knows goes in, and a table of cells comes out."""

from lhtui.formats.declaring import Source, TextFormat
from lhtui.formats.tables import cells
from lhtui.formats.tables.table import Table, table_of


def _read(source: Source) -> Table:
    rows, delimiter = cells.split(source.text)
    return table_of(rows, delimiter, origin=cells.DELIMITERS[delimiter])


TYPED_TABLE = TextFormat(name="a table", recognises=lambda source: True, read=_read)
