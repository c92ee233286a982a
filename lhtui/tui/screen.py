"""The main screen. It gives each widget its box and its value, and hides those that have no box."""

from textual.app import ComposeResult
from textual.screen import Screen
from textual.widget import Widget

from lhtui.tui.actions import footer_hints
from lhtui.tui.model.boxes import Box
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.state import SENTENCE, TIE
from lhtui.tui.panes.footer import Footer
from lhtui.tui.panes.header import Header, Headline
from lhtui.tui.panes.notice import News, NoticeBar, TooSmall
from lhtui.tui.panes.registry import make_widgets
from lhtui.tui.panes.sentence import Sentence, Told
from lhtui.tui.panes.tie import Tie, Tied


class MainScreen(Screen[None], inherit_bindings=False):
    def __init__(self) -> None:
        super().__init__()
        self._header, self._footer = Header(), Footer()
        self._panes, self._sentence, self._tie = make_widgets(), Sentence(), Tie()
        self._notice, self._too_small = NoticeBar(), TooSmall()

    def compose(self) -> ComposeResult:
        yield from (self._header, *self._panes, self._sentence, self._tie)
        yield from (self._footer, self._notice, self._too_small)

    def show(self, explorer: Explorer, *, has_keys: bool) -> None:
        """While a dialog has the keys, the footer offers none."""
        if boxes := explorer.boxes:
            shown = self._show_panes(explorer, boxes) + self._show_bars(explorer, has_keys)
        else:
            self._too_small.show(explorer.size, Box(0, 0, *explorer.size))
            shown = [self._too_small]
        for widget in self.children:
            widget.display = widget in shown

    def _show_panes(self, explorer: Explorer, boxes: dict[str, Box]) -> list[Widget]:
        shown: list[Widget] = []
        for widget in self._panes:
            if box := boxes.get(widget.pane.name):
                widget.set_class(widget.pane.name == explorer.state.focus, "focused")
                widget.show(widget.value_of(explorer), box)
                shown.append(widget)
        if box := boxes.get(SENTENCE):
            self._sentence.show(Told.of(explorer), box)
            shown.append(self._sentence)
        if (box := boxes.get(TIE)) and (tie := explorer.slide.tie):
            self._tie.show(Tied(tie), box)
            shown.append(self._tie)
        return shown

    def _show_bars(self, explorer: Explorer, has_keys: bool) -> list[Widget]:
        width, height = explorer.size
        top_line, bottom_line = Box(0, 0, width, 1), Box(0, height - 1, width, 1)
        self._header.show(Headline.of(explorer), top_line)
        self._footer.show(footer_hints(explorer) if has_keys else (), bottom_line)
        if news := News.of(explorer):
            self._notice.show_above(news, bottom_line)
            return [self._header, self._footer, self._notice]
        return [self._header, self._footer]
