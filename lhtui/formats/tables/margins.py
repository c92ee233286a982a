"""Leaving totals and what `--drop` names out of a grid, and filling its empty diagonal."""

import re
import shlex
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import compress
from statistics import mean

from lhtui.common.errors import GameError
from lhtui.common.numbers import as_fraction
from lhtui.common.text import listed, quoted
from lhtui.formats.parsing import ReadOptions, error_at
from lhtui.formats.tables.blocks import NO_VALUE, Block
from lhtui.formats.tables.cells import NUMBER, Row, canonical, counts_up, row_of, warning_at
from lhtui.formats.tables.notation import payoffs_of

Aggregate = Callable[[list[Fraction]], Fraction]

_OF = r"(?:row|col|column|grand)s?\.?[ _]?"
_SUM = r"(?:sub)?totals?|sums?|summe|gesamt|somme|suma|soma|totale|totaal|итого|сумма|合計|合计|总计|[Σ∑]"
_SUMMARIES: dict[str, Aggregate] = {
    rf"{_SUM}|all|": lambda numbers: sum(numbers, Fraction()),
    r"min(?:imum|ima)?": min,
    r"max(?:imum|ima)?": max,
    r"mean|average|avg|all": mean,
}
_TOTAL = re.compile(rf"(?:{_OF})?(?:{_SUM})(?: of .*| payoffs?)?|{_OF}(?:min|max|mean|av)\w*", re.IGNORECASE)
"""The names of totals that a strategy is unlikely to have. Max and All are not among them."""
_INDEX = re.compile(r"unnamed: \d+|index|level_0", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"(?:{_OF})?(?P<word>{'|'.join(_SUMMARIES)})(?: of .*| payoffs?)?|{_INDEX.pattern}", re.IGNORECASE
)
_STATISTIC = re.compile(
    r"(?:\b|_)(?:(?:win ?)?rate|ratio|expected|expectation|ev|payoffs?|utility|score|rank(?:ing)?|rating|elo"
    r"|overall|average|avg|mean|median|std|variance|count|games|wins|win ?%|prob(?:ability)?|frequency"
    r"|weight)(?:\b|_|$)",
    re.IGNORECASE,
)
"""Words in the name of a figure that is worked out from the payoffs, or stands beside them."""


def names_to_drop(options: ReadOptions, names: Iterable[str]) -> set[str]:
    """Return the names that `--drop` gives, and refuse one that is not among `names`."""
    known = dict.fromkeys(map(canonical, filter(None, names))) if options.drop else {}
    for name in options.drop:
        if canonical(name) not in known:
            found = listed([quoted(each) for each in list(known)[:8]]) if known else "none"
            raise GameError(f"--drop: no row or column is named {quoted(name)}; the names found are {found}")
    return set(map(canonical, options.drop))


def leave_out(
    blocks: list[Block], options: ReadOptions, *, in_pairs: bool, keep: bool
) -> tuple[list[str], list[str]]:
    """Remove what `--drop` names, and totals that add up. Return sentences on that, and the warnings.

    With `keep`, totals stay, and only those that add up get a warning.
    """
    dropped = names_to_drop(options, (name for block in blocks for name in block.names + block.columns))
    how, warnings = [f"{quoted(name)} was left out, as asked." for name in options.drop], []
    for axis in ("row", "column") if dropped else ():
        _drop(blocks, axis, dropped)
    for axis in ("column", "row"):
        for name in _doubtful_strategies(blocks, axis):
            named = [block for block in blocks if name in _names(block, axis)]
            first = named[0]
            row = first.rows[first.names.index(name)] if axis == "row" else first.header or first.rows[0]
            adds_up = all(_adds_up(block, axis, name, in_pairs) for block in named)
            is_sure = not keep and bool(_INDEX.fullmatch(name) or _TOTAL.fullmatch(_bare(name)))
            subject = f"{axis} {quoted(name)}"
            if adds_up and is_sure:
                _drop(named, axis, {canonical(name)})
                role = "numbers the rows" if _INDEX.fullmatch(name) else "sums up the others"
                how.append(f"The {subject} was left out, as it {role}.")
                message = f"was left out, as it {role}; if it is a strategy, rename it"
            elif adds_up or is_sure or not (keep or (_SUMMARY.fullmatch(_bare(name)) and " " not in name)):
                message = f"was read as a strategy; if it is none, pass --drop {shlex.quote(name)}"
            else:
                continue
            warnings.append(warning_at(row.line, f"the {subject} {message}"))
    return how, warnings


def _doubtful_strategies(blocks: list[Block], axis: str) -> list[str]:
    """Return up to 20 names that may not be strategies: totals, statistics, or a player's extra names."""
    found = []
    for block in blocks:
        names, opposite = _names(block, axis), set(_names(block, "row" if axis == "column" else "column"))
        is_matchup = len(opposite) > 2 and opposite < set(names) and len(names) <= len(opposite) + 2
        statistics = {name for name in names if _STATISTIC.search(name) and name not in opposite}
        found += [
            name
            for name in names
            if _SUMMARY.fullmatch(_bare(name))
            or (name in statistics and len(statistics) < len(names))
            or (is_matchup and name not in opposite and len(name) > 3 and not name[-1].isdigit())
        ]
    return list(dict.fromkeys(found))[:20]


def _names(block: Block, axis: str) -> list[str]:
    return block.names if axis == "row" else block.columns


def _bare(name: str) -> str:
    return name.strip(" :*.")


def _adds_up(block: Block, axis: str, name: str, in_pairs: bool) -> bool:
    """Whether the numbers are what the name says: the sums of the others, their minima, or a numbering."""
    names, lines = _names(block, axis), [row.cells for row in block.rows]
    at, match = names.index(name), _SUMMARY.fullmatch(_bare(name))
    others = [
        index for index, other in enumerate(names) if index != at and not _TOTAL.fullmatch(_bare(other))
    ]
    if axis == "row":
        lines = [list(column) for column in zip(*lines, strict=False)]
    else:  # Where totals cross, the cell may be missing.
        lines = [cells for cells in lines if len(cells) == len(names)]
    if _INDEX.fullmatch(name):
        return axis == "column" and len(lines) > 1 and counts_up([cells[at] for cells in lines])
    if not match or len(others) < 2 or not lines or names.count(name) > 1:
        return False
    summaries = (each for words, each in _SUMMARIES.items() if re.fullmatch(f"(?i){words}", match["word"]))
    try:
        lines = [[cells[index] for index in (at, *others)] for cells in lines]
        return any(all(_agrees(summary, cells, in_pairs) for cells in lines) for summary in summaries)
    except (GameError, IndexError):  # The reader of the payoffs names the damaged cell.
        return False


def _agrees(summary: Aggregate, cells: list[str], in_pairs: bool) -> bool:
    """Whether the first cell sums up the others. Decimals may each have been rounded in their last place."""
    payoffs = (payoffs_of(cell, 0) if in_pairs else [cell.replace(",", ".")] for cell in cells)
    for stated, *others in zip(*payoffs, strict=False):
        places = min(len(stated.partition(".")[2]), 12)
        rounding = Fraction(len(others), 2 * 10**places) if places else 0
        if abs(summary(list(map(as_fraction, others))) - as_fraction(stated)) > rounding:
            return False
    return True


def _drop(blocks: list[Block], axis: str, dropped: set[str]) -> None:
    for block in blocks:
        names = _names(block, axis)
        kept = [canonical(name) not in dropped for name in names]
        if names and not any(kept):
            raise GameError(f"--drop leaves no {axis}")
        names[:] = compress(names, kept)
        if axis == "row" and names:
            block.rows = list(compress(block.rows, kept))
        elif not all(kept):  # Cells beyond the header stay, to be refused.
            cells = ([*compress(row.cells, kept), *row.cells[len(kept) :]] for row in block.rows)
            block.rows = [row_of(row.line, each) for row, each in zip(block.rows, cells, strict=True)]


def fill_diagonal(block: Block, value: str | None, *, in_pairs: bool) -> bool:
    """Put `value` in the empty cells of the diagonal, and return whether there were any.

    Without a value, refuse a square block whose whole diagonal is empty.
    """
    size = len(block.rows)
    if not 1 < size <= max(len(block.columns), *(len(row.cells) for row in block.rows)):
        return False
    empty = [at for at, row in enumerate(block.rows) if is_blank(row, at)]
    if value is None:
        if len(empty) == size:
            advice = "pass --diagonal VALUE with the payoff of a strategy against itself"
            raise error_at(block.rows[0].line, f"the cells of the diagonal are empty; {advice}")
        return False
    if in_pairs and row_of(0, [value]).kinds == NUMBER:
        value = f"({value}, {value})"
    for at in empty:
        row = block.rows[at]
        block.rows[at] = row_of(row.line, [*row.cells[:at], value, *row.cells[at + 1 :]])
    return bool(empty)


def is_blank(row: Row, at: int) -> bool:
    """Whether a cell is empty, or has a mark like `-` or `x` in place of a payoff."""
    cell = "".join(row.cells[at : at + 1])
    return len(row.cells) >= at and (bool(NO_VALUE.fullmatch(cell)) or cell in ("x", "X", "×", "*"))
