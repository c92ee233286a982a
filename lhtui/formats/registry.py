"""The list of formats, and the choice among them. A file's content decides, never its name."""

from dataclasses import replace
from typing import BinaryIO

from lhtui.common.errors import GameError
from lhtui.common.system import rare_garbage_collection
from lhtui.engine.games.matrix import ALL, FractionMatrix
from lhtui.files.reading import read_rest
from lhtui.formats import (
    brackets,
    decoding,
    gamut,
    json_game,
    latex,
    nfg,
    npz,
    quantecon,
    r,
    reports,
    workbook,
)
from lhtui.formats.declarations import BinaryFormat, GameFormat, SourceText, TextFormat
from lhtui.formats.parsing import ParsedGame, ReadOptions
from lhtui.formats.tables import choosing, splitting, writing
from lhtui.formats.tables.cells import CellTable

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
    quantecon.PRINTED_GAME,
    brackets.BRACKETS,
    splitting.TYPED_TABLE,  # Takes any text, so other text formats go above.
    writing.PAIRS,
    writing.M_N_TEXT,
)
"""All formats, in the order in which they are tried."""


def parse_file(file: BinaryIO, options: ReadOptions) -> ParsedGame:
    """Read a file in the first format that recognises it."""
    # The first bytes are judged alone, so that a large file of another kind is not read at all.
    start = file.read(decoding.SAMPLE_BYTES)
    for each in FORMATS:
        if isinstance(each, BinaryFormat) and each.recognises(start):
            return _with_options(each.read(read_rest(file, start)), options)
    text, encoding = decoding.read_text(file, start)
    parsed = parse_text(text, options)
    return replace(parsed, form=f"{parsed.form}, {encoding}") if encoding else parsed


def parse_text(text: str, options: ReadOptions) -> ParsedGame:
    source = SourceText(decoding.normalize_text(text))
    if source.start == len(source.text):
        raise GameError("it is empty: there are no payoffs")
    chosen = next(each for each in FORMATS if isinstance(each, TextFormat) and each.recognises(source))
    with rare_garbage_collection():
        return _with_options(chosen.read(source), options)


def _with_options(content: ParsedGame | CellTable, options: ReadOptions) -> ParsedGame:
    """Read a table of cells by the grammar of tables, or apply the options to a game in another format."""
    if isinstance(content, CellTable):
        return choosing.read_table(content, options)
    if options.pairs:
        content = _as_pairs(content)
    if for_tables := options._replace(lone=None, costs=False, pairs=False).settings:
        flag, _ = for_tables[0]
        raise GameError(f"{flag.name} is for tables, but this was read as {content.form}; leave it out")
    return content


def _as_pairs(parsed: ParsedGame) -> ParsedGame:
    """Read each two numbers in a row of a lone matrix as one cell's payoffs."""
    if len(parsed.matrices) > 1:
        unused = "--pairs was not used, as both players' payoffs were found without it"
        return replace(parsed, warnings=(*parsed.warnings, unused))
    numerators, denominators = parsed.matrices[0].block(ALL, ALL)
    if (width := numerators.shape[1]) % 2:
        raise GameError(f"--pairs needs an even count of numbers in each row, and these have {width}")
    matrices = [FractionMatrix(numerators[:, at::2], denominators[:, at::2]) for at in (0, 1)]
    how = (*parsed.how, "Each two numbers in a row are one cell's payoffs, the row player's first.")
    return replace(parsed, matrices=matrices, columns=parsed.columns[::2], how=how)
