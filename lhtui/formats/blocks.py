"""Two blocks of numbers, one for each player, with or without names."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import accumulate

from lhtui.engine.text import quoted
from lhtui.formats import headings
from lhtui.formats.cells import EITHER, EMPTY, NUMBER, SPACES, WORD, Row, as_name
from lhtui.formats.reading import Found, Grid, at_line, column_player_first, pair_up, player_named

_MATLAB_LAYOUT = re.compile(r"1\.0+e[-+]\d+ \*|Columns? \d+( through \d+)?")
_THOUSANDS = {mark: re.compile(rf"\D?[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ",."}


@dataclass
class _Block:
    above: list[Row]
    rows: list[Row]
    names: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    header: Row | None = None

    @property
    def heading(self) -> str:
        """The nearest text above, or the header's corner, that names a player."""
        texts = [
            text for row in self.above for text in (row.text, *(row.cells[:1] if row is self.header else ()))
        ]
        return next((text for text in reversed(texts) if player_named(text) is not None), "")


def runs(rows: list[Row]) -> list[list[Row]]:
    """The stretches of rows that hold payoffs, good or damaged, between blank lines and text."""
    widest = max(rows, key=lambda row: (row.payoffs > row.kinds.count(WORD), row.payoffs))
    found: list[list[Row]] = [[]]
    for row in rows:
        if _holds_payoffs(row, widest):
            found[-1].append(row)
        elif found[-1]:
            found.append([])
    return [run for run in found if run]


def _holds_payoffs(row: Row, model: Row) -> bool:
    """Whether a row is one of a table whose soundest row is `model`, and not a title or heading."""
    words = (
        [cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == WORD]
        if WORD in row.kinds
        else []
    )
    if not row.payoffs or row.payoffs > len(words):
        return bool(row.payoffs)
    if "player" in row.text.lower() and player_named(row.text) is not None:
        return False
    if model.kinds[0] == WORD and WORD not in row.kinds.lstrip(WORD) and row.payoffs == model.payoffs:
        return True
    # With as many words as numbers, a row of the table's width is damaged, unless it reads as "Homework 3".
    payoff_cells = words[model.kinds[0] == WORD :]
    prose = any(len(word) > 3 and word.rstrip(":.,").isalpha() for word in payoff_cells)
    return len(row.cells) == len(model.cells) and not prose


def read(rows: list[Row], delimiter: str) -> Found:
    for row in rows:
        if len(row.cells) < 5 and _MATLAB_LAYOUT.fullmatch(row.text):
            raise at_line(
                row.line, "MATLAB has scaled or wrapped this matrix; paste the output of mat2str(A) instead"
            )
    blocks = _find_blocks(rows)
    if len(blocks) == 1:
        blocks = _side_by_side(blocks[0])
    _take_numeric_names(blocks, delimiter)
    for block in blocks:
        _take_names(block, delimiter)
    _check_commas([row for block in blocks for row in block.rows], delimiter)
    title = headings.title(
        [row for row in blocks[0].above if player_named(row.text) is None], blocks[0].header
    )
    if len(blocks) == 2 and column_player_first(blocks[0].heading, blocks[1].heading):
        blocks.reverse()
    matrices = pair_up([_grid(block, delimiter) for block in blocks])
    first, last = blocks[0], blocks[-1]
    for ours, theirs in ((first.names, last.names), (first.columns, last.columns)):
        if ours and theirs and ours != theirs and (set(ours) == set(theirs) or last.names == first.columns):
            raise at_line(
                last.rows[0].line, "this block's strategies are in another order; give both the same layout"
            )
    return Found(
        "two blocks of numbers", matrices, title, first.names or last.names, first.columns or last.columns
    )


def _find_blocks(rows: list[Row]) -> list[_Block]:
    """If blank lines also stand inside blocks, the gap with text parts them, or the widest, or the middle
    one.
    """
    position = {row.line: at for at, row in enumerate(rows)}
    blocks, start = [], 0
    for run in runs(rows):
        blocks.append(_Block(rows[start : position[run[0].line]], run))
        start = position[run[-1].line] + 1
    if not blocks:
        line = next(row.line for row in rows if row.payoffs)
        raise at_line(line, "no table was found; write pairs like 3,1  0,0 or two blocks of numbers")
    if len(blocks) < 3:
        return blocks
    gaps = [(any(row.text for row in block.above), len(block.above)) for block in blocks[1:]]
    heights = [len(block.rows) for block in blocks]
    cuts = [at for at, gap in enumerate(gaps, 1) if gap == max(gaps)]
    if len(cuts) > 1 and (len(set(heights)) > 1 or heights[0] == 1):  # Blocks of one height are matrices.
        above = list(accumulate(heights))
        cuts = [at for at in cuts if 2 * above[at - 1] == above[-1]]
    if len(cuts) != 1:
        return blocks
    cut = cuts[0]
    return [
        _Block(part[0].above, [row for block in part for row in block.rows])
        for part in (blocks[:cut], blocks[cut:])
    ]


def _side_by_side(block: _Block) -> list[_Block]:
    """In a sheet, B may stand to the right of A, beyond an empty column."""
    halves = re.fullmatch(rf"([^{EMPTY}]{{2,}}+)({EMPTY}++)\1", block.rows[0].kinds.replace(EITHER, NUMBER))
    if not halves or any(any(row.cells[halves.start(2) : halves.end(2)]) for row in block.rows):
        return [block]
    return [
        _Block([row.part(*span) for row in block.above], [row.part(*span) for row in block.rows])
        for span in ((0, halves.start(2)), (halves.end(2), None))
    ]


def _take_numeric_names(blocks: list[_Block], delimiter: str) -> None:
    """Names may be numbers, as pandas writes them. The header's empty corner gives them away."""
    tops = [block.rows[0] for block in blocks]
    if all(len(block.rows) > 1 and len(block.rows[1].cells) > 1 for block in blocks):
        width = len(blocks[0].rows[1].cells) - 1
        names = tops[0].cells[-width:]
        counting = names in ([str(k + first) for k in range(width)] for first in (0, 1))
        corner = [""] if delimiter != SPACES else []
        worded = all(row.kinds[0] == WORD for block in blocks for row in block.rows[1:])
        if all(top.cells == corner + names for top in tops) and (
            counting or worded or (corner and len(tops) > 1)
        ):
            for block in blocks:
                block.above = [*block.above, block.rows.pop(0)]
                for row in block.rows:
                    row.kinds = WORD + row.kinds[1:]
            return
    headers = [next((row for row in reversed(block.above) if row.cells), None) for block in blocks]
    for block, header in zip(blocks, headers, strict=True):
        width = len(block.rows[0].cells) - 1
        if not header or not width:
            continue
        if delimiter == SPACES:
            shared = len(blocks) > 1 and all(other and other.cells == header.cells for other in headers)
            over_names = shared and header.kinds == WORD * width
        else:
            corners = {other.cells[0] for other in headers if other and other.cells[1:] == header.cells[1:]}
            over_names = header.kinds[1:] == WORD * width and (not header.cells[0] or len(corners) > 1)
        if over_names:
            for row in block.rows:
                row.kinds = WORD + row.kinds[1:]


def _take_names(block: _Block, delimiter: str) -> None:
    """Rows have names if all start with a word. A word in only some is a damaged payoff."""
    starts = [len(row.kinds) - len(row.kinds.lstrip(WORD)) for row in block.rows]
    if delimiter != SPACES:
        starts = [min(start, 1) for start in starts]
    elif all(starts) and len(
        {tuple(row.cells[:start]) for row, start in zip(block.rows, starts, strict=True)}
    ) < len(starts):
        starts = [start + 1 for start in starts]  # "Row 1", "Row 2": the number belongs to the name.
    if all(starts) or (len(starts) > 2 and starts.count(0) == 1 and delimiter != SPACES):
        starts = [start or 1 for start in starts]
        block.names = [
            as_name(" ".join(row.cells[:start])) for row, start in zip(block.rows, starts, strict=True)
        ]
        block.rows = [row.part(start) for row, start in zip(block.rows, starts, strict=True)]
        if len(set(block.names)) < len(block.names) and delimiter == SPACES:
            raise at_line(
                block.rows[0].line, "rows share a name, so a name may end in a number; make each one word"
            )
    if width := len(block.rows[0].cells):
        block.header, block.columns = headings.header(block.above, width, delimiter, named=bool(block.names))


def _check_commas(rows: list[Row], delimiter: str) -> None:
    """`1,234` may be a thousand, and so may `1.234` where commas mark decimals."""
    commas = [(row, cell) for row in rows if EITHER in row.kinds for cell in row.cells if "," in cell]
    doubts: list[tuple[Row, str]] = []
    if commas and delimiter != ";" and all(_THOUSANDS[","].fullmatch(cell) for _, cell in commas):
        doubts = commas
    elif commas:
        doubts = [(row, cell) for row in rows for cell in row.cells if _THOUSANDS["."].fullmatch(cell)]
    for row, cell in doubts[:1]:
        raise at_line(
            row.line, f"{quoted(cell)} could be a decimal or thousands; write numbers like 1234 or 1.5"
        )


def _grid(block: _Block, delimiter: str) -> Grid:
    grid = Grid()
    # Tabs that only align leave the same cells empty in every row.
    padding = delimiter == "\t" and len({re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in block.rows}) == 1
    for row in block.rows:
        cells = row.cells
        if EITHER in row.kinds:
            cells = [
                cell.replace(",", ".") if kind == EITHER else cell
                for cell, kind in zip(cells, row.kinds, strict=True)
            ]
        grid.add(
            list(filter(None, cells)) if padding and len(block.rows) > 1 and not block.columns else cells,
            row.line,
        )
    return grid
