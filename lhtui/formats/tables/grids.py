"""The readings of a grid, which is a table of pairs or a block of numbers for each player."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.matrix import Matrix
from lhtui.formats.parsing import ParsedGame, ReadOptions, column_player_first, error_at, player_named
from lhtui.formats.payoffs import MatrixBuilder, TextRow, build_matrices
from lhtui.formats.tables import margins, names, notation
from lhtui.formats.tables.blocks import Block, Grid, grid_of
from lhtui.formats.tables.cells import EMPTY, NUMBER, CellTable, Row, as_name, canonical, warning_at
from lhtui.formats.tables.readings import SURELY_NOT, Answer, Reading
from lhtui.formats.tables.writing import PAIRS, is_written_by_lhtui


def propose(table: CellTable, options: ReadOptions, *, has_sizes: bool) -> Iterator[Reading]:
    """Yield the readings as a grid. With `has_sizes`, the first line is a size unless it is a header."""
    grid = grid_of(table, options)
    top = grid.blocks[0].rows[0]
    is_ours = grid.holds_pairs and all(map(is_written_by_lhtui, grid.blocks[0].rows))
    for named, header, row_names in names.alternatives(grid):
        if has_sizes and named[0].header is not top:
            header = header._replace(evidence=SURELY_NOT)
        answers = {"header": header, "row_names": row_names, "pairs": Answer(options.pairs)}
        yield _GridReading(grid.table, options, answers, (named[0].header or top).line, grid, named, is_ours)


@dataclass(eq=False)
class _GridReading(Reading):
    grid: Grid
    named: list[Block]
    """The grid's blocks, with their names taken."""
    is_ours: bool
    """Whether lhtui wrote the file, so that whatever stands as a strategy is one."""

    @cached_property
    def _trimmed(self) -> tuple[list[Block], list[str], list[str]]:
        """The blocks with nothing but payoffs in their rows, sentences on that, and the warnings."""
        if self.grid.holds_pairs:
            self.grid.check_around_pairs(self.named[0], check_names=not self.is_ours)
        else:
            self.grid.check_headings(self.named)
        blocks = list(map(self._with_whole_cells, self.named))
        in_pairs, value = self.grid.holds_pairs or self.grid.is_interleaved, self.options.diagonal
        how, warnings = margins.leave_out(blocks, self.options, in_pairs=in_pairs, keep=self.is_ours)
        if sum(margins.fill_diagonal(block, value, in_pairs=in_pairs) for block in blocks):
            how.append(f"The empty cells of the diagonal were read as {value}.")
        elif value is not None:
            warnings.append("--diagonal was not used, as the table has no empty cell on a diagonal")
        return blocks, how, warnings

    def _with_whole_cells(self, block: Block) -> Block:
        """Return a copy of a block with one entry for each cell. If it has no names, it gets the first's."""
        rows, columns = list(block.rows), list(block.columns or self.named[0].columns)
        if self.grid.is_interleaved:
            rows = list(map(notation.paired, rows))
            columns = columns[::2] if len(columns) > len(rows[0].cells) else columns
        elif self.grid.delimiter == "\t" and not columns and _tabs_only_align(rows):
            rows = [Row(row.line, [*filter(None, row.cells)], row.kinds.replace(EMPTY, "")) for row in rows]
        others = self.named[0].names if len(self.named[0].rows) == len(rows) else []
        return replace(block, rows=rows, names=list(block.names or others), columns=columns)

    def fits(self) -> bool:
        try:
            blocks = self._trimmed[0]
        except GameError:
            return False
        height, width = len(blocks[0].rows), len(blocks[0].rows[0].cells)
        return (
            len(blocks) <= 2
            and all(len(block.rows) == height and len(block.columns) in (0, width) for block in blocks)
            and all(len(row.cells) == row.payoffs == width > 0 for block in blocks for row in block.rows)
            and (self.options.lone != "symmetric" or height == width)
        )

    def game(self) -> ParsedGame:
        """Read the payoffs, and account for the names and for every other line."""
        blocks, left_out, warnings = self._trimmed
        first, last = blocks[0], blocks[-1]
        in_pairs = self.grid.holds_pairs or self.grid.is_interleaved
        matrices, form, whose = _read_pairs(blocks) if in_pairs else _read_numbers(blocks, self.grid)
        height, width = matrices[0].shape
        header, columns = first.header or last.header, first.columns or last.columns
        if len(size := self.grid.size) == 2 and size != {"m": height, "n": width}:
            cause = f"the size is given as {size['m']}×{size['n']}, but the payoffs are {height}×{width}"
            raise error_at(first.rows[0].line, f"{cause}; give each row a line, or mend the size")
        if header and len(columns) != width:
            cause = f"the header names {len(columns)} columns, but the rows fill {width}"
            raise error_at(header.line, f"{cause}; a cell is empty in each")
        used = [row for block in self.grid.blocks for row in block.rows] + [first.header, last.header]
        passed_over, unread = self.passed_over(used, width)
        about_names = [] if self.is_ours else list(names.warn_of_doubtful_names(self.named, self.options))
        warnings = [*about_names, *warnings, *_check_numbered_headings(first, last), *unread]
        rows, source = first.names or last.names, "from the cells beside their payoffs"
        if not rows and len(columns) == height:
            rows, source = columns, "like the columns"
        how = [
            f"Line {header.line} is the header, which names the columns."
            if header
            else "There is no header.",
            f"The rows are named {source}." if rows else "The rows have no names.",
            *(whose, *left_out, *passed_over),
        ]
        titles = (row.text for row in first.above if row.cells and row is not first.header)
        title = as_name(next((text for text in titles if in_pairs or player_named(text) is None), ""))
        form = f"{form} ({self.table.origin})"
        return ParsedGame(form, matrices, title, rows, columns, warnings=warnings, how=how)


def _read_pairs(blocks: list[Block]) -> tuple[list[Matrix], str, str]:
    """Return the matrices, what they were read as, and a sentence on whose is whose."""
    if len(blocks) > 1:
        raise error_at(blocks[1].rows[0].line, "--pairs is for one table, but a second block starts here")
    builder = MatrixBuilder()
    for row in blocks[0].rows:
        payoffs = [payoff for cell in row.cells for payoff in notation.payoffs_of(cell, row.line)]
        builder.add(payoffs, row.line)
    return builder.matrices_of_pairs(), PAIRS.name, "In each cell, the row player's payoff comes first."


def _read_numbers(blocks: list[Block], grid: Grid) -> tuple[list[Matrix], str, str]:
    """Return the matrices, what they were read as, and a sentence on whose is whose."""
    notation.refuse_thousands([row for block in blocks for row in block.rows], grid.delimiter)
    first, last, form = blocks[0], blocks[-1], "two blocks of numbers"
    for pair in ((first.names, last.names), (first.columns, last.columns)):
        one, other = (list(map(canonical, each)) for each in pair)
        if one and other and one != other and (last.names == first.columns or set(one) == set(other)):
            cause = "this block's strategies are in another order"
            raise error_at(last.rows[0].line, f"{cause}; give both the same layout")
    headings = _heading(first, last), _heading(last, first)
    if len(blocks) == 2 and column_player_first(*headings, last.rows[0].line):
        blocks, form = [last, first], f"{form}, B first"
    rows = ((TextRow(notation.with_decimal_points(row), row.line) for row in block.rows) for block in blocks)
    whose = f"The row player's matrix starts on line {blocks[0].rows[0].line}"
    whose += f", and the column player's on line {blocks[1].rows[0].line}." if blocks[1:] else "."
    return build_matrices(list(map(MatrixBuilder, rows))), form, whose


def _heading(block: Block, other: Block) -> str:
    """Return the text that names a block's player: its corner, if the other's differs, or a line above."""
    corner = block.corner or ""
    return corner if corner != other.corner and player_named(corner) is not None else block.heading


def _tabs_only_align(rows: list[Row]) -> bool:
    """Whether the same cells are empty in every row."""
    patterns = (re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in rows)
    return len(rows) > 1 and EMPTY in rows[0].kinds and len(set(patterns)) == 1


def _check_numbered_headings(first: Block, last: Block) -> list[str]:
    """Warn of headings like "Firm 2" and then "Firm 1", which name no player for certain."""
    one, other = (
        next((row.text for row in reversed(block.above) if row.text and row is not block.header), "")
        for block in (first, last)
    )
    if first.heading or one == other or other not in (one.replace("2", "1"), re.sub(r"\bB\b", "A", one)):
        return []
    advice = "if it is the column player's, head the matrices B and A"
    return [warning_at(first.rows[0].line, f"{quoted(one)} was read as the row player's matrix; {advice}")]
