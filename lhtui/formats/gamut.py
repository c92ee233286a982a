"""GAMUT's SimpleOutput, which has a line `[i j] : [a b]` with both payoffs for each cell.

Source: GAMUT 1.0.1. Its other outputs are read by `nfg` and `tables/`.
"""

import re

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.matrix import check_size
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.parsing import ParsedGame, check_count, error_at, line_of, not_two_players
from lhtui.formats.payoffs import NumberList, TextRow

_CELL = re.compile(
    r"[^\S\n]*+\[(?P<profile>(?:[0-9]{1,9}\b|[^\S\n])++)\]\s*+:\s*+\[(?P<payoffs>[^][]*+)\]",
)
_STATED_SHAPE = re.compile(
    r"^#[ \t]*Actions:[ \t]*([0-9]{1,9})[ \t]+([0-9]{1,9})\b", re.MULTILINE | re.IGNORECASE
)

_Profile = tuple[int, ...]
"""Each player's strategy, counting from 1."""


def _recognises(source: SourceText) -> bool:
    return bool(_CELL.match(source.text, source.start))


def _read(source: SourceText) -> ParsedGame:
    text = source.text.rstrip()
    check_count(text.count("]"))
    cells = _cells(text)
    m, n = _shape(text, list(cells))
    numbers = NumberList()
    for i in range(1, m + 1):
        if missing := next((j for j in range(1, n + 1) if (i, j) not in cells), None):
            cause = f"the cell [{i} {missing}] of this {m}×{n} game is missing"
            raise error_at(line_of(text, len(text)), cause)
        _add_row(numbers, [cells[i, j] for j in range(1, n + 1)])
    return ParsedGame(SIMPLE_OUTPUT.name, numbers.matrices(m, n, "ijp"))


def _cells(text: str) -> dict[_Profile, TextRow]:
    cells: dict[_Profile, TextRow] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if not (match := _CELL.fullmatch(line.rstrip())):
            raise error_at(number, f"expected a cell like [1 2] : [ 3.0 1.0 ], but found {quoted(line)}")
        profile, payoffs = tuple(map(int, match["profile"].split())), match["payoffs"].split()
        if len(profile) != 2:
            raise error_at(number, not_two_players(len(profile)))
        if len(payoffs) != 2:
            raise error_at(number, f"a cell needs 2 payoffs, but this has {len(payoffs)}")
        if profile in cells or 0 in profile:
            raise error_at(number, "each cell must appear once, counting from [1 1]")
        cells[profile] = TextRow(payoffs, number)
    return cells


def _shape(text: str, profiles: list[_Profile]) -> tuple[int, int]:
    """Return the size of the game, from its cells and from the header, if that states one.

    Without the header, a file that was cut after a whole column would pass for a smaller game.
    """
    if stated := _STATED_SHAPE.search(text):
        profiles = [*profiles, (int(stated[1]), int(stated[2]))]
    if not profiles:
        raise GameError("no payoffs were found")
    m, n = max(i for i, _ in profiles), max(j for _, j in profiles)
    check_size(m, n)
    return m, n


def _add_row(numbers: NumberList, row: list[TextRow]) -> None:
    numbers.add([payoff for cell in row for payoff in cell.words], lambda index: row[index // 2].line)


SIMPLE_OUTPUT = TextFormat(name="GAMUT SimpleOutput", recognises=_recognises, read=_read)
