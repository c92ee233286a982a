"""The list of formats, and the choice among them. A file's content decides, never its name."""

from dataclasses import replace
from typing import BinaryIO

from lhtui.common.errors import GameError
from lhtui.files.reading import read_rest
from lhtui.formats import brackets, decoding, gamut, json_game, latex, nfg, npz, r, reports, workbook
from lhtui.formats.declarations import BinaryFormat, GameFormat, SourceText, TableFormat, TextFormat
from lhtui.formats.parsing import ParsedGame, ReadOptions
from lhtui.formats.tables import blocks, pairs, profiles, sized, thousands, typed
from lhtui.formats.tables.table import CellTable

FORMATS: tuple[GameFormat, ...] = (
    workbook.WORKBOOK,  # Above NumPy, which takes any other zip archive.
    npz.NUMPY,
    nfg.NFG,
    nfg.EFG,
    latex.LATEX,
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
"""All formats, in the order in which they are tried."""


def parse_file(file: BinaryIO, options: ReadOptions) -> ParsedGame:
    """Read a file in the first format that recognises it."""
    # The first bytes are judged alone, so that a large file of another kind is not read at all.
    start = file.read(decoding.SAMPLE_BYTES)
    for each in FORMATS:
        if isinstance(each, BinaryFormat) and each.recognises(start):
            return _parse_cells(each.read(read_rest(file, start)), options)
    decoding.refuse_binary(start)
    text, encoding = decoding.decode(read_rest(file, start))
    parsed = parse_text(text, options)
    return replace(parsed, form=f"{parsed.form}, {encoding}") if encoding else parsed


def parse_text(text: str, options: ReadOptions) -> ParsedGame:
    source = SourceText(decoding.normalize_text(text))
    if source.start == len(source.text):
        raise GameError("it is empty: there are no payoffs")
    chosen = next(each for each in FORMATS if isinstance(each, TextFormat) and each.recognises(source))
    return _parse_cells(chosen.read(source), options)


def _parse_cells(content: ParsedGame | CellTable, options: ReadOptions) -> ParsedGame:
    """If a reader has returned a table of cells, read it in the first table format that recognises it."""
    if isinstance(content, ParsedGame):
        return content
    table = thousands.with_plain_numbers(replace(content, lone=options.lone is not None))
    chosen = next(each for each in FORMATS if isinstance(each, TableFormat) and each.recognises(table))
    parsed = chosen.read(table)
    # Some readers repeat the table's warnings among their own.
    return replace(parsed, warnings=tuple(dict.fromkeys((*table.warnings, *parsed.warnings))))
