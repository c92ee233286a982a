"""The table of a tie in the coming pivot."""

from __future__ import annotations

from typing import NamedTuple

from rich.text import Text

from lhtui.tui.panes.base import FramedWidget
from lhtui.views.path import ties
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, joined


class Tied(NamedTuple):
    tie: ties.TieBreak


class Tie(FramedWidget[Tied]):
    def title_for(self, value: Tied, width: int) -> Text:
        return joined([(ties.TITLE, styles.STRONG), ties.REMARK])

    def draw(self, value: Tied, width: int, height: int) -> Drawing:
        return value.tie.draw(width, height)
