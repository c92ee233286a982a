"""The output of other solvers. Its equilibria would pass for payoffs, so it is recognised and refused.

The report of Savani's solver starts with the game, and that part is read.
Game Theory Explorer's XML would pass for a table, so it is refused here too.
"""

import re
from contextlib import suppress
from dataclasses import replace
from math import isclose

from lhtui.common.errors import GameError
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.decoding import EXPORT_FROM_PYTHON
from lhtui.formats.tables import splitting
from lhtui.formats.tables.cells import CellTable, table_of

_SAMPLE_SIZE = 20_000
"""How many characters at each end of the text are searched."""
_LRSNASH = re.compile(r"^\*(?:lrs)?nash:lrslib|^\*Number of equilibria found", re.MULTILINE)
_SAVANI = re.compile(r"^[ \t]*+EE +\d+ +P1:", re.MULTILINE)
_SAVANIS_GAME = re.compile(
    r"^ *+\d++ x \d++ payoff matrix A:$(?:\n(?: *+\d++ x \d++ payoff matrix B:|[-\d./ \t]*+)$)++",
    re.MULTILINE | re.IGNORECASE,
)
_GAMBIT = re.compile(
    r"^Gambit version \d.*Copyright|^NashComputationResult\(|^\[{2,3}Rational\(\d+, \d+\).*\]\]\]$"
    r"|\A(?:[^\d\n]*+\n)*?(?:NE(?:,[\d./e-]++){3,}+\s*+)++(?:NE[\d,./e-]*+)?\Z",
    re.MULTILINE,
)
_GTE = re.compile(r"^[ \t]*+(?:<\?xml[^<>]*+>[ \t]*+)?<(?:gte|strategicForm)[\s>]", re.MULTILINE)
_MIXED_STRATEGY = r"(?:array\()?\[([\d.,\se-]{1,4000}+)\]\)?"
_NASHPY = re.compile(
    rf"^(?:Out\[\d+\]:)?[ \[(]{{0,4}}?{_MIXED_STRATEGY}(?:,\s*+| ){_MIXED_STRATEGY}[)\],]*+$", re.MULTILINE
)


def _read(source: SourceText) -> CellTable:
    if _is_from_gte(source):
        advice = "copy each player's <payoffs>, the row player's first, with an empty line between them"
        raise GameError(f"this is Game Theory Explorer's XML, which lhtui does not read; {advice}")
    if _SAVANI.search(source.text) and (game := _SAVANIS_GAME.search(source.text)):
        blank_lines = "\n" * source.text.count("\n", 0, game.start())
        table = table_of(*splitting.split(blank_lines + game[0]), origin="a report of Savani's solver")
        return replace(table, warnings=("Only the game was read from this report of Savani's solver.",))
    solver = _solver(source)
    assert solver is not None
    name, advice = solver
    raise GameError(f"this is a report of equilibria from {name}, not a game; {advice}")


def _solver(source: SourceText) -> tuple[str, str] | None:
    """Return the name of the solver that printed the text, if any did, and how to get the game from it."""
    start = source.text[:_SAMPLE_SIZE]
    ends = f"{start}\n{source.text[-_SAMPLE_SIZE:]}"
    if _LRSNASH.search(ends):
        return "lrsnash", "open the file that lrsnash was given, which lhtui reads as it is"
    if _SAVANI.search(ends):
        advice = "open the solver's input, or copy the whole report, which starts with the game"
        return "Savani's solver", advice
    if _GAMBIT.search(start):
        return "Gambit", 'open the game\'s .nfg file, which pygambit writes with game.to_nfg("game.nfg")'
    if _is_from_nashpy(ends):
        return "Nashpy", f"with A, B = game.payoff_matrices {EXPORT_FROM_PYTHON}"
    return None


def _is_from_gte(source: SourceText) -> bool:
    return bool(_GTE.search(source.text, 0, _SAMPLE_SIZE))


def _is_from_nashpy(text: str) -> bool:
    """Whether a line has two arrays of probabilities. Bare lists with commas count as a typed matrix."""
    return any(
        ("array" in pair[0] or not re.search(r",|\[\[|\]\]", pair[0]))
        and all(map(_is_mixed_strategy, pair.groups()))
        for pair in _NASHPY.finditer(text)
    )


def _is_mixed_strategy(text: str) -> bool:
    with suppress(ValueError):
        return "." in text and isclose(sum(map(float, text.replace(",", " ").split())), 1, abs_tol=1e-4)
    return False


REPORT = TextFormat(
    name="a solver's report",
    recognises=lambda source: _is_from_gte(source) or bool(_solver(source)),
    read=_read,
)
