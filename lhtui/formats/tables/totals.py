"""Rows and columns that only sum up or number the others. Named blocks go in, and are left without them."""

import re
from collections.abc import Callable
from fractions import Fraction
from statistics import mean
from typing import Literal, NamedTuple

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction
from lhtui.common.text import quoted
from lhtui.formats.tables.block_names import Block
from lhtui.formats.tables.cells import Row
from lhtui.formats.tables.numerals import counts_up
from lhtui.formats.tables.table import warning_at

Aggregate = Callable[[list[Fraction]], Fraction]
Split = Callable[[str], list[str]]
"""Gives the numbers of a cell."""
_Axis = Literal["row", "column"]
_AXES: tuple[_Axis, ...] = ("column", "row")

_OF = r"(?:row|col|column|grand)s?\.?[ _]?"
_SUM = r"(?:sub)?totals?|sums?|summe|gesamt|somme|suma|soma|totale|totaal|итого|сумма|合計|合计|总计|[Σ∑]"
_SUMMARIES: dict[str, Aggregate] = {
    rf"{_SUM}|all|": lambda numbers: sum(numbers, Fraction()),
    r"min(?:imum|ima)?": min,
    r"max(?:imum|ima)?": max,
    r"mean|average|avg|all": mean,
}
_SURE = re.compile(rf"(?:{_OF})?(?:{_SUM})(?: of .*| payoffs?)?|{_OF}(?:min|max|mean|av)\w*", re.IGNORECASE)
"""Names that a strategy hardly has, unlike Max or All."""
_INDEX = re.compile(r"unnamed: \d+|index|level_0", re.IGNORECASE)
_ANY = re.compile(
    rf"(?:{_OF})?(?P<word>{'|'.join(_SUMMARIES)})(?: of .*| payoffs?)?|{_INDEX.pattern}", re.IGNORECASE
)


class _Suspect(NamedTuple):
    """A row or column whose name may be that of a total."""

    block: Block
    at: int


def drop_totals(blocks: list[Block], split: Split, *, keep: bool = False) -> list[str]:
    """Returns the warnings. With `keep`, nothing is dropped, and only numbers that add up get a warning."""
    warnings = []
    for axis in _AXES:
        for name in dict.fromkeys(name for block in blocks for name in _names(block, axis) if _match(name)):
            named = (block for block in blocks if name in _names(block, axis))
            suspects = [_Suspect(block, _names(block, axis).index(name)) for block in named]
            block, at = suspects[0]
            line = block.rows[at].line if axis == "row" else (block.header or block.rows[0]).line
            adds_up = all(_adds_up(suspect, axis, split) for suspect in suspects)
            is_index = bool(_INDEX.fullmatch(name))
            is_sure = not keep and (is_index or _is_surely_a_summary(name))
            if adds_up and is_sure:
                for suspect in suspects:
                    _drop(suspect, axis)
                role = "numbers the rows" if is_index else "sums up the others"
                message = f"was left out, as it {role}; if it is a strategy, rename it"
            elif adds_up or is_sure:
                message = "was read as a strategy; if it is a total or the like, delete it"
            else:
                continue
            warnings.append(warning_at(line, f"the {axis} {quoted(name)} {message}"))
    return warnings


def _names(block: Block, axis: _Axis) -> list[str]:
    return block.names if axis == "row" else block.columns


def _bare(name: str) -> str:
    return name.strip(" :*.")


def _match(name: str) -> re.Match[str] | None:
    return _ANY.fullmatch(_bare(name))


def _adds_up(suspect: _Suspect, axis: _Axis, split: Split) -> bool:
    """Whether the numbers are what the name says: the sums of the others, their minima, or a numbering."""
    block, at = suspect
    names = _names(block, axis)
    name = names[at]
    others = [index for index, other in enumerate(names) if index != at and not _is_surely_a_summary(other)]
    rows = [row.cells for row in block.rows]
    if axis == "row":
        lines = [list(column) for column in zip(*rows, strict=False)]
    else:  # Where totals cross, the cell may be missing.
        lines = [cells for cells in rows if len(cells) == len(block.columns)]
    if _INDEX.fullmatch(name):
        return axis == "column" and len(lines) > 1 and counts_up([cells[at] for cells in lines])
    match = _match(name)
    word = (match["word"] or "") if match else ""
    summaries = [each for pattern, each in _SUMMARIES.items() if re.fullmatch(pattern, word, re.IGNORECASE)]
    if len(others) < 2 or not lines or names.count(name) > 1:
        return False
    try:
        return any(
            all(
                _agrees(summary, split(cells[at]), [split(cells[index]) for index in others])
                for cells in lines
            )
            for summary in summaries
        )
    except (GameError, IndexError):  # The reader of the payoffs names the damaged cell.
        return False


def _is_surely_a_summary(name: str) -> bool:
    return bool(_SURE.fullmatch(_bare(name)))


def _agrees(summary: Aggregate, stated: list[str], cells: list[list[str]]) -> bool:
    """Decimals may each have been rounded in their last place."""
    for player, number in enumerate(stated):
        places = min(len(number.partition(".")[2]), 12)
        rounding = Fraction(len(cells), 2 * 10**places) if places else 0
        if abs(summary([as_fraction(cell[player]) for cell in cells]) - as_fraction(number)) > rounding:
            return False
    return True


def _drop(suspect: _Suspect, axis: _Axis) -> None:
    block, at = suspect
    del _names(block, axis)[at]
    if axis == "row":
        del block.rows[at]
    else:
        block.rows = [
            Row(row.line, row.cells[:at] + row.cells[at + 1 :], row.kinds[:at] + row.kinds[at + 1 :])
            for row in block.rows
        ]
