"""A list to choose from, narrowed by typing. It serves as the command palette too."""

from collections.abc import Sequence
from typing import ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, OptionList, Static

from lhtui.common.text import printable
from lhtui.tui.dialogs.base import Dialog, entry, plain
from lhtui.tui.model.requests import Choose, Option
from lhtui.views.text import styles
from lhtui.views.text.lines import left, line

WIDEST_NAME = 48
WIDEST_LIST, BESIDE_THE_LIST = 88, 4
"""The stylesheet's width for the list, and what the frame takes from a narrower screen."""
MOST_ROWS, OTHER_ROWS, DETAIL_ROWS = 24, 8, 4
"""Of the list; of the frame, the search line and the margins; and of a description that the list cuts."""


def _matching(options: Sequence[Option], typed: str) -> list[Option]:
    """The options that hold every word: first those whose names start with the text, or else hold it."""
    text = typed.lower()

    def matches(option: Option) -> bool:
        return all(word in f"{option.name} {option.about}".lower() for word in text.split())

    def rank(option: Option) -> tuple[bool, bool]:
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

    def __init__(self, request: Choose) -> None:
        super().__init__(request.title)
        self._request = request
        self._options: Sequence[Option] = ()
        self._name_width = 0
        self._pointed_at: int | None = None

    def content(self) -> ComposeResult:
        yield Horizontal(
            Static("›", classes="caption"), entry(placeholder=self._request.placeholder), classes="entry"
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

    def _row(self, option: Option, *, is_chosen: bool) -> Text:
        pointer, style = ("▸", styles.CURSOR) if is_chosen else (" ", styles.PLAIN)
        name = left(printable(option.name), self._name_width)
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
        self.query_one("#detail", Static).update(plain(about))

    def action_move(self, by: int) -> None:
        listing = self.query_one(OptionList)
        if listing.highlighted is not None:
            listing.highlighted = max(0, min(listing.highlighted + by, len(self._options) - 1))
            self._point()

    def on_input_submitted(self, event: Input.Submitted) -> None:
        at = self.query_one(OptionList).highlighted
        option = Option("") if at is None else self._options[at]
        if option.completes is None:
            self.attempt(option.run or (lambda: None))
        else:
            event.input.value = printable(option.completes)
            event.input.cursor_position = len(event.input.value)
