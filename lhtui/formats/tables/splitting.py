"""Splitting typed and spreadsheet text into cells, with the delimiter that explains most of its lines."""

import csv
import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from lhtui.common.numbers import MINUS_SIGNS
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.parsing import check_count, error_at
from lhtui.formats.tables.cells import (
    EITHER,
    EMPTY,
    FULL_WIDTH,
    MIXED,
    NUMBER,
    PAIR,
    SPACES,
    WORD,
    CellTable,
    Row,
    row_of,
    table_of,
)

_DELIMITERS = {
    "|": "Markdown",
    "\t": "tab-separated",
    ";": "CSV with semicolons",
    ",": "CSV",
    SPACES: "plain text",
}
"""The name of the format that each delimiter makes. Of two that fit equally well, the earlier is taken."""

_SAMPLE_LINES, _SAMPLE_WIDTH = 100, 4000
"""How much of a text is tried with each delimiter."""

_LIKE_A_HEADING = 1e-7
"""The score of a line like "Homework 3", where a row of payoffs scores 1."""

_SPACED_CELL = re.compile(r'\([^()]*+\)|"(?:[^"]|"")*+"|[^\s,]++(?:\s*+,\s*+[^\s,(]++)*+')
# `#REF!` and `#N/A` are a sheet's errors, `*word*` is emphasis, and `sep=;` is a hint for Excel.
_COMMENT = re.compile(r"\s*+(?:#(?![A-Z/0]{3,}[!?]|N/A)|%|//|\*(?!\*|\w+\*)|sep=.\s*$)")
_RULE = re.compile(r"\s*+(?:```.*|(?=[-=_+|:─-╿])(?=.*?[-=_─]{2}|\|\s*:?-)[-=_+|:\s─-╿]++)")
# Thousands separated by a no-break or thin space.
_GROUPED = re.compile(r"(?<![\d.,])\d{1,3}(?:[\u00a0\u202f\u2009]\d{3})++(?!\d)")
_FULL_WIDTH_MARKS = re.compile(rf"[，；]|（(?=\s*+[-{MINUS_SIGNS}]?\d)|(?<=\d)）")
_UNSPLIT = re.compile(rf"(?![eE])[-+\d\s.,;|/eE(){MINUS_SIGNS}]{{2,}}+$|.*[;|]\W{{0,3}}\d|\w+\d,[^\W\d]{{2}}")
"""What the wrong delimiter leaves of a row's numbers, in the place of its name."""
_TUPLE = re.compile(r"""\s*+\[?(?:\(\(?\s*+['"].*|\((?:[^(),]++,){2,}+[^(),]++\)[],\s]*+)$""")
_TUPLE_ITEM = re.compile(r"""'([^']*+)'|"([^"]*+)"|(?:np\.\w++\()?([^][(),:\s][^][(),:]*+)""")


def _read(source: SourceText) -> CellTable:
    rows, delimiter = split(source.text)
    return table_of(rows, delimiter, origin=_DELIMITERS[delimiter])


def split(text: str) -> tuple[list[Row], str]:
    """Return the rows, and the delimiter that explains most of the first lines."""
    check_count(max(map(text.count, ";\t|\n")))
    lines = text.split("\n")
    with_digits = (line for line in lines if re.search(r"\d", line))
    sample = [line[:_SAMPLE_WIDTH] for line in islice(with_digits, _SAMPLE_LINES)]
    if 2 * sum(bool(_TUPLE.match(line)) for line in sample) > max(len(sample), 2):
        lines, delimiter = list(map(_tuple_as_csv, lines)), ","
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _score(sample, delimiter))
    return list(_rows(lines, delimiter)), delimiter


def _tuple_as_csv(line: str) -> str:
    """Rewrite a line like `('Up', 'Left', 3, 2)`. Any other line stays as it is."""
    if not _TUPLE.match(line):
        return line
    return ",".join('"' + "".join(item).replace('"', '""') + '"' for item in _TUPLE_ITEM.findall(line))


def _score(sample: list[str], delimiter: str) -> float:
    """Count the lines that become rows of payoffs. Titles and headings count only if none does."""
    could_be_one_column = delimiter in (",", SPACES)
    lines = (line for line in sample if could_be_one_column or delimiter in _with_plain_marks(line))
    scores = [_line_score(line, delimiter) for line in lines if not _is_comment(line, delimiter)]
    from_first_row = dropwhile(lambda score: score < 0.5, scores)
    return sum(score for score in from_first_row if score > _LIKE_A_HEADING) or sum(scores)


def _line_score(line: str, delimiter: str) -> float:
    row = _trial_row(line, delimiter)
    whole = row.part(0, -2) if len(line) == _SAMPLE_WIDTH else row  # The sample may have cut the last cells.
    start = whole.leading(EMPTY + WORD)
    name, after_name = "".join(whole.cells[:start]), whole.kinds[start:].replace(EMPTY + WORD, EMPTY, 1)
    if not after_name or WORD in after_name or _UNSPLIT.match(name):
        # Even where no line is sound, the right delimiter gives the right message.
        share = row.payoffs / max(len(row.cells), 1)
        if delimiter == SPACES and share <= 0.5 and not row.pairs:
            return _LIKE_A_HEADING * share
        return share / (1e5 if delimiter in (",", SPACES) else 1e4)
    if name and after_name == NUMBER and (delimiter == SPACES or " " in name):
        if start == 1 or delimiter == SPACES or not whole.cells[start - 1][:1].isalpha():
            return _LIKE_A_HEADING
        return 0.5 if delimiter == "," else 1
    return 0.5 if delimiter == "," and _is_likelier_plain_text(line) else 1


def _is_likelier_plain_text(line: str) -> bool:
    """Whether a line like `1 1/2` or `1,1 1/2,3` is plain text, and not CSV with a mixed number."""
    if '"' in line or not MIXED.search(line):
        return False
    row = row_of(0, plain_text_cells(line))
    return "," not in line or row.pairs == row.payoffs > 1


def _trial_row(line: str, delimiter: str) -> Row:
    """Return what a delimiter would make of a line. Invalid CSV has no cells."""
    try:
        return row_of(0, _cells(line, delimiter))
    except csv.Error:
        return Row(0, [], "")


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    numbered, count = enumerate(lines, 1), 0
    for number, line in numbered:
        if _RULE.fullmatch(line):
            if delimiter != "|" and "|" not in line:
                yield Row(number, [], "")
        elif _is_comment(line, delimiter):
            yield Row(number, [], "", line)
        else:
            row = _read_row(line, number, delimiter, numbered)
            count += len(row.cells)
            check_count(count)
            if delimiter == "|" and row.starts_with_word and _heads_markdown_table(lines, number):
                row.kinds = row.kinds.replace(NUMBER, WORD)  # Its names may be numbers.
            yield row


def _heads_markdown_table(lines: list[str], number: int) -> bool:
    """Whether line `number`, counting from 1, is the first of a table and has a rule under it."""
    before = lines[number - 2] if number > 1 else ""
    after = lines[number] if number < len(lines) else ""
    return "|" in after and bool(_RULE.fullmatch(after)) and "|" not in before


def _is_comment(line: str, delimiter: str) -> bool:
    """Whether a line is a comment, unlike a row that starts with `*3` or with a name like `#1`."""
    if not _COMMENT.match(line):
        return False
    row = _trial_row(line, delimiter)
    if not row.cells:
        return True
    if not row.starts_with_word:
        return not (re.match(r"\s*+\*\S", line) and row.payoffs == len(row.cells))
    name, after_name = row.cells[0], row.kinds[1:]
    is_name = len(name) > 1 and not name.startswith("//") and not name.endswith(":")
    return not (is_name and set(after_name) <= {NUMBER, PAIR, EITHER} and after_name not in ("", NUMBER))


def _read_row(line: str, number: int, delimiter: str, following: Iterator[tuple[int, str]]) -> Row:
    if line.count('"') % 2 and delimiter in ",;\t" and f'{delimiter}"' in delimiter + line:
        line = _with_rest_of_cell(line, number, following)
    if delimiter == SPACES and not line.isascii() and " " in line.strip() and _GROUPED.search(line):
        raise error_at(number, "a no-break space may group digits or separate two numbers here; remove it")
    try:
        return row_of(number, _cells(line, delimiter), line)
    except csv.Error as error:
        raise error_at(number, f"this is not valid CSV: {error}") from None


def _with_rest_of_cell(line: str, number: int, following: Iterator[tuple[int, str]]) -> str:
    """Join the following lines to this one, until its quoted cell is closed."""
    parts = [line]
    for _, more in following:
        parts.append(more)
        if more.count('"') % 2:
            return " ".join(parts)
    raise error_at(number, "a quoted cell is never closed; add the closing quote")


def _cells(line: str, delimiter: str) -> list[str]:
    if not line.isascii() and '"' not in line and (delimiter == SPACES or delimiter not in line):
        line = _with_plain_marks(line)
    if delimiter == SPACES:
        return plain_text_cells(line)
    if not line.isascii():
        line = _GROUPED.sub(lambda match: "".join(match[0].split()), line)
    if delimiter == "|":
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        return [cell.strip().strip("*_`$").strip().replace("\\|", "|") for cell in cells]
    if '"' in line:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return list(map(str.strip, _rejoin_pairs(cells, delimiter) if "(" in line else cells))


def _with_plain_marks(line: str) -> str:
    """Rewrite full-width commas and brackets, which separate cells as the usual ones do."""
    return _FULL_WIDTH_MARKS.sub(lambda mark: mark[0].translate(FULL_WIDTH), line)


def plain_text_cells(line: str) -> list[str]:
    line = line.rstrip().rstrip(";,")
    if "," not in line and "(" not in line and '"' not in line:
        return line.split()
    return [_unquoted(cell) for cell in _SPACED_CELL.findall(line)]


def _rejoin_pairs(cells: list[str], delimiter: str) -> list[str]:
    """Undo the split of an unquoted `(3,1)`."""
    joined: list[str] = []
    for cell in cells:
        if joined and ")" not in joined[-1] and re.fullmatch(r"\s*+\([^()]{1,2100}", joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _unquoted(cell: str) -> str:
    """Remove the quotes around a cell. As in CSV, two quotes inside them stand for one."""
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"'
    return cell[1:-1].replace('""', '"') if is_quoted else cell.strip('"')


TYPED_TABLE = TextFormat(name="a table", recognises=lambda source: True, read=_read)
