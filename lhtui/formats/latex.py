"""Reading a game from a LaTeX formula or a whole document. No macro is run.

1. Find the environments that hold payoffs: `tabular`, `array`, `pmatrix`, sgame's `game` and their relatives.
2. Split each into rows of cells in plain text, without the headings that name the players.
3. Read the text around them, to tell whose matrix is whose and to refuse a factor or a sign beside one.

Bare matrices are read here. A table with names or pairs is handed to the formats in `tables/`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.latex_markup import (
    ARGUMENT,
    GROUP,
    LENGTH,
    OPTIONS,
    command,
    document_body,
    line_ends,
    plain_text,
)
from lhtui.formats.parsing import (
    MAX_DEPTH,
    ParsedGame,
    check_count,
    column_player_first,
    error_at,
    player_named,
    refuse_transposed,
)
from lhtui.formats.payoffs import MatrixBuilder, TextRow, build_matrices
from lhtui.formats.stacking import is_mostly_pairs, stack_tables
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, PAIR, WORD, CellTable, Row, row_of

_COLUMNS = rf"(?:\s*+\[[tbc]\])?(?:\s*+(?!\{{[-\d.,\s]++\}})(?P<columns>{GROUP}))?"
_ARGUMENTS = {
    r"array|tabular|longtable|tblr|blockarray|NiceArray|NiceTabular": _COLUMNS,
    r"tabular[*xy]": ARGUMENT + _COLUMNS,
    r"[pbBvV]?(?:small|Nice)?[mM]atrix\*?": r"(?:\s*+\[[lcr]\])?",
    r"game": rf"\s*+\{{(?P<height>\d{{1,9}})\}}\s*+\{{(?P<width>\d{{1,9}})\}}{OPTIONS}",
}
"""What follows the `\\begin` of each kind of table."""

_ENVIRONMENT_NAMES = "|".join(_ARGUMENTS)
_PLAIN_TEX = command("p?matrix k?bordermatrix")
_OPENING = rf"\\begin\s*+\{{(?:{_ENVIRONMENT_NAMES})\}}|{_PLAIN_TEX}\s*+\{{"
_BEGIN_OR_END = re.compile(
    rf"\\(?P<edge>begin|end)\s*+\{{(?P<name>{_ENVIRONMENT_NAMES})\}}|{_PLAIN_TEX}\s*+(?P<body>{GROUP})"
)
_BETWEEN_COLUMNS = re.compile(rf"[@!<>]\s*+({GROUP})")
_LINES_OF_A_CELL = re.compile(
    r"\\begin\{tabular\}(?:\[.\])?\{@\{\}[lcr]@\{\}\}([^&]{0,400}?)\\end\{tabular\}"
)
"""A table inside a cell, with which table generators break a long name over several lines."""
_TABLE = re.compile(rf'^(?!["#]|//)(?:[^%\n\\]++|\\.)*?(?:{_OPENING})', re.MULTILINE)
"""The start of a table, except in a comment or in a quoted title of another format."""
_BARE_ROW = re.compile(r'^(?!["#]|//)[^%\n&]*+&[^%\n]*\\\\[ \t]*+(?:\\hline[ \t]*+)?$', re.MULTILINE)


@dataclass(frozen=True)
class _Environment:
    """A table's environment, and where it stands in the text."""

    name: str
    start: int
    stop: int
    body: str
    line: int
    """The line on which the body starts."""
    size: tuple[int, int] | None = None
    """The numbers of rows and columns, which sgame's `game` states."""

    @property
    def has_brackets(self) -> bool:
        return self.name.startswith(tuple("pbBvV")) and "matrix" in self.name.lower()

    @property
    def is_text(self) -> bool:
        """Whether it stands among sentences, and not in a formula."""
        return bool(re.search("(?i)tab|tblr|game", self.name))


@dataclass
class _LatexTable:
    environment: _Environment
    rows: list[Row]
    heading: str
    """The words over the columns' names, which may tell whose payoffs these are."""


def _recognises(source: SourceText) -> bool:
    return "\\" in source.text and bool(_TABLE.search(source.text) or _BARE_ROW.search(source.text))


def _read(source: SourceText) -> ParsedGame | CellTable:
    """Read one table, or one for each player. Rows without any `\\begin` are taken as an array."""
    check_count(source.text.count("&"))
    text = _LINES_OF_A_CELL.sub(lambda match: match[1].replace("\\\\", " "), document_body(source.text))
    if not _TABLE.search(source.text):
        text = f"\\begin{{array}}{{c}}{text} \\end{{array}}"
    tables = _payoff_tables(text)
    inside = [(table.environment.line, table.heading) for table in tables]
    inside += [(row.line, row.text) for table in tables for row in table.rows if not row.cells]
    warnings = _warn_of_unread_numbers(text, [table.environment for table in tables], inside)
    if len(tables) > 1:
        tables = _row_player_first(text, tables)
    captions = _captions(text)
    title = captions[0] if len(captions) == 1 else ""
    if all(set(row.kinds) == {NUMBER} for table in tables for row in table.rows):
        # The table reader would look for sizes or a header among these numbers, and there are none.
        builders = [MatrixBuilder(TextRow(row.cells, row.line) for row in table.rows) for table in tables]
        return ParsedGame(f"two matrices ({LATEX.name})", build_matrices(builders), title, warnings=warnings)
    parts = [table.rows for table in tables]
    if title and parts[0][0].kinds.startswith(EMPTY):
        line = parts[0][0].line
        parts[0] = [Row(line, [title], WORD), Row(line, [], ""), *parts[0]]
    return stack_tables(parts, "&", LATEX.name, warnings)


def _payoff_tables(text: str) -> list[_LatexTable]:
    """Return the one or two tables with payoffs. A table that holds others only lays them out."""
    tables: list[_LatexTable] = []
    names: list[_LatexTable] = []
    last_start = -1
    for environment in _environments(text):
        holds_no_other = environment.start > last_start
        if holds_no_other:
            table = _read_table(environment)
            if any(row.payoffs for row in table.rows):
                _check_formula(text, environment)
                tables.append(_with_names(table, names))
                names = []
            else:
                names.append(table)
        elif tables and tables[-1].environment.start > environment.start:
            _check_formula(text, environment)
            holds_both = len(tables) > 1 and tables[0].environment.start > environment.start
            if holds_both and environment.has_brackets:
                cause = "these could be the blocks of one matrix or two players' matrices"
                raise error_at(environment.line, f"{cause}; write one matrix, or A = and B =")
        last_start = max(last_start, environment.start)
        if len(tables) > 2:
            raise error_at(environment.line, "a third table starts here; keep only the game that you want")
    if not tables:
        raise GameError("no payoffs were found in this LaTeX; a table needs numbers, not symbols")
    return tables


def _with_names(table: _LatexTable, before: Sequence[_LatexTable]) -> _LatexTable:
    """Add the names from the two tables before, if they are a row and a column of names for this one."""
    if len(before) < 2 or any(WORD in row.kinds for row in table.rows):
        return table
    across, down = before[-2].rows, before[-1].rows
    fit_across = [len(row.cells) for row in across] == [len(table.rows[0].cells)]
    if not fit_across or [row.kinds for row in down] != [WORD] * len(table.rows):
        return table
    named = [
        Row(row.line, name.cells + row.cells, WORD + row.kinds)
        for name, row in zip(down, table.rows, strict=True)
    ]
    return replace(table, rows=[row_of(across[0].line, ["", *across[0].cells]), *named])


def _row_player_first(text: str, tables: list[_LatexTable]) -> list[_LatexTable]:
    """Put two tables in the players' order, and refuse them if they may not be A and B."""
    first, second = tables
    line = second.environment.line
    if is_mostly_pairs(first.rows) or is_mostly_pairs(second.rows):
        advice = "keep only the game that you want or, if the commas mark decimals, write points"
        raise error_at(line, f"a second table starts here, but a table of pairs is a whole game; {advice}")
    between = re.sub(r"\\left.|\\right.", "", text[first.environment.stop : second.environment.start])
    if not between.strip() and _text_before(text, first.environment).endswith("="):
        raise error_at(line, "this could be a product or two players' matrices; name them A = and B =")
    headings = _player_headings(text, [first.environment, second.environment])
    if not any(headings) and first.heading != second.heading:
        headings = [first.heading, second.heading]
    return [second, first] if column_player_first(headings[0], headings[1], line) else tables


def _environments(text: str) -> Iterator[_Environment]:
    """Yield the tables' environments in the order in which they end, so an inner one comes first."""
    unclosed: list[tuple[re.Match[str], int]] = []
    line, counted_to = 1, 0
    for match in _BEGIN_OR_END.finditer(text):
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        if match["body"]:
            yield _Environment("matrix", *match.span(), match["body"][1:-1], line)
        elif match["edge"] == "begin":
            unclosed.append((match, line))
            if len(unclosed) > MAX_DEPTH:
                raise error_at(line, f"tables are nested deeper than the limit of {MAX_DEPTH}")
        elif unclosed and unclosed[-1][0]["name"] == match["name"]:
            yield _environment(*unclosed.pop(), match)
        else:
            raise error_at(line, f"{quoted(match[0])} has no matching \\begin; copy the whole table")
    if unclosed:
        begin, line = unclosed[-1]
        raise error_at(line, f"{quoted(begin[0])} is never ended; copy the whole table")


def _environment(begin: re.Match[str], line: int, end: re.Match[str]) -> _Environment:
    text, name = begin.string, begin["name"]
    pattern = next(pattern for names, pattern in _ARGUMENTS.items() if re.fullmatch(names, name))
    arguments = re.compile(pattern).match(text, begin.end(), end.start())
    if arguments is None:
        raise error_at(line, f"{quoted(begin[0])} lacks its size in braces")
    stated = arguments.groupdict()
    for inserted in _BETWEEN_COLUMNS.finditer(stated.get("columns") or ""):
        if re.search(r"[-\d.,;/]", plain_text(inserted[1])):
            cause = f"{quoted(inserted[0])} adds to the payoffs of a column; write each whole in its own cell"
            raise error_at(line, cause)
    size = (int(stated["height"]), int(stated["width"])) if "height" in stated else None
    body = text[arguments.end() : end.start()]
    return _Environment(name, begin.start(), end.end(), body, line + arguments[0].count("\n"), size)


# Splitting a table into rows of cells.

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
class _LatexCell:
    """A cell's LaTeX and plain text, and whether it spans several columns (wide) or rows (tall)."""

    source: str = ""
    text: str = ""
    is_wide: bool = False
    is_tall: bool = False

    @property
    def kind(self) -> str:
        return row_of(0, [self.text]).kinds or EMPTY


@dataclass
class _LatexRow:
    """A row of a table as LaTeX has it, with the number of its line."""

    number: int
    cells: list[_LatexCell]

    @property
    def row(self) -> Row:
        row = row_of(self.number, [cell.text for cell in self.cells])
        row.source = " & ".join(row.cells)
        return row

    @property
    def filled(self) -> list[_LatexCell]:
        return [cell for cell in self.cells if cell.text]

    @property
    def is_heading(self) -> bool:
        """Whether it has just a heading across several columns."""
        return [cell.is_wide and cell.kind in (WORD, NUMBER) for cell in self.filled] == [True]


def _read_table(environment: _Environment) -> _LatexTable:
    """Split a table into rows, with an empty corner over the rows' names and without the players' names."""
    lines = [line for line in _lines(environment) if line.filled]
    heading = _take_heading(lines)
    _drop_row_player(lines)
    if lines and _has_corner(lines):
        corner, lines[0].cells[0] = lines[0].cells[0], _LatexCell()
        if not _CORNER.search(corner.source):  # A split corner names both players, which tells nothing.
            heading = f"{heading} {corner.text}"
    rows = [_row(line) for line in lines]
    if len(rows) > 1 and rows[0].kinds.startswith(EMPTY) and _RULE.search(environment.body):
        _take_numbers_as_names(rows)
    if any(row.payoffs for row in rows) or any(map(_is_formula, rows)):
        _check_words(lines, rows, environment)
    if is_mostly_pairs(rows):  # TeX's decimal comma is `{,}`, so a bare one separates two payoffs.
        for row in rows:
            row.kinds = row.kinds.replace(EITHER, PAIR)
    _check_size(rows, environment)
    return _LatexTable(environment, rows, heading.strip())


def _lines(environment: _Environment) -> Iterator[_LatexRow]:
    body = _RULE.sub(line_ends, environment.body) + " \\cr"
    if environment.is_text and "$" not in body:
        body = re.sub(r"(?<![-\d])--(?=\d)", "-", body)  # In text, a dash serves as a minus sign.
    if environment.name == "game" and "&" not in body:
        body = body.replace("\\>", "&")  # The package sgamevar separates cells so.
    cells: list[_LatexCell] = []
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
            yield _LatexRow(number + source.removesuffix(source.lstrip()).count("\n"), cells)
            number, row_start, cells = number + source.count("\n"), cell_start, []


def _cells(source: str) -> list[_LatexCell]:
    """Return a cell, followed by an empty one for each further column that it spans."""
    span = _MULTICOLUMN.search(source)
    width = int(span[1]) if span else 1
    content, tall = _MULTIROW.subn("", _MULTICOLUMN.sub("", source))
    text = plain_text(_SPLIT_CELL.sub(r"(\1, \2)", content))
    return [_LatexCell(source, text, width > 1, bool(tall)), *(_LatexCell() for _ in range(width - 1))]


def _take_heading(lines: list[_LatexRow]) -> str:
    """Remove the rows at the top that name the column player or the table, and return their words."""
    words = []
    while len(lines) > 1:
        top, below = lines[:2]
        over_header = [cell.kind for cell in top.filled] == [WORD] and not below.cells[0].text
        if not (top.is_heading or (over_header and len(below.filled) > 1 and _is_header(below))):
            break
        words.append(lines.pop(0).filled[0].text)
    return " ".join(words)


def _is_header(line: _LatexRow) -> bool:
    """Whether its cells are all words or all numbers, where a row of payoffs would start with a name."""
    return {cell.kind for cell in line.filled} in ({WORD}, {NUMBER})


def _drop_row_player(lines: list[_LatexRow]) -> None:
    """Remove the first column if it holds only the row player's name, left of the strategies' names."""
    rows = [line.row for line in lines]
    name_kinds = WORD + NUMBER if is_mostly_pairs(rows) else WORD
    body = [
        line for line, row in zip(lines, rows, strict=True) if row.payoffs and row.kinds[1:2].strip(EMPTY)
    ]
    first_cells = [line.cells[0] for line in lines if line.cells[0].text]
    if not body or not all(
        cell.kind == WORD or (cell.is_tall and cell.kind == NUMBER) for cell in first_cells
    ):
        return
    has_gaps = not all(line.cells[0].text for line in body)
    is_unheaded = rows[0].leading(EMPTY) > 1
    before_names = (has_gaps or is_unheaded) and all(line.cells[1].kind in name_kinds for line in body)
    if before_names or any(cell.is_tall and cell.kind == WORD for cell in first_cells):
        lines[:] = [rest for line in lines if (rest := _LatexRow(line.number, line.cells[1:])).filled]


def _has_corner(lines: list[_LatexRow]) -> bool:
    """Whether the first cell stands over the rows' names, as `1 \\backslash 2` does."""
    corner, *others = lines[0].cells
    if not others or len(lines) == 1:
        return False
    if _CORNER.search(corner.source) or _TWO_NAMES.fullmatch(corner.text):
        return not lines[0].row.part(1).pairs
    named = all(cell.kind == WORD for cell in (corner, *others, lines[1].cells[0]))
    return named and all(_NAME.fullmatch(cell.text) for cell in others)


def _row(line: _LatexRow) -> Row:
    """Convert a row for the table formats. A heading across several columns becomes a comment."""
    if line.is_heading and line.filled[0].kind == WORD:
        return Row(line.number, [], "", line.filled[0].text)
    for cell in line.filled:
        if cell.is_wide or (cell.is_tall and cell.kind != WORD):
            advice = "give each strategy one row or column, with both payoffs in one cell"
            raise error_at(line.number, f"{quoted(cell.text)} spans several cells; {advice}")
        if cell.kind != WORD and _BRACED_THOUSANDS.search(cell.source):
            advice = "write numbers like 1234 or 1.5"
            raise error_at(line.number, f"{quoted(cell.source)} could be a decimal or thousands; {advice}")
    return line.row


def _take_numbers_as_names(rows: list[Row]) -> None:
    """Mark the numbers beside and under an empty corner as names. This is done in ruled tables only."""
    if rows[0].pairs or EMPTY in rows[0].kinds[1:]:
        return
    header = rows[0].cells
    for row in rows:
        names = len(row.kinds) if row.cells == header else 1
        row.kinds = row.kinds[:names].replace(NUMBER, WORD) + row.kinds[names:]


def _is_formula(row: Row) -> bool:
    """Whether a row has a digit that is not part of a name."""
    return any(re.search(r"\d", cell) and not _NAME.fullmatch(cell) for cell in row.cells)


def _check_words(lines: list[_LatexRow], rows: list[Row], environment: _Environment) -> None:
    """Refuse words that are not strategies' names, since the table formats would accept a formula as one.

    Under an empty corner, anything in the header or the first column is a name. Without such a corner a word
    must look like a name, and a matrix environment has none.
    """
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
                raise _not_a_payoff_error(line.cells[column], line.number)


def _not_a_payoff_error(cell: _LatexCell, line: int) -> GameError:
    if _MIXED_NUMBER.search(cell.text):
        return error_at(
            line, f"{quoted(cell.source)} could be a mixed number or a product; write one fraction"
        )
    advice = "nothing is evaluated, so write payoffs like 3, 0.5, \\frac{1}{2} or (3, 1)"
    return error_at(line, f"{quoted(cell.source)} is not a number or a pair; {advice}")


def _check_size(rows: list[Row], environment: _Environment) -> None:
    if environment.size is None:
        return
    body = [row for row in rows if row.payoffs and not (row is rows[0] and row.kinds.startswith(EMPTY))]
    found = len(body), max((row.pairs or row.part(1).payoffs for row in body), default=0)
    if body and found != environment.size:
        cause = "the game is declared as {}×{}, but has {}×{} cells".format(*environment.size, *found)
        raise error_at(rows[0].line, f"{cause}; make them agree")


# The text around the tables.

_CONTEXT_SIZE = 2000
"""How many characters on each side of a table are searched for its formula and its heading."""

_CAPTION = re.compile(rf"(?:{command('caption subcaption')}\*?|\\captionof{ARGUMENT}){OPTIONS}({ARGUMENT})")
_TITLE = re.compile(
    rf"{command('title author date chapter (?:sub)*section paragraph ref eqref cite includegraphics')}"
    rf"\*?{OPTIONS}{ARGUMENT}"
)
_BREAK = re.compile(
    rf"\\\\(?:\[{LENGTH}\])?|(?<!\\)\$|\\[\[\]()]|\n[ \t]*+\n|```|{command('item par hline')}{OPTIONS}"
    rf"|\\begin\s*+{GROUP}{OPTIONS}(?:{GROUP})*+|\\end\s*+{GROUP}"
)
"""The end of a formula or a paragraph."""

_SYMBOL = r"[^\W\d_]++\d?(?:_\w++)?(?:\^\(?(?:[12]|I++|[ABRC])\)?)?(?:\([\w, ]*+\))?"
_EQUATION = re.compile(
    rf"(?:^|(?<=[,;:.])|(?<=[^\W\d_]{{2}} )|(?<=\w\)) ) ?(?P<name>(?i:player|firm) \w++|{_SYMBOL}|\(A, ?B\))"
    r"(?: ?= ?-? ?A(?:\^(?:T|t|\\top|\\intercal)|')?)? ?:?=$"
)
_NUMBERED = (
    r"(?i:players?|firm|agent|exercise|problem|question|example|table|figure|game|homework|sheet|week)"
    r" ?\d++(?:\.\d++)*+"
)
_HARMLESS_BEFORE = re.compile(
    rf"(?:^|[,;:?]|\D\.|(?<![\\\w])[^\W\d_]{{2,}}|{_NUMBERED}\.?|\b[a-z]\)|\w [AB])$"
)
_OPEN_EQUATION = re.compile(r"= ?(?:\S+ )?\w+$")
_LINKING_WORDS = re.compile(r"\\\w+|(?i:\b(?:and|let|where|is|be|given|by|equals)\b)")
_HARMLESS_AFTER = re.compile(r"$|[,;:?]|\.(?![\d^'*])|[^\W\d_ᵀ]|_\d+ ?× ?\d+$|\(?[a-z]\)")
_NAMES_AND_SIZES = re.compile(rf"{_NUMBERED}(?: and \d)?|[^\W\d_][_^]?\(?\d\b|\d+ ?(?:[x×]|-?by-?) ?\d+")


def _formulas_and_paragraphs(text: str) -> list[str]:
    return [plain_text(piece.replace("&", " ")) for piece in _BREAK.split(_CAPTION.sub("\n\n", text))]


def _text_before(text: str, table: _Environment) -> str:
    """Return what stands before a table in its formula, without any opening bracket."""
    *earlier, last = _formulas_and_paragraphs(text[max(0, table.start - _CONTEXT_SIZE) : table.start])
    if not last and earlier and re.search(r"= ?[-−]?$", earlier[-1]):  # The formula goes on over a break.
        last = earlier[-1]
    return re.sub(r"(?:\\\{|[(\[ ])+$", "", last).lstrip(")] ")


def _check_formula(text: str, table: _Environment) -> None:
    """Refuse a factor, a sign, a power or anything else that makes the matrix another one."""
    before = _text_before(text, table)
    after = _formulas_and_paragraphs(text[table.stop : table.stop + _CONTEXT_SIZE])[0]
    after = re.sub(r"^(?:\\\}|[)\] (\[](?![a-z]\)))+", "", after).strip()
    operator = (
        _operator_beside_table(before, after) if table.is_text else _operator_beside_matrix(before, after)
    )
    if operator:
        advice = "nothing is evaluated, so write the payoffs themselves, as in A = \\begin{pmatrix}"
        raise error_at(table.line, f"{quoted(operator)} would change the matrix beside it; {advice}")


def _operator_beside_table(before: str, after: str) -> str:
    if re.search(r"(?<!-)[-−]$|^[\d./]+(?<!\.)$", before):
        return before
    return after if after.startswith("^") else ""


def _operator_beside_matrix(before: str, after: str) -> str:
    is_harmless = _HARMLESS_BEFORE.search(before) and not _OPEN_EQUATION.search(before)
    if not (is_harmless or _EQUATION.search(before)):
        return before[-30:]
    return "" if _HARMLESS_AFTER.match(after) else after


def _captions(text: str) -> list[str]:
    return [plain_text(caption[1]) for caption in _CAPTION.finditer(text)]


def _player_headings(text: str, tables: Sequence[_Environment]) -> list[str]:
    """Return for each of two tables the words that may tell whose payoffs it holds.

    They come from the left side of its equation, or else from its caption, or else from the sentence before
    it.
    """
    equations = (_EQUATION.search(_text_before(text, table)) for table in tables)
    names = [equation["name"] if equation else "" for equation in equations]
    (first_stem, first_index), (second_stem, second_index) = map(_stem_and_index, names)
    if first_index and second_index and first_stem == second_stem:
        return [first_index, second_index]
    if any(names):
        return names
    found = _captions(text)
    if len(found) != len(tables):
        starts = [0, *(table.stop for table in tables)]
        found = [
            _last_sentence(text[start : table.start]) for start, table in zip(starts, tables, strict=False)
        ]
    for heading, table in zip(found, tables, strict=True):
        refuse_transposed(heading, table.line)
    return [heading if player_named(heading) is not None else "" for heading in found]


def _stem_and_index(name: str) -> tuple[str, str]:
    """Split `U_1`, `U^1` or `U1` into `U` and `1`."""
    stem, _, index = re.sub(r"\^|(?<=[^\W\d_])(?=\d)", "_", name).partition("_")
    return stem, index


def _last_sentence(gap: str) -> str:
    """Return the last sentence of the text before a table, without linking words like "let" and "where"."""
    words = " ".join(_formulas_and_paragraphs(gap[-_CONTEXT_SIZE:].replace("$", " ").replace("\n\n", ". ")))
    sentences = [_LINKING_WORDS.sub("", each).strip(" ([:,") for each in words.split(".")]
    return next((sentence for sentence in reversed(sentences) if sentence), "")


def _warn_of_unread_numbers(
    text: str, tables: Sequence[_Environment], inside: Sequence[tuple[int, str]]
) -> list[str]:
    """Return a warning if a number outside the cells is not part of a title, a name or the layout.

    `inside` has the headings within the tables, each with its line.
    """
    outside, start = [], 0
    for table in tables:
        outside += [text[start : table.start], " $ ", "\n" * text.count("\n", table.start, table.stop)]
        start = table.stop
    rest = _TITLE.sub(line_ends, _CAPTION.sub(line_ends, "".join(outside) + text[start:]))
    lines = (
        (number, " ".join(_formulas_and_paragraphs(line))) for number, line in enumerate(rest.split("\n"), 1)
    )
    for number, words in chain(inside, lines):
        if re.search(r"\d", _NAMES_AND_SIZES.sub("", " ".join(words.split()))):
            where = f"Numbers beside the payoffs were passed over, first {quoted(words)} on line {number}"
            return [f"{where}; if they matter, work them into the cells"]
    return []


LATEX = TextFormat(name="LaTeX", recognises=_recognises, read=_read)
