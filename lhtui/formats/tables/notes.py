"""Words to the right of the payoffs: a table goes in, and comes out with names moved left and notes gone."""

import re
from dataclasses import replace
from itertools import pairwise

from lhtui.common.text import quoted
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, PAIR, SPACES, WORD, Row
from lhtui.formats.tables.numerals import is_like_a_payoff
from lhtui.formats.tables.table import CellTable

NOTES = re.compile(r"(?:note|comment|remark|description|source|explanation)s?:?", re.IGNORECASE)
"""What heads a column of notes."""
_NAMES = re.compile(r"(?:row[ _]?)?(?:name|move|action|label|choice|row|strategy|index)s?", re.IGNORECASE)
_PAYOFFS = re.compile(f"[{NUMBER}{PAIR}{EITHER}]+")
_COMMENT = re.compile(r"(?:#|%|//|<-+|\()\s*+[^\W\d]{2}")
_NO_VALUE = re.compile(r"#.*[!?]|#?n/?a|null|none|tb[ad]|[-?.–—]+", re.IGNORECASE)


def without_notes(table: CellTable) -> CellTable:
    """Leaves the table as it is if the words could be damaged payoffs, which its reader then refuses.

    A row's span is its first stretch of payoffs, and its tail is all that follows.
    """
    table = _without_headed_notes(table)
    spans = {row.line: range(*found.span()) for row in table.rows if (found := _PAYOFFS.search(row.kinds))}
    width = max(map(len, spans.values()), default=0)
    widest = [row for row in table.rows if row.line in spans and len(spans[row.line]) == width]
    body = _alike(widest, spans, table.delimiter)
    longer = (row for row in body if len(row.cells) > spans[row.line].stop)
    tails = {row.line: row.part(spans[row.line].stop) for row in longer}
    if not tails or (width < 2 and not body[0].pairs):
        return table
    span, is_plain_text = spans[body[-1].line], table.delimiter == SPACES
    headers = _headers(table, body, width if is_plain_text else span.stop)
    label_at = -1 if is_plain_text else span.stop
    label = headers[0].cells[label_at] if headers else ""
    is_headed = bool(NOTES.fullmatch(label) or _NAMES.fullmatch(label))
    if not is_headed and any(_may_be_payoffs(tail, table.delimiter) for tail in tails.values()):
        return table
    are_names = span.start == 0 and not NOTES.fullmatch(label) and _are_names(body, tails)
    if not (are_names or is_headed) and all(len(tail.text) < 3 for tail in tails.values()):
        return table  # Like `x`, which stands for a payoff.
    if is_plain_text and not (is_headed or are_names):
        headers = []
    cuts = {row.line: label_at for row in headers} | {line: spans[line].stop for line in tails}
    rows = [
        _cut(row, cuts[row.line], table.delimiter, is_name=are_names) if row.line in cuts else row
        for row in table.rows
    ]
    table = replace(table, rows=rows)
    doubtful = next((tail for tail in tails.values() if not _COMMENT.match(tail.text)), None)
    if is_headed or doubtful is None:
        return table
    taken = "read as the row's name" if are_names else "passed over as a note"
    return table.with_warning(
        doubtful.line, f"{quoted(doubtful.text)} was {taken}; if it is a payoff, write a number"
    )


def _without_headed_notes(table: CellTable) -> CellTable:
    """Under a header that calls it so, the last column holds notes, even if some of them are numbers."""
    header = next((row for row in table.rows if len(row.cells) > 2 and NOTES.fullmatch(row.cells[-1])), None)
    if header is None or table.delimiter == SPACES:
        return table
    column = len(header.cells) - 1
    below = [row for row in table.rows if row.line > header.line and row.payoffs]
    only_payoffs = all(_PAYOFFS.match(row.kinds, column) for row in below)
    if only_payoffs or any(row.cells[column + 1 :] for row in below):
        return table
    rows = [
        _cut(row, column, table.delimiter, is_name=False) if row.line >= header.line else row
        for row in table.rows
    ]
    return replace(table, rows=rows)


def _alike(body: list[Row], spans: dict[int, range], delimiter: str) -> list[Row]:
    """The rows that start like most of them, which a title with numbers in it does not."""
    starts = [min(spans[row.line].start, 1) if delimiter == SPACES else spans[row.line].start for row in body]
    usual = max(set(starts), key=starts.count, default=0)
    return [row for row, start in zip(body, starts, strict=True) if start == usual]


def _headers(table: CellTable, body: list[Row], width: int) -> list[Row]:
    """The rows of words just above the payoffs that have more than `width` cells."""
    lines = {row.line for row in body}
    filled = [row for row in table.rows if row.cells]
    above = (row for row, below in pairwise(filled) if below.line in lines)
    return [row for row in above if not row.payoffs and len(row.cells) > width]


def _may_be_payoffs(tail: Row, delimiter: str) -> bool:
    if _COMMENT.match(tail.text):
        return False
    cells = [tail.cells[0]] if delimiter == SPACES else tail.cells
    return bool(tail.payoffs) or any(is_like_a_payoff(cell) or _NO_VALUE.fullmatch(cell) for cell in cells)


def _are_names(body: list[Row], tails: dict[int, Row]) -> bool:
    """Every row has one, and it differs from that of the row before."""
    if len(tails) < len(body) or any(_COMMENT.match(tail.text) for tail in tails.values()):
        return False
    neighbours = ((tail, tails[line + 1]) for line, tail in tails.items() if line + 1 in tails)
    return all(tail.cells != below.cells for tail, below in neighbours)


def _cut(row: Row, stop: int, delimiter: str, *, is_name: bool) -> Row:
    """Return the row without the cells from `stop` on. A name among them goes to the front."""
    if not row.cells[stop:]:
        return row
    kinds = row.kinds[:stop].rstrip(EMPTY)
    cells, tail = row.cells[: len(kinds)], row.part(stop)
    if is_name and (row.payoffs or delimiter != SPACES):
        name = tail.text if delimiter == SPACES else next(filter(None, tail.cells))
        cells, kinds = [name, *cells], WORD + kinds
    source = row.source.rpartition(" ".join(tail.cells))[0] if delimiter == SPACES else ""
    return Row(row.line, cells, kinds, source)
