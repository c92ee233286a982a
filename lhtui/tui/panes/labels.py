"""The pane of the labels that x and y have."""

from typing import NamedTuple

from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.pane import BACK, STEP, ZOOM, Area, Hint, Pane
from lhtui.tui.model.state import LABELS
from lhtui.tui.panes.base import PaneWidget
from lhtui.views.path import labels
from lhtui.views.path.scene import Scene
from lhtui.views.text.lines import Drawing


class Shown(NamedTuple):
    scene: Scene


class LabelsPane(PaneWidget[Shown]):
    pane = Pane(
        name=LABELS,
        summary="Labels that x and y have",
        area=Area.TOP,
        hints=lambda _: (STEP, Hint("d", "label"), ZOOM, BACK),
    )

    @classmethod
    def value_of(cls, explorer: Explorer) -> Shown:
        return Shown(explorer.scene)

    def draw(self, value: Shown, width: int, height: int) -> Drawing:
        return labels.draw(value.scene, width, height)
