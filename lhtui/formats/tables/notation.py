"""How a table writes its numbers: what is meant by `3,1`, `1,200.50`, `(300)` and `1 1/2`.

One cell cannot tell, so each question is settled once, for the whole table.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from lhtui.common.text import quoted
from lhtui.formats.parsing import error_at, not_two_players
from lhtui.formats.tables.cells import (
    EITHER,
    EMPTY,
    MIXED,
    NUMBER,
    PAIR,
    SPACES,
    WORD,
    CellTable,
    Row,
    counts_up,
    row_of,
    with_mixed_numbers_joined,
)
from lhtui.formats.tables.splitting import plain_text_cells

_WITH_COMMAS = re.compile(r"\(?[^\w\s(]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\)?")
_WITH_POINTS = re.compile(r"\(?[^\w\s(]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?\)?")
_NO_PAIR = re.compile(r",0\d\d|,\d{3},")
_BRACKETED = re.compile(r"\((\d+(?:[.,]\d+)?)\)")
_COMMA_THOUSANDS = re.compile(r"\D?[1-9]\d{0,2},\d{3}")
_POINT_THOUSANDS = re.compile(r"\D?[1-9]\d{0,2}\.\d{3}")
_PLAIN_PAIR = re.compile(r"\((-?[\d./]++), ?(-?[\d./]++)\)")
_THOUSANDS_AS_CELL = re.compile(r"-?\d+,0\d\d")
_THOUSANDS_AS_PAYOFF = re.compile(r"\s*-?[1-9]\d{0,2},\d{3}\s*")
_NARROW_GAP = re.compile(r"\d [^\w\s]?\d")
_WIDE_GAP = re.compile(r"\d(?:\s\s|\t)\s*+[^\w\s]?\d")
_SPLIT_THOUSANDS = re.compile(r"(?<![\w.])[1-9]\d{0,2}[ ,]0\d\d(?!\d)")


def holds_pairs(table: CellTable, *, is_asked: bool) -> bool:
    """Whether the cells are pairs. `3,1` is a decimal among plain numbers, and in two matrices."""
    with_pairs = [row for row in table.rows if PAIR in row.kinds or EITHER in row.kinds]
    if not with_pairs:
        return False
    start = with_pairs[0].line
    after_names = (row.kinds[1:].replace(EMPTY + WORD, "") for row in table.rows if row.line >= start)
    numbers = sum(kinds.count(NUMBER) for kinds in after_names if WORD not in kinds)
    mostly_pairs = sum(row.pairs for row in with_pairs) > numbers
    if any(PAIR in row.kinds for row in with_pairs):  # It cannot be a decimal.
        return mostly_pairs
    semicolons = table.delimiter == ";"  # Sheets use them where the comma marks decimals.
    if is_asked:
        return not numbers
    if table.lone or (semicolons and numbers > (len(table.runs) != 2)):
        return False
    if len(table.runs) != 2 or len(table.runs[0]) != len(table.runs[1]):
        return mostly_pairs
    first, second = table.runs
    between = (row.text for row in table.rows if first[-1].line < row.line < second[0].line)
    if numbers or semicolons or any(between):
        return False
    if all(row.starts_with_word for row in first + second):  # Two matrices would repeat their rows' names.
        return [row.cells[0] for row in first] != [row.cells[0] for row in second]
    if any(NUMBER in row.kinds for row in first + second):
        return False
    advice = "pass --pairs for pairs, or write decimals with a point"
    raise error_at(second[0].line, f"this could be pairs or decimal commas; {advice}")


def payoffs_of(cell: str, line: int) -> list[str]:
    """Return a cell's two payoffs, with decimal points. `MatrixBuilder` will refuse an empty cell."""
    if plain := _PLAIN_PAIR.fullmatch(cell):  # The usual case, kept quick.
        return [plain[1], plain[2]]
    if not cell:
        return [""]
    parts = _parts(cell)
    if len(parts) > 2:
        raise error_at(line, f"{quoted(cell)} has {len(parts)} payoffs, as if {not_two_players(len(parts))}")
    if len(parts) < 2:
        advice = "each cell needs both players' payoffs, like (3, 1)"
        raise error_at(line, f"{quoted(cell)} is not a pair; {advice}")
    if _THOUSANDS_AS_CELL.fullmatch(cell) or any(map(_THOUSANDS_AS_PAYOFF.fullmatch, parts)):
        advice = "remove it, or use a decimal point"
        raise error_at(line, f"a comma in {quoted(cell)} could group thousands; {advice}")
    return [part.strip().replace(",", ".") for part in parts]


def _parts(cell: str) -> list[str]:
    """Split `3;1`, `2,5, 1,5`, `3,1` or `(3 1)`."""
    bracketed = cell.startswith("(") and cell.endswith(")")
    inner = cell[1:-1].strip() if bracketed else cell
    if ";" in inner:
        return inner.split(";")
    if inner.count(",") > 1 and len(with_decimal_commas := re.split(r",\s", inner)) == 2:
        return with_decimal_commas
    if bracketed and "," not in inner:
        return inner.split()
    return inner.split(",")


def paired(row: Row) -> Row:
    """Return a row with each two numbers as one cell."""
    cells = with_decimal_points(row)
    if len(cells) % 2:
        raise error_at(row.line, f"--pairs needs an even count of numbers, and this row has {len(cells)}")
    pairs = [f"({a}; {b})" if a or b else "" for a, b in zip(cells[::2], cells[1::2], strict=True)]
    return Row(row.line, pairs, (PAIR if row.payoffs == len(cells) else WORD) * len(pairs))


def with_decimal_points(row: Row) -> list[str]:
    """Return the cells of a row with points in place of decimal commas."""
    if EITHER not in row.kinds:
        return row.cells
    cells = zip(row.cells, row.kinds, strict=True)
    return [cell.replace(",", ".") if kind == EITHER else cell for cell, kind in cells]


def refuse_thousands(rows: list[Row], delimiter: str) -> None:
    """Refuse `1,234` if its comma may group thousands, and `1.234` if the other cells have decimal commas."""
    found = list(_cells(rows, EITHER))
    if found and (delimiter == ";" or not all(_COMMA_THOUSANDS.fullmatch(cell) for _, cell in found)):
        found = [(line, cell) for line, cell in _cells(rows, NUMBER) if _POINT_THOUSANDS.fullmatch(cell)]
    if found:
        line, cell = found[0]
        advice = "write numbers like 1234 or 1.5"
        raise error_at(line, f"{quoted(cell)} could be a decimal or thousands; {advice}")


def without_grouping(table: CellTable) -> CellTable:
    """Remove the commas of `1,200.50`, or the points of `1.200,50`, unless the cells look like pairs."""
    with_commas = next(_cells(table.rows, PAIR + EITHER), None)
    like_pair = with_commas and next(_cells(table.rows, PAIR), None)
    if with_commas and all(_WITH_COMMAS.fullmatch(cell) for _, cell in _cells(table.rows, PAIR + EITHER)):
        (line, first), pattern, mark = with_commas, _WITH_COMMAS, ","
    elif like_pair and all(_WITH_POINTS.fullmatch(cell) for _, cell in _cells(table.rows, PAIR)):
        (line, first), pattern, mark = like_pair, _WITH_POINTS, "."
    else:
        return table
    cells = [cell for _, cell in _cells(table.rows, NUMBER + PAIR + EITHER)]
    if not (_is_like_matrices(table) or (mark == "," and any(map(_NO_PAIR.search, cells)))):
        message = f"{quoted(first)} was read as a pair; if its {mark!r} groups thousands, remove that"
        return table.with_warning(line, message) if mark == "," or table.delimiter == ";" else table
    no_decimal_commas = table.delimiter == "," or any("." in cell or cell.count(",") > 1 for cell in cells)
    if mark == "," and (not no_decimal_commas or (table.delimiter == ";" and not like_pair)):
        return table
    rows = [
        _rewritten(row, [cell.replace(mark, "") if pattern.fullmatch(cell) else cell for cell in row.cells])
        for row in table.rows
    ]
    message = f"the {mark!r} in {quoted(first)} was read as grouping thousands; write a pair like (3, 1)"
    return replace(table, rows=rows).with_warning(line, f"{message}, and a decimal like 1.5")


def _rewritten(row: Row, cells: list[str]) -> Row:
    return row if cells == row.cells else row_of(row.line, cells, row.source)


def _cells(rows: list[Row], kinds: str) -> Iterator[tuple[int, str]]:
    """Yield the cells of these kinds, each after its line."""
    wanted = re.compile(f"[{kinds}]")
    return ((row.line, row.cells[at.start()]) for row in rows for at in wanted.finditer(row.kinds))


def _is_like_matrices(table: CellTable) -> bool:
    """Whether the layout is that of matrices: a lone one, two of one height, or cells with one number."""
    if table.lone or (len(table.runs) == 2 and len(table.runs[0]) == len(table.runs[1]) > 1):
        return True
    with_pairs = [row for row in table.rows if row.pairs]
    below_headers = [row for run in table.runs for row in run[1:]]
    return any(NUMBER in row.kinds[1:] for row in with_pairs + below_headers)


def without_brackets(table: CellTable) -> CellTable:
    """Rewrite `(3)` as -3 in a row of numbers, unless such cells number the rows or the columns."""
    losses = {row.line: found for row in table.rows if WORD in row.kinds and (found := _bracketed(row))}
    if not losses or any(PAIR in row.kinds for row in table.rows):
        return table
    names = [row.cells[0] for row in table.rows if 0 in losses.get(row.line, ())]
    if len(names) >= max(sum(map(len, table.runs)), 2) and _count_from_one(list(dict.fromkeys(names))):
        losses = {line: [at for at in columns if at > 0] for line, columns in losses.items()}
    width = max(row.payoffs + len(losses.get(row.line, ())) for row in table.rows)
    rows, negated = list(table.rows), []
    for index, row in enumerate(rows):
        columns = losses.get(row.line, [])
        is_first = not row.payoffs and not (index and rows[index - 1].payoffs)
        is_header = is_first and _count_from_one([row.cells[at] for at in columns])
        if columns and not is_header and row.payoffs + len(columns) >= max(width - 1, min(width, 2)):
            negated.append((row.line, row.cells[columns[0]]))
            chosen = set(columns)
            rows[index] = _rewritten(
                row, [f"-{cell[1:-1]}" if at in chosen else cell for at, cell in enumerate(row.cells)]
            )
    if not negated:
        return table
    line, first = negated[0]
    message = f"{quoted(first)} was read as a negative number; if it is none, remove the brackets"
    return replace(table, rows=rows).with_warning(line, message)


def _count_from_one(bracketed: list[str]) -> bool:
    return counts_up([cell.strip("()") for cell in bracketed], starts=(1,))


def _bracketed(row: Row) -> list[int]:
    """Return the columns with cells like `(3)`."""
    return [at for at, cell in enumerate(row.cells) if row.kinds[at] == WORD and _BRACKETED.fullmatch(cell)]


def with_mixed_numbers(table: CellTable) -> CellTable:
    """Read `1 1/2` as one number if wider gaps separate the cells and the rows are then equally long."""
    rows = [row for run in table.runs for row in run]
    if table.delimiter != SPACES or not any("/" in row.source or "\u2044" in row.source for row in rows):
        return table
    joined = list(map(_joined, rows))
    first = next((row for row, other in zip(rows, joined, strict=True) if other is not row), None)
    if first is None or not _equally_long(joined):
        return table
    found = next(each[0] for each in MIXED.finditer(first.source) if int(each[2]) < int(each[3]))
    mixed, as_one = quoted(found), with_mixed_numbers_joined(found)
    only_wide_gaps = all(
        _WIDE_GAP.search(row.source) and not _NARROW_GAP.search(row.source) for row in joined
    )
    if only_wide_gaps and not _line_up(rows):
        by_line = {row.line: row for row in joined}
        table = replace(table, rows=[by_line.get(row.line, row) for row in table.rows])
        advice = "for two numbers, put two spaces between them"
        return table.with_warning(first.line, f"{mixed} was read as the mixed number {as_one}; {advice}")
    if not _equally_long(rows):
        advice = f"write {as_one} for the first, or make the rows equally long"
        raise error_at(first.line, f"{mixed} could be a mixed number or two numbers; {advice}")
    advice = f"for a mixed number, write {as_one}"
    return table.with_warning(first.line, f"{mixed} was read as two numbers; {advice}")


def _joined(row: Row) -> Row:
    source = with_mixed_numbers_joined(row.source)
    joined = row_of(row.line, plain_text_cells(source), source)
    return joined if source != row.source and joined.payoffs < row.payoffs else row


def _equally_long(rows: list[Row]) -> bool:
    return len({row.payoffs for row in rows}) == 1


def _line_up(rows: list[Row]) -> bool:
    """Whether the numbers end in evenly spaced columns, as a program prints them. Two rows may by chance."""
    ends = {tuple(word.end() for word in re.finditer(r"\S+", row.source))[-row.payoffs :] for row in rows}
    return len(rows) > 2 and len(ends) == 1 and len({b - a for a, b in pairwise(ends.pop())}) == 1


def with_thousands_warning(table: CellTable) -> CellTable:
    """Warn of a cell like `000`, since the space or comma before it may group thousands."""
    for row in (row for run in table.runs for row in run if f"{table.delimiter}0" in row.source):
        split = _SPLIT_THOUSANDS.search(row.source)
        if split and any(re.fullmatch(r"0\d\d(\.\d+)?", cell) for cell in row.cells):
            advice = "if it is one, write its digits together"
            return table.with_warning(row.line, f"{quoted(split[0])} was read as two numbers; {advice}")
    return table
