"""A question with a one-line answer."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Static

from lhtui.tui.dialogs.base import Dialog, entry, plain
from lhtui.tui.model.requests import Ask


class AskDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"scroll({rows})", priority=True)
        for key, rows in (("up", -1), ("down", 1), ("pageup", -10), ("pagedown", 10))
    ]
    hint = "Enter answers · Ctrl+C or Esc cancels"

    def __init__(self, request: Ask) -> None:
        super().__init__("")
        self._request = request

    def content(self) -> ComposeResult:
        yield Static(plain(self._request.question))
        yield Horizontal(Static("›", classes="caption"), entry(self._request.value), classes="entry")

    def action_scroll(self, rows: int) -> None:
        if self._request.scroll:
            self._request.scroll(rows)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        text = event.value.strip()
        if text or self._request.may_be_empty:
            self.attempt(lambda: self._request.accept(text))
            event.input.select_all()
        else:
            self.action_close()
