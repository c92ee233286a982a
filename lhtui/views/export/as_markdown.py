"""A trace as Markdown, with GitHub's tables."""

import re
from collections.abc import Iterable, Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export import parts
from lhtui.views.steps.view import StepView

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_MARKUP = re.compile(r"[][\\`*_#|~$!<>&@]|:(?=\S)|(?<=www)\.")
"""The colon and the dot would make an emoji or a link."""


def escape(text: str) -> str:
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], f"\\{match[0]}"), text)


def write(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    cells, note = parts.payoff_table(game, run_spec)
    yield f"# {escape(parts.title(game))}\n\n{parts.introduction(game, run_spec)}\n\n{_table(cells)}"
    if note:
        yield f"\nShown: {note}.\n"
    for view in views:
        if shifts := parts.shifts(view):
            yield f"\n{shifts}\n"
        yield f"\n## {view.heading()}\n\n"
        for part in parts.tables(view):
            yield f"{part.caption}\n\n{_table(part.cells, part.pivot)}\n"
        yield escape(view.sentence().plain) + "\n"
    if not view.ended:
        yield f"\n**{parts.UNFINISHED}**\n"


def _table(cells: list[list[str]], pivot: tuple[int, int] | None = None) -> str:
    rows = [[escape(cell) for cell in row] for row in cells]
    if pivot:
        leaving, entering = pivot
        for row, column in ((0, entering), (leaving, 0), pivot):
            rows[row][column] = f"**{rows[row][column]}**"
    rows.insert(1, ["---", *["--:"] * (len(rows[0]) - 1)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)
