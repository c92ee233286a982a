"""The pane of the pictures."""

from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import diagram
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, wrapped

LEAST_HEIGHT = 7


class Shown(NamedTuple):
    picture: Drawing | None
    """None where there is no room for it."""


def next_kind(explorer: Explorer) -> None:
    kinds, name = diagram.kinds_of(explorer.slide.figure()), DiagramPane.pane.name
    if not kinds:
        raise GameError("Regions, envelopes and polytopes need a player with 2 or 3 strategies.")
    if name not in explorer.boxes:
        explorer.change(focus=name, tab=name, sweep_in_front=False)
    if len(kinds) == 1:
        raise GameError(f"For this game and method there are only the {kinds[0].name}.")
    explorer.change(picture=(explorer.state.picture + 1) % len(kinds))


class DiagramPane(PaneWidget[Shown]):
    pane = Pane(
        name="diagram",
        called="Picture",
        summary="Picture of the path, or its support size",
        area=Area.TABS,
        hints=lambda _: (STEP, Hint("V", "kind"), Hint("d", "label"), Hint("space", "play"), ZOOM, BACK),
        height=lambda _game, _room: 16,
        search=equilibria.SEARCH._replace(is_needed=lambda game: any(diagram.drawable_sides(game))),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        width, height = explorer.boxes[cls.pane.name].inside
        return Shown(
            explorer.picture((width, height), explorer.state.picture) if height >= LEAST_HEIGHT else None
        )

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return value.picture or Drawing(
            wrapped((f"{self.key} makes room for the picture.", styles.MUTED), width)
        )
