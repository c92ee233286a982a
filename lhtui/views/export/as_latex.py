"""A trace as a LaTeX document that pdflatex compiles with its base packages."""

import re
from collections.abc import Iterable, Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.views.export import parts
from lhtui.views.path.scene import Scene
from lhtui.views.path.sentences import explain
from lhtui.views.path.sheets import Sheet
from lhtui.views.text.lines import shortened

_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitbox}}\else\usebox{\fitbox}\fi}
\begin{document}
\raggedright
"""
_SPELLED = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "×": r"$\times$",
    "÷": r"$\div$",
    "·": r"$\cdot$",
    "−": "$-$",
    "…": r"\dots{}",
    "’": "'",
    "‘": "`{}",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
}
# Braces keep these from forming ligatures, or from being read as an option of a line break.
_SPELLED |= {character: f"{{{character}}}" for character in "[]*<>`"}
_LATIN = re.compile("(?![ĦħĸĿŀŉŦŧ])[ -~À-ž]")


def escape(text: str) -> str:
    # A NUL stands for the empty group that keeps two hyphens from becoming a dash.
    return "".join(map(_escaped, text.replace("--", "-\0-"))).replace("(U+0000)", "{}")


def _escaped(character: str) -> str:
    """A letter that pdflatex has no font for is given by its code."""
    if character in _SPELLED:
        return _SPELLED[character]
    return character if _LATIN.match(character) else f"(U+{ord(character):04X})"


def write(game: Game, route: Route, scenes: Iterable[Scene]) -> Iterator[str]:
    cells, note = parts.payoff_table(game)
    yield (
        f"{_PREAMBLE}\\section*{{{escape(shortened(parts.title(game), 500))}}}\n"
        f"{escape(parts.introduction(game, route))}\n\n"
    )
    yield _table([[escape(shortened(cell, 40)) for cell in row] for row in cells])
    if note:
        yield f"Shown: {escape(note)}.\n\n"
    for scene in scenes:
        yield f"\\subsection*{{{parts.heading(scene)}}}\n"
        for caption, part in parts.sheets(scene):
            yield f"{escape(caption)}\\nopagebreak\n\n{_tableau(part)}"
        yield escape(explain(scene).plain) + "\n\n"
    if not scene.moment.cursor.ended:
        yield f"\\textbf{{{parts.UNFINISHED}}}\n"
    yield "\\end{document}\n"


def _tableau(part: Sheet) -> str:
    rows = [list(map(_mathematics, row)) for row in parts.grid(part)]
    if pivot := parts.pivot_cell(part):
        row, column = pivot
        rows[row][column] = f"\\fbox{{{rows[row][column]}}}"
    return _table(rows)


def _mathematics(cell: str) -> str:
    if variable := re.fullmatch(r"([xyrs])(\d+)( =)?", cell):
        return "${}_{{{}}}{}$".format(*variable.groups(""))
    number, _, word = cell.partition(" ")
    number = re.sub(r"e(-?\d+)", r"\\cdot10^{\1}", number)
    return cell if cell in ("", "ratio") else f"${number}$ {word}".rstrip()


def _table(rows: list[list[str]]) -> str:
    header, *body = (" & ".join(row) + " \\\\\n" for row in rows)
    start = r"\fit{\begin{tabular}{l|" + "r" * (len(rows[0]) - 1) + "}\n"
    return "".join([start, header, "\\hline\n", *body, "\\end{tabular}}\n\n"])
