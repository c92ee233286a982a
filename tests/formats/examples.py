"""One game in every form that is read, and a way to load any content as a file."""

from pathlib import Path

import lhtui
from lhtui.formats.load import read_pasted
from lhtui.formats.parsing import ReadOptions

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


WARNINGS = {"blocks with an empty row": "B was taken to start here", "m n on a line": "pass --pairs"}
"""The forms that are read with a warning, and a part of that warning."""


def read_text(text, lone=None):
    return read_pasted(text, ReadOptions(lone))


def stored(content):
    path = Path("game.any")
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(content, **options):
    return lhtui.load(stored(content), **options)


def short_id(value):
    return repr(value)[:40] if isinstance(value, str) else "bytes"


def assert_lone_matrix(text, matrix, said):
    """The text is read as this matrix, with a warning that has the words `said`, or with none for ""."""
    loaded = read_text(text, "zero-sum")
    assert matrix == loaded.game.A, loaded.game.A
    assert_warnings(loaded, said)


def assert_warnings(loaded, said):
    if said:
        assert said in " ".join(loaded.warnings), loaded.warnings
    else:
        assert not loaded.warnings, loaded.warnings
