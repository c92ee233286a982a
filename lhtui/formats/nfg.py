"""Gambit's `.nfg`, in its payoff form and its outcome form."""

import re
import sys
from collections.abc import Iterator
from itertools import islice, takewhile

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import StoredMatrix, check_size
from lhtui.formats.reading import Found, Numbers, at_line, line_of, too_many_players
from lhtui.formats.writing import spelled_lines

_STRING = r'"((?:\\"|[^"])*+)"'
_TOKEN = re.compile(rf'\s*+({_STRING}|[{{}}"]|[^\s{{}}"]+)')
_PAYOFF = r'([^\s{}",]++)[\s,]*+'
_OUTCOMES = re.compile(rf"\s*+\{{\s*+(?:{_STRING})?\s*+{_PAYOFF}{_PAYOFF}\}}|")
"""Matches nothing where no outcome follows, so that a search cannot skip a damaged one."""
_UNSAFE = re.compile(r"[^ -~]|\\|&(?=#)|(?<= ) ")
_REFERENCE = re.compile(r"&#(\d{1,7});", re.ASCII)
_SPACE = re.compile(r"\s")
_WORD = re.compile(r"\S+")
_CHUNK = 1 << 20


class _Tokens:
    def __init__(self, text: str, offset: int) -> None:
        self.text, self.offset = text, offset

    def peek(self) -> str:
        match = _TOKEN.match(self.text, self.offset)
        return match[1] if match else ""

    def fail(self, cause: object) -> GameError:
        match = _TOKEN.match(self.text, self.offset)
        return at_line(line_of(self.text, match.start(1) if match else len(self.text.rstrip())), cause)

    def take(self, pattern: str, what: str) -> str:
        match = _TOKEN.match(self.text, self.offset)
        if match and match[1] == '"':
            raise self.fail("a quoted string is never closed; add the closing quote")
        if not match or not re.fullmatch(pattern, match[1], re.IGNORECASE | re.DOTALL | re.ASCII):
            raise self.fail(
                f"expected {what}, but found {quoted(match[1]) if match else 'the end of the file'}"
            )
        self.offset = match.end()
        return match[1]

    def string(self, what: str) -> str:
        text = self.take('".*"', f"{what} in quotes")[1:-1].replace('\\"', '"')
        return _REFERENCE.sub(lambda match: chr(min(int(match[1]), sys.maxunicode)), text)

    def strings(self, what: str) -> list[str]:
        self.take("{", f"'{{' before {what}")
        names = []
        while self.peek() != "}":
            names.append(self.string(f"'}}' or one of {what}"))
        self.take("}", "'}'")
        return names

    def rest(self) -> Iterator[tuple[list[str], int]]:
        """The remaining words in chunks, each with its offset."""
        start = self.offset
        while start < len(self.text):
            gap = _SPACE.search(self.text, start + _CHUNK)
            end = gap.start() if gap else len(self.text)
            yield self.text[start:end].split(), start
            start = end

    def line_of_word(self, offset: int, index: int) -> int:
        return line_of(self.text, next(islice(_WORD.finditer(self.text, offset), index, None)).start())


def read(text: str, offset: int) -> Found:
    tokens = _Tokens(text, offset)
    tokens.take("NFG", "NFG")
    tokens.take("1", "version 1")
    tokens.take("[RD]", "R or D")
    title = tokens.string("the title")
    players = tokens.strings("the players' names")
    if len(players) != 2:
        raise at_line(line_of(text, tokens.offset), too_many_players(len(players)))
    (m, rows), (n, columns) = _strategies(tokens)
    comment = tokens.string("a comment") if tokens.peek().startswith('"') else ""
    if tokens.peek() == "{":
        return Found("Gambit .nfg, outcome form", _outcome_form(tokens, m, n), title, rows, columns, comment)
    payoffs = _entries(tokens, 2 * m * n, f"payoffs for a {m}×{n} game")
    return Found("Gambit .nfg, payoff form", payoffs.matrices(m, n, "jip"), title, rows, columns, comment)


def _strategies(tokens: _Tokens) -> list[tuple[int, list[str]]]:
    tokens.take("{", "'{' before the strategies")
    both: list[tuple[int, list[str]]] = []
    for _ in range(2):
        if tokens.peek() == "{":
            names = tokens.strings("the strategies' names")
            both.append((len(names), names))
        else:
            both.append((int(tokens.take(r"\d{1,100}", "each of the two players' strategies")), []))
    tokens.take("}", "'}' after the two players' strategies")
    try:
        check_size(both[0][0], both[1][0])
    except GameError as error:
        raise at_line(line_of(tokens.text, tokens.offset), error) from None
    return both


def _entries(tokens: _Tokens, count: int, what: str) -> Numbers:
    numbers, found = Numbers(), 0
    for words, offset in tokens.rest():
        found += len(words)
        numbers.add(words[: count - numbers.count], lambda index, at=offset: tokens.line_of_word(at, index))  # type: ignore[misc]
    if found != count:
        last = line_of(tokens.text, len(tokens.text.rstrip()))
        line = tokens.line_of_word(tokens.offset, count) if found > count else last
        raise at_line(line, f"expected {count} {what}, but found {found}")
    return numbers


def _outcome_form(tokens: _Tokens, m: int, n: int) -> list[StoredMatrix]:
    above, below = (part.reshape(-1, 2) for part in _outcomes(tokens).arrays())
    indices, divisors = _entries(tokens, m * n, f"outcome numbers for a {m}×{n} game").arrays()
    if (wrong := np.flatnonzero((divisors != 1) | (indices < 0) | (indices >= len(above)))).size:
        cause = f"there is no such outcome; they are numbered 1 to {len(above) - 1}, and 0 pays nothing"
        raise at_line(tokens.line_of_word(tokens.offset, int(wrong[0])), cause)
    cells = indices.astype(np.int64).reshape(n, m).T
    return [StoredMatrix(above[cells, player], below[cells, player]) for player in (0, 1)]


def _outcomes(tokens: _Tokens) -> Numbers:
    """Both players' payoffs for outcomes 0, 1, 2, …."""
    tokens.take("{", "'{'")
    numbers, text, found = Numbers(), tokens.text, _OUTCOMES.finditer(tokens.text, tokens.offset)
    numbers.add(["0", "0"], 0)
    outcomes = takewhile(lambda match: match[2] is not None, found)
    while chunk := list(islice(outcomes, 1 << 11)):
        words = [word for match in chunk for word in match.group(2, 3)]
        numbers.add(words, lambda index: line_of(text, chunk[index // 2].start(2 + index % 2)))
        tokens.offset = chunk[-1].end()
    tokens.take("}", """an outcome with 2 payoffs like { "name" 3, 1 }, or '}' after the last outcome""")
    return numbers


def write(game: Game) -> Iterator[str]:
    yield f'NFG 1 R {_quote(game.title)} {{ "Row" "Column" }}\n'
    if game.rows or game.columns:
        sides = zip((game.rows, game.columns), game.shape, strict=True)
        lists = (" ".join(map(_quote, names or [""] * count)) for names, count in sides)
        yield "{{ {{ {} }} {{ {} }} }}\n".format(*lists)
    else:
        yield "{{ {} {} }}\n".format(*game.shape)
    yield f"{_quote(game.comment)}\n\n"
    for a, b in zip(
        spelled_lines(game.A, by_column=True), spelled_lines(game.B, by_column=True), strict=True
    ):
        yield "  ".join(map(" ".join, zip(a, b, strict=True))) + "\n"


def _quote(text: str) -> str:
    """Gambit takes only ASCII with single spaces, so the rest is written as in HTML: `Caf&#233;`."""
    return '"' + _UNSAFE.sub(lambda match: f"&#{ord(match[0])};", text).replace('"', '\\"') + '"'
