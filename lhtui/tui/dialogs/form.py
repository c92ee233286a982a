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
        Binding("up", "app.focus_previous", priority=True),
        Binding("down", "app.focus_next", priority=True),
    ]
    hint = "↑↓ or Tab moves · Enter starts · Ctrl+C or Esc cancels"

    def __init__(self, request: Form) -> None:
        super().__init__(request.title)
        self._request = request

    def content(self) -> ComposeResult:
        for field in self._request.fields:
            caption = Static(field.name.replace("_", "-"), classes="caption")
            yield Horizontal(
                caption, entry(field.value, name=field.name), Static(classes="about"), classes="entry"
            )
        yield Static(id="remark")

    def _typed(self) -> dict[str, str]:
        boxes = zip(self._request.fields, self.query(Input), strict=True)
        return {field.name: box.value.strip() for field, box in boxes}

    def _follow_typing(self) -> None:
        typed = self._typed()
        for field, row in zip(self._request.fields, self.query(".entry"), strict=True):
            row.display = field.applies(typed)
            about = field.about if isinstance(field.about, str) else field.about(typed)
            _show(row.query_one(".about", Static), about)
        _show(self.query_one("#remark", Static), self._request.remark(typed))

    def on_mount(self) -> None:
        self._follow_typing()
        # Textual would focus the first field even if it is hidden.
        next(row for row in self.query(".entry") if row.display).query_one(Input).focus()

    def on_input_changed(self) -> None:
        self._follow_typing()

    def on_input_blurred(self, event: Input.Blurred) -> None:
        """A long entry is best known by its start."""
        event.input.scroll_home(animate=False)

    def on_input_submitted(self) -> None:
        typed = self._typed()
        in_force = (field.name for field in self._request.fields if field.applies(typed))
        values = {name: typed[name] for name in in_force if typed[name]}
        self.attempt(lambda: self._request.accept(values))


def _show(widget: Static, text: str) -> None:
    """An update is painted even if it changes nothing, which a slow link would feel at every key."""
    widget.display = bool(text)
    if widget.content != plain(text):
        widget.update(plain(text))
