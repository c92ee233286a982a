"""The pane of the labels that x and y have, or of what else tells where a method stands."""

from typing import NamedTuple

from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import LABELS
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path.slides import Slide
from lhtui.views.text.lines import Drawing


class Shown(NamedTuple):
    slide: Slide


class LabelsPane(PaneWidget[Shown]):
    pane = Pane(
        name=LABELS,
        summary="Labels that x and y have",
        area=Area.TOP,
        hints=lambda _: (STEP, Hint("d", "label"), ZOOM, BACK),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return Shown(explorer.slide)

    def name_for(self, value: Shown) -> str:
        return value.slide.status_name

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return value.slide.status(width, height)
