"""The two xls files were written with xlwt, from the rows `A` and `B` below."""

import io
import zipfile
from pathlib import Path

import pytest

import lhtui
from lhtui.formats.load import open_game
from tests.formats.examples import GAME, load, stored

HERE = Path(__file__).parent
A = [["", "L", "C", "R"], ["U", 4, -2.5, 0], ["D", 1, 7, 0.75]]
B = [["", "L", "C", "R"], ["U", 2, 3, -1], ["D", 0.5, 8, 6]]
PAIRS = [A[0], ["U", "4,2", "-2.5,3", "0,-1"], ["D", "1, 1/2", "(7, 8)", "0.75,6"]]
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>'
DATE = '<c s="1"><v>45293</v></c>'


def archive(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for name, content in members.items():
            file.writestr(name, content)
    return data.getvalue()


def xml_rows(rows, tag, cell):
    """A value that starts with `<` is a cell's own XML."""
    cells = ("".join(each if str(each).startswith("<") else cell(each) for each in row) for row in rows)
    return "".join(f"<{tag}>{row}</{tag}>" for row in cells)


def xlsx_cell(value):
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>' if value else "<c/>"
    return f"<c><v>{value}</v></c>"


def xlsx(sheets, hidden=(), settings=""):
    entries, links, members = "", "", {}
    for at, (name, rows) in enumerate(sheets.items()):
        entries += f'<sheet name="{name}" r:id="r{at}" state="{"hidden" if name in hidden else "visible"}"/>'
        links += f'<Relationship Id="r{at}" Type="{LINKS}/worksheet" Target="worksheets/s{at}.xml"/>'
        cells = xml_rows(rows, "row", xlsx_cell)
        members[f"xl/worksheets/s{at}.xml"] = f"<worksheet><sheetData>{cells}</sheetData></worksheet>"
    root = f'<Relationship Id="r" Type="{LINKS}/officeDocument" Target="xl/workbook.xml"/>'
    return archive(
        {
            "_rels/.rels": f"<Relationships>{root}</Relationships>",
            "xl/workbook.xml": f'<workbook xmlns:r="{LINKS}"><sheets>{entries}</sheets>{settings}</workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
            "xl/styles.xml": STYLES,
            **members,
        }
    )


def ods_cell(value):
    if value == "":
        return "<table:table-cell/>"
    kind = 'string"' if isinstance(value, str) else f'float" office:value="{value}"'
    return f'<table:table-cell office:value-type="{kind}><text:p>{value}</text:p></table:table-cell>'


def ods(sheets):
    tables = "".join(
        f'<table:table table:name="{name}">{xml_rows(rows, "table:table-row", ods_cell)}</table:table>'
        for name, rows in sheets.items()
    )
    spaces = " ".join(f'xmlns:{name}="{name}"' for name in ("office", "table", "text", "calcext"))
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}>{tables}</office:document-content>",
        }
    )


def opened(content):
    return open_game(stored(content))


@pytest.mark.parametrize("workbook", [xlsx, ods])
@pytest.mark.parametrize(
    "sheets",
    [
        {"Game": PAIRS, "Empty": []},
        {"Game": [["Entry"], [], *A, [], *B]},
        {"Game": [[*a, "", *b] for a, b in zip(A, B, strict=True)]},
        {"Sheet1": A, "Sheet2": [[], *(["", "", *row] for row in B)]},
        {"At home": A, "Away": B},
        {"About": [["Words only"]], "Player 2": B, "Player 1": A},
    ],
)
def test_the_matrices_may_be_on_one_sheet_or_on_two(workbook, sheets):
    loaded = opened(workbook(sheets))
    assert (loaded.game, loaded.game.rows, loaded.game.columns) == (GAME, ("U", "D"), ("L", "C", "R"))
    assert not loaded.warnings


def test_an_xls_file_is_read():
    assert lhtui.load(HERE / "two.xls") == GAME


@pytest.mark.parametrize(
    ("sheets", "hidden"),
    [
        ({"Old": B, "X": A, "Y": B}, ["Old"]),
        ({"Old": B, "B": B, "A": A}, []),
        ({"X": PAIRS, "Old": PAIRS}, []),
    ],
)
def test_a_sheet_that_is_left_out_is_named(sheets, hidden):
    loaded = opened(xlsx(sheets, hidden))
    assert loaded.game == GAME
    assert ["not sheet 'Old'" in warning for warning in loaded.warnings] == [True]


@pytest.mark.parametrize(
    ("workbook", "cell", "cause"),
    [
        (xlsx, DATE, "is a date"),
        (xlsx, '<c t="b"><v>1</v></c>', "is TRUE or FALSE"),
        (xlsx, '<c t="e"><v>#DIV/0!</v></c>', "holds an error"),
        (xlsx, "<c><f>1+1</f><v/></c>", "has a formula with no stored value"),
        (ods, '<table:table-cell table:formula="of:=1+1"/>', "has a formula with no stored value"),
        (ods, '<table:table-cell office:value-type="string" calcext:value-type="error"/>', "holds an error"),
    ],
)
def test_a_last_row_without_numbers_does_not_vanish(workbook, cell, cause):
    with pytest.raises(lhtui.GameError, match=f"cell B4 of sheet 'S' {cause}"):
        load(workbook({"S": [*A, ["", cell, cell, cell]]}), zero_sum=True)


def test_errors_in_an_xls_file_do_not_vanish():
    with pytest.raises(lhtui.GameError, match="cell B4 of sheet 'S' holds an error"):
        lhtui.load(HERE / "errors.xls", zero_sum=True)


def test_a_formula_gives_its_stored_value_unless_that_is_a_placeholder():
    sheets = {"S": [[1, "<c><f>A1-1</f><v>0</v></c>"]]}
    assert load(xlsx(sheets), zero_sum=True).A == [[1, 0]]
    with pytest.raises(lhtui.GameError, match="recalculate"):
        load(xlsx(sheets, settings='<calcPr fullCalcOnLoad="1"/>'), zero_sum=True)


def test_a_date_beside_the_title_is_passed_over_with_a_warning():
    loaded = opened(xlsx({"S": [["Entry", DATE], [], *PAIRS]}))
    assert loaded.game == GAME
    assert ["B1" in warning for warning in loaded.warnings] == [True]


def test_two_sheets_are_no_lone_matrix():
    with pytest.raises(lhtui.GameError, match="both players"):
        load(xlsx({"X": [[1, 2], [3, 4]], "Y": [[5, 6], [7, 8]]}), zero_sum=True)


REPEATED = (
    '<table:table-cell table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
)
REFUSALS = {
    "name the players' sheets": xlsx({"X": A, "Y": B, "Z": A}),
    "'Player 2, transposed' looks transposed": xlsx({"Player 1": A, "Player 2, transposed": B}),
    "'A.T' looks transposed": xlsx({"A.T": A, "B": B}),
    "unhide": xlsx({"X": PAIRS}, hidden=["X"]),
    "line 3 of sheet 'B'": xlsx({"A": A, "B": [*B[:2], ["D", 1, "x", 2]]}),
    "1,048,576 rows and 16,384 columns": xlsx({"X": [[1, '<c r="XFD1048576"><v>1</v></c>']]}),
    "too large": ods({"X": [[REPEATED]] * 4000}),
    "workbook is damaged": xlsx({"X": PAIRS})[:-40],
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(REFUSALS[cause])
