"""The widget that shows the main screen. It sends only the cells that have changed."""

from __future__ import annotations

from collections.abc import Iterator

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lhtui.views.lines import Lines

GAP = 12
"""Unchanged cells that are cheaper to send again than to jump over."""


class Board(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._lines: Lines = []
        self._segments: list[list[Segment]] = []

    @property
    def text(self) -> str:
        return "\n".join(row.plain for row in self._lines)

    def show(self, lines: Lines) -> None:
        if len(lines) != len(self._lines):
            self._lines, self._segments = [Text()] * len(lines), [[]] * len(lines)
        changed = []
        for y, (old, new) in enumerate(zip(self._lines, lines, strict=True)):
            if old != new:
                segments = list(Segment.simplify(new.render(self.app.console)))
                changed += [Region(x, y, width, 1) for x, width in _differences(self._segments[y], segments)]
                self._segments[y] = segments
        self._lines = lines
        if changed:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        strip = Strip(self._segments[y] if y < len(self._segments) else [])
        return strip.adjust_cell_length(self.size.width).apply_style(self.rich_style)


def _differences(old: list[Segment], new: list[Segment]) -> Iterator[tuple[int, int]]:
    """The start and width of each stretch that differs."""
    before, after = _cells(old), _cells(new)
    if before is None or after is None or len(before) != len(after):
        yield 0, max(Segment.get_line_length(old), Segment.get_line_length(new))
        return
    start = last = -1
    for x in (x for x, pair in enumerate(zip(before, after, strict=True)) if pair[0] != pair[1]):
        if start >= 0 and x - last > GAP:
            yield start, last - start + 1
            start = -1
        start, last = (x if start < 0 else start), x
    if start >= 0:
        yield start, last - start + 1


def _cells(segments: list[Segment]) -> list[tuple[str, int]] | None:
    """None if some character is not one cell wide."""
    cells: list[tuple[str, int]] = []
    for text, style, _ in segments:
        if not text.isascii() and any(cell_len(character) != 1 for character in set(text)):
            return None
        look = hash(style or Style.null())
        cells += [(character, look) for character in text]
    return cells
