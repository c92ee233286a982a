import io
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.formats.load import open_game, read_text
from lhtui.formats.samples import NAMES

GAME = lhtui.Game([[4, -2.5, 0], [1, 7, 0.75]], [[2, 3, -1], [0.5, 8, 6]])
BLOCKS = "4 -2.5 0\n1 7 0.75\n\n2 3 -1\n0.5 8 6\n"
PAIRS = "4,2 -2.5,3 0,-1\n1,0.5 7,8 0.75,6\n"
FORMS = {
    "nfg payoffs": 'NFG 1 R "t" { "a" "b" } { 2 3 }\n4 2 1 .5 -5/2 3 7 8 0 -1 +7.5E-1 6.',
    "nfg outcomes": (
        'nfg 1 d "t"{"a""b"}{{"u""v"}{"x""y""z"}}"c\n'
        'd"{{""4,2}{""1 1/2}{"o" -2.5,3}{""7,8}{""0,-1}{"" .75, 6}}1 2 3 4 5 6'
    ),
    "gam": "2\n2 3\n4 1 -2.5 7 0 0.75 2 0.5 3 8 -1 6",
    "gam on a line": "2 2 3 4 1 -2.5 7 0 0.75 2 0.5 3 8 -1 6",
    "gamut simple": (
        "# c\n[1 1] :\t[4 2]\n[2 1] :\t[1 .5]\n[1 2] :\t[-2.5 3]\n"
        "[2 2] :\t[7 8]\n[1 3] :\t[0 -1]\n[2 3] :\t[.75 6]"
    ),
    "gamut pairs": "// 2 3\n(4, 2)\t(-2.5, 3)\t(0, -1)\n(1, 0.5)\t(7, 8)\t(0.75, 6)",
    "m n": "2 3\n" + BLOCKS,
    "m n with comments": "% size\n2 3\n* A\n4 -2.5 0\n1 7 3/4\n# B\n2 3 -1\n1/2 8 6",
    "m n on a line": "2 3 " + BLOCKS.replace("\n", " "),
    "m n under a title": "Sheet 4\n\n2 3\n\n" + BLOCKS,
    "json": '{"a": [[4, -2.5, 0], [1, 7, "3/4"]], "B": [[2, 3, -1], [5e-1, 8, 6]]}',
    "json list": "[[[4, -2.5, 0], [1, 7, 0.75]], [[2, 3, -1], [0.5, 8, 6]]]",
    "python pairs": "[[(4, 2), (-2.5, 3), (0, -1)], [(1, 0.5), (7, 8), (0.75, 6)]]",
    "python, B first": "B = [[2, 3, -1], [0.5, 8, 6]]  # theirs\nA = [[4, -2.5, 0], [1, 7, Fraction(3, 4)],]",
    "python on a line": "A = [[4, -2.5, 0], [1, 7, 0.75]]; B = [[2, 3, -1], [0.5, 8, 6]]",
    "python tuples": "A = ((4, -2.5, 0), (1, 7, 0.75))\nB = ((2, 3, -1), (0.5, 8, 6))",
    "python call": "game = nash.Game([[4, -2.5, 0], [1, 7, 0.75]], [[2, 3, -1], [0.5, 8, 6]])",
    "python dict": "{'A': [[4, -2.5, 0], [1, 7, 0.75]], 'B': [[2, 3, -1], [0.5, 8, 6]]}",
    "numpy prompt": (
        ">>> A\narray([[ 4. , -2.5,  0. ],\n  [ 1. , 7. , 0.75]])\n>>> B\n"
        "array([[2, 3, -1], [0.5, 8, 6]], dtype=float32)"
    ),
    "numpy script": (
        "import numpy as np\nA = np.array([[4, -2.5, 0],\n [1, 7, .75]])\n"
        "B = np.array([[2, 3, -1], [.5, 8, 6]])\nprint(A)"
    ),
    "numpy tuple": "(array([[4, -2.5, 0], [1, 7, 0.75]]), array([[2, 3, -1], [0.5, 8, 6]]))",
    "matlab": "A = [4, -2.5, 0\n 1 7 ...\n 0.75];\nB = [2 3 -1; 0.5 8 6]; % done",
    "matlab display": (
        "A =\n\n   4.0000  -2.5000  0\n   1.0000  7.0000  0.7500\n\nB =\n\n  2 3 -1\n  0.5 8 6\n"
    ),
    "blocks": BLOCKS,
    "blocks, odd signs": BLOCKS.replace("-", "\u2212").replace(" ", "\u00a0"),
    "blocks, double-spaced": BLOCKS.replace("\n", "\n\n"),
    "blocks with an empty row": BLOCKS.replace("0\n1", "0\n \n1"),
    "blocks in colour": BLOCKS.replace("7 ", "\x1b[32m7\x1b[0m "),
    "blocks, decimal commas": BLOCKS.replace(".", ","),
    "blocks under headings": "Exercise 12\nPlayer 2\n2 3 -1\n0.5 8 6\nPlayer 1\n4 -2.5 0\n1 7 0.75",
    "blocks, numbered names": "Row 1  4 -2.5 0\nRow 2  1 7 0.75\n\nRow 1  2 3 -1\nRow 2  0.5 8 6",
    "blocks, aligned by tabs": BLOCKS.replace(" ", "\t\t"),
    "blocks side by side": "4,-2.5,0,,2,3,-1\n1,7,0.75,,0.5,8,6",
    "blocks in a margin": "Game,,,,\n,4,-2.5,0,\n,1,7,0.75,\n,,,,\n,2,3,-1,\n,0.5,8,6,",
    "blocks from pandas": ",0,1,2\n0,4,-2.5,0\n1,1,7,0.75\n\n,0,1,2\n0,2,3,-1\n1,0.5,8,6",
    "blocks, numbers as row names": ",L,C,R\n1,4,-2.5,0\n2,1,7,0.75\n,L,C,R\n1,2,3,-1\n2,0.5,8,6",
    "blocks with semicolons": "sep=;\n4;-2,5;0;\n1;7;0,75;\n;;;\n2;3;-1;\n0,5;8;6;",
    "blocks with commas and spaces": BLOCKS.replace(" ", ", "),
    "blocks under numbers": (
        "Firm A,10,20,30\nLow,4,-2.5,0\nHigh,1,7,0.75\n\nFirm B,10,20,30\nLow,2,3,-1\nHigh,.5,8,6"
    ),
    "blocks of prices": "Price,1,2,3\n10,4,-2.5,0\n20,1,7,0.75\n\nPrice,1,2,3\n10,2,3,-1\n20,.5,8,6",
    "blocks with an id": "id,L,C,R\n1,4,-2.5,0\n2,1,7,0.75\n\nid,L,C,R\n1,2,3,-1\n2,.5,8,6",
    "blocks as a list": "1. 4 -2.5 0\n2. 1 7 0.75\n\n1. 2 3 -1\n2. 0.5 8 6",
    "blocks, names with numbers": (
        "L C R\nPlan 1  4 -2.5 0\nOption 2  1 7 .75\n\nL C R\nPlan 1  2 3 -1\nOption 2  .5 8 6"
    ),
    "blocks in markdown": (
        "|X|1|2|3|\n|-|-|-|-|\n|T|4|-2.5|0|\n|B|1|7|.75|\n\n|X|1|2|3|\n|-|-|-|-|\n|T|2|3|-1|\n|B|.5|8|6|"
    ),
    "blocks, an opponent": BLOCKS.replace("\n\n", "\n\nOpponent of player A\n"),
    "python, columns first": (
        "col_payoffs = [[2, 3, -1], [0.5, 8, 6]]\nrow_payoffs = [[4, -2.5, 0], [1, 7, 0.75]]"
    ),
    "pairs with stars": "L C R\nT 4*,2* -2.5,**3** 0,-1\nB 1,0.5 7*,8* 0.75*,6",
    "pairs, names like comments": "#1 4,2 -2.5,3 0,-1\n*B 1,0.5 7,8 0.75,6",
    "pairs": PAIRS,
    "pairs under a title": "Problem 3: a 2 by 3 game\n\n" + PAIRS + "\nSource: the lecture",
    "pairs with semicolons": PAIRS.replace(" ", ";"),
    "pairs, decimal commas": '"4; 2";"-2,5; 3";"0; -1"\n(1; 0,5);(7; 8);(0,75; 6)',
    "pairs, unquoted csv": "(4,2),(-2.5,3),(0,-1)\n(1,0.5),(7,8),(0.75,6)",
    "pairs, numbers as names": "  1 2 3\n1 4,2 -2.5,3 0,-1\n2 1,0.5 7,8 0.75,6",
    "pairs, long names": "   L  C  R\nGo up  4, 2  -2.5, 3  0, -1\nDown  1, 0.5  7, 8  0.75, 6",
    "markdown": (
        "# Game\n\n| | L | C | R |\n|:-|--:|:-:|---|\n| **U** | 4, 2 | -2.5, 3 | 0, -1 |\n"
        "| **D** | 1, 0.5 | 7, 8 | 0.75, 6 |"
    ),
}


def load(content, **options):
    path = Path("game.any")
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return lhtui.load(path, **options)


def npz(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-16-be", "\n")]
)
def test_every_form_gives_the_same_payoffs(form, encoding, line_end):
    assert load(FORMS[form].replace("\n", line_end).encode(encoding)) == GAME


def test_names_and_a_title_are_kept_from_a_windows_sheet():
    game = load("Café war;;\r\n;;\r\n;Été;Big sale\r\nÜber;1,2;3,4\r\nLow;5,6;7,8\r\n".encode("cp1252"))
    assert (game.title, game.rows, game.columns) == ("Café war", ("Über", "Low"), ("Été", "Big sale"))
    assert game.B == [[2, 4], [6, 8]]
    assert "Windows-1252" in open_game("game.any").form


def test_wide_gaps_part_names_of_several_words():
    assert load("   Stay silent   Confess\nTop 3,3 0,5\nLow 5,0 1,1").columns == ("Stay silent", "Confess")


def test_two_narrow_blocks_are_not_taken_for_sizes():
    assert load("3 1\n0 2\n\n1 0\n2 3").A == [[3, 1], [0, 2]]


def test_outcome_zero_pays_nothing():
    assert load('NFG 1 R "" {"" ""} {1 2} {{"" 5, 6}} 0 1') == lhtui.Game([[0, 5]], [[0, 6]])


def test_numpy_arrays_are_read_as_they_print():
    assert load(npz(b=np.array(GAME.B, np.float32), a=np.array(GAME.A, float))) == GAME


@pytest.mark.parametrize(
    "text", ["1 2\n3 4", "[[1, 2], [3, 4]]", '{"A": [[1, 2], [3, 4]]}', "2 2\n\n1 2\n3 4"]
)
def test_a_lone_matrix_needs_its_meaning(text):
    with pytest.raises(lhtui.GameError, match=r"--zero-sum.*--symmetric"):
        load(text)
    assert load(text, zero_sum=True).B == [[-1, -2], [-3, -4]]
    assert load(text, symmetric=True).B == [[1, 3], [2, 4]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "empty"),
        ("just words", "no payoffs"),
        (BLOCKS.replace("7 ", "seven "), "line 2: 'seven' is not a number"),
        (BLOCKS.replace("4 ", "four "), "line 1: 'four' is not a number"),
        (BLOCKS.replace("8 ", ""), "line 5: this row has 2"),
        (BLOCKS.replace("8", "NaN"), "line 5: .* finite"),
        (BLOCKS.replace("8", "8/0"), "line 5: .* zero"),
        (BLOCKS.replace("8", "1e1001"), "line 5: .* exponent"),
        (BLOCKS + "\n1 1 1\n1 1 1", "line 7: a third matrix"),
        (BLOCKS.replace(" ", ",").replace("7,", ","), "line 2: a cell is empty"),
        (BLOCKS.replace(" ", "\t").replace("1\t7", "\t7"), "line 2: a cell is empty"),
        ("2 3\n1 2 3\n4 5 6\n1 2\n3 4\n5 6", "line 4: .* not transposed"),
        ("2 3\n1 2 3\n4 5 6\n1 2 3", "expected 12"),
        ("1,000 2\n3 4\n\n5 6\n7 8", "line 1: .* thousands"),
        ("1.000;2,5\n3;4\n\n5;6\n7;8", "line 1: .* thousands"),
        ("3,1 0,0\n\n0,0 1,3", "line 3: .* pairs or decimal commas"),
        (PAIRS.replace("7,8", "7"), "line 2: '7' is not a pair"),
        (PAIRS.replace("4,2", "4,x"), "line 1: 'x' is not a number"),
        (PAIRS + "x,y x,y x,y", "line 3"),
        (",L,C,R\nU,1,2,\n\n,L,C,R\nU,3,4,", "line 1: .* empty"),
        ('NFG 1 R "" {"" ""} {1 1} {{"" 1 2}\n{"" 1 2 3}} 1', "line 2: .* 2 payoffs"),
        ("L R\nT $3,$3 $1,$5\nB 5,0 1,1", "line 2"),
        ("T a,b 0,5\nB c,d 1,1", "line 1: 'a,b'"),
        ("x,x y,y\n5,0 1,1", "line 1"),
        ("2*3,1 0,0\n5,0 1,1", r"line 1: '2\*3'"),
        ("$1 $2\n$3 $4", "line 2: .* no units"),
        ("0,1\n3,0\n\n0,1\n3,5", "line 1: .* pandas"),
        ("A\n1 2\n3 4\nB^T\n5 6\n7 8", "line 4: .* transposed"),
        ("1 2\n3 4\nA\n5 6\n7 8", "line 4: .* B comes first"),
        ("A = [1 2; 3 4]\nB = -A", "line 2: .* --zero-sum"),
        ("A = 3 0   B = 3 5\n5 1   0 1", "line 1: .* mixes words"),
        ("(1,2,3) (4,5,6)", "3 players"),
        ("U 1 2\nD 3 4\n\nD 1 2\nU 3 4", "line 4: .* another order"),
        ("A = [1 2; 3 4]\nB = [1 2; 3 4]'", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = -np.array([[1, 2], [3, 4]])", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = np.array([[1, 2], [3, 4]]).T", "line 2: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = [[1, 2], [3, 4]]\nB = B.T", "line 3: .* runs no code"),
        ("A = [[1, 2], [3, 4]]\nB = [[1, 2], [3, 4]]\nB[0][1] = 7", "line 3: .* runs no code"),
        ("[[1 2 ... 8 9]]\n[[1 2 ... 8 9]]", "left out"),
        ("A =\n 1.0e+03 *\n 1 2\n 3 4\nB =\n 1 2\n 3 4", "line 2: MATLAB"),
        ("[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]", r"\[A, B\] or rows of pairs"),
        ("A = [[1, 2],\n[3, 4]", "line 1: .* never closed"),
        ("[" * 5000, "nested"),
        ('{"A": ' + "[" * 5000, "nested"),
        ('{"A": [[1],\n[true]], "B": [[1], [2]]}', "line 2: 'true' is not a number"),
        ('{"A": [[1]],\n"B": [[1]', "line 2: .* JSON"),
        ('{"A": [[1]], "a": [[2]], "B": [[1]]}', "twice"),
        ('{"format": "lhtui-game", "version": 2, "A": [[1]], "B": [[1]]}', "upgrade"),
        ('NFG 1 R "" {"" ""} {1 2}\n1 2\n3', "line 3: expected 4 payoffs"),
        ('NFG 1 R "" {"" ""} {1 2}\n1 2\n3 x', "line 3: 'x'"),
        ('NFG 1 R "" {"" "" ""} {1 1 1} 1 2 3', "3 players"),
        ('NFG 1 R "" {"" ""} {5001 5000} 1', "25 million"),
        ('NFG 1 R "" {"" ""} {1 1} {{"" 1 2}}\n2', "line 2: .* no such outcome"),
        ('NFG 1 R "open', "never closed"),
        ("3\n1 1 1\n1 2 3", "3 players"),
        ("# Actions: 1 2\n[1 1] : [1 2]", r"\[1 2\] .* missing"),
        ('EFG 2 R "" {}', "extensive"),
        (b"\xd0\xcf\x11\xe0\x00\x00", "CSV"),
        (b"\x7fELF\x02\x01\x01\x00", "binary"),
        (npz(A=np.array([[None]]), B=np.eye(1)), "pickled"),
        (npz(A=np.eye(2), B=np.eye(2))[:-30], "damaged"),
        (npz(first=np.eye(2), second=np.eye(2)), "np.savez"),
    ],
    ids=lambda value: repr(value)[:40] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_gets_its_line_and_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("von-stengle", "Did you mean von-stengel"),
        ("unifrom:20", "Did you mean uniform"),
        ("uniform:20,sede=1", "Did you mean seed"),
        ("uniform:20,rho=1", "no uniform option 'rho'"),
        ("covariant:5,rho=2", "from -1 to 1"),
        ("hard:5", "even"),
        ("uniform:0", "size"),
        (".", "folder"),
        ("nowhere/at.all", "no file"),
        ("a\0b", "no file"),
    ],
)
def test_a_mistaken_name_gets_a_suggestion(source, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        lhtui.load(source)


def test_every_sample_is_listed_and_says_what_it_teaches():
    assert sorted(NAMES) == sorted(
        path.stem for path in (Path(__file__).parents[2] / "sample_games").iterdir()
    )
    assert all(lhtui.load(name).title and lhtui.load(name).comment.endswith(".") for name in NAMES)


PIECES = st.sampled_from(
    [*"[](){}\",;|\t\n -./e0123456789#x=:*'\\\u00a0²٣", "\n\n", "nan", "1e999", "9" * 30]
)


@given(st.sampled_from(sorted(FORMS.values())), st.sampled_from([None, "zero-sum"]), st.data())
def test_damaged_text_yields_a_game_or_a_message(text, lone, data):
    for _ in range(data.draw(st.integers(1, 6))):
        at, removed = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 8))
        text = text[:at] + "".join(data.draw(st.lists(PIECES, max_size=3))) + text[at + removed :]
    with suppress(lhtui.GameError):
        assert lhtui.solve(read_text(text, lone).game).finished


@given(st.integers(0, 600), st.binary(min_size=1, max_size=4))
def test_a_damaged_archive_yields_a_game_or_a_message(at, noise):
    data = npz(A=np.eye(2), B=np.eye(2))
    with suppress(lhtui.GameError):
        assert load(data[:at] + noise + data[at + len(noise) :]).A == [[1, 0], [0, 1]]
