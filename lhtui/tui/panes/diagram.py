"""The pane of the best-response regions."""

from typing import NamedTuple

from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.panes import equilibria
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.equilibria.catalogue import Catalogue
from lhtui.views.path import diagram
from lhtui.views.path.slides import Slide
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, wrapped

LEAST_HEIGHT = 7


class Shown(NamedTuple):
    slide: Slide
    catalogue: Catalogue


class DiagramPane(PaneWidget[Shown]):
    pane = Pane(
        name="diagram",
        summary="Diagram of best responses and equilibria",
        area=Area.TABS,
        hints=lambda _: (STEP, Hint("d", "label"), Hint("space", "play"), ZOOM, BACK),
        height=lambda _game, _room: 16,
        search=equilibria.SEARCH._replace(is_needed=lambda game: any(diagram.drawable_sides(game))),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return Shown(explorer.slide, explorer.study.catalogue)

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        if height < LEAST_HEIGHT:
            return Drawing(wrapped((f"{self.key} makes room for the diagram.", styles.MUTED), width))
        return diagram.draw(value.slide.figure(), value.catalogue, width, height)
