"""The dialogs: a modal screen for each kind of request in `model/requests`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, Static, TextArea

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.tui.model.requests import (
    DialogRequest,
    FooterQuestion,
    Form,
    Menu,
    MenuItem,
    Page,
    PasteBox,
    Question,
)
from lhtui.views.text import styles
from lhtui.views.text.lines import Lines, align_left, line, notes, window, wrapped

MAX_NAME_WIDTH, MAX_MENU_ROWS = 48, 24
MAX_MENU_WIDTH, MAX_PAGE_WIDTH = 88, 120
"""These two must agree with the stylesheet."""
MENU_FRAME_COLUMNS, MENU_FRAME_ROWS = 4, 8
"""What a menu needs besides its items: the frame, the search line and the margins."""
DETAIL_ROWS = 4
"""The rows under a menu for a description that is too long for its line."""

RequestType = TypeVar("RequestType", bound=DialogRequest)


def _plain(text: str) -> Text:
    """Make text that is safe to show: never markup, and never a control character."""
    return Text(printable(text))


def _input(value: str = "", placeholder: str = "", name: str | None = None) -> Input:
    """Make a line to type in. Its cursor does not blink, which would keep a slow link busy."""
    widget = Input(printable(value), placeholder, name=name, compact=True)
    widget.cursor_blink = False
    return widget


def _prompt_line(widget: Input) -> Horizontal:
    return Horizontal(Static("›", classes="caption"), widget, classes="entry")


class Dialog(ModalScreen[None], Generic[RequestType]):
    """A frame with a title, a hint at its keys and a line for errors. A subclass supplies the `content`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,ctrl+c,ctrl+g", "close", priority=True),
        Binding("ctrl+z", "app.suspend_process", priority=True),
    ]
    hint = ""

    def __init__(self, request: RequestType) -> None:
        super().__init__()
        self._request = request

    def content(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Vertical(id="box") as box:
            box.border_title = _plain(self._request.title)
            box.border_subtitle = _plain(self.hint)
            yield from self.content()
            yield Static(id="error")

    def submit(self, accept: Callable[[], None]) -> None:
        """Close if the answer is accepted; otherwise say why not, and keep what was typed."""
        try:
            accept()
        except GameError as error:
            self.show_error(str(error))
        else:
            self.action_close()

    def show_error(self, text: str) -> None:
        widget = self.query_one("#error", Static)
        widget.update(_plain(text))
        widget.display = True

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()


class QuestionDialog(Dialog[Question]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"scroll({rows})", priority=True)
        for key, rows in (("up", -1), ("down", 1), ("pageup", -10), ("pagedown", 10))
    ]
    hint = "Enter answers · Ctrl+C or Esc cancels"

    def content(self) -> ComposeResult:
        yield Static(_plain(self._request.question))
        yield _prompt_line(_input(self._request.value))

    def action_scroll(self, rows: int) -> None:
        if self._request.scroll:
            self._request.scroll(rows)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        text = event.value.strip()
        if text or self._request.may_be_empty:
            self.submit(lambda: self._request.accept(text))
            event.input.select_all()
        else:
            self.action_close()


class FooterQuestionDialog(QuestionDialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("pageup", "page_up", priority=True)]
    _request: FooterQuestion

    def action_page_up(self) -> None:
        if self._request.on_page_up:
            self.submit(self._request.on_page_up)
        else:
            self.action_scroll(-10)

    def compose(self) -> ComposeResult:
        request = self._request
        with Vertical(id="box"):
            yield Static(id="error")
            caption = Static(_plain(f"{request.question} ›"), classes="caption")
            yield Horizontal(
                caption, _input(), Static(_plain(request.hint), classes="about"), classes="entry"
            )


def _matching(items: Sequence[MenuItem], typed: str) -> list[MenuItem]:
    """The items that contain every word typed. Those whose names match best come first."""
    text = typed.lower()

    def matches(item: MenuItem) -> bool:
        return all(word in f"{item.name} {item.about}".lower() for word in text.split())

    def rank(item: MenuItem) -> tuple[bool, ...]:
        name = item.name.lower()
        return not set(text.split()) <= set(name.split()), not name.startswith(text), text not in name

    return sorted(filter(matches, items), key=rank)


def _widest(texts: Iterable[str]) -> int:
    return max((cell_len(printable(text)) for text in texts), default=0)


class MenuDialog(Dialog[Menu]):
    """A list to choose from. Only the rows in view are drawn, so it can be of any length."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,shift+tab", "move(-1)", priority=True),
        Binding("down,tab", "move(1)", priority=True),
        Binding("pageup", "move(-10)", priority=True),
        Binding("pagedown", "move(10)", priority=True),
    ]
    hint = "↑↓ and Enter choose · Ctrl+C or Esc cancels"

    def __init__(self, request: Menu) -> None:
        super().__init__(request)
        self._items: Sequence[MenuItem] = ()
        self._rows: list[str | int] = []
        """A heading or the index of an item, for each row of the list."""
        self._chosen = self._name_width = self._about_width = 0

    def content(self) -> ComposeResult:
        if self._request.text:
            yield Static(Text("\n").join([*self._text_lines(), Text()]))
        yield _prompt_line(_input(placeholder=self._request.placeholder))
        yield Static(id="items")
        yield Static(id="detail")

    def _text_lines(self) -> Lines:
        width = min(MAX_MENU_WIDTH, self.app.size.width) - 2 * MENU_FRAME_COLUMNS
        return wrapped(_plain(self._request.text), width, max(1, self.app.size.height // 3))

    def on_mount(self) -> None:
        self._fill("", self._request.first)

    def on_resize(self) -> None:
        self._draw()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value.strip(), 0)

    def _fill(self, typed: str, first: int) -> None:
        """List the items that match what is typed, and choose the one at index `first`."""
        items = self._request.items
        self._items = items(typed) if callable(items) else _matching(items, typed)
        self._chosen, self._rows = first, []
        for at, item in enumerate(self._items):
            if item.group and not typed and (at == 0 or item.group != self._items[at - 1].group):
                self._rows.append(item.group)
            self._rows.append(at)
        self._name_width = min(_widest(item.name for item in self._items), MAX_NAME_WIDTH)
        self._about_width = _widest(item.about for item in self._items)
        self._draw()

    def _draw(self) -> None:
        width = min(MAX_MENU_WIDTH, self.app.size.width - MENU_FRAME_COLUMNS)
        has_detail = not self._items or len("▸  ") + self._name_width + self._about_width > width
        room = self.app.size.height - MENU_FRAME_ROWS - (DETAIL_ROWS if has_detail else 0)
        room -= len(self._text_lines()) + 1 if self._request.text else 0
        cursor = self._rows.index(self._chosen) if self._items else 0
        shown = window(len(self._rows), cursor, min(room, MAX_MENU_ROWS))
        rows = self._rows[shown.start : shown.stop]
        self.query_one("#items", Static).update(Text("\n").join(map(self._row, rows)))
        detail = self.query_one("#detail", Static)
        detail.display = has_detail
        detail.update(_plain(self._items[self._chosen].about if self._items else "nothing matches"))
        place = f"{self._chosen + 1:,} of {len(self._items):,}" if len(rows) < len(self._rows) else ""
        self.query_one("#box").border_subtitle = _plain(notes(place, self.hint))

    def _row(self, row: str | int) -> Text:
        if isinstance(row, str):
            return line((row, styles.STRONG))
        item = self._items[row]
        pointer, style = ("▸", styles.CURSOR) if row == self._chosen else (" ", styles.PLAIN)
        name = align_left(printable(item.name), self._name_width)
        return line((pointer, styles.KEY), (name, style), "  ", (printable(item.about), styles.MUTED))

    def action_move(self, by: int) -> None:
        self._chosen = max(0, min(self._chosen + by, len(self._items) - 1))
        self._draw()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        item = self._items[self._chosen] if self._items else MenuItem("")
        if item.completes is None:
            self.submit(item.run or (lambda: None))
        else:
            event.input.value = printable(item.completes)
            event.input.cursor_position = len(event.input.value)


class FormDialog(Dialog[Form]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "app.focus_previous", priority=True),
        Binding("down", "app.focus_next", priority=True),
    ]
    hint = "↑↓ or Tab moves · Enter starts · Ctrl+C or Esc cancels"

    def content(self) -> ComposeResult:
        for field in self._request.fields:
            caption = Static(field.name.replace("_", "-"), classes="caption")
            yield Horizontal(
                caption, _input(field.value, name=field.name), Static(classes="about"), classes="entry"
            )
        yield Static(id="remark")

    def _typed(self) -> dict[str, str]:
        boxes = zip(self._request.fields, self.query(Input), strict=True)
        return {field.name: box.value.strip() for field, box in boxes}

    def _update_fields(self) -> None:
        typed = self._typed()
        for field, row in zip(self._request.fields, self.query(".entry"), strict=True):
            row.display = field.applies(typed)
            about = field.about if isinstance(field.about, str) else field.about(typed)
            _set_text(row.query_one(".about", Static), about)
        _set_text(self.query_one("#remark", Static), self._request.remark(typed))

    def on_mount(self) -> None:
        self._update_fields()
        # Textual would focus the first field even if it is hidden.
        next(row for row in self.query(".entry") if row.display).query_one(Input).focus()

    def on_input_changed(self) -> None:
        self._update_fields()

    def on_input_blurred(self, event: Input.Blurred) -> None:
        """Show the start of a long value when the cursor leaves it."""
        event.input.scroll_home(animate=False)

    def on_input_submitted(self) -> None:
        typed = self._typed()
        applying = (field.name for field in self._request.fields if field.applies(typed))
        values = {name: typed[name] for name in applying if typed[name]}
        self.submit(lambda: self._request.accept(values))


def _set_text(widget: Static, text: str) -> None:
    """Set a widget's text if it differs. Textual would repaint it anyway, at every key on a slow link."""
    widget.display = bool(text)
    if widget.content != _plain(text):
        widget.update(_plain(text))


class PasteDialog(Dialog[PasteBox]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+d,ctrl+s", "submit", priority=True),
        Binding("tab", "type_tab", priority=True),
        Binding("escape", "close_if_empty", priority=True),
        Binding("ctrl+z", "undo_or_suspend", priority=True),
    ]
    hint = "Ctrl+D opens it · Ctrl+C cancels"

    def content(self) -> ComposeResult:
        yield Static(
            _plain(
                "Type a line for each row, with both payoffs in every cell, like 3,1  0,0. "
                "You can also paste two matrices, Python lists or the text of a game file."
            )
        )
        area = TextArea(
            self._request.value,
            compact=True,
            soft_wrap=False,
            show_line_numbers=True,
            highlight_cursor_line=False,
        )
        area.cursor_blink = False
        yield area

    def action_type_tab(self) -> None:
        self.query_one(TextArea).insert("\t")

    def action_close_if_empty(self) -> None:
        """Close unless text would be lost. On a slow link an arrow key can arrive as Escape."""
        if self.query_one(TextArea).text.strip():
            self.show_error("Ctrl+C throws this text away, and Ctrl+D opens it.")
        else:
            self.action_close()

    def action_undo_or_suspend(self) -> None:
        area = self.query_one(TextArea)
        if area.history.undo_stack:
            area.undo()
        else:
            self.app.action_suspend_process()

    def action_submit(self) -> None:
        self.submit(lambda: self._request.accept(self.query_one(TextArea).text))


class PageDialog(Dialog[Page]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,question_mark,enter,i", "close"),
        Binding("j", "scroll(1)"),
        Binding("k", "scroll(-1)"),
        Binding("space", "scroll(15)"),
    ]
    hint = "↑↓ or Space scrolls · q or Esc closes"

    def content(self) -> ComposeResult:
        yield VerticalScroll(Static(self._page(), id="page"))

    def _page(self) -> Text:
        return Text("\n").join(self._request.lines(max(20, min(self.app.size.width, MAX_PAGE_WIDTH) - 6)))

    def on_resize(self) -> None:
        self.query_one("#page", Static).update(self._page())

    def action_scroll(self, by: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=by, animate=False)


DIALOGS: dict[type, type[Dialog[Any]]] = {
    Question: QuestionDialog,
    FooterQuestion: FooterQuestionDialog,
    Menu: MenuDialog,
    Form: FormDialog,
    PasteBox: PasteDialog,
    Page: PageDialog,
}
