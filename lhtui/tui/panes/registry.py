"""The numbered panes, in the order of their keys."""

from typing import Any

from lhtui.tui.model.explorer import Panes
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.panes.equilibria import EquilibriaPane
from lhtui.tui.panes.methods import MethodsPane
from lhtui.tui.panes.path import PathPane, PicturePane
from lhtui.tui.panes.step import GamePane, LabelsPane, PPane, QPane
from lhtui.tui.panes.sweep import SweepPane

WIDGETS: tuple[type[PaneWidget[Any]], ...] = (
    LabelsPane,
    GamePane,
    PPane,
    QPane,
    PathPane,
    MethodsPane,
    EquilibriaPane,
    PicturePane,
    SweepPane,
)
PANES = Panes(widget.pane for widget in WIDGETS)
