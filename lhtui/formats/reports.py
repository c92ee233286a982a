"""What other solvers print. It lists equilibria, which would pass for payoffs, so it is refused by name.

The report of Savani's solver starts with the game, and that part is read.
"""

import re
from contextlib import suppress
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from lhtui.common.errors import GameError
from lhtui.formats.declarations import SourceText, TextFormat
from lhtui.formats.decoding import EXPORT_FROM_PYTHON
from lhtui.formats.tables import typed
from lhtui.formats.tables.table import CellTable, table_of

_SAMPLE = 20_000
"""So many characters at each end of the text are searched."""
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
_MIXTURE = r"(?:array\()?\[([\d.,\se-]{1,4000}+)\]\)?"
_NASHPY = re.compile(
    rf"^(?:Out\[\d+\]:)?[ \[(]{{0,4}}?{_MIXTURE}(?:,\s*+| ){_MIXTURE}[)\],]*+$", re.MULTILINE
)


class _Solver(NamedTuple):
    name: str
    way_to_the_game: str


def _is_mixture(text: str) -> bool:
    with suppress(ValueError):
        return "." in text and isclose(sum(map(float, text.replace(",", " ").split())), 1, abs_tol=1e-4)
    return False


def _is_from_nashpy(text: str) -> bool:
    """Two flat arrays of probabilities. Bare lists with commas are a matrix that someone typed."""
    return any(
        ("array" in pair[0] or not re.search(r",|\[\[|\]\]", pair[0]))
        and all(map(_is_mixture, pair.groups()))
        for pair in _NASHPY.finditer(text)
    )


def _solver(source: SourceText) -> _Solver | None:
    start = source.text[:_SAMPLE]
    ends = f"{start}\n{source.text[-_SAMPLE:]}"
    if _LRSNASH.search(ends):
        return _Solver("lrsnash", "open the file that lrsnash was given, which lhtui reads as it is")
    if _SAVANI.search(ends):
        return _Solver(
            "Savani's solver",
            "open the solver's input, or copy the whole report, which starts with the game",
        )
    if _GAMBIT.search(start):
        return _Solver(
            "Gambit", 'open the game\'s .nfg file, which pygambit writes with game.to_nfg("game.nfg")'
        )
    if _is_from_nashpy(ends):
        return _Solver("Nashpy", f"with A, B = game.payoff_matrices {EXPORT_FROM_PYTHON}")
    return None


def _read(source: SourceText) -> CellTable:
    if _SAVANI.search(source.text) and (game := _SAVANIS_GAME.search(source.text)):
        blank_lines = "\n" * source.text.count("\n", 0, game.start())
        table = table_of(*typed.split(blank_lines + game[0]), origin="a report of Savani's solver")
        return replace(table, warnings=("Only the game was read from this report of Savani's solver.",))
    solver = _solver(source)
    assert solver is not None
    raise GameError(
        f"this is a report of equilibria from {solver.name}, not a game; {solver.way_to_the_game}"
    )


REPORT = TextFormat(name="a solver's report", recognises=lambda source: bool(_solver(source)), read=_read)
