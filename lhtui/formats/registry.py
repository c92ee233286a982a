"""The list of formats. Content goes in, and what the first format to recognise it has read comes out."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.formats import brackets, decoding, gamut, json_game, nfg, npz, r, reports
from lhtui.formats.declarations import BinaryFormat, GameFormat, SourceText, TableFormat, TextFormat, Writer
from lhtui.formats.latex import LATEX
from lhtui.formats.parsing import ParsedGame
from lhtui.formats.tables import blocks, pairs, profiles, sized, thousands, typed
from lhtui.formats.tables.table import CellTable
from lhtui.formats.workbook import WORKBOOK

FORMATS: tuple[GameFormat, ...] = (
    WORKBOOK,  # Above NumPy, which takes any other zip archive.
    npz.NUMPY,
    nfg.NFG,
    nfg.EFG,
    LATEX,
    json_game.JSON,
    gamut.SIMPLE_OUTPUT,
    reports.REPORT,
    r.R,
    brackets.BRACKETS,
    typed.TYPED_TABLE,  # Takes any text, so other text formats go above.
    profiles.PROFILES,
    pairs.PAIRS,
    sized.GAM,
    sized.M_N_TEXT,
    blocks.BLOCKS,  # Takes any table, so other table formats go above.
)
"""In the order in which they are tried."""


def writers() -> dict[str, Writer]:
    """By their endings, in the order in which those are offered."""
    declared = [each.writer for each in FORMATS if each.writer]
    return {writer.suffix: writer for writer in sorted(declared, key=lambda writer: writer.rank)}


def binary_format(start: bytes) -> BinaryFormat | None:
    """The format of a file that starts with these bytes, if it is a binary one that lhtui knows."""
    return next((each for each in FORMATS if isinstance(each, BinaryFormat) and each.recognises(start)), None)


def read_binary(binary: BinaryFormat, data: bytes, *, lone: bool) -> ParsedGame:
    return _matrices_of(binary.read(data), lone)


def read_text(text: str, *, lone: bool) -> ParsedGame:
    """`lone` is set if the user says that there is just one matrix."""
    source = SourceText(decoding.normalize_text(text))
    if source.start == len(source.text):
        raise GameError("it is empty: there are no payoffs")
    chosen = next(each for each in FORMATS if isinstance(each, TextFormat) and each.recognises(source))
    return _matrices_of(chosen.read(source), lone)


def _matrices_of(content: ParsedGame | CellTable, lone: bool) -> ParsedGame:
    if isinstance(content, ParsedGame):
        return content
    table = thousands.with_plain_numbers(replace(content, lone=lone))
    chosen = next(each for each in FORMATS if isinstance(each, TableFormat) and each.recognises(table))
    parsed = chosen.read(table)
    # A reader that adds to the table's cautions returns those too.
    return replace(parsed, warnings=tuple(dict.fromkeys((*table.warnings, *parsed.warnings))))
