"""The bottom line: as many hints at keys as fit."""

from lhtui.tui.model.boxes import Box
from lhtui.tui.panes.base import ValueWidget
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, joined, line

ALWAYS_SHOWN = 2
"""The last hints, help and quit."""
_GAP = "  "


class Footer(ValueWidget[tuple[tuple[str, str], ...]]):
    """Is given each hint's keys, as they are to be shown, and its words."""

    def lines_for(self, value: tuple[tuple[str, str], ...], box: Box) -> Lines:
        hints = [line((keys, styles.KEY), f" {words}") for keys, words in value]
        while sum(hint.cell_len + len(_GAP) for hint in hints) > box.width and len(hints) > ALWAYS_SHOWN:
            del hints[-ALWAYS_SHOWN - 1]
        return [line(" ", joined(hints, _GAP))]
