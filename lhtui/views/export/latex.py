"""Writing LaTeX that pdflatex compiles with its base packages: escaped text, mathematics and tables.

The numbers and variables in a sentence are set as mathematics. Users' names are masked to keep them text.
"""

import re
from collections.abc import Sequence

from lhtui.views.tableaux.forms import DocumentTable

BLANK = "______"
"""A place to write in. `typeset` turns it into a rule, with room above."""

PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{graphicx}
% The text fits both A4 and letter paper.
\setlength{\textwidth}{17.4cm}
\setlength{\oddsidemargin}{-0.6cm}
\setlength{\textheight}{23.5cm}
\setlength{\topmargin}{-1.8cm}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{4pt}
\setlength{\fboxsep}{1.5pt}
\newsavebox{\fitbox}
\newsavebox{\pairbox}
\newsavebox{\stepbox}
% Shrinks what is wider than the text.
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi}
% Side by side, unless that would make them too small to read.
\newcommand{\pair}[2]{\sbox{\pairbox}{#1\qquad#2}%
  \ifdim\wd\pairbox>1.3\linewidth\fit{#1}\par\fit{#2}\else\fit{\usebox{\pairbox}}\fi}
\newcommand{\titled}[2]{\begin{tabular}[t]{@{}l@{}}#1\\[0.5ex]#2\end{tabular}}
\newcommand{\blank}{\rule{0pt}{3.6ex}\rule[-0.5ex]{2.8em}{0.4pt}}
% Keeps a step on one page, and shrinks it if it is taller.
\newenvironment{step}[1]
  {\par\bigskip\begin{lrbox}{\stepbox}\begin{minipage}[b]{\linewidth}%
   \raggedright\setlength{\parskip}{1.5ex}{\large\bfseries\boldmath#1}\par}
  {\end{minipage}\end{lrbox}%
   \ifdim\ht\stepbox>0.98\textheight\resizebox{!}{0.98\textheight}{\usebox{\stepbox}}%
   \else\usebox{\stepbox}\fi\par}
"""

_REPLACEMENTS = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "×": r"$\times$",
    "÷": r"$\div$",
    "·": r"$\cdot$",
    "−": "$-$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "→": r"$\to$",
    "ᵀ": r"$^{\top}$",
    "Σ": r"$\Sigma$",
    "…": r"\dots{}",
    "’": "'",
    "‘": "`{}",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
}
# Braces keep these from forming ligatures, or from being read as an option of a line break.
_REPLACEMENTS |= {character: f"{{{character}}}" for character in "[]*<>`"}
_LATIN = re.compile("(?![ĦħĸĿŀŉŦŧ])[ -~À-ž]")

_PRIVATE_USE = 0xF0000
_MASKS = {code: _PRIVATE_USE + code for code in range(ord("!"), ord("~") + 1)}
_UNMASKS = {mask: code for code, mask in _MASKS.items()}

_MATHEMATICS = re.compile(
    rf"""(?P<blank>{BLANK}) | (?<![0-9A-Za-z'’.])(?:
        (?P<span>\d+-\d+)
      | (?P<letter>[rsw-z])(?P<index>\d+)
      | (?P<digits>-?\d+(?:\.\d+)?)e(?P<exponent>-?\d+)
      | -\d+(?:[./]\d+)? | -(?=[ ]) | 1-t | [PQt-z] | A[yz] | [AB](?=[ ][+=]|ᵀ|[ ]pays|[ ]the)
    )(?![0-9A-Za-z])""",
    re.VERBOSE,
)


def masked(name: str) -> str:
    """Disguise a name, keeping its width, so that `typeset` leaves it as text even if it is `x1` or `-2`."""
    return name.translate(_MASKS)


def escape(text: str) -> str:
    """Turn text into LaTeX with no mathematics. This also restores masked names."""
    # A NUL stands for the empty group that keeps two hyphens from becoming a dash.
    apart = re.sub("-(?=-)", "-\0", text.translate(_UNMASKS))
    return "".join(map(_escaped, apart)).replace("(U+0000)", "{}")


def _escaped(character: str) -> str:
    """Escape one character, or give its code point if pdflatex has no font for it."""
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    return character if _LATIN.match(character) else f"(U+{ord(character):04X})"


def typeset(text: str) -> str:
    """Turn text into LaTeX with minus signs, subscripts and powers of ten. Names in it must be `masked`."""
    pieces, done = [], 0
    for found in _MATHEMATICS.finditer(text):
        pieces += [escape(text[done : found.start()]), _mathematics(found)]
        done = found.end()
    return "".join([*pieces, escape(text[done:])])


def _mathematics(found: re.Match[str]) -> str:
    if found["blank"]:
        return r"\blank{}"
    if found["span"]:
        return found["span"].replace("-", "--")
    if found["letter"]:
        return f"${found['letter']}_{{{found['index']}}}$"
    if found["exponent"]:
        return f"${found['digits']}\\cdot10^{{{found['exponent']}}}$"
    return f"${found[0]}$"


def paragraph(text: str) -> str:
    return typeset(text) + "\n\n"


def block(heading: str, boxes: Sequence[str], text: str) -> str:
    """Set a heading, some tables or pictures, and a text, all on one page."""
    paragraphs = "\n\n".join(map(typeset, text.split("\n\n")))
    return f"\\begin{{step}}{{{typeset(heading)}}}\n{in_rows(boxes)}{paragraphs}\n\\end{{step}}\n\n"


def in_rows(boxes: Sequence[str]) -> str:
    """Set boxes two to a row, shrunk if they are too wide."""
    rows = (boxes[at : at + 2] for at in range(0, len(boxes), 2))
    return "".join(
        f"\\pair{{{row[0]}}}{{{row[1]}}}\n\n" if len(row) == 2 else f"\\fit{{{row[0]}}}\n\n" for row in rows
    )


def titled(title: str, box: str) -> str:
    return f"\\titled{{{typeset(title)}}}{{%\n{box}}}"


def table(source: DocumentTable) -> str:
    rows = [list(map(typeset, row)) for row in source.cells]
    if source.pivot:
        row, column = source.pivot
        rows[row][column] = f"\\fbox{{{rows[row][column]}}}"
    # Beside numbers, the dot between remarks would read as a product.
    return titled(source.caption.replace(" · ", "; "), tabular(rows, source.ruled_off))


def tabular(rows: list[list[str]], ruled_off: Sequence[int] = ()) -> str:
    header, *body = (" & ".join(row) + " \\\\\n" for row in rows)
    columns = "".join("|r" if at == 1 or at in ruled_off else "r" for at in range(1, len(rows[0])))
    start = f"\\begin{{tabular}}[t]{{l{columns}}}\n"
    return "".join([start, header, "\\hline\n", *body, "\\end{tabular}"])
