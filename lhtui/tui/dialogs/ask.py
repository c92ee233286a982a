"""A question with a one-line answer."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Input, Static

from lhtui.tui.dialogs.base import Dialog, entry, plain
from lhtui.tui.requests import Ask


class AskDialog(Dialog):
    hint = "Enter answers · Ctrl+C or Esc cancels"

    def __init__(self, request: Ask, closed: Callable[[], None]) -> None:
        super().__init__("", closed)
        self._request = request

    def content(self) -> ComposeResult:
        yield Static(plain(self._request.question))
        yield Horizontal(Static("›", classes="caption"), entry(self._request.value), classes="entry")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        text = event.value.strip()
        if text or self._request.may_be_empty:
            self.attempt(lambda: self._request.accept(text))
            event.input.select_all()
        else:
            self.action_close()
