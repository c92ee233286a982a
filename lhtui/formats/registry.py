"""The list of formats. Content goes in, and what the first format to recognise it has read comes out."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.formats import decoding, gamut, json_game, nfg, npz, reports
from lhtui.formats.declaring import BinaryFormat, Format, Source, TableFormat, TextFormat, Writer
from lhtui.formats.latex.document import LATEX
from lhtui.formats.literals import brackets, r
from lhtui.formats.reading import Found
from lhtui.formats.tables import blocks, pairs, profiles, sized, thousands, typed
from lhtui.formats.tables.table import Table
from lhtui.formats.workbooks.workbook import WORKBOOK

FORMATS: tuple[Format, ...] = (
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


def read_binary(binary: BinaryFormat, data: bytes, *, lone: bool) -> Found:
    return _matrices_of(binary.read(data), lone)


def read_text(text: str, *, lone: bool) -> Found:
    """`lone` is set if the user says that there is just one matrix."""
    source = Source(decoding.tidy(text))
    if source.start == len(source.text):
        raise GameError("it is empty: there are no payoffs")
    chosen = next(each for each in FORMATS if isinstance(each, TextFormat) and each.recognises(source))
    return _matrices_of(chosen.read(source), lone)


def _matrices_of(content: Found | Table, lone: bool) -> Found:
    if isinstance(content, Found):
        return content
    table = thousands.with_plain_numbers(replace(content, lone=lone))
    chosen = next(each for each in FORMATS if isinstance(each, TableFormat) and each.recognises(table))
    found = chosen.read(table)
    # A reader that adds to the table's cautions returns those too.
    return replace(found, cautions=tuple(dict.fromkeys((*table.cautions, *found.cautions))))
