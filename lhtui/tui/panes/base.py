"""The base classes of the main screen's widgets. Each draws one immutable value, and only when it changes."""

from collections.abc import Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rich.segment import Segment
from rich.text import Text
from textual.content import Content
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lhtui.engine.games.game import Game
from lhtui.tui.layout.boxes import Area, Box
from lhtui.tui.model.explorer import Explorer, Pane, Panes
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, Piece, fitted, joined, line, notes_that_fit, padded

Value = TypeVar("Value", bound=tuple[Any, ...])


def _same(one: tuple[Any, ...], other: tuple[Any, ...]) -> bool:
    """Compare two values. Games are compared by identity: their payoffs may be many, and names matter too."""
    if len(one) != len(other):
        return False
    return all(a is b or (not isinstance(a, Game) and a == b) for a, b in zip(one, other, strict=True))


class ValueWidget(Widget, Generic[Value]):
    """Lines of text in a box of the screen. It repaints only the lines that have changed."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.auto_links = False
        self._value: Value | None = None
        self._box: Box | None = None
        self._lines: Lines = []

    def lines_for(self, value: Value, box: Box) -> Lines:
        raise NotImplementedError

    def show(self, value: Value, box: Box) -> None:
        if box == self._box and self._value is not None and _same(value, self._value):
            return
        before, self._lines, self._value = self._lines, self.lines_for(value, box), value
        if box != self._box:
            self._box = box
            self.styles.offset = box.x, box.y
            self.styles.width, self.styles.height = box.width, box.height
            self.refresh()
        elif len(before) != len(self._lines):
            self.refresh()
        elif changed := [y for y, row in enumerate(self._lines) if row != before[y]]:
            width = self.size.width
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def render_lines(self, crop: Region) -> list[Strip]:
        # Textual works these out afresh at every use, which for every line is a tenth of a step's time.
        self._width, self._base_style = self.size.width, self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        row = self._lines[y] if y < len(self._lines) else Text()
        if row.cell_len > self._width:
            row = fitted(row, self._width)
        segments = [*row.render(self.app.console), Segment(" " * (self._width - row.cell_len))]
        return Strip(Segment.apply_style(segments, self._base_style), self._width)


class FramedWidget(ValueWidget[Value]):
    """A drawing in the stylesheet's border, with a title above and the drawing's note below."""

    def __init__(self) -> None:
        super().__init__()
        self._captions = Text(), ""

    def title_for(self, value: Value, width: int) -> Text:
        raise NotImplementedError

    def draw(self, value: Value, width: int, height: int) -> Drawing:
        raise NotImplementedError

    def lines_for(self, value: Value, box: Box) -> Lines:
        width, height = box.inside
        drawing = self.draw(value, width, height)
        title, note = captions = self.title_for(value, width), notes_that_fit(drawing.note, width - 2)
        if captions != self._captions:  # Setting either repaints the whole widget.
            self._captions = captions
            self.border_title, self.border_subtitle = title, Content(note)
        return padded(drawing.lines, height)


class PaneWidget(FramedWidget[Value]):
    """A numbered pane. A subclass declares `pane`, picks its value from the explorer, and draws it."""

    pane: ClassVar[Pane]

    def __init__(self, panes: Panes) -> None:
        super().__init__()
        self.key = panes.key(self.pane.name)
        # A tab's heading names the other tabs too. Its short heading gives only their keys.
        full: list[Piece] = []
        other_keys = []
        for pane in panes.values():
            key = panes.key(pane.name)
            if pane is self.pane:
                full.append(self._own_heading(pane.title))
            elif pane.area is self.pane.area is Area.TABS:
                full.append(line((f"{key} ", styles.ACCENT), (pane.title, styles.MUTED)))
                other_keys.append((key, styles.ACCENT))
        more = line(joined(other_keys, ", "), (" show more", styles.MUTED)) if other_keys else ""
        self._heading, self._short_heading = joined(full), joined([self._own_heading(self.pane.title), more])

    def _own_heading(self, name: str) -> Text:
        return line((f"{self.key} ", styles.KEY), (name, styles.STRONG))

    @classmethod
    def value_of(cls, explorer: Explorer) -> Value:
        raise NotImplementedError

    def remarks(self, value: Value) -> Sequence[Piece]:
        """What follows the pane's name in its title. A narrow pane keeps the last."""
        return ()

    def name_for(self, value: Value) -> str:
        """The name to show in place of the pane's own, if that depends on the method."""
        return ""

    def title_for(self, value: Value, width: int) -> Text:
        heading = self._heading if len(f" {self._heading} ") <= width else self._short_heading
        if name := self.name_for(value):
            heading = self._own_heading(name)
        remarks = self.remarks(value)
        title = joined([heading, *remarks])
        return title if len(f" {title} ") <= width else joined([heading, *remarks[-1:]])
