import re
import shlex

import pytest

from lhtui import GameError
from lhtui.formats import registry
from lhtui.formats.parsing import ReadOptions, build_game
from tests.formats.examples import short_id

LONE = {"lone": "zero-sum"}
MATCHUP = ",a,b,c\na,,6,4\nb,4,,7\nc,5,3,"
WITH_DIAGONAL = [[9, 6, 4], [4, 9, 7], [5, 3, 9]]


def read(text, **options):
    return build_game(registry.parse_text(text, ReadOptions(**options)), options.get("lone"))


def said(text, **options):
    try:
        return " ".join(read(text, **options).warnings)
    except GameError as error:
        return str(error)


@pytest.mark.parametrize(
    ("text", "given", "flags", "options", "matrix"),
    [
        ("price,10,20\nlo,3,0\nhi,1,2", LONE, "--header", {"header": True}, [[3, 0], [1, 2]]),
        ("0,1\n3,0\n\n0,1\n3,5", {}, "--header", {"header": True}, [[3, 0]]),
        ("0,1\n3.0,0.0", LONE, "--no-header", {"header": False}, [[0, 1], [3, 0]]),
        ("bid,L,R\n10,3,0\n20,1,2", LONE, "--row-names", {"row_names": True}, [[3, 0], [1, 2]]),
        ("2\n2\n4 3 0 1 1 0 2 5", {}, "--pairs", {"pairs": True}, [[4, 1], [0, 2]]),
        ("2 3\n1 0 2 0 3 0\n4 0 5 0 6 0", {}, "--pairs", {"pairs": True}, [[1, 2, 3], [4, 5, 6]]),
        ("3,1 0,0\n\n0,0 1,3", {}, "--pairs", {"pairs": True}, [[3, 0], [0, 1]]),
        (",a,Win rate\nu,3,7\nv,1,2", LONE, "--drop 'Win rate'", {"drop": ("Win rate",)}, [[3], [1]]),
        (MATCHUP, LONE, "--diagonal VALUE", {"diagonal": "9"}, WITH_DIAGONAL),
        (MATCHUP.replace(",", " "), LONE, "--diagonal VALUE", {"diagonal": "9"}, WITH_DIAGONAL),
        ("  a b c\na - 6 4\nb 4 - 7\nc 5 3 -", LONE, "--diagonal VALUE", {"diagonal": "9"}, WITH_DIAGONAL),
        ("a,b,1\nb,a,2\na,c,3\nc,a,4\nb,c,5\nc,b,6", LONE, "--diagonal VALUE", {"diagonal": "0"}, None),
    ],
    ids=short_id,
)
def test_the_advice_gives_the_other_reading_and_ends_the_doubt(text, given, flags, options, matrix):
    assert f"pass {flags}" in said(text, **given)
    loaded = read(text, **given, **options)
    assert not loaded.warnings
    assert (matrix or [[1, 0, 3], [0, 2, 5], [6, 4, 0]]) == loaded.game.A


@pytest.mark.parametrize("header", ["B S", "R P", "a b", "s1 s2"])
def test_a_header_names_no_player(header):
    game = read(f"At the beach\nB\n{header}\nU 1 2\nD 3 4\nA\n{header}\nU 5 6\nD 7 8").game
    assert (game.A, game.columns, game.title) == ([[5, 6], [7, 8]], tuple(header.split()), "At the beach")


@pytest.mark.parametrize(
    "text",
    [
        "Problem 3\n;L;R\nU;(3, 2);(0, 0)\nD;(5, 0);(1, 4)",
        ",10,20\n10,3,0\n20,5,1\n\n,10,20\n10,2,0\n20,0,4",
        "('U', 'L', 3, 2)\n('U', 'R', 0, 0)\n('D', 'L', 5, 0)\n('D', 'R', 1, 4)",
        "\u00e9,L,3,2\ne\u0301,R,0,0\nD,L,5,0\nD,R,1,4",
    ],
    ids=short_id,
)
def test_a_table_with_one_reading_gets_no_note(text):
    loaded = read(text)
    assert (loaded.game.A, loaded.game.B, loaded.warnings) == ([[3, 0], [5, 1]], [[2, 0], [0, 4]], ())


def test_a_further_column_of_a_list_is_named_and_can_be_read_instead():
    text = "s1,s2,u1,u2,bonus\nU,L,3,2,9\nU,R,0,0,8\nD,L,5,0,7\nD,R,1,4,6"
    assert read(text).game.B == [[2, 0], [0, 4]]
    drop = shlex.split(re.search("--drop (.*)", said(text))[1])
    assert read(text, drop=tuple(drop)).game.B == [[9, 8], [7, 6]]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("U 1,2\nD 3,4", {"drop": ("X",)}, "no row or column is named 'X'"),
        ("U 1,2 3,4\nD 3,4 5,6", {"row_names": False}, "leave out --no-row-names"),
        ("1,2 3,4\n3,4 5,6", {"diagonal": "0"}, "--diagonal was not used"),
        ("1 2 3\n4 5 6", {"pairs": True}, "even count"),
        ('{"A": [[1]], "B": [[2]]}', {"header": True}, "--header is for tables"),
        ('{"A": [[1]], "B": [[2]]}', {"pairs": True}, "--pairs was not used"),
    ],
    ids=short_id,
)
def test_an_option_that_cannot_apply_is_named(text, options, words):
    assert words in said(text, **options)


def test_pairs_splits_a_lone_matrix_of_any_format():
    assert read("[[3, 1, 0, 2]]", pairs=True).game.B == read("3 1 0 2", pairs=True).game.B == [[1, 2]]


def test_how_tells_the_header_the_players_and_what_was_passed_over():
    how = " ".join(read("B\n,L,R\nU,1,2\nA\n,L,R\nU,3,4\nthe end").how)
    assert "Line 2 is the header" in how
    assert "row player's matrix starts on line 6" in how
    assert "line 7 ('the end')" in how


def test_the_header_flag_does_not_take_a_numbered_title_across_an_empty_line():
    table = "1 2\n21 37\n-3 6\n"
    titled, bare = (read(title + table, header=True, **LONE) for title in ("Problem 3\n\n", ""))
    assert titled.game.A == bare.game.A


def test_a_note_names_the_other_line_that_is_as_likely_to_be_the_header():
    assert "if line 3 is" in said("My game\n\n1 2\n21 37\n-3 6\n", header=True, **LONE)
