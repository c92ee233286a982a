"""What the explorer asks of the app, mostly dialogs, as plain values that need no Textual.

A dialog's `accept` gets the answer. If it raises GameError, the dialog stays and shows the message.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from lhtui.views.text.lines import Lines


@dataclass(frozen=True)
class Question:
    """One line of text, asked at the bottom so that the panes stay in view."""

    question: str
    accept: Callable[[str], None]
    value: str = ""
    may_be_empty: bool = False
    """Whether an empty answer is accepted. If not, it cancels."""
    scroll: Callable[[int], None] | None = None
    """What ↑ and ↓ do to the panes behind the question."""
    title: str = ""


@dataclass(frozen=True)
class FooterQuestion(Question):
    """A short question in place of the footer, so that it covers no pane."""

    hint: str = ""
    on_page_up: Callable[[], None] | None = None
    """What PgUp does in place of scrolling. It closes the question."""


class MenuItem(NamedTuple):
    name: str
    about: str = ""
    run: Callable[[], None] | None = None
    completes: str | None = None
    """Text to put in the search line instead of running anything, as for a folder."""
    group: str = ""
    """The heading that it stands under, together with its neighbours of the same group."""


@dataclass(frozen=True)
class Menu:
    title: str
    items: Sequence[MenuItem] | Callable[[str], Sequence[MenuItem]]
    """A list to be filtered by what is typed, or a function of that."""
    placeholder: str = "type to filter"
    first: int = 0
    """The index of the item that is chosen at the start."""
    text: str = ""
    """What to say above the items."""


FormValues = Mapping[str, str]
"""The text in each field of a form, by the field's name."""


class Field(NamedTuple):
    name: str
    value: str
    about: str | Callable[[FormValues], str]
    applies: Callable[[FormValues], bool] = lambda _: True
    """Whether the field is shown. A hidden field keeps its text."""


@dataclass(frozen=True)
class Form:
    title: str
    fields: Sequence[Field]
    accept: Callable[[dict[str, str]], None]
    """Gets the fields that apply and are not empty."""
    remark: Callable[[FormValues], str] = lambda _: ""
    """A line below the fields."""


@dataclass(frozen=True)
class PasteBox:
    """Several lines of text."""

    title: str
    accept: Callable[[str], None]
    value: str = ""


@dataclass(frozen=True)
class Page:
    """A page of text: the help, or the facts of a game."""

    title: str
    lines: Callable[[int], Lines]
    """Lays the text out for a width."""


class Copy(NamedTuple):
    """Text for the clipboard."""

    text: str


class AppRequest(Enum):
    REPAINT = auto()
    SUSPEND = auto()
    QUIT = auto()


DialogRequest = Question | Menu | Form | PasteBox | Page
Request = DialogRequest | Copy | AppRequest
