"""Screens that ask something and hand back the answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static, TextArea

from lhtui.common.errors import GameError
from lhtui.common.text import printable
from lhtui.tui.model import requests
from lhtui.tui.model.requests import Form, Menu, MenuItem, Page, PasteBox, Question
from lhtui.views.text import styles
from lhtui.views.text.lines import align_left, line

# What all dialogs share: a frame, a line for faults, and several ways out.


def _plain(text: str) -> Text:
    """Never markup, and never a control character."""
    return Text(printable(text))


def _input(value: str = "", placeholder: str = "", name: str | None = None) -> Input:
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
            box.border_title = _plain(self._heading)
            box.border_subtitle = _plain(self.hint)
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
        fault.update(_plain(text))
        fault.display = True

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()


# A question with a one-line answer.


class AskDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, f"scroll({rows})", priority=True)
        for key, rows in (("up", -1), ("down", 1), ("pageup", -10), ("pagedown", 10))
    ]
    hint = "Enter answers · Ctrl+C or Esc cancels"

    def __init__(self, request: Question) -> None:
        super().__init__("")
        self._request = request

    def content(self) -> ComposeResult:
        yield Static(_plain(self._request.question))
        yield Horizontal(Static("›", classes="caption"), _input(self._request.value), classes="entry")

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


# A list to choose from, narrowed by typing. It serves as the command palette too.


WIDEST_NAME = 48
WIDEST_LIST, BESIDE_THE_LIST = 88, 4
"""The stylesheet's width for the list, and what the frame takes from a narrower screen."""
MOST_ROWS, OTHER_ROWS, DETAIL_ROWS = 24, 8, 4
"""Of the list; of the frame, the search line and the margins; and of a description that the list cuts."""


def _matching(options: Sequence[MenuItem], typed: str) -> list[MenuItem]:
    """The options that hold every word: first those whose names start with the text, or else hold it."""
    text = typed.lower()

    def matches(option: MenuItem) -> bool:
        return all(word in f"{option.name} {option.about}".lower() for word in text.split())

    def rank(option: MenuItem) -> tuple[bool, bool]:
        name = option.name.lower()
        return not name.startswith(text), text not in name

    return sorted(filter(matches, options), key=rank)


class ChooseDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,shift+tab", "move(-1)", priority=True),
        Binding("down,tab", "move(1)", priority=True),
        Binding("pageup", "move(-10)", priority=True),
        Binding("pagedown", "move(10)", priority=True),
    ]
    hint = "↑↓ and Enter choose · Ctrl+C or Esc cancels"

    def __init__(self, request: Menu) -> None:
        super().__init__(request.title)
        self._request = request
        self._options: Sequence[MenuItem] = ()
        self._name_width = 0
        self._pointed_at: int | None = None

    def content(self) -> ComposeResult:
        yield Horizontal(
            Static("›", classes="caption"), _input(placeholder=self._request.placeholder), classes="entry"
        )
        listing = OptionList(compact=True)
        listing.can_focus = False
        yield listing
        yield Static(id="detail")

    def on_mount(self) -> None:
        self._fill("", self._request.first)

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value.strip(), 0)

    def _fill(self, typed: str, first: int) -> None:
        options = self._request.options
        self._options = options(typed) if callable(options) else _matching(options, typed)
        self._name_width = min(
            max((cell_len(printable(each.name)) for each in self._options), default=0), WIDEST_NAME
        )
        self._pointed_at = None
        rows = [self._row(option, is_chosen=False) for option in self._options]
        listing = self.query_one(OptionList).clear_options().add_options(rows)
        listing.highlighted = first if rows else None
        width = min(WIDEST_LIST, self.app.size.width - BESIDE_THE_LIST)
        detailed = self.query_one("#detail").display = not rows or any(row.cell_len > width for row in rows)
        room = self.app.size.height - OTHER_ROWS - (DETAIL_ROWS if detailed else 0)
        listing.styles.height = max(1, min(len(rows), MOST_ROWS, room))
        self._point()

    def _row(self, option: MenuItem, *, is_chosen: bool) -> Text:
        pointer, style = ("▸", styles.CURSOR) if is_chosen else (" ", styles.PLAIN)
        name = align_left(printable(option.name), self._name_width)
        return line((pointer, styles.KEY), (name, style), "  ", (printable(option.about), styles.MUTED))

    def _point(self) -> None:
        """The row itself shows the cursor. Textual's highlight needs colours, and ignores `reverse`."""
        listing, before = self.query_one(OptionList), self._pointed_at
        at = self._pointed_at = listing.highlighted
        for index in {before, at}:
            if index is not None:
                listing.replace_option_prompt_at_index(
                    index, self._row(self._options[index], is_chosen=index == at)
                )
        about = "nothing matches" if at is None else self._options[at].about
        self.query_one("#detail", Static).update(_plain(about))

    def action_move(self, by: int) -> None:
        listing = self.query_one(OptionList)
        if listing.highlighted is not None:
            listing.highlighted = max(0, min(listing.highlighted + by, len(self._options) - 1))
            self._point()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        at = self.query_one(OptionList).highlighted
        option = MenuItem("") if at is None else self._options[at]
        if option.completes is None:
            self.attempt(option.run or (lambda: None))
        else:
            event.input.value = printable(option.completes)
            event.input.cursor_position = len(event.input.value)


# Several named values at once.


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
                caption, _input(field.value, name=field.name), Static(classes="about"), classes="entry"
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
    if widget.content != _plain(text):
        widget.update(_plain(text))


# A whole game, pasted or typed.


class PasteDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+d,ctrl+s", "submit", priority=True),
        Binding("tab", "type_tab", priority=True),
        Binding("escape", "close_if_empty", priority=True),
        Binding("ctrl+z", "undo_or_suspend", priority=True),
    ]
    hint = "Ctrl+D opens it · Ctrl+C cancels"

    def __init__(self, request: PasteBox) -> None:
        super().__init__("Paste or type a game")
        self._request = request

    def content(self) -> ComposeResult:
        yield Static(
            _plain("Rows of pairs like 3,1  0,0, two blocks of numbers, Python lists, or any file's text.")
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


# A page to read.


WIDEST_PAGE = 120


class ReadDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,question_mark,enter,i", "close"),
        Binding("j", "scroll(1)"),
        Binding("k", "scroll(-1)"),
        Binding("space", "scroll(15)"),
    ]
    hint = "↑↓ or Space scrolls · q or Esc closes"

    def __init__(self, request: Page) -> None:
        super().__init__(request.title)
        self._request = request

    def content(self) -> ComposeResult:
        yield VerticalScroll(Static(self._page(), id="page"))

    def _page(self) -> Text:
        return Text("\n").join(self._request.lines(max(20, min(self.app.size.width, WIDEST_PAGE) - 6)))

    def on_resize(self) -> None:
        self.query_one("#page", Static).update(self._page())

    def action_scroll(self, by: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=by, animate=False)


# Which dialog answers which request.


def dialog_for(request: requests.DialogRequest) -> Dialog:
    match request:
        case requests.Question():
            return AskDialog(request)
        case requests.Menu():
            return ChooseDialog(request)
        case requests.Form():
            return FormDialog(request)
        case requests.PasteBox():
            return PasteDialog(request)
        case requests.Page():
            return ReadDialog(request)
