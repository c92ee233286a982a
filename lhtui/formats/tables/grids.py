"""The readings of a grid: a table of pairs, or a block of numbers for each player.

A header is the text above a block, its first line of numbers, or absent. A row's name is its leading words,
or goes on to its first number. Each combination of these is one reading.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.parsing import (
    ParsedGame,
    ReadOptions,
    column_player_first,
    error_at,
    player_named,
    refuse_transposed,
)
from lhtui.formats.payoffs import MatrixBuilder, TextRow, build_matrices
from lhtui.formats.tables import evidence, margins, notation
from lhtui.formats.tables.blocks import (
    BROKEN_PAIR,
    Block,
    block_of_pairs,
    blocks_of_numbers,
    check_rows_around_pairs,
    heading_of,
    without_notes,
)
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
    as_name,
    canonical,
    counts_up,
    is_like_a_payoff,
    warning_at,
)
from lhtui.formats.tables.readings import SURELY, SURELY_NOT, Answer, Reading
from lhtui.formats.tables.writing import PAIRS, is_written_by_lhtui

_NAMED_SIZE = re.compile(
    r"\b(?:(?P<m>m|rows)|n|cols|columns)\s*+[=:]\s*+(?P<size>\d{1,9})\b[\s,;]*+", re.IGNORECASE
)
_FIRST_PAIR = re.compile(f"[{PAIR}{EITHER}]")


def propose(table: CellTable, options: ReadOptions, *, has_sizes: bool) -> list[Reading]:
    """Return the readings as a grid. With `has_sizes`, the first line may also state the game's size."""
    holds_pairs = (
        any(PAIR in row.kinds or EITHER in row.kinds[1:] for row in table.rows) if options.pairs else False
    )
    holds_pairs = (
        notation.holds_pairs(table)
        if not holds_pairs
        else table.delimiter != ";" or notation.holds_pairs(table)
    )
    table, size = _without_named_size(table)
    table = table if options.drop and _heads_last_column(table, options.drop) else without_notes(table)
    if not holds_pairs:
        table = notation.with_thousands_warning(notation.with_mixed_numbers(table))
    blocks, warnings = block_of_pairs(table) if holds_pairs else blocks_of_numbers(table)
    table = replace(table, warnings=(*table.warnings, *warnings))
    layout = _Layout(blocks, table.delimiter, holds_pairs, options.pairs and not holds_pairs, size)
    readings: list[Reading] = []
    for named, header, row_names in layout.alternatives():
        if has_sizes and not (header.value and named[0].header is blocks[0].rows[0]):
            header = header._replace(evidence=SURELY_NOT)
        answers = {"header": header, "row_names": row_names, "pairs": Answer(options.pairs)}
        line = (named[0].header or blocks[0].rows[0]).line
        readings.append(_Grid(table, options, answers, line, layout, named))
    return readings


def _heads_last_column(table: CellTable, names: tuple[str, ...]) -> bool:
    """Whether one of the names ends a header, so that the words below it are not to be taken for notes."""
    return any(not row.payoffs and row.cells[-1] in names for row in table.rows if row.cells)


def _without_named_size(table: CellTable) -> tuple[CellTable, tuple[int, int] | None]:
    """Blank the lines at the top that state nothing but the size, like `m= 2`, and return that size."""
    stating = [
        row for row in table.rows[:20] if 0 < len(row.cells) <= 6 and not _NAMED_SIZE.sub("", row.text)
    ]
    sizes = {
        bool(match["m"]): int(match["size"]) for row in stating for match in _NAMED_SIZE.finditer(row.text)
    }
    if len(sizes) < 2:
        return table, None
    rows = [Row(row.line, [], "") if row in stating else row for row in table.rows]
    return replace(table, rows=rows), (sizes[True], sizes[False])


@dataclass(frozen=True)
class _Layout:
    """The blocks of a grid before any names are taken from them."""

    blocks: list[Block]
    delimiter: str
    holds_pairs: bool
    interleaved: bool
    """Whether each two numbers of a row are one cell."""
    size: tuple[int, int] | None

    def alternatives(self) -> Iterator[tuple[list[Block], Answer, Answer]]:
        """Yield the blocks with their names taken in each way, and the answers on header and row names."""
        has_numbers_on_top = not self.holds_pairs and all(len(block.rows) > 1 for block in self.blocks)
        on_top = (
            evidence.for_header_of_numbers(self.blocks, self.delimiter) if has_numbers_on_top else SURELY_NOT
        )
        has_text_header = False
        for named, row_names in self._row_names(on_top=False):
            if any(block.header for block in named):
                above = evidence.for_header_above(named, self.delimiter)
                has_text_header |= above == SURELY and row_names.evidence > 0
                yield named, Answer(True, min(above, -on_top)), row_names
                bare = [replace(block, header=None, columns=[]) for block in named]
                yield bare, Answer(False, min(-above, -on_top)), row_names
            else:
                yield named, Answer(False, -on_top), row_names
        if has_numbers_on_top:
            for named, row_names in self._row_names(on_top=True):
                if all(block.header for block in named):
                    yield (
                        named,
                        Answer(True, SURELY_NOT if has_text_header and on_top < SURELY else on_top),
                        row_names,
                    )

    def _row_names(self, *, on_top: bool) -> Iterator[tuple[list[Block], Answer]]:
        plain = [self._named(block, on_top=on_top, numbered=False) for block in self.blocks]
        if self.holds_pairs or (plain[0].names and self.delimiter != SPACES):
            yield plain, Answer(bool(plain[0].names))
            return
        numbered = [self._named(block, on_top=on_top, numbered=True) for block in self.blocks]
        weight = evidence.for_numbers_as_names(plain, numbered, self.delimiter)
        yield plain, Answer(bool(plain[0].names), -weight)
        yield numbered, Answer(True, weight)

    def _named(self, block: Block, *, on_top: bool, numbered: bool) -> Block:
        """Return a block with its names taken out of its rows, and with its header if one is as wide."""
        if on_top:
            block = Block([*block.above, block.rows[0]], block.rows[1:])
        lengths, names, rows = self._name_lengths(block, numbered), [], block.rows
        if all(lengths):
            cells = (row.cells[:length] for row, length in zip(rows, lengths, strict=True))
            names = [as_name(" ".join(name) if self.delimiter == SPACES else name[-1]) for name in cells]
            rows = [row.part(length) for row, length in zip(rows, lengths, strict=True)]
        header = evidence.text_above(block)
        if (
            header
            and self.delimiter == SPACES
            and header.cells == names
            and len(rows[0].cells) == len(names) - 1
        ):
            rows = [_with_gap(row, at) for at, row in enumerate(rows)]  # Spaces hide an empty diagonal.
        columns = self._columns(header, rows, named=bool(names)) if header else []
        return Block(block.above, rows, header if columns else None, names, list(map(as_name, columns)))

    def _name_lengths(self, block: Block, numbered: bool) -> list[int]:
        """Return how many cells come before the payoffs in each row. A word in only some is a bad payoff."""
        rows, header = block.rows, evidence.text_above(block)
        if self.holds_pairs:
            starts = [first.start() if (first := _FIRST_PAIR.search(row.kinds)) else 1 for row in rows]
        elif self.delimiter == SPACES:
            starts = [row.leading(WORD) for row in rows]
            starts = [
                at + (numbered and row.kinds[at : at + 1] in (NUMBER, EITHER))
                for row, at in zip(rows, starts, strict=True)
            ]
        else:
            under_a_gap = header and not header.cells[0] and len(header.cells) == len(rows[0].cells)
            words = (row.starts_with_word for row in rows)
            return [int(numbered or (any(words) if under_a_gap else all(words)))] * len(rows)
        if self.delimiter != SPACES or not all(starts):
            return [min(starts)] * len(rows)
        # Only in plain text do names differ in length. A dash after the first is the start of a diagonal.
        return [
            starts[0] - (starts[0] > starts[-1] and margins.is_blank(rows[0], starts[0] - 1)),
            *starts[1:],
        ]

    def _columns(self, header: Row, rows: list[Row], *, named: bool) -> list[str]:
        """Return the header's names if it has one for each column, with or without a corner before them."""
        width, names = max(len(row.cells) for row in rows[:2]), header.cells
        if self.interleaved and len(names) < width + named:
            width = width // 2
            names = names if self.delimiter == SPACES else names[:named] + list(filter(None, names[named:]))
        if self.delimiter == SPACES and len(names) != width and named:
            spaced = re.split(r"\s{2,}|\t", header.source.strip())  # Wider gaps part names of several words.
            names = spaced if len(spaced) > 1 or not header.is_mostly_payoffs else names
        if not named:
            return (
                names
                if len(names) == width
                and EMPTY not in header.kinds
                and (width > 1 or self.delimiter == SPACES)
                else []
            )
        if self.delimiter != SPACES and not names[0] and len(names) > width + 1 and all(names[1:]):
            return names[1:]  # The rows are too short, which the reading then reports.
        fits = len(names) == width + 1 or (len(names) == width and (width > 1 or self.delimiter == SPACES))
        return names[-width:] if fits and width else []


def _with_gap(row: Row, at: int) -> Row:
    return Row(row.line, [*row.cells[:at], "", *row.cells[at:]], row.kinds[:at] + EMPTY + row.kinds[at:])


@dataclass(eq=False)
class _Grid(Reading):
    layout: _Layout
    named: list[Block]

    @cached_property
    def _is_ours(self) -> bool:
        """Whether lhtui wrote the file, so that whatever stands as a strategy is one."""
        return self.layout.holds_pairs and all(map(is_written_by_lhtui, self.layout.blocks[0].rows))

    @cached_property
    def _trimmed(self) -> tuple[list[Block], list[str], list[str]]:
        """The blocks with nothing but payoffs in their rows, sentences on that, and the warnings."""
        blocks = list(map(self._copy, self.named))
        for block in blocks[1:]:  # Names that stand only once are those of both matrices.
            block.columns = block.columns or list(blocks[0].columns if self.options.drop else ())
        holds_pairs = self.layout.holds_pairs or self.layout.interleaved
        split = (
            (lambda cell: notation.payoffs_of(cell, 0))
            if holds_pairs
            else lambda cell: [cell.replace(",", ".")]
        )
        how, warnings = margins.leave_out(blocks, self.options, split, keep=self._is_ours)
        value = self.options.diagonal
        if any([margins.fill_diagonal(block, value, holds_pairs=holds_pairs) for block in blocks]):
            how.append(f"The empty cells of the diagonal were read as {value}.")
        elif value is not None:
            warnings.append("--diagonal was not used, as the table has no empty cell on a diagonal")
        return blocks, how, warnings

    def _copy(self, block: Block) -> Block:
        rows, columns = list(block.rows), list(block.columns)
        if self.layout.interleaved:
            rows = list(map(_paired, rows))
            columns = columns[::2] if len(columns) > len(rows[0].cells) else columns
        elif self.table.delimiter == "\t" and not columns and _tabs_only_align(rows):
            rows = [
                Row(row.line, list(filter(None, row.cells)), row.kinds.replace(EMPTY, "")) for row in rows
            ]
        return Block(block.above, rows, block.header, list(block.names), columns)

    def fits(self) -> bool:
        try:
            blocks = self._trimmed[0]
            self._check_text_around()
        except GameError:
            return False
        rows = [row for block in blocks for row in block.rows]
        height, width = len(blocks[0].rows), len(rows[0].cells)
        return (
            len(blocks) <= 2
            and all(len(block.rows) == height and len(block.columns) in (0, width) for block in blocks)
            and all(len(row.cells) == row.payoffs == width > 0 for row in rows)
            and (self.options.lone != "symmetric" or height == width)
        )

    def game(self) -> ParsedGame:
        blocks, left_out, warnings = self._trimmed
        first, last = blocks[0], blocks[-1]
        used = [row for block in self.layout.blocks for row in block.rows] + [first.header, last.header]
        passed_over, unread = self.passed_over(used, len(first.rows[0].cells))
        warnings = [*([] if self._is_ours else self._doubtful_names()), *warnings, *unread]
        if self.layout.holds_pairs or self.layout.interleaved:
            form, whose = PAIRS.name, "In each cell, the row player's payoff comes first."
            matrices = self._pairs(blocks).matrices_of_pairs()
            self._check_text_around()
        else:
            ordered = self._in_order_of_players(blocks)
            form = "two blocks of numbers" + (", B first" if ordered[0] is not first else "")
            self._check_text_around()
            matrices = build_matrices(list(map(_numbers, ordered)))
            starts = [block.rows[0].line for block in ordered]
            whose = f"The matrix starts on line {starts[0]}."
            if len(blocks) == 2:
                whose = (
                    "The row player's matrix starts on line {}, and the column player's on line {}.".format(
                        *starts
                    )
                )
                warnings += _check_numbered_headings(first, last)
        height, width = matrices[0].shape
        if self.layout.size not in (None, (height, width)):
            cause = "the size is given as {}×{}, but the payoffs are {}×{}".format(
                *self.layout.size or (), height, width
            )
            raise error_at(self.line, f"{cause}; put each row on a line of its own, or mend the size")
        columns, header = first.columns or last.columns, first.header or last.header
        if header and len(columns) != width:
            raise error_at(
                header.line,
                f"the header names {len(columns)} columns, but the rows fill {width}; a cell is empty in each",
            )
        rows = first.names or last.names or (columns if len(columns) == height else [])
        how = [
            f"Line {header.line} is the header, which names the columns." if header else "There is no header."
        ]
        how.append(
            "Each row has its name beside it."
            if first.names or last.names
            else "The rows are named like the columns."
            if rows
            else "The rows have no names."
        )
        titles = (row for row in first.above if row.cells and row is not first.header)
        title = next(
            (row.text for row in titles if self.layout.holds_pairs or player_named(row.text) is None), ""
        )
        how += [whose, *left_out, *passed_over]
        return ParsedGame(
            f"{form} ({self.table.origin})",
            matrices,
            as_name(title),
            rows,
            columns,
            warnings=warnings,
            how=how,
        )

    def _pairs(self, blocks: list[Block]) -> MatrixBuilder:
        if len(blocks) > 1:
            raise error_at(blocks[1].rows[0].line, "--pairs is for one table, but a second block starts here")
        block, grid = blocks[0], MatrixBuilder()
        for name, row in zip(block.names if not self._is_ours else (), block.rows, strict=False):
            if BROKEN_PAIR.match(
                last := name.split()[-1] if self.table.delimiter == SPACES and name.split() else name
            ):
                raise error_at(
                    row.line, f"{quoted(last)} is not a pair of numbers; write each cell like (3, 1)"
                )
        for row in block.rows:
            grid.add(
                [payoff for cell in row.cells for payoff in notation.payoffs_of(cell, row.line)], row.line
            )
        return grid

    def _check_text_around(self) -> None:
        """Refuse text that this reading would pass over, if it holds payoffs or says how they are laid out."""
        if self.layout.holds_pairs:
            check_rows_around_pairs(self.table, self.named[0])
            return
        for block in self.named:
            text = [row for row in block.above[-2:] if row is not block.header]
            for row in text:
                refuse_transposed(re.sub(r"\b[AB][Tt] +(?=\w)", "", row.text), row.line)  # Not "At sea".
                if row is block.above[-1] and row.payoffs >= max(len(block.rows[0].cells), 3):
                    advice = "put headings on their own line"
                    raise error_at(row.line, f"{quoted(row.text)} mixes words and payoffs; {advice}")

    def _in_order_of_players(self, blocks: list[Block]) -> list[Block]:
        """Check that the blocks are laid out alike, and return them with the row player's first."""
        notation.refuse_thousands([row for block in blocks for row in block.rows], self.table.delimiter)
        first, last = blocks[0], blocks[-1]
        for ours, theirs in ((first.names, last.names), (first.columns, last.columns)):
            ours, theirs = list(map(canonical, ours)), list(map(canonical, theirs))
            if (
                ours
                and theirs
                and ours != theirs
                and (last.names == first.columns or set(ours) == set(theirs))
            ):
                raise error_at(
                    last.rows[0].line,
                    "this block's strategies are in another order; give both the same layout",
                )
        if len(blocks) != 2:
            return blocks
        corners = [_corner(block) or "" for block in self.named]
        headings = [
            corner if corners[0] != corners[1] and player_named(corner) is not None else heading_of(block)
            for corner, block in zip(corners, blocks, strict=True)
        ]
        return [last, first] if column_player_first(headings[0], headings[1], last.rows[0].line) else blocks

    def _doubtful_names(self) -> Iterator[str]:
        """Warn of names like `5%` that may be damaged payoffs, unless both blocks or the layout mark them."""
        for block, other in zip(self.named, self.named[::-1], strict=True):
            corner, header = _corner(block), block.header
            is_marked = corner is not None and (not corner or bool(evidence.CORNER.fullmatch(corner)))
            if header and self.options.header is None and (other is block or other.columns != block.columns):
                is_clear = (
                    corner == ""
                    or counts_up(block.columns)
                    or block.columns == block.names
                    or (is_marked and evidence.is_like_names(block.columns))
                )
                if not is_clear and all(map(is_like_a_payoff, header.cells[-len(block.columns) :])):
                    advice = "if it holds payoffs, write it like the other rows"
                    yield warning_at(header.line, f"{quoted(header.text)} was read as a header; {advice}")
            if header and header.payoffs:  # It may be a row whose first payoff is damaged.
                is_marked = evidence.is_like_names(block.names)
            if (
                not is_marked
                and self.options.row_names is None
                and (other is block or other.names != block.names)
            ):
                yield from _doubtful_row_names(block)
        for row in (
            self.layout.blocks[0].rows if self.layout.holds_pairs and self.table.delimiter != SPACES else ()
        ):
            first = _FIRST_PAIR.search(row.kinds)
            if first and any(map(is_like_a_payoff, (lost := row.part(0, max(first.start() - 1, 0))).cells)):
                yield warning_at(
                    row.line,
                    f"{quoted(lost.text)} was passed over; if it holds payoffs, write them like (3, 1)",
                )
                return


def _numbers(block: Block) -> MatrixBuilder:
    return MatrixBuilder(TextRow(notation.with_decimal_points(row), row.line) for row in block.rows)


def _corner(block: Block) -> str | None:
    """Return what stands above the rows' names, if there is a header and they have any."""
    if block.header is None or not block.names:
        return None
    has_corner = len(block.header.cells) > len(block.columns) and block.header.text != " ".join(block.columns)
    return block.header.cells[0] if has_corner else ""


def _doubtful_row_names(block: Block) -> list[str]:
    is_numbering = counts_up([name.strip("#.:)[],") for name in block.names])
    for name, row in zip(block.names, block.rows, strict=False):
        if is_like_a_payoff(name) and (not is_numbering or MIXED.match(" ".join([name, *row.cells[:1]]))):
            advice = "if it is a payoff, write it like the others, with no units or mixed numbers"
            return [warning_at(row.line, f"{quoted(name)} was read as the row's name; {advice}")]
    return []


def _paired(row: Row) -> Row:
    """Return a row with each two numbers as one cell."""
    if len(row.cells) % 2:
        raise error_at(
            row.line, f"--pairs needs an even count of numbers in each row, and this has {len(row.cells)}"
        )
    cells = notation.with_decimal_points(row)
    pairs = [f"({a}; {b})" if a or b else "" for a, b in zip(cells[::2], cells[1::2], strict=True)]
    kinds = (
        PAIR if set(row.kinds[at : at + 2]) <= {NUMBER, EITHER} else WORD for at in range(0, len(cells), 2)
    )
    return Row(row.line, pairs, "".join(kinds))


def _tabs_only_align(rows: list[Row]) -> bool:
    """Whether the same cells are empty in every row."""
    return (
        len(rows) > 1
        and EMPTY in rows[0].kinds
        and len({re.sub(f"[^{EMPTY}]", NUMBER, row.kinds) for row in rows}) == 1
    )


def _check_numbered_headings(first: Block, last: Block) -> list[str]:
    """Headings like "Firm 2" and then "Firm 1" name no player for certain."""
    texts = [
        [row.text for row in block.above if row.text and row is not block.header] for block in (first, last)
    ]
    if not all(texts) or heading_of(first):
        return []
    ours, theirs = texts[0][-1], texts[1][-1]
    if ours == theirs or theirs not in (ours.replace("2", "1"), re.sub(r"\bB\b", "A", ours)):
        return []
    advice = "if it is the column player's, head the matrices B and A"
    return [warning_at(first.rows[0].line, f"{quoted(ours)} was read as the row player's matrix; {advice}")]
