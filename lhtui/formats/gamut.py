"""GAMUT's SimpleOutput: one line for each cell. Its other outputs are forms that other readers know."""

import re

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.matrix import check_size
from lhtui.formats.reading import Found, Numbers, at_line, check_count, too_many_players

CELL = re.compile(r"[^\S\n]*+\[((?:[0-9]{1,9}\b|[^\S\n])++)\]\s*+:\s*+\[([^][]*+)\]")


def read(text: str) -> Found:
    check_count(text.count("]"))
    cells: dict[tuple[int, ...], tuple[int, list[str]]] = {}
    number = 0
    for number, line in enumerate(text.rstrip().split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if not (match := CELL.fullmatch(line.rstrip())):
            raise at_line(number, f"expected a cell like [1 2] : [ 3.0 1.0 ], but found {quoted(line)}")
        cell, payoffs = tuple(map(int, match[1].split())), match[2].split()
        if len(cell) != 2:
            raise at_line(number, too_many_players(len(cell)))
        if len(payoffs) != 2:
            raise at_line(number, f"a cell needs 2 payoffs, but this has {len(payoffs)}")
        if cell in cells or 0 in cell:
            raise at_line(number, "each cell must appear once, counting from [1 1]")
        cells[cell] = number, payoffs
    m, n = _shape(text, list(cells))
    numbers = Numbers()
    for i in range(1, m + 1):
        try:
            row = [cells[i, j] for j in range(1, n + 1)]
        except KeyError as error:
            raise at_line(
                number, "the cell [{} {}] of this {}×{} game is missing".format(*error.args[0], m, n)
            ) from None
        numbers.add([word for _, pair in row for word in pair], lambda index, row=row: row[index // 2][0])  # type: ignore[misc]
    return Found("GAMUT SimpleOutput", numbers.matrices(m, n, "ijp"))


def _shape(text: str, cells: list[tuple[int, ...]]) -> tuple[int, int]:
    """The header counts too, so that a file cut after a whole column is not taken for a smaller game."""
    if stated := re.search(
        r"^#[ \t]*Actions:[ \t]*([0-9]{1,9})[ \t]+([0-9]{1,9})\b", text, re.MULTILINE | re.IGNORECASE
    ):
        cells = [*cells, (int(stated[1]), int(stated[2]))]
    if not cells:
        raise GameError("no payoffs were found")
    m, n = (max(cell[axis] for cell in cells) for axis in (0, 1))
    check_size(m, n)
    return m, n
