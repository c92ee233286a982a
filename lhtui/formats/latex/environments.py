"""LaTeX without comments goes in, and its tables come out, each with its place and its body."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lhtui.common.text import quoted
from lhtui.formats.latex.markup import ARGUMENT, GROUP, OPTIONS, command, plain
from lhtui.formats.reading import MAX_DEPTH, at_line

_COLUMNS = rf"(?:\s*+\[[tbc]\])?(?:\s*+(?!\{{[-\d.,\s]++\}})(?P<columns>{GROUP}))?"
_ARGUMENTS = {
    r"array|tabular|longtable|tblr|blockarray|NiceArray|NiceTabular": _COLUMNS,
    r"tabular[*xy]": ARGUMENT + _COLUMNS,
    r"[pbBvV]?(?:small|Nice)?[mM]atrix\*?": r"(?:\s*+\[[lcr]\])?",
    r"game": rf"\s*+\{{(?P<height>\d{{1,9}})\}}\s*+\{{(?P<width>\d{{1,9}})\}}{OPTIONS}",
}
"""What follows the `\\begin` of each kind of table."""

_NAMES = "|".join(_ARGUMENTS)
_PLAIN_TEX = command("p?matrix k?bordermatrix")
OPENING = rf"\\begin\s*+\{{(?:{_NAMES})\}}|{_PLAIN_TEX}\s*+\{{"
_EDGE = re.compile(rf"\\(?P<edge>begin|end)\s*+\{{(?P<name>{_NAMES})\}}|{_PLAIN_TEX}\s*+(?P<body>{GROUP})")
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


def find(text: str) -> Iterator[Environment]:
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
                raise at_line(line, f"tables are nested deeper than the limit of {MAX_DEPTH}")
        elif unclosed and unclosed[-1][0]["name"] == edge["name"]:
            yield _between(*unclosed.pop(), edge)
        else:
            raise at_line(line, f"{quoted(edge[0])} has no matching \\begin; copy the whole table")
    if unclosed:
        begin, line = unclosed[-1]
        raise at_line(line, f"{quoted(begin[0])} is never ended; copy the whole table")


def _between(begin: re.Match[str], line: int, end: re.Match[str]) -> Environment:
    text, name = begin.string, begin["name"]
    pattern = next(pattern for names, pattern in _ARGUMENTS.items() if re.fullmatch(names, name))
    arguments = re.compile(pattern).match(text, begin.end(), end.start())
    if arguments is None:
        raise at_line(line, f"{quoted(begin[0])} lacks its size in braces")
    stated = arguments.groupdict()
    for inserted in _BETWEEN_COLUMNS.finditer(stated.get("columns") or ""):
        if re.search(r"[-\d.,;/]", plain(inserted[1])):
            cause = f"{quoted(inserted[0])} adds to the payoffs of a column; write each whole in its own cell"
            raise at_line(line, cause)
    size = (int(stated["height"]), int(stated["width"])) if "height" in stated else None
    body = text[arguments.end() : end.start()]
    return Environment(name, begin.start(), end.end(), body, line + arguments[0].count("\n"), size)
