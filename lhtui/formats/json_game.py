"""lhtui's own JSON: an object with the keys A and B, and optionally title, rows, columns and comment.

Saved sweeps and the explorer's saved state also use `parse_json` and `check_version`.
"""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from lhtui.common.errors import GameError
from lhtui.common.text import quoted
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Matrix
from lhtui.formats.declarations import SourceText, TextFormat, Writer, text_writer
from lhtui.formats.parsing import MAX_DEPTH, TOO_DEEP, ParsedGame, check_count, error_at, line_of
from lhtui.formats.payoffs import MatrixBuilder, build_matrices, format_rows

FORMAT, VERSION = "lhtui-game", 1

_STRING_OR_BRACKET = re.compile(r'"(?:\\.|[^"\\])*+"?|[][{}]', re.DOTALL)


def parse_json(text: str, **options: Any) -> Any:
    """Parse any JSON document, and raise GameError for what is wrong with it."""
    _check_depth(text)
    try:
        return json.loads(text, **options)
    except json.JSONDecodeError as error:
        raise error_at(
            error.lineno, f"this is not valid JSON: {error.msg.lower()}, column {error.colno}"
        ) from None
    except GameError:
        raise
    except ValueError:
        raise GameError("a number in this JSON has too many digits") from None


def check_version(document: dict[str, Any], newest: int) -> None:
    if str(document.get("version", 1)) not in map(str, range(1, newest + 1)):
        version = quoted(str(document["version"]))
        raise GameError(
            f"this file has version {version}, and this lhtui reads up to {newest}; upgrade lhtui"
        )


def _check_depth(text: str) -> None:
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        if match[0] in ("[", "{"):
            depth += 1
        elif match[0] in ("]", "}"):
            depth -= 1
        if depth > MAX_DEPTH:
            raise error_at(line_of(text, match.start()), TOO_DEEP)


def _recognises(source: SourceText) -> bool:
    """Whether the text opens a JSON object, and not a Python dict (`{'`) or a Mathematica list (`{{`)."""
    opening = source.text[source.start : source.start + 99]
    return opening.startswith("{") and not opening[1:].lstrip().startswith(("'", "{"))


def _read(source: SourceText) -> ParsedGame:
    text = _json_text(source)
    check_count(text.count(","))
    # Numbers stay text, to be read exactly.
    document = parse_json(
        text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_with_lower_case_keys
    )
    _check_is_game(document)
    title, comment = (str(document.get(key) or "") for key in ("title", "comment"))
    matrices = build_matrices(
        [_read_matrix(text, key, document[key]) for key in ("a", "b") if key in document]
    )
    return ParsedGame(
        JSON.name, matrices, title, _names(document, "rows"), _names(document, "columns"), comment
    )


def _json_text(source: SourceText) -> str:
    """Drop comments above and a Markdown fence below. Every line keeps its number."""
    blank_lines = "\n" * source.text.count("\n", 0, source.start)
    return blank_lines + source.text[source.start :].rstrip().removesuffix("```")


def _check_is_game(document: dict[str, Any]) -> None:
    if document.get("format") == "lhtui-sweep":
        raise GameError("this is a saved sweep, not a game; open it with `lhtui sweep --resume`")
    if document.get("format") == FORMAT:
        check_version(document, VERSION)
    if "a" not in document:
        raise error_at(
            1, 'a JSON game needs the keys "A" and "B", as in {"A": [[3, 0], [5, 1]], "B": [[3, 5], [0, 1]]}'
        )
    if "c" in document and isinstance(document["c"], list):
        raise GameError('there is a third matrix, "C"; Lemke-Howson needs exactly two players')


def _with_lower_case_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip().lower() in lowered:
            raise GameError(f"the key {quoted(key)} appears twice; keep one")
        lowered[key.strip().lower()] = value
    return lowered


def _read_matrix(text: str, key: str, rows: Any) -> MatrixBuilder:
    """Read the rows of A or B. The parser keeps no positions, so lines are found by counting brackets."""
    start = re.search(rf'"\s*{key}\s*"\s*:', text, re.IGNORECASE)
    offset = start.end() if start else 0
    line = line_of(text, offset)
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        raise error_at(line, f"{key.upper()} must be a list of rows, like [[3, 0], [5, 1]]")
    builder = MatrixBuilder()
    row_brackets = islice(re.compile(r"\[").finditer(text, offset), 1, None)  # The first opens the matrix.
    for row, bracket in zip(rows, row_brackets, strict=False):
        line += text.count("\n", offset, bracket.start())
        offset = bracket.start()
        builder.add([cell if isinstance(cell, str) else json.dumps(cell) for cell in row], line)
    if builder.shape[0] != len(rows):
        raise error_at(line, f"the key {key.upper()} appears twice; keep one")
    return builder


def _names(document: dict[str, Any], key: str) -> list[str]:
    names = document.get(key) or []
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise GameError(f'"{key}" must be a list of names, like ["Top", "Bottom"]')
    return names


def format_game(game: Game) -> Iterator[str]:
    about = {"title": game.title, "comment": game.comment, "rows": game.rows, "columns": game.columns}
    yield "{\n"
    for key, value in ({"format": FORMAT, "version": VERSION} | about).items():
        if value:
            yield f' "{key}": {json.dumps(value, ensure_ascii=False)},\n'
    yield from _format_matrix("A", game.A)
    yield ",\n"
    yield from _format_matrix("B", game.B)
    yield "\n}\n"


def _format_matrix(key: str, matrix: Matrix) -> Iterator[str]:
    yield f' "{key}": ['
    for index, row in enumerate(format_rows(matrix)):
        comma = "," if index else ""
        yield f"{comma}\n  {json.dumps(row)}"
    yield "\n ]"


JSON = TextFormat(
    name="JSON",
    recognises=_recognises,
    read=_read,
    writer=Writer(".json", text_writer(format_game), rank=3),
)
