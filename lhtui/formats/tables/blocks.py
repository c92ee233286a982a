"""Finding the blocks of a grid: the rows of each matrix, the text above them, and the words after them."""

import re
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise, zip_longest

from lhtui.common.text import quoted
from lhtui.formats.parsing import ReadOptions, error_at, player_named, refuse_transposed
from lhtui.formats.tables import notation
from lhtui.formats.tables.cells import (
    EITHER,
    EMPTY,
    NUMBER,
    PAIR,
    SPACES,
    WORD,
    CellTable,
    Row,
    is_like_a_payoff,
    warning_at,
)
from lhtui.formats.tables.writing import is_written_by_lhtui

NOTES = re.compile(r"(?:note|comment|remark|description|source|explanation)s?:?", re.IGNORECASE)
"""The heading of a column of notes."""
_NAMES = re.compile(r"(?:row[ _]?)?(?:name|move|action|label|choice|row|strategy|index)s?", re.IGNORECASE)
_PAYOFFS = re.compile(f"[{NUMBER}{PAIR}{EITHER}]+")
_COMMENT = re.compile(r"(?:#|%|//|<-+|\()\s*+[^\W\d]{2}")
NO_VALUE = re.compile(r"#.*[!?]|#?n/?a|nan|null|none|tb[ad]|[-?.–—]+|", re.IGNORECASE)
"""What stands in a cell that has no payoff."""
_ONE_CELL_A_LINE = "if a table was copied with one cell on each line, put each of its rows on one line"
_ONE_COLUMN = f"this was read as a game with one column; {_ONE_CELL_A_LINE}"
_LIKE_HALVES = re.compile(rf"(?P<half>[^{EMPTY}]{{2,}}+)(?P<gap>{EMPTY}++)(?P=half)")
# Two short parts and a digit, like `$3,$3` or `4,x`. A name that lhtui has written starts otherwise.
_BROKEN_PAIR = re.compile(
    r"(?!'|[^\W\d_]{2})(?=.{0,30}\d)[^,;]{0,12}[,;]\s?\S{0,12}$|\(?\s*+-?[\d.]++\s*+[,;]"
)
_SYMBOLIC_PAIR = re.compile(r"\(?-?\w, ?-?\w\)?")
_NAMED_SIZE = re.compile(
    r"\b(?:(?P<m>m|rows)|n|cols|columns)\s*+[=:]\s*+(?P<size>\d{1,9})\b[\s,;]*+", re.IGNORECASE
)
_MATLAB_LAYOUT = re.compile(r"1\.0+e[-+]\d+ \*|Columns? \d+( through \d+)?")


@dataclass
class Block:
    """The rows of one matrix or of a table of pairs, the text above them, and the names that were taken."""

    above: list[Row]
    rows: list[Row]
    header: Row | None = None
    names: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)

    @property
    def heading(self) -> str:
        """The nearest text above, other than the header, that names a player."""
        texts = (row.text for row in reversed(self.above) if row is not self.header)
        return next((text for text in texts if player_named(text) is not None), "")

    @property
    def corner(self) -> str | None:
        """What stands above the rows' names, if there is a header and they have any."""
        if self.header is None or not self.names:
            return None
        has_corner = len(self.header.cells) > len(self.columns) and self.header.text != " ".join(self.columns)
        return self.header.cells[0] if has_corner else ""


@dataclass(frozen=True)
class Grid:
    """The blocks of a table, before any names are taken from them."""

    table: CellTable
    blocks: list[Block]
    delimiter: str
    holds_pairs: bool
    is_interleaved: bool
    """Whether each two numbers of a row are one cell."""
    size: dict[str, int]
    """What lines like `m= 2` and `n= 3` state."""

    def check_headings(self, named: list[Block]) -> None:
        """Refuse text above a matrix that looks like damaged payoffs, or that calls it transposed."""
        for block in named:
            for row in (row for row in block.above[-2:] if row is not block.header):
                refuse_transposed(re.sub(r"\b[AB][Tt] +(?=\w)", "", row.text), row.line)  # Not "At sea".
                if row is block.above[-1] and row.payoffs >= max(len(block.rows[0].cells), 3):
                    advice = "put headings on their own line"
                    raise error_at(row.line, f"{quoted(row.text)} mixes words and payoffs; {advice}")

    def check_around_pairs(self, named: Block, *, check_names: bool) -> None:
        """Refuse titles and names that look like damaged pairs."""
        advice, body = "write each cell like (3, 1)", self.blocks[0].rows
        for row, rest in zip(body, named.rows, strict=True):
            *first, last = row.cells[: len(row.cells) - len(rest.cells)] or [""]
            is_broken = _BROKEN_PAIR.match(last) or (first and self.delimiter == SPACES and "," in last)
            if check_names and is_broken:
                raise error_at(row.line, f"{quoted(last)} is not a pair of numbers; {advice}")
        for row in (row for row in self.table.rows if not body[0].line <= row.line <= body[-1].line):
            is_symbolic = len(row.cells) > 1 and all(map(_SYMBOLIC_PAIR.fullmatch, row.cells[1:]))
            is_meant = is_symbolic or row.line == body[-1].line + 1 or any(map(_BROKEN_PAIR.match, row.cells))
            is_damaged = is_meant and len(row.cells) == len(body[-1].cells) and row.cells[0]
            if is_damaged or (row is not named.header and row.is_mostly_payoffs):
                raise error_at(row.line, f"{quoted(row.text)} is not a row of pairs; {advice}")


def grid_of(table: CellTable, options: ReadOptions) -> Grid:
    """Find the blocks, once the lines that state a size and the words after the payoffs are set aside."""
    holds_pairs = notation.holds_pairs(table, is_asked=options.pairs)
    short = (row for row in table.rows[:20] if 0 < len(row.cells) <= 6)
    stating = [row for row in short if not _NAMED_SIZE.sub("", row.text)]
    statements = (match for row in stating for match in _NAMED_SIZE.finditer(row.text))
    size = {"m" if match["m"] else "n": int(match["size"]) for match in statements}
    if len(size) == 2:
        table = replace(table, rows=[Row(row.line, [], "") if row in stating else row for row in table.rows])
    parts = [table] if holds_pairs else _halves(table)
    if not any(row.cells and not row.payoffs and row.cells[-1] in options.drop for row in table.rows):
        parts = list(map(_without_notes, parts))
    if not (holds_pairs or parts[1:]):  # One column of notes may have made the halves unlike.
        parts = _halves(parts[0])
    holds_pairs = holds_pairs and any(row.pairs for row in parts[0].rows)  # They may all have been in notes.
    if not holds_pairs:
        parts = [notation.with_thousands_warning(notation.with_mixed_numbers(part)) for part in parts]
    warnings = [warning for part in parts for warning in part.warnings]
    find = _block_of_pairs if holds_pairs else _blocks_of_numbers
    blocks = [block for part in parts for block in find(part, warnings)]
    table = replace(table if parts[1:] else parts[0], warnings=tuple(warnings))
    return Grid(table, blocks, table.delimiter, holds_pairs, options.pairs and not holds_pairs, size)


def _halves(table: CellTable) -> list[CellTable]:
    """Return the tables to the left and right of an empty column, if B stands beside A, or else the table."""
    if len(table.runs) != 1 or not all(EMPTY in row.kinds for row in table.runs[0]):
        return [table]
    body = table.runs[0]
    above = [row for row in table.rows if row.line < body[0].line]
    header = [
        row for row in above[-1:] if row.kinds.startswith(EMPTY) or any(map(NOTES.fullmatch, row.cells))
    ]
    kinds = zip_longest(*(row.kinds for row in header + body), fillvalue=EMPTY)
    found = _LIKE_HALVES.fullmatch("".join(EMPTY if set(each) == {EMPTY} else NUMBER for each in kinds))
    if not found:
        return [table]
    left = [row.part(0, found.start("gap")) for row in above + body]
    right = [row.part(found.end("gap")) for row in above + body]
    have_payoffs = all(row.payoffs for row in left[len(above) :] + right[len(above) :])
    if not have_payoffs or left[-1].starts_with_word != right[-1].starts_with_word:
        return [table]
    return [replace(table, rows=left), replace(table, rows=right)]


def _block_of_pairs(table: CellTable, warnings: list[str]) -> list[Block]:
    """Return the one block from the first pair to the last, and add to the warnings."""
    rows = table.rows
    with_pairs = [at for at, row in enumerate(rows) if row.pairs]
    first, *rest = (rows[at] for at in with_pairs)
    if rest and first.starts_with_word and first.pairs == 1 < rest[0].pairs and rest[0].line > first.line + 1:
        del with_pairs[0]  # It is a title like "Problems 1, 2", with a gap before a wider table.
    body = [row for row in rows[with_pairs[0] : with_pairs[-1] + 1] if row.cells]
    if len(body) > 1 and all(len(row.cells) == 1 for row in body if row.payoffs):
        if name := next((row for row in body if not row.payoffs), None):
            raise error_at(name.line, f"{quoted(name.text)} stands among single pairs; {_ONE_CELL_A_LINE}")
        if not all(map(is_written_by_lhtui, body)):
            warnings.append(warning_at(body[0].line, _ONE_COLUMN))
    before_names = (row.part(0, max(row.leading(WORD + EMPTY + NUMBER) - 1, 0)) for row in body)
    lost = next((part for part in before_names if any(map(is_like_a_payoff, part.cells))), None)
    if lost and table.delimiter != SPACES:
        advice = "if it holds payoffs, write them like (3, 1)"
        warnings.append(warning_at(lost.line, f"{quoted(lost.text)} was passed over; {advice}"))
    after_gaps = [row for before, row in pairwise(body) if row.line > before.line + 1]
    if len(body) > 2 and len(body) % 2 == 0 and after_gaps == [body[len(body) // 2]]:
        advice = "if it is another game, give it a file of its own"
        warnings.append(warning_at(after_gaps[0].line, f"this was read as more of the same table; {advice}"))
    return [Block(rows[: with_pairs[0]], body)]


def _blocks_of_numbers(table: CellTable, warnings: list[str]) -> list[Block]:
    """Return a block for each matrix, as far as the gaps tell, and add to the warnings."""
    for row in table.rows:
        if table.delimiter == SPACES and len(row.cells) < 5 and _MATLAB_LAYOUT.fullmatch(row.text):
            advice = "paste the output of mat2str(A) instead"
            raise error_at(row.line, f"MATLAB has scaled or wrapped this matrix; {advice}")
    position = {row.line: at for at, row in enumerate(table.rows)}
    starts = [0, *(position[run[-1].line] + 1 for run in table.runs)]
    blocks = [
        Block(table.rows[start : position[run[0].line]], run)
        for start, run in zip(starts, table.runs, strict=False)
    ]
    if not blocks:
        line = next((row.line for row in table.rows if row.payoffs), 1)
        raise error_at(line, "no table was found; write pairs like 3,1  0,0 or two blocks of numbers")
    warnings += _check_one_cell_a_line(blocks, table.delimiter)
    gaps = [(any(row.text for row in block.above), len(block.above)) for block in blocks[1:]]
    if table.lone and not any(has_text for has_text, _ in gaps):
        if len(blocks) == 2 and len(blocks[0].rows) == len(blocks[1].rows):
            warnings.append(_check_lone(*blocks))
        return [_joined(blocks)]
    if len(blocks) <= 2:
        return blocks
    # B starts after a gap with text, or else after the widest gap. Of several, only the middle one will do.
    clearest, heights = max(gaps), [len(block.rows) for block in blocks]
    cuts = [at for at, gap in enumerate(gaps, 1) if gap == clearest]
    if len(cuts) > 1:
        rows_before = [0, *accumulate(heights)]
        cuts = [at for at in cuts if 2 * rows_before[at] == rows_before[-1]]
        if not cuts or min(heights) == max(heights) > 1:  # Each may be a matrix.
            return blocks
        advice = "if it is one matrix, remove the empty lines"
        warnings.append(warning_at(blocks[cuts[0]].rows[0].line, f"B was taken to start here; {advice}"))
    return [_joined(blocks[: cuts[0]]), _joined(blocks[cuts[0] :])]


def _check_one_cell_a_line(blocks: list[Block], delimiter: str) -> list[str]:
    """Refuse a table with one cell on each line, as a web page's is copied, or return a warning of it."""
    rows = [row for block in blocks for row in block.rows]
    one_number = all(len(row.cells) == 1 for row in rows)
    one_pair = delimiter == "," and all(row.kinds == NUMBER * 2 for row in rows)
    has_players = len(blocks) == 2 and len({player_named(block.heading) for block in blocks} - {None}) == 2
    if not (one_number or one_pair) or has_players or len(rows) < 3:
        return []
    names_above = sum(len(row.cells) for row in blocks[0].above)
    names_between = any(row.cells for block in blocks[1:] for row in block.above)
    is_like_a_copy = names_between and names_above > 2
    if is_like_a_copy and (one_number or len(blocks) > 2):
        advice = "if these are matrices, head them A and B"
        raise error_at(rows[0].line, f"{_ONE_CELL_A_LINE}; {advice}")
    if one_number:
        return [warning_at(rows[0].line, _ONE_COLUMN)]
    message = f"this was read as a game with two columns; {_ONE_CELL_A_LINE}"
    return [warning_at(rows[0].line, message)] if is_like_a_copy else []


def _check_lone(first: Block, second: Block) -> str:
    """Refuse two blocks of one height as a lone matrix if they seem both players', or return a warning."""
    line, height = second.rows[0].line, len(first.rows)
    names = [row.cells[0] for row in first.rows + second.rows if row.starts_with_word]
    is_square = 2 * height == first.rows[0].payoffs
    if len(set(names)) < len(names) or not (names or height == 1 or is_square):
        cause = "--zero-sum and --symmetric are for a lone matrix, but here seem to be both players' payoffs"
        raise error_at(line, f"{cause}; if they are one matrix, remove the empty line above")
    advice = "if it starts the column player's, leave out --zero-sum or --symmetric"
    return warning_at(line, f"this was read as more of the lone matrix; {advice}")


def _joined(blocks: list[Block]) -> Block:
    return Block(above=blocks[0].above, rows=[row for block in blocks for row in block.rows])


def _without_notes(table: CellTable) -> CellTable:
    """Remove the words to the right of the payoffs, or move them to the left if they are the rows' names.

    Words that could be damaged payoffs stay, to be refused. A row's tail is all that follows its payoffs.
    """
    table, is_plain_text = _without_headed_notes(table), table.delimiter == SPACES
    spans = [(row, found) for row in table.rows if (found := _PAYOFFS.search(row.kinds))]
    width = max((len(found[0]) for _, found in spans), default=0)
    widest = [(row, found) for row, found in spans if len(found[0]) == width]
    has_names = 2 * sum(found.start() > 0 for _, found in widest) > len(widest)
    body = [(row, found.end()) for row, found in widest if (found.start() > 0) == has_names]
    tails = {row.line: row.part(stop) for row, stop in body if row.cells[stop:]}
    if not tails or (width < 2 and not body[0][0].pairs):
        return table
    stops, label_at = {row.line: stop for row, stop in body}, -1 if is_plain_text else body[-1][1]
    above = (row for row, below in pairwise(row for row in table.rows if row.cells) if below.line in stops)
    headers = [row for row in above if not row.payoffs and len(row.cells) > max(width, label_at)]
    label = headers[0].cells[label_at] if headers else ""
    is_headed = bool(NOTES.fullmatch(label) or _NAMES.fullmatch(label))
    remarks = [tail for tail in tails.values() if not _COMMENT.match(tail.text)]
    each_has_its_own = len(remarks) == len(body) and all(a.text != b.text for a, b in pairwise(remarks))
    are_names = each_has_its_own and not has_names and not NOTES.fullmatch(label)
    like_x = not are_names and all(len(tail.text) < 3 for tail in tails.values())
    if not is_headed and (like_x or any(_may_be_payoffs(tail, table.delimiter) for tail in remarks)):
        return table
    if not is_plain_text and any(tail.payoffs > 1 for tail in tails.values()):
        return table
    if is_headed or are_names or not is_plain_text:
        stops |= {row.line: label_at for row in headers}
    rows = [_cut(row, stops.get(row.line, len(row.cells)), table.delimiter, are_names) for row in table.rows]
    table = replace(table, rows=rows)
    if is_headed or not remarks:
        return table
    taken = "read as the row's name" if are_names else "passed over as a note"
    message = f"{quoted(remarks[0].text)} was {taken}; if it is a payoff, write a number"
    return table.with_warning(remarks[0].line, message)


def _without_headed_notes(table: CellTable) -> CellTable:
    """Remove a last column that its header calls notes, even if some of them are numbers."""
    header = next((row for row in table.rows if len(row.cells) > 2 and NOTES.fullmatch(row.cells[-1])), None)
    if header is None or table.delimiter == SPACES:
        return table
    column, name = len(header.cells) - 1, header.cells[-1]
    below = [row for row in table.rows if row.line > header.line and row.payoffs]
    is_a_strategy = all(_PAYOFFS.match(row.kinds, column) or row.cells[0] == name for row in below)
    if is_a_strategy or any(row.cells[column + 1 :] for row in below):
        return table
    rows = [_cut(row, column, table.delimiter) if row.line >= header.line else row for row in table.rows]
    return replace(table, rows=rows)


def _may_be_payoffs(tail: Row, delimiter: str) -> bool:
    cells = tail.cells[:1] if delimiter == SPACES else filter(None, tail.cells)
    return tail.payoffs > 0 or any(is_like_a_payoff(cell) or NO_VALUE.fullmatch(cell) for cell in cells)


def _cut(row: Row, stop: int, delimiter: str, is_name: bool = False) -> Row:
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
