"""A page to read."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from lhtui.tui.dialogs.base import Dialog
from lhtui.tui.model.requests import Read

WIDEST = 120


class ReadDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,question_mark,enter,i", "close"),
        Binding("j", "scroll(1)"),
        Binding("k", "scroll(-1)"),
        Binding("space", "scroll(15)"),
    ]
    hint = "↑↓ or Space scrolls · q or Esc closes"

    def __init__(self, request: Read) -> None:
        super().__init__(request.title)
        self._request = request

    def content(self) -> ComposeResult:
        yield VerticalScroll(Static(self._page(), id="page"))

    def _page(self) -> Text:
        return Text("\n").join(self._request.lines(max(20, min(self.app.size.width, WIDEST) - 6)))

    def on_resize(self) -> None:
        self.query_one("#page", Static).update(self._page())

    def action_scroll(self, by: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=by, animate=False)
