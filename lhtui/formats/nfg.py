"""Reading and writing Gambit's `.nfg` files.

After the title, the players and the strategies, the payoff form lists each cell's two payoffs. The outcome
form lists outcomes, which are pairs of payoffs, and then the number of each cell's outcome. Both go down the
columns. lhtui writes the payoff form. Source: Gambit's specification of the format, and its parser.
"""

import re
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, takewhile
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import FractionMatrix
from lhtui.formats.declarations import SourceText, TextFormat, Writer, text_writer
from lhtui.formats.parsing import ParsedGame, check_size_at, error_at, line_of, not_two_players
from lhtui.formats.payoffs import NumberList, format_columns

_NFG_START = re.compile(r"nfg\s++\d", re.IGNORECASE)
_EFG_START = re.compile(r"efg\s++\d", re.IGNORECASE)
_STRING = r'"((?:\\"|[^"])*+)"'
_TOKEN = re.compile(rf'\s*+({_STRING}|[{{}}"]|[^\s{{}}"]+)')
_PAYOFF = r'[^\s{}",]++'
_OUTCOMES = re.compile(
    rf"\s*+\{{\s*+(?:{_STRING})?\s*+(?P<a>{_PAYOFF})[\s,]*+(?P<b>{_PAYOFF})[\s,]*+\}}|",
)
"""One outcome. Where none follows it matches the empty text, so that a search cannot skip a damaged one."""
_NEEDS_ESCAPE = re.compile(r"[^ -~]|\\|&(?=#)|(?<= ) ")
_ESCAPE = re.compile(r"&#(\d{1,7});", re.ASCII)
_SPACE = re.compile(r"\s")
_WORD = re.compile(r"\S+")
_CHUNK_CHARACTERS = 1024**2
_CHUNK_OUTCOMES = 2048


class _Tokens:
    """Reads the text one token at a time. A token is a quoted string, a brace or a word."""

    def __init__(self, text: str, offset: int) -> None:
        self.text, self.offset = text, offset

    @property
    def line(self) -> int:
        return line_of(self.text, self.offset)

    def peek(self) -> str:
        match = _TOKEN.match(self.text, self.offset)
        return match[1] if match else ""

    def error(self, cause: object) -> GameError:
        """Return an error at the line of the next token."""
        match = _TOKEN.match(self.text, self.offset)
        return error_at(line_of(self.text, match.start(1) if match else len(self.text.rstrip())), cause)

    def take(self, pattern: str, what: str) -> str:
        """Consume the next token, which must match `pattern`. `what` describes it in the error."""
        match = _TOKEN.match(self.text, self.offset)
        if match and match[1] == '"':
            raise self.error("a quoted string is never closed; add the closing quote")
        if not match or not re.fullmatch(pattern, match[1], re.IGNORECASE | re.DOTALL | re.ASCII):
            raise self.error(
                f"expected {what}, but found {quoted(match[1]) if match else 'the end of the file'}"
            )
        self.offset = match.end()
        return match[1]

    def string(self, what: str) -> str:
        text = self.take('".*"', f"{what} in quotes")[1:-1].replace('\\"', '"')
        return _ESCAPE.sub(lambda match: chr(min(int(match[1]), sys.maxunicode)), text)

    def strings(self, what: str) -> list[str]:
        self.take("{", f"'{{' before {what}")
        names = []
        while self.peek() != "}":
            names.append(self.string(f"'}}' or one of {what}"))
        self.take("}", "'}'")
        return names

    def remaining_words(self) -> Iterator[tuple[list[str], int]]:
        """Yield the words up to the end of the text in chunks, each with its offset."""
        start = self.offset
        while start < len(self.text):
            gap = _SPACE.search(self.text, start + _CHUNK_CHARACTERS)
            end = gap.start() if gap else len(self.text)
            yield self.text[start:end].split(), start
            start = end

    def line_of_word(self, offset: int, index: int) -> int:
        return line_of(self.text, next(islice(_WORD.finditer(self.text, offset), index, None)).start())


def read(source: SourceText) -> ParsedGame:
    """Read the header, and then the payoffs in either form."""
    tokens = _Tokens(source.text, source.start)
    tokens.take("NFG", "NFG")
    tokens.take("1", "version 1")
    tokens.take("[RD]", "R or D")
    title = tokens.string("the title")
    players = tokens.strings("the players' names")
    if len(players) != 2:
        raise error_at(tokens.line, not_two_players(len(players)))
    tokens.take("{", "'{' before the strategies")
    m, rows = _strategies(tokens)
    n, columns = _strategies(tokens)
    tokens.take("}", "'}' after the two players' strategies")
    check_size_at(tokens.line, m, n)
    comment = tokens.string("a comment") if tokens.peek().startswith('"') else ""
    if tokens.peek() == "{":
        return ParsedGame(
            f"{NFG.name}, outcome form", _outcome_form(tokens, m, n), title, rows, columns, comment
        )
    payoffs = _remaining_numbers(tokens, 2 * m * n, f"payoffs for a {m}×{n} game")
    return ParsedGame(
        f"{NFG.name}, payoff form", payoffs.matrices(m, n, "jip"), title, rows, columns, comment
    )


def _strategies(tokens: _Tokens) -> tuple[int, list[str]]:
    """Read how many strategies a player has, and their names if the file gives those."""
    if tokens.peek() == "{":
        names = tokens.strings("the strategies' names")
        return len(names), names
    return int(tokens.take(r"\d{1,100}", "each of the two players' strategies")), []


def _remaining_numbers(tokens: _Tokens, count: int, what: str) -> NumberList:
    """Read the rest of the file, which must be `count` numbers."""
    numbers, found = NumberList(), 0
    for words, offset in tokens.remaining_words():
        found += len(words)
        numbers.add(words[: count - numbers.count], partial(tokens.line_of_word, offset))
    if found != count:
        last = line_of(tokens.text, len(tokens.text.rstrip()))
        line = tokens.line_of_word(tokens.offset, count) if found > count else last
        raise error_at(line, f"expected {count} {what}, but found {found}")
    return numbers


def _outcome_form(tokens: _Tokens, m: int, n: int) -> list[FractionMatrix]:
    numerators, denominators = (part.reshape(-1, 2) for part in _outcomes(tokens).arrays())
    outcomes = _outcome_of_each_cell(tokens, m, n, last=len(numerators) - 1)
    return [FractionMatrix(numerators[outcomes, player], denominators[outcomes, player]) for player in (0, 1)]


def _outcome_of_each_cell(tokens: _Tokens, m: int, n: int, *, last: int) -> NDArray[np.int64]:
    outcomes, denominators = _remaining_numbers(tokens, m * n, f"outcome numbers for a {m}×{n} game").arrays()
    wrong = np.flatnonzero((denominators != 1) | (outcomes < 0) | (outcomes > last))
    if wrong.size:
        cause = f"there is no such outcome; they are numbered 1 to {last}, and 0 pays nothing"
        raise error_at(tokens.line_of_word(tokens.offset, int(wrong[0])), cause)
    return outcomes.astype(np.int64).reshape(n, m).T


def _outcomes(tokens: _Tokens) -> NumberList:
    """Read both players' payoffs for outcomes 1, 2, …, after those of outcome 0, which pays nothing."""
    tokens.take("{", "'{'")
    numbers = NumberList()
    numbers.add(["0", "0"], tokens.line)
    outcomes = takewhile(lambda match: match["a"], _OUTCOMES.finditer(tokens.text, tokens.offset))
    while chunk := list(islice(outcomes, _CHUNK_OUTCOMES)):
        words = [word for match in chunk for word in match.group("a", "b")]
        numbers.add(words, partial(_line_of_payoff, chunk))
        tokens.offset = chunk[-1].end()
    tokens.take("}", """an outcome with 2 payoffs like { "name" 3, 1 }, or '}' after the last outcome""")
    return numbers


def _line_of_payoff(outcomes: list[re.Match[str]], index: int) -> int:
    outcome, player = outcomes[index // 2], "ab"[index % 2]
    return line_of(outcome.string, outcome.start(player))


def _refuse_extensive_form(source: SourceText) -> NoReturn:
    cause = "this is an extensive-form game; export its strategic form from Gambit as .nfg"
    raise error_at(line_of(source.text, source.start), cause)


def _format_game(game: Game) -> Iterator[str]:
    m, n = game.shape
    yield f"NFG 1 R {_quote(game.title)} {_name_list(['Row', 'Column'])}\n"
    if game.rows or game.columns:
        rows, columns = game.rows or [""] * m, game.columns or [""] * n
        yield f"{{ {_name_list(rows)} {_name_list(columns)} }}\n"
    else:
        yield f"{{ {m} {n} }}\n"
    yield f"{_quote(game.comment)}\n\n"
    for a_column, b_column in zip(format_columns(game.A), format_columns(game.B), strict=True):
        yield "  ".join(f"{a} {b}" for a, b in zip(a_column, b_column, strict=True)) + "\n"


def _name_list(names: Sequence[str]) -> str:
    return "{ " + " ".join(map(_quote, names)) + " }"


def _quote(text: str) -> str:
    """Quote a text for Gambit, which takes only ASCII with single spaces: `Café` becomes `Caf&#233;`."""
    return '"' + _NEEDS_ESCAPE.sub(lambda match: f"&#{ord(match[0])};", text).replace('"', '\\"') + '"'


NFG = TextFormat(
    name="Gambit .nfg",
    recognises=lambda source: bool(_NFG_START.match(source.text, source.start)),
    read=read,
    writer=Writer(".nfg", text_writer(_format_game), rank=1),
)
EFG = TextFormat(
    name="Gambit .efg",
    recognises=lambda source: bool(_EFG_START.match(source.text, source.start)),
    read=_refuse_extensive_form,
)
