"""A LaTeX formula or document goes in, and the table of its game comes out."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.formats.declaring import Source, TextFormat
from lhtui.formats.grids import Grid, WrittenRow, pair_up
from lhtui.formats.latex import environments, markup, rows, surroundings
from lhtui.formats.latex.rows import Typeset
from lhtui.formats.players import column_player_first
from lhtui.formats.reading import Found, at_line, check_count
from lhtui.formats.stacking import is_mostly_pairs, stacked
from lhtui.formats.tables.cells import EMPTY, NUMBER, WORD, Row, row_of
from lhtui.formats.tables.table import Table

# A comment or a quoted title of another format may mention a table.
_TABLE = re.compile(rf'^(?!["#]|//)(?:[^%\n\\]++|\\.)*?(?:{environments.OPENING})', re.MULTILINE)
_BARE_ROW = re.compile(r'^(?!["#]|//)[^%\n&]*+&[^%\n]*\\\\[ \t]*+(?:\\hline[ \t]*+)?$', re.MULTILINE)


def _recognises(source: Source) -> bool:
    return "\\" in source.text and bool(_TABLE.search(source.text) or _BARE_ROW.search(source.text))


def _read(source: Source) -> Found | Table:
    """One table or two, in the players' order. Rows with no `\\begin` are taken as an array."""
    check_count(source.text.count("&"))
    text = environments.with_cells_on_one_line(markup.typeset_part(source.text))
    if not _TABLE.search(source.text):
        text = f"\\begin{{array}}{{c}}{text} \\end{{array}}"
    tables = _tables(text)
    inside = [(table.environment.line, table.banner) for table in tables]
    inside += [(row.line, row.text) for table in tables for row in table.rows if not row.cells]
    cautions = surroundings.passed_over(text, [table.environment for table in tables], inside)
    if len(tables) > 1:
        tables = _row_player_first(text, tables)
    captions = surroundings.captions(text)
    title = captions[0] if len(captions) == 1 else ""
    if all(set(row.kinds) == {NUMBER} for table in tables for row in table.rows):
        # The table reader would look for sizes or a header among these numbers, and there are none.
        matrices = pair_up([_grid(table) for table in tables])
        return Found(f"two matrices ({LATEX.name})", matrices, title, cautions=cautions)
    parts = [table.rows for table in tables]
    if title and parts[0][0].kinds.startswith(EMPTY):
        line = parts[0][0].line
        parts[0] = [Row(line, [title], WORD), Row(line, [], ""), *parts[0]]
    return stacked(parts, "&", LATEX.name, cautions)


def _tables(text: str) -> list[Typeset]:
    """Those with payoffs. A table that holds others only lays them out."""
    tables: list[Typeset] = []
    names: list[Typeset] = []
    last_start = -1
    for environment in environments.find(text):
        holds_no_other = environment.start > last_start
        if holds_no_other:
            table = rows.read(environment)
            if any(row.payoffs for row in table.rows):
                surroundings.check_formula(text, environment)
                tables.append(_with_names(table, names))
                names = []
            else:
                names.append(table)
        elif tables and tables[-1].environment.start > environment.start:
            surroundings.check_formula(text, environment)
            holds_both = len(tables) > 1 and tables[0].environment.start > environment.start
            if holds_both and environment.has_brackets:
                cause = "these could be the blocks of one matrix or two players' matrices"
                raise at_line(environment.line, f"{cause}; write one matrix, or A = and B =")
        last_start = max(last_start, environment.start)
        if len(tables) > 2:
            raise at_line(environment.line, "a third table starts here; keep only the game that you want")
    if not tables:
        raise GameError("no payoffs were found in this LaTeX; a table needs numbers, not symbols")
    return tables


def _with_names(table: Typeset, before: Sequence[Typeset]) -> Typeset:
    """Forums border a matrix with two more: a row of names, and then a column of them."""
    if len(before) < 2 or any(WORD in row.kinds for row in table.rows):
        return table
    across, down = before[-2].rows, before[-1].rows
    fit_across = [len(row.cells) for row in across] == [len(table.rows[0].cells)]
    if not fit_across or [row.kinds for row in down] != [WORD] * len(table.rows):
        return table
    named = [
        Row(row.line, name.cells + row.cells, WORD + row.kinds)
        for name, row in zip(down, table.rows, strict=True)
    ]
    return replace(table, rows=[row_of(across[0].line, ["", *across[0].cells]), *named])


def _row_player_first(text: str, tables: list[Typeset]) -> list[Typeset]:
    first, second = tables
    line = second.environment.line
    if is_mostly_pairs(first.rows) or is_mostly_pairs(second.rows):
        advice = "keep only the game that you want or, if the commas mark decimals, write points"
        raise at_line(line, f"a second table starts here, but a table of pairs is a whole game; {advice}")
    surroundings.check_no_product(text, first.environment, second.environment)
    headings = surroundings.headings(text, [first.environment, second.environment])
    if not any(headings) and first.banner != second.banner:
        headings = [first.banner, second.banner]
    return [second, first] if column_player_first(headings[0], headings[1], line) else tables


def _grid(table: Typeset) -> Grid:
    return Grid(WrittenRow(row.cells, row.line) for row in table.rows)


LATEX = TextFormat(name="LaTeX", recognises=_recognises, read=_read)
