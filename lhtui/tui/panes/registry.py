"""The numbered panes, in the order of their keys."""

from typing import Any

from rich.text import Text

from lhtui.tui.model.pane import Area, Pane, Panes
from lhtui.tui.panes.base import PaneWidget
from lhtui.tui.panes.equilibria import EquilibriaPane
from lhtui.tui.panes.methods import MethodsPane
from lhtui.tui.panes.path import PathPane, PicturePane
from lhtui.tui.panes.step import GamePane, LabelsPane, PPane, QPane
from lhtui.tui.panes.sweep import SweepPane
from lhtui.views.text import styles
from lhtui.views.text.lines import joined, line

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


def make_widgets() -> list[PaneWidget[Any]]:
    return [
        widget(
            PANES.key(widget.pane.name), _heading(widget.pane, short=False), _heading(widget.pane, short=True)
        )
        for widget in WIDGETS
    ]


def _heading(pane: Pane, *, short: bool) -> Text:
    """A tab's heading names the other tabs too, or if it is short gives their keys."""
    named = [each for each in PANES if each.area is Area.TABS] if pane.area is Area.TABS else [pane]
    return joined(
        (PANES.key(each.name), styles.ACCENT)
        if short and each is not pane
        else _numbered(each, active=each is pane)
        for each in named
    )


def _numbered(pane: Pane, *, active: bool) -> Text:
    key_style, title_style = (styles.KEY, styles.STRONG) if active else (styles.ACCENT, styles.MUTED)
    return line((f"{PANES.key(pane.name)} ", key_style), (pane.title, title_style))
