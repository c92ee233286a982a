"""A whole game, pasted or typed."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static, TextArea

from lhtui.tui.dialogs.base import Dialog, plain
from lhtui.tui.model.requests import Paste


class PasteDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+d,ctrl+s", "submit", priority=True),
        Binding("tab", "type_tab", priority=True),
        Binding("escape", "close_if_empty", priority=True),
        Binding("ctrl+z", "undo_or_suspend", priority=True),
    ]
    hint = "Ctrl+D opens it · Ctrl+C cancels"

    def __init__(self, request: Paste) -> None:
        super().__init__("Paste or type a game")
        self._request = request

    def content(self) -> ComposeResult:
        yield Static(
            plain("Rows of pairs like 3,1  0,0, two blocks of numbers, Python lists, or any file's text.")
        )
        area = TextArea(compact=True, soft_wrap=False, show_line_numbers=True, highlight_cursor_line=False)
        area.cursor_blink = False
        yield area

    def action_type_tab(self) -> None:
        self.query_one(TextArea).insert("\t")

    def action_close_if_empty(self) -> None:
        """On a slow link an arrow key can arrive as Escape, which must not cost what was typed."""
        if self.query_one(TextArea).text.strip():
            self.complain("Ctrl+C throws this text away, and Ctrl+D opens it.")
        else:
            self.action_close()

    def action_undo_or_suspend(self) -> None:
        area = self.query_one(TextArea)
        if area.history.undo_stack:
            area.undo()
        else:
            self.app.action_suspend_process()

    def action_submit(self) -> None:
        self.attempt(lambda: self._request.accept(self.query_one(TextArea).text))
