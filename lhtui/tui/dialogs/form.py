"""Several named values at once."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Static

from lhtui.tui.dialogs.base import Dialog, entry, plain
from lhtui.tui.model.requests import Form


class FormDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous"),
        Binding("down", "app.focus_next"),
    ]
    hint = "↑↓ or Tab moves · Enter starts · Ctrl+C or Esc cancels"

    def __init__(self, request: Form) -> None:
        super().__init__(request.title)
        self._request = request

    def content(self) -> ComposeResult:
        for name, value, about in self._request.fields:
            caption = Static(name.replace("_", "-"), classes="caption")
            yield Horizontal(
                caption, entry(value, name=name), Static(plain(about), classes="about"), classes="entry"
            )

    def on_input_submitted(self) -> None:
        typed = zip(self._request.fields, self.query(Input), strict=True)
        values = {field.name: box.value.strip() for field, box in typed if box.value.strip()}
        self.attempt(lambda: self._request.accept(values))
