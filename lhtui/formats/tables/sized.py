"""Numbers after a statement of the game's size: "m n" text, and GameTracer's `.gam`."""

from collections.abc import Iterator

from lhtui.common.errors import GameError
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import check_size
from lhtui.formats.reading import Found, Numbers, at_line, too_many_players
from lhtui.formats.tables import blocks
from lhtui.formats.tables.cells import NUMBER, Row
from lhtui.formats.writing import spelled_lines


def read(rows: list[Row], *, lone: bool) -> Found | None:
    """None if the first numbers are payoffs and no sizes."""
    runs = blocks.runs(rows)
    body = [row for run in runs for row in run]
    if not body or body[0].kinds.strip(NUMBER) or (len(runs) == 2 and _shape(runs[0]) == _shape(runs[1])):
        return None
    words = [cell for row in body[:3] for cell in row.cells[:8]]
    sizes = [int(word) if word.isascii() and word.isdigit() and len(word) < 20 else 0 for word in words] + [
        0
    ] * 3
    widths, count = [len(row.cells) for row in body], sum(len(row.cells) for row in body)
    ragged, free = len(set(widths)) > 1, not lone and (len(body) == 1 or max(widths) == 1)
    if widths[0] == 1 and ragged and sizes[0] == widths[1] != 2 and all(sizes[1 : 1 + min(sizes[0], 7)]):
        raise at_line(body[0].line, too_many_players(sizes[0]))
    if sizes[0] == 2 and all(sizes[1:3]):
        fits = count == 3 + 2 * sizes[1] * sizes[2]
        if (widths[:2] == [1, 2]) or (fits and (free or (widths[0] == 1 and ragged))):
            return _matrices("GameTracer .gam", body, 3, sizes[1], sizes[2], "pji")
    m, n = sizes[:2]
    if not (m and n):
        return None
    fits, apart = count == 2 + 2 * m * n, len(runs[0]) == 1 < len(runs)
    if widths[0] == 2 and len(body) > 1:
        # Payoffs in two columns look like sizes, so these need a sign that they are none.
        stated = widths[1] != 2 or (apart and len(runs) > 2) or (n == 2 and (apart or (fits and not lone)))
    else:
        stated = fits and (free or (widths[:2] == [1, 1] and ragged))
    return _matrices('"m n" text', body, 2, m, n, "pij") if stated else None


def _shape(run: list[Row]) -> list[int]:
    return [len(row.cells) for row in run]


def _matrices(form: str, body: list[Row], skipped: int, m: int, n: int, order: str) -> Found:
    try:
        check_size(m, n)
    except GameError as error:
        raise at_line(body[0].line, error) from None
    if order == "pij" and len(body[0].cells) == 2 and len(body[1].cells) == n and (m > 1 or n > 2):
        _check_rows(body[1:], n)
    numbers = Numbers()
    for row in body:
        numbers.add(row.cells[skipped:], row.line)
        skipped = max(0, skipped - len(row.cells))
    if numbers.count != 2 * m * n and (numbers.count != m * n or order != "pij"):
        raise at_line(
            body[-1].line, f"expected {2 * m * n} payoffs for a {m}×{n} game, but found {numbers.count}"
        )
    return Found(form, numbers.matrices(m, n, order))


def _check_rows(body: list[Row], n: int) -> None:
    """Text that starts one row to a line must go on so. Otherwise a transposed B would be misread."""
    if wrong := next((row for row in body if len(row.cells) != n), None):
        cause = f"expected {n} payoffs in each row, but this has {len(wrong.cells)}; B is not transposed"
        raise at_line(wrong.line, cause)


def write(game: Game) -> Iterator[str]:
    yield "{} {}\n".format(*game.shape)
    for matrix in (game.A, game.B):
        yield "\n"
        yield from (" ".join(row) + "\n" for row in spelled_lines(matrix))
