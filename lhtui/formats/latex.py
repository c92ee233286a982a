"""LaTeX: a formula or a whole document goes in, and the cells of its tables come out. No macro is run.

`environments` finds the tables, `rows` splits one into cells, and `markup` makes plain text of a cell.
`surroundings` judges the text between the tables, and `document` joins all these into the format.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.formats import latex_markup
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.latex_markup import ARGUMENT, GROUP, LENGTH, OPTIONS, command, line_ends, plain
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
from lhtui.formats.tables.cells import EITHER, EMPTY, NUMBER, PAIR, WORD, Row, row_of
from lhtui.formats.tables.table import CellTable

# LaTeX without comments goes in, and its tables come out, each with its place and its body.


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
OPENING = rf"\\begin\s*+\{{(?:{_ENVIRONMENT_NAMES})\}}|{_PLAIN_TEX}\s*+\{{"
_EDGE = re.compile(
    rf"\\(?P<edge>begin|end)\s*+\{{(?P<name>{_ENVIRONMENT_NAMES})\}}|{_PLAIN_TEX}\s*+(?P<body>{GROUP})"
)
_BETWEEN_COLUMNS = re.compile(rf"[@!<>]\s*+({GROUP})")
_LINES_OF_A_CELL = re.compile(
    r"\\begin\{tabular\}(?:\[.\])?\{@\{\}[lcr]@\{\}\}([^&]{0,400}?)\\end\{tabular\}"
)


@dataclass(frozen=True)
class Environment:
    name: str
    start: int
    stop: int
    body: str
    line: int
    """Where the body starts."""
    size: tuple[int, int] | None = None
    """As sgame states it."""

    @property
    def has_brackets(self) -> bool:
        return self.name.startswith(tuple("pbBvV")) and "matrix" in self.name.lower()

    @property
    def is_text(self) -> bool:
        """Whether it stands among sentences, and not in a formula."""
        return bool(re.search("(?i)tab|tblr|game", self.name))


def with_cells_on_one_line(text: str) -> str:
    """Generators break a long name over lines with a table inside its cell."""
    return _LINES_OF_A_CELL.sub(lambda match: match[1].replace("\\\\", " "), text)


def _environments(text: str) -> Iterator[Environment]:
    """In the order in which they end, so a table comes before one that holds it."""
    unclosed: list[tuple[re.Match[str], int]] = []
    line, counted_to = 1, 0
    for edge in _EDGE.finditer(text):
        line, counted_to = line + text.count("\n", counted_to, edge.start()), edge.start()
        if edge["body"]:
            yield Environment("matrix", *edge.span(), edge["body"][1:-1], line)
        elif edge["edge"] == "begin":
            unclosed.append((edge, line))
            if len(unclosed) > MAX_DEPTH:
                raise error_at(line, f"tables are nested deeper than the limit of {MAX_DEPTH}")
        elif unclosed and unclosed[-1][0]["name"] == edge["name"]:
            yield _between(*unclosed.pop(), edge)
        else:
            raise error_at(line, f"{quoted(edge[0])} has no matching \\begin; copy the whole table")
    if unclosed:
        begin, line = unclosed[-1]
        raise error_at(line, f"{quoted(begin[0])} is never ended; copy the whole table")


def _between(begin: re.Match[str], line: int, end: re.Match[str]) -> Environment:
    text, name = begin.string, begin["name"]
    pattern = next(pattern for names, pattern in _ARGUMENTS.items() if re.fullmatch(names, name))
    arguments = re.compile(pattern).match(text, begin.end(), end.start())
    if arguments is None:
        raise error_at(line, f"{quoted(begin[0])} lacks its size in braces")
    stated = arguments.groupdict()
    for inserted in _BETWEEN_COLUMNS.finditer(stated.get("columns") or ""):
        if re.search(r"[-\d.,;/]", plain(inserted[1])):
            cause = f"{quoted(inserted[0])} adds to the payoffs of a column; write each whole in its own cell"
            raise error_at(line, cause)
    size = (int(stated["height"]), int(stated["width"])) if "height" in stated else None
    body = text[arguments.end() : end.start()]
    return Environment(name, begin.start(), end.end(), body, line + arguments[0].count("\n"), size)


# The body of a LaTeX table goes in, and its rows of plain cells come out, without the players' headings.
#
# The table reader would take a stray formula for a name or a note, so words may stand only where names do.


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
class _LatexTable:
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


def _read_table(environment: Environment) -> _LatexTable:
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
    return _LatexTable(environment, rows, banner.strip())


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
            raise error_at(line.number, f"{quoted(cell.text)} spans several cells; {advice}")
        if cell.kind != WORD and _BRACED_THOUSANDS.search(cell.source):
            advice = "write numbers like 1234 or 1.5"
            raise error_at(line.number, f"{quoted(cell.source)} could be a decimal or thousands; {advice}")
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
        return error_at(
            line, f"{quoted(cell.source)} could be a mixed number or a product; write one fraction"
        )
    advice = "nothing is evaluated, so write payoffs like 3, 0.5, \\frac{1}{2} or (3, 1)"
    return error_at(line, f"{quoted(cell.source)} is not a number or a pair; {advice}")


def _check_size(rows: list[Row], environment: Environment) -> None:
    if environment.size is None:
        return
    body = [row for row in rows if row.payoffs and not (row is rows[0] and row.kinds.startswith(EMPTY))]
    found = len(body), max((row.pairs or row.part(1).payoffs for row in body), default=0)
    if body and found != environment.size:
        cause = "the game is declared as {}×{}, but has {}×{} cells".format(*environment.size, *found)
        raise error_at(rows[0].line, f"{cause}; make them agree")


# The text around the tables goes in. Out come their names, or a refusal of what would change a matrix.


_REACH = 2000
"""So many characters on each side of a table are searched for its formula and its heading."""

_CAPTION = re.compile(rf"(?:{command('caption subcaption')}\*?|\\captionof{ARGUMENT}){OPTIONS}({ARGUMENT})")
_TITLE = re.compile(
    rf"{command('title author date chapter (?:sub)*section paragraph ref eqref cite includegraphics')}"
    rf"\*?{OPTIONS}{ARGUMENT}"
)
_BREAK = re.compile(
    rf"\\\\(?:\[{LENGTH}\])?|(?<!\\)\$|\\[\[\]()]|\n[ \t]*+\n|```|{command('item par hline')}{OPTIONS}"
    rf"|\\begin\s*+{GROUP}{OPTIONS}(?:{GROUP})*+|\\end\s*+{GROUP}"
)
"""Ends a formula or a paragraph."""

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


def _pieces(text: str) -> list[str]:
    """The plain text of each formula and paragraph."""
    return [plain(piece.replace("&", " ")) for piece in _BREAK.split(_CAPTION.sub("\n\n", text))]


def _lead(text: str, table: Environment) -> str:
    """What stands before a table in its formula, up to any opening bracket."""
    *earlier, last = _pieces(text[max(0, table.start - _REACH) : table.start])
    if not last and earlier and re.search(r"= ?[-−]?$", earlier[-1]):  # The formula goes on over a break.
        last = earlier[-1]
    return re.sub(r"(?:\\\{|[(\[ ])+$", "", last).lstrip(")] ")


def check_formula(text: str, table: Environment) -> None:
    """Refuse a factor, a sign, a power or anything else that makes the matrix another one."""
    lead = _lead(text, table)
    trail = _pieces(text[table.stop : table.stop + _REACH])[0]
    trail = re.sub(r"^(?:\\\}|[)\] (\[](?![a-z]\)))+", "", trail).strip()
    culprit = _beside_text(lead, trail) if table.is_text else _beside_matrix(lead, trail)
    if culprit:
        advice = "nothing is evaluated, so write the payoffs themselves, as in A = \\begin{pmatrix}"
        raise error_at(table.line, f"{quoted(culprit)} would change the matrix beside it; {advice}")


def _beside_text(lead: str, trail: str) -> str:
    if re.search(r"(?<!-)[-−]$|^[\d./]+(?<!\.)$", lead):
        return lead
    return trail if trail.startswith("^") else ""


def _beside_matrix(lead: str, trail: str) -> str:
    is_harmless = _HARMLESS_BEFORE.search(lead) and not _OPEN_EQUATION.search(lead)
    if not (is_harmless or _EQUATION.search(lead)):
        return lead[-30:]
    return "" if _HARMLESS_AFTER.match(trail) else trail


def check_no_product(text: str, first: Environment, second: Environment) -> None:
    gap = re.sub(r"\\left.|\\right.", "", text[first.stop : second.start])
    if not gap.strip() and _lead(text, first).endswith("="):
        raise error_at(second.line, "this could be a product or two players' matrices; name them A = and B =")


def _captions(text: str) -> list[str]:
    return [plain(caption[1]) for caption in _CAPTION.finditer(text)]


def _player_headings(text: str, tables: Sequence[Environment]) -> list[str]:
    """For each of two tables, the words that may tell whose payoffs it holds."""
    equations = (_EQUATION.search(_lead(text, table)) for table in tables)
    names = [equation["name"] if equation else "" for equation in equations]
    (first_stem, first_index), (second_stem, second_index) = map(_stem_and_index, names)
    if first_index and second_index and first_stem == second_stem:
        return [first_index, second_index]
    if any(names):
        return names
    found = _captions(text)
    if len(found) != len(tables):
        starts = [0, *(table.stop for table in tables)]
        found = [_last_words(text[start : table.start]) for start, table in zip(starts, tables, strict=False)]
    for heading, table in zip(found, tables, strict=True):
        refuse_transposed(heading, table.line)
    return [heading if player_named(heading) is not None else "" for heading in found]


def _stem_and_index(name: str) -> tuple[str, str]:
    """`U` and `1`, of `U_1`, `U^1` or `U1`."""
    stem, _, index = re.sub(r"\^|(?<=[^\W\d_])(?=\d)", "_", name).partition("_")
    return stem, index


def _last_words(gap: str) -> str:
    """The last sentence, in which a name may be a formula of its own."""
    words = " ".join(_pieces(gap[-_REACH:].replace("$", " ").replace("\n\n", ". ")))
    sentences = [_LINKING_WORDS.sub("", each).strip(" ([:,") for each in words.split(".")]
    return next((sentence for sentence in reversed(sentences) if sentence), "")


def passed_over(text: str, tables: Sequence[Environment], inside: Sequence[tuple[int, str]]) -> list[str]:
    """A caution for a number that is no title, name or layout. `inside` has the tables' headings, by line."""
    outside, start = [], 0
    for table in tables:
        outside += [text[start : table.start], " $ ", "\n" * text.count("\n", table.start, table.stop)]
        start = table.stop
    rest = _TITLE.sub(line_ends, _CAPTION.sub(line_ends, "".join(outside) + text[start:]))
    lines = ((number, " ".join(_pieces(line))) for number, line in enumerate(rest.split("\n"), 1))
    for number, words in chain(inside, lines):
        if re.search(r"\d", _NAMES_AND_SIZES.sub("", " ".join(words.split()))):
            where = f"Numbers beside the payoffs were passed over, first {quoted(words)} on line {number}"
            return [f"{where}; if they matter, work them into the cells"]
    return []


# A LaTeX formula or document goes in, and the table of its game comes out.


# A comment or a quoted title of another format may mention a table.
_TABLE = re.compile(rf'^(?!["#]|//)(?:[^%\n\\]++|\\.)*?(?:{OPENING})', re.MULTILINE)
_BARE_ROW = re.compile(r'^(?!["#]|//)[^%\n&]*+&[^%\n]*\\\\[ \t]*+(?:\\hline[ \t]*+)?$', re.MULTILINE)


def _recognises(source: SourceText) -> bool:
    return "\\" in source.text and bool(_TABLE.search(source.text) or _BARE_ROW.search(source.text))


def _read(source: SourceText) -> ParsedGame | CellTable:
    """One table or two, in the players' order. Rows with no `\\begin` are taken as an array."""
    check_count(source.text.count("&"))
    text = with_cells_on_one_line(latex_markup.typeset_part(source.text))
    if not _TABLE.search(source.text):
        text = f"\\begin{{array}}{{c}}{text} \\end{{array}}"
    tables = _tables(text)
    inside = [(table.environment.line, table.banner) for table in tables]
    inside += [(row.line, row.text) for table in tables for row in table.rows if not row.cells]
    warnings = passed_over(text, [table.environment for table in tables], inside)
    if len(tables) > 1:
        tables = _row_player_first(text, tables)
    captions = _captions(text)
    title = captions[0] if len(captions) == 1 else ""
    if all(set(row.kinds) == {NUMBER} for table in tables for row in table.rows):
        # The table reader would look for sizes or a header among these numbers, and there are none.
        matrices = build_matrices([_grid(table) for table in tables])
        return ParsedGame(f"two matrices ({LATEX.name})", matrices, title, warnings=warnings)
    parts = [table.rows for table in tables]
    if title and parts[0][0].kinds.startswith(EMPTY):
        line = parts[0][0].line
        parts[0] = [Row(line, [title], WORD), Row(line, [], ""), *parts[0]]
    return stack_tables(parts, "&", LATEX.name, warnings)


def _tables(text: str) -> list[_LatexTable]:
    """Those with payoffs. A table that holds others only lays them out."""
    tables: list[_LatexTable] = []
    names: list[_LatexTable] = []
    last_start = -1
    for environment in _environments(text):
        holds_no_other = environment.start > last_start
        if holds_no_other:
            table = _read_table(environment)
            if any(row.payoffs for row in table.rows):
                check_formula(text, environment)
                tables.append(_with_names(table, names))
                names = []
            else:
                names.append(table)
        elif tables and tables[-1].environment.start > environment.start:
            check_formula(text, environment)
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
    """Forums border a matrix with two more: a row of names, and then a column of them."""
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
    first, second = tables
    line = second.environment.line
    if is_mostly_pairs(first.rows) or is_mostly_pairs(second.rows):
        advice = "keep only the game that you want or, if the commas mark decimals, write points"
        raise error_at(line, f"a second table starts here, but a table of pairs is a whole game; {advice}")
    check_no_product(text, first.environment, second.environment)
    headings = _player_headings(text, [first.environment, second.environment])
    if not any(headings) and first.banner != second.banner:
        headings = [first.banner, second.banner]
    return [second, first] if column_player_first(headings[0], headings[1], line) else tables


def _grid(table: _LatexTable) -> MatrixBuilder:
    return MatrixBuilder(TextRow(row.cells, row.line) for row in table.rows)


LATEX = TextFormat(name="LaTeX", recognises=_recognises, read=_read)
