"""The formats of a trace. The command line's help lists them, so this module must not import NumPy."""

from typing import NamedTuple


class TraceFormat(NamedTuple):
    ending: str
    summary: str
    has_blanks: bool = True
    """Whether an exercise can be written in it."""


FORMATS = {
    "text": TraceFormat(".txt", "as on the screen"),
    "markdown": TraceFormat(".md", "for notes and web pages"),
    "latex": TraceFormat(".tex", "a handout with its picture"),
    "json": TraceFormat(".json", "for programs, with every number exact", has_blanks=False),
}
DEFAULT_FORMAT = "text"
BY_ENDING = {each.ending: name for name, each in FORMATS.items()}


def format_named(word: str) -> str:
    """Return the name of the format that a user means, who may also give its ending, such as `tex`."""
    word = word.lower()
    return BY_ENDING.get(f".{word.removeprefix('.')}", word)
