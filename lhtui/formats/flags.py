"""The flags that say how to read a game, and finding those that a message recommends.

This module imports nothing heavy, since the command line's help is made from it.
"""

import re
import shlex
from typing import NamedTuple


class Flag(NamedTuple):
    """A flag, and the field of `ReadOptions` that it sets. Flags of one field exclude each other."""

    name: str
    field: str
    summary: str
    value: object = True
    """What the field is set to, if the flag takes no argument."""
    argument: str = ""
    """What its argument is called, if it takes one."""
    repeats: bool = False


FLAGS = {
    flag.name: flag
    for flag in (
        Flag("--zero-sum", "lone", "there is one matrix, and B = -A", "zero-sum"),
        Flag("--symmetric", "lone", "there is one matrix, and B = A transposed", "symmetric"),
        Flag("--costs", "costs", "the entries are losses: negate both matrices"),
        Flag("--header", "header", "the table's first line names the columns"),
        Flag("--no-header", "header", "no line names the columns", False),
        Flag("--row-names", "row_names", "the table's first column names the rows"),
        Flag("--no-row-names", "row_names", "no column names the rows", False),
        Flag("--drop", "drop", "leave out the row or column of this name", argument="NAME", repeats=True),
        Flag("--diagonal", "diagonal", "the payoff for the diagonal's empty cells", argument="VALUE"),
        Flag("--pairs", "pairs", "each two numbers in a row are one cell's payoffs"),
    )
}

Setting = tuple[Flag, str]
"""A flag with its argument, which is "" if it takes none."""

_SHELL_WORD = r"""(?:'[^']*'(?:"'"'[^']*')*|[\w@%+=:,./-]+)"""
_SETTING = re.compile(
    "|".join(
        rf"{name}[ =]{_SHELL_WORD}" if flag.argument else rf"{name}(?![\w-])" for name, flag in FLAGS.items()
    )
)
_SETTINGS = re.compile(rf"""(?<![\w'"/-])(?:{_SETTING.pattern})(?: (?:{_SETTING.pattern}))*""")
_AS_SUBJECT = re.compile(r"(?:^|(?<=[.:] ))--(?:drop|diagonal)(?: and --[a-z-]+)? (?=[a-z])")
"""A flag that a sentence is about, as in "--drop leaves no rows". The next word is not its argument."""


def format_setting(setting: Setting) -> str:
    """Write a flag and its argument as a shell would take them."""
    flag, argument = setting
    if not flag.argument:
        return flag.name
    word = shlex.quote(argument)
    if word == argument and re.search("[,=]", word):  # These separate the flags in the form for a sweep.
        word = f"'{word}'"
    return f"{flag.name}{'=' if argument.startswith('-') else ' '}{word}"


def recommended_in(message: str) -> list[tuple[Setting, ...]]:
    """Find the choices that a warning or refusal offers. Flags that stand side by side are one choice."""

    def setting(text: str) -> Setting:
        name, _, word = re.sub("[ =]", " ", text, count=1).partition(" ")
        if f"'{word}'" not in message:  # Punctuation belongs to the sentence, unless it is cited in a name.
            word = word.rstrip(".,:") or word
        return FLAGS[name], "".join(shlex.split(word))

    message = _AS_SUBJECT.sub("", message)
    choices = (tuple(map(setting, _SETTING.findall(run))) for run in _SETTINGS.findall(message))
    return list(dict.fromkeys(choices))
