"""The body of a LaTeX table goes in, and its rows of plain cells come out, without the players' headings.

The table reader would take a stray formula for a name or a note, so words may stand only where names do.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.latex.environments import Environment
from lhtui.formats.latex.markup import ARGUMENT, GROUP, LENGTH, OPTIONS, command, line_ends, plain
from lhtui.formats.reading import at_line, check_count
from lhtui.formats.stacking import is_mostly_pairs
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, PAIR, WORD, Row, row_of

_RULE = re.compile(
    rf"{command('hline hdashline toprule midrule bottomrule addlinespace endhead')}(?:\[{LENGTH}\])?"
    rf"|{command('cline cdashline cmidrule hhline noalign arrayrulecolor Xhline')}"
    rf"{OPTIONS}(?:\([lr]*+\))?{ARGUMENT}|\\begin\{{block\}}{ARGUMENT}|\\end\{{block\}}"
)
_ROW_END = rf"\\\\(?:\s*+\[{LENGTH}\])?|{command('cr tabularnewline')}"
_TOKEN = re.compile(rf"(?P<row>{_ROW_END})|(?P<cell>&)|{GROUP}|\\.")
_MULTICOLUMN = re.compile(rf"\\multicolumn\s*+\{{?\s*+(\d{{1,4}})\s*+\}}?{ARGUMENT}")
_MULTIROW = re.compile(rf"\\multirow{OPTIONS}{ARGUMENT}{OPTIONS}(?:\s*+\*|{ARGUMENT}){OPTIONS}")
_SPLIT_CELL = re.compile(rf"{command('diagbox backslashbox')}{OPTIONS}({ARGUMENT})({ARGUMENT})")
_CORNER = re.compile(rf"{command('diagbox backslashbox slashbox backslash textbackslash diagdown')}")
_NAME = re.compile(r"[^\W\d_](?:[^\W\d]|[ '.&]|-(?=[^\W\d]{2})|\(.*\)$)*+(?:\^?\d++'*+)?")
_TWO_NAMES = re.compile(r"[^\W\d_][\w ]*+/ ?[^\W\d_][\w ]*+")
_MIXED_NUMBER = re.compile(r"\d\{\}\d++/\d")
_BRACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}\{,\}\d{3}(?!\d)")


@dataclass
class Typeset:
    """One table."""

    environment: Environment
    rows: list[Row]
    banner: str
    """The words over the columns' names, which may tell whose payoffs these are."""


@dataclass
class _Cell:
    source: str = ""
    text: str = ""
    is_wide: bool = False
    is_tall: bool = False

    @property
    def kind(self) -> str:
        return row_of(0, [self.text]).kinds or EMPTY


@dataclass
class _Line:
    number: int
    cells: list[_Cell]

    @property
    def row(self) -> Row:
        row = row_of(self.number, [cell.text for cell in self.cells])
        row.source = " & ".join(row.cells)
        return row

    @property
    def filled(self) -> list[_Cell]:
        return [cell for cell in self.cells if cell.text]

    @property
    def is_heading(self) -> bool:
        """Whether it has just a heading across several columns."""
        return [cell.is_wide and cell.kind in (WORD, NUMBER) for cell in self.filled] == [True]


def read(environment: Environment) -> Typeset:
    lines = [line for line in _lines(environment) if line.filled]
    banner = _take_banner(lines)
    _drop_row_player(lines)
    if lines and _has_corner(lines):
        corner, lines[0].cells[0] = lines[0].cells[0], _Cell()
        if not _CORNER.search(corner.source):  # A split corner names both players, which tells nothing.
            banner = f"{banner} {corner.text}"
    rows = [_row(line) for line in lines]
    if len(rows) > 1 and rows[0].kinds.startswith(EMPTY) and _RULE.search(environment.body):
        _take_numbers_as_names(rows)
    if any(row.payoffs for row in rows) or any(map(_is_formula, rows)):
        _check_words(lines, rows, environment)
    if is_mostly_pairs(rows):  # TeX's decimal comma is `{,}`, so a bare one parts two payoffs.
        for row in rows:
            row.kinds = row.kinds.replace(EITHER, PAIR)
    _check_size(rows, environment)
    return Typeset(environment, rows, banner.strip())


def _lines(environment: Environment) -> Iterator[_Line]:
    body = _RULE.sub(line_ends, environment.body) + " \\cr"
    if environment.is_text and "$" not in body:
        body = re.sub(r"(?<![-\d])--(?=\d)", "-", body)  # In text, a dash serves as a minus sign.
    if environment.name == "game" and "&" not in body:
        body = body.replace("\\>", "&")  # As the package sgamevar has it.
    cells: list[_Cell] = []
    number, row_start, cell_start, count = environment.line, 0, 0, 0
    for token in _TOKEN.finditer(body):
        if token.lastgroup:
            more = _cells(body[cell_start : token.start()].strip())
            count += len(more)
            check_count(count)
            cells += more
            cell_start = token.end()
        if token.lastgroup == "row":
            source = body[row_start:cell_start]
            yield _Line(number + source.removesuffix(source.lstrip()).count("\n"), cells)
            number, row_start, cells = number + source.count("\n"), cell_start, []


def _cells(source: str) -> list[_Cell]:
    """A cell, and an empty one for each further column that it spans."""
    span = _MULTICOLUMN.search(source)
    width = int(span[1]) if span else 1
    content, tall = _MULTIROW.subn("", _MULTICOLUMN.sub("", source))
    text = plain(_SPLIT_CELL.sub(r"(\1, \2)", content))
    return [_Cell(source, text, width > 1, bool(tall)), *(_Cell() for _ in range(width - 1))]


def _take_banner(lines: list[_Line]) -> str:
    """Remove the lines at the top that name the column player or the table."""
    words = []
    while len(lines) > 1:
        top, below = lines[:2]
        over_header = [cell.kind for cell in top.filled] == [WORD] and not below.cells[0].text
        if not (top.is_heading or (over_header and len(below.filled) > 1 and _is_header(below))):
            break
        words.append(lines.pop(0).filled[0].text)
    return " ".join(words)


def _is_header(line: _Line) -> bool:
    """Whether its cells are all words or all numbers, where a row of payoffs would start with a name."""
    return {cell.kind for cell in line.filled} in ({WORD}, {NUMBER})


def _drop_row_player(lines: list[_Line]) -> None:
    """The row player's name has a column of its own, to the left of the strategies."""
    rows = [line.row for line in lines]
    name_kinds = WORD + NUMBER if is_mostly_pairs(rows) else WORD
    body = [
        line for line, row in zip(lines, rows, strict=True) if row.payoffs and row.kinds[1:2].strip(EMPTY)
    ]
    firsts = [line.cells[0] for line in lines if line.cells[0].text]
    if not body or not all(cell.kind == WORD or (cell.is_tall and cell.kind == NUMBER) for cell in firsts):
        return
    has_gaps = not all(line.cells[0].text for line in body)
    is_unheaded = rows[0].leading(EMPTY) > 1
    before_names = (has_gaps or is_unheaded) and all(line.cells[1].kind in name_kinds for line in body)
    if before_names or any(cell.is_tall and cell.kind == WORD for cell in firsts):
        lines[:] = [rest for line in lines if (rest := _Line(line.number, line.cells[1:])).filled]


def _has_corner(lines: list[_Line]) -> bool:
    """Whether the first cell stands over the rows' names, as `1 \\backslash 2` does."""
    corner, *others = lines[0].cells
    if not others or len(lines) == 1:
        return False
    if _CORNER.search(corner.source) or _TWO_NAMES.fullmatch(corner.text):
        return not lines[0].row.part(1).pairs
    named = all(cell.kind == WORD for cell in (corner, *others, lines[1].cells[0]))
    return named and all(_NAME.fullmatch(cell.text) for cell in others)


def _row(line: _Line) -> Row:
    if line.is_heading and line.filled[0].kind == WORD:
        return Row(line.number, [], "", line.filled[0].text)
    for cell in line.filled:
        if cell.is_wide or (cell.is_tall and cell.kind != WORD):
            advice = "give each strategy one row or column, with both payoffs in one cell"
            raise at_line(line.number, f"{quoted(cell.text)} spans several cells; {advice}")
        if cell.kind != WORD and _BRACED_THOUSANDS.search(cell.source):
            advice = "write numbers like 1234 or 1.5"
            raise at_line(line.number, f"{quoted(cell.source)} could be a decimal or thousands; {advice}")
    return line.row


def _take_numbers_as_names(rows: list[Row]) -> None:
    """In a ruled table, whatever stands beside or under an empty corner names a strategy."""
    if rows[0].pairs or EMPTY in rows[0].kinds[1:]:
        return
    header = rows[0].cells
    for row in rows:
        names = len(row.kinds) if row.cells == header else 1
        row.kinds = row.kinds[:names].replace(NUMBER, WORD) + row.kinds[names:]


def _is_formula(row: Row) -> bool:
    """Whether a row has a digit that is no part of a name."""
    return any(re.search(r"\d", cell) and not _NAME.fullmatch(cell) for cell in row.cells)


def _check_words(lines: list[_Line], rows: list[Row], environment: Environment) -> None:
    """Under an empty corner anything is a name. Without one it must look like a name, in no matrix."""
    has_corner = rows[0].kinds.startswith(EMPTY)
    first_payoffs = next((at for at, row in enumerate(rows) if row.payoffs), len(rows))
    may_be_named = "matrix" not in environment.name.lower()
    for at, (line, row) in enumerate(zip(lines, rows, strict=True)):
        starts_a_block = at == 0 or not rows[at - 1].cells or row.cells == rows[0].cells
        if row.kinds.startswith(EMPTY):
            is_header = starts_a_block or at < first_payoffs
        else:
            is_header = starts_a_block and not row.payoffs
        for column in (word.start() for word in re.finditer(WORD, row.kinds)):
            looks_named = bool(_NAME.fullmatch(row.cells[column]))
            is_beyond_header = column >= len(rows[0].cells) and not rows[0].payoffs
            if is_header or column == 0:
                is_name = has_corner or (may_be_named and looks_named)
            else:
                is_name = is_beyond_header and looks_named
            if not is_name:
                raise _no_payoff(line.cells[column], line.number)


def _no_payoff(cell: _Cell, line: int) -> GameError:
    if _MIXED_NUMBER.search(cell.text):
        return at_line(
            line, f"{quoted(cell.source)} could be a mixed number or a product; write one fraction"
        )
    advice = "nothing is evaluated, so write payoffs like 3, 0.5, \\frac{1}{2} or (3, 1)"
    return at_line(line, f"{quoted(cell.source)} is not a number or a pair; {advice}")


def _check_size(rows: list[Row], environment: Environment) -> None:
    if environment.size is None:
        return
    body = [row for row in rows if row.payoffs and not (row is rows[0] and row.kinds.startswith(EMPTY))]
    found = len(body), max((row.pairs or row.part(1).payoffs for row in body), default=0)
    if body and found != environment.size:
        cause = "the game is declared as {}×{}, but has {}×{} cells".format(*environment.size, *found)
        raise at_line(rows[0].line, f"{cause}; make them agree")
