"""A trace as plain text, laid out as on the screen."""

from collections.abc import Iterable, Iterator
from textwrap import fill

from lhtui.engine.games.game import Game
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export import parts
from lhtui.views.steps.view import StepView
from lhtui.views.text.lines import Lines, table


def write(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    cells, note = parts.payoff_table(game, run_spec)
    yield f"{parts.title(game)}\n{fill(parts.introduction(game, run_spec), 100)}\n\n"
    yield _plain(table(cells, "<" + ">" * (len(cells[0]) - 1)))
    if note:
        yield f"({note})\n"
    for view in views:
        if shifts := parts.shifts(view):
            yield f"\n{fill(shifts, 100)}\n"
        yield f"\n{view.heading()}\n\n"
        for part in parts.tables(view):
            yield f"{part.caption}\n{_plain(part.lines)}\n"
        yield view.sentence().plain + "\n"
    if not view.ended:
        yield f"\n{parts.UNFINISHED}\n"


def _plain(lines: Lines) -> str:
    return "".join(f"  {each.plain}".rstrip() + "\n" for each in lines)
