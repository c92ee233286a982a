"""What all dialogs share: a frame, a line for faults, and several ways out."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from lhtui.common.errors import GameError
from lhtui.common.text import printable


def plain(text: str) -> Text:
    """Never markup, and never a control character."""
    return Text(printable(text))


def entry(value: str = "", placeholder: str = "", name: str | None = None) -> Input:
    """A line to type in. A blinking cursor would keep a slow link busy."""
    widget = Input(printable(value), placeholder, name=name, compact=True)
    widget.cursor_blink = False
    return widget


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,ctrl+c,ctrl+g", "close", priority=True),
        Binding("ctrl+z", "app.suspend_process", priority=True),
    ]
    hint = ""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._heading = title

    def content(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Vertical(id="box") as box:
            box.border_title = plain(self._heading)
            box.border_subtitle = plain(self.hint)
            yield from self.content()
            yield Static(id="fault")

    def attempt(self, accept: Callable[[], None]) -> None:
        """Close if the answer is taken; otherwise say why not, and keep what was typed."""
        try:
            accept()
        except GameError as error:
            self.complain(str(error))
        else:
            self.action_close()

    def complain(self, text: str) -> None:
        fault = self.query_one("#fault", Static)
        fault.update(plain(text))
        fault.display = True

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()
