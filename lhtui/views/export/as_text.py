"""A trace as plain text, laid out as on the screen."""

from collections.abc import Iterable, Iterator
from textwrap import fill

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.views.export import parts
from lhtui.views.path.slides import Slide
from lhtui.views.text.lines import Lines, table


def write(game: Game, route: Route, slides: Iterable[Slide]) -> Iterator[str]:
    cells, note = parts.payoff_table(game, route)
    yield f"{parts.title(game)}\n{fill(parts.introduction(game, route), 100)}\n\n"
    yield _plain(table(cells, "<" + ">" * (len(cells[0]) - 1)))
    if note:
        yield f"({note})\n"
    for slide in slides:
        if shifts := parts.shifts(slide):
            yield f"\n{fill(shifts, 100)}\n"
        yield f"\n{slide.heading()}\n\n"
        for part in parts.tables(slide):
            yield f"{part.caption}\n{_plain(part.lines)}\n"
        yield slide.sentence().plain + "\n"
    if not slide.ended:
        yield f"\n{parts.UNFINISHED}\n"


def _plain(lines: Lines) -> str:
    return "".join(f"  {each.plain}".rstrip() + "\n" for each in lines)
