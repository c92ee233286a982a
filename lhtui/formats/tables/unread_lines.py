"""What a reader passed over or took for a name goes in, and a warning comes out wherever it may be payoffs.

Every table format ends here, so nothing with a digit is lost unless it is surely a comment, title or name.
"""

import re
from collections.abc import Iterable

from lhtui.common.text import counted, quoted
from lhtui.formats.parsing import player_named
from lhtui.formats.tables.block_names import CORNER, Block
from lhtui.formats.tables.cells import Row
from lhtui.formats.tables.numerals import MIXED, counts_up, is_like_a_payoff
from lhtui.formats.tables.table import CellTable, warning_at

_WORD = re.compile(r"[^\W\d_]{3}|[^\W\d_\x00-\u024f]")
_BULLET = re.compile(r"\s*+\*[-+\d\s.,;/()]*+")


def passed_over(table: CellTable, used: Iterable[Row | None], width: int) -> list[str]:
    """`used` are the rows that were read, and `width` is how many cells of payoffs each has."""
    read = [row for row in used if row]
    lines = {row.line for row in read}
    first, last = min(lines), max(lines)
    others = [row for row in table.rows if row.line not in lines and any(map(str.isnumeric, row.text))]
    titles = {_pattern(row) for row in others if row.line < first}
    doubtful = []
    for row in others:
        if not row.cells:
            is_sure = not _BULLET.fullmatch(row.text)
        elif row.line > last:
            is_sure = False
        else:
            is_heading = row.line < first or _pattern(row) in titles
            is_sure = _names_a_player(row) or (is_heading and _is_prose(row, width))
        if not is_sure:
            doubtful.append(row)
    if not doubtful:
        return []
    row = doubtful[0]
    more = f", like {counted(len(doubtful) - 1, 'more line')} with digits" if len(doubtful) > 1 else ""
    advice = "if it holds payoffs, write it like the other rows, and if not, remove it or make it a comment"
    return [warning_at(row.line, f"{quoted(row.text)} was passed over{more}; {advice}")]


def _pattern(row: Row) -> str:
    """What "Firm 1" and "Firm 2" have in common."""
    return re.sub(r"\d+", "0", row.text)


def _names_a_player(row: Row) -> bool:
    return player_named(row.text) is not None and len(re.findall(r"\d+", row.text)) == 1


def _is_prose(row: Row, width: int) -> bool:
    """Like "Problem 3: a 2 by 3 game", where words outweigh what could be payoffs."""
    like_payoffs = sum(map(is_like_a_payoff, row.cells))
    if row.text.startswith("'") or not like_payoffs:
        return True
    could_be_a_row = like_payoffs >= max(width, 2) and 2 * like_payoffs > len(row.text.split())
    return bool(_WORD.search(row.text)) and not could_be_a_row and not row.pairs


def doubtful_names(blocks: list[Block]) -> list[str]:
    """Names like `5%` or `10` may be payoffs, unless both blocks have them or the layout marks them."""
    warnings = []
    for block in blocks:
        other = blocks[0] if block is blocks[-1] else blocks[-1]
        corner = _corner(block)
        if other is block or other.columns != block.columns:
            warnings += _doubtful_header(block, corner)
        is_marked = corner is not None and (not corner or CORNER.fullmatch(corner))
        if block.header and block.header.payoffs:  # It may be a row whose first payoff is damaged.
            is_marked = False
        if not is_marked and (other is block or other.names != block.names):
            warnings += _doubtful_row_names(block)
    return warnings


def _corner(block: Block) -> str | None:
    """What stands above the rows' names, if there is a header and they have any."""
    if block.header is None or not block.names:
        return None
    return block.header.cells[0] if len(block.header.cells) > len(block.columns) else ""


def _doubtful_header(block: Block, corner: str | None) -> list[str]:
    header = block.header
    if header is None or corner == "" or counts_up(block.columns):
        return []
    if not all(map(is_like_a_payoff, header.cells[-len(block.columns) :])):
        return []
    advice = "if it holds payoffs, write them as plain numbers under a header of words"
    return [warning_at(header.line, f"{quoted(header.text)} was read as a header; {advice}")]


def _doubtful_row_names(block: Block) -> list[str]:
    for name, row in zip(block.names, block.rows, strict=False):
        starts_mixed_number = MIXED.match(f"{name} {row.cells[0]}") if row.cells else None
        if is_like_a_payoff(name) and (starts_mixed_number or not _is_numbering(block.names)):
            advice = "if it is a payoff, write it like the others, with no units or mixed numbers"
            return [warning_at(row.line, f"{quoted(name)} was read as the row's name; {advice}")]
    return []


def _is_numbering(names: list[str]) -> bool:
    return counts_up([name.strip("#.:)[],") for name in names])
