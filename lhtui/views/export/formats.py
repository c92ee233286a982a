"""The formats of a trace. This module is light, so that a command's help can list them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from lhtui.engine.games.game import Game
    from lhtui.engine.stepping.replay import RunSpec
    from lhtui.views.steps.view import StepView

    Writer = Callable[[Game, RunSpec, Iterable[StepView]], Iterator[str]]


class TraceFormat(NamedTuple):
    name: str
    ending: str
    summary: str
    writer: str
    """The module of this package whose `write` yields the text."""
    exact: bool = False
    """Whether even a large tableau needs exact entries."""
    masks_names: bool = False
    """Whether it has to tell users' names from the variables and numbers around them."""

    def load_writer(self) -> Writer:
        write: Writer = import_module(f"{__package__}.{self.writer}").write
        return write


FORMATS = {
    declared.name: declared
    for declared in (
        TraceFormat("text", ".txt", "as on the screen", "as_text"),
        TraceFormat("markdown", ".md", "for notes and web pages", "as_markdown"),
        TraceFormat("latex", ".tex", "a handout with its picture", "as_latex", masks_names=True),
        TraceFormat("json", ".json", "for programs, with every number exact", "as_json", exact=True),
    )
}
DEFAULT_FORMAT = "text"
BY_ENDING = {declared.ending: name for name, declared in FORMATS.items()}


def format_named(word: str) -> str:
    """A format may be called by its ending too, such as `tex`."""
    word = word.lower()
    return BY_ENDING.get(f".{word.removeprefix('.')}", word)
