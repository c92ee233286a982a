"""The widget that shows the main screen. It repaints only the lines that have changed."""

from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lhtui.views.text.lines import Lines


class Board(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._lines: Lines = []

    @property
    def text(self) -> str:
        return "\n".join(row.plain for row in self._lines)

    def show(self, lines: Lines) -> None:
        before, self._lines = self._lines, lines
        if len(before) != len(lines):
            self.refresh()
        elif changed := [y for y, row in enumerate(lines) if row != before[y]]:
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def render_line(self, y: int) -> Strip:
        strip = Strip(self._lines[y].render(self.app.console) if y < len(self._lines) else [])
        return strip.adjust_cell_length(self.size.width).apply_style(self.rich_style)
