"""A trace as plain text, laid out as on the screen."""

from collections.abc import Iterable, Iterator
from textwrap import fill

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.views.export import parts
from lhtui.views.path import tableau
from lhtui.views.path.scene import Scene
from lhtui.views.path.sentences import explain
from lhtui.views.text.lines import Lines, table


def write(game: Game, route: Route, scenes: Iterable[Scene]) -> Iterator[str]:
    cells, note = parts.payoff_table(game)
    yield f"{parts.title(game)}\n{fill(parts.introduction(game, route), 100)}\n\n"
    yield _plain(table(cells, "<" + ">" * (len(cells[0]) - 1)))
    if note:
        yield f"({note})\n"
    for scene in scenes:
        yield f"\n{parts.heading(scene)}\n\n"
        for caption, part in parts.sheets(scene):
            yield f"{caption}\n{_plain(tableau.draw(part, parts.WIDTH).lines)}\n"
        yield explain(scene).plain + "\n"
    if not scene.moment.cursor.ended:
        yield f"\n{parts.UNFINISHED}\n"


def _plain(lines: Lines) -> str:
    return "".join(f"  {each.plain}".rstrip() + "\n" for each in lines)
