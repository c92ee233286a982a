"""A trace as a LaTeX document that pdflatex compiles with its base packages."""

import re
from collections.abc import Iterable, Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.views.export import parts
from lhtui.views.path.slides import Slide, Table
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


def write(game: Game, route: Route, slides: Iterable[Slide]) -> Iterator[str]:
    cells, note = parts.payoff_table(game)
    yield (
        f"{_PREAMBLE}\\section*{{{escape(shortened(parts.title(game), 500))}}}\n"
        f"{escape(parts.introduction(game, route))}\n\n"
    )
    yield _table([[escape(shortened(cell, 40)) for cell in row] for row in cells])
    if note:
        yield f"Shown: {escape(note)}.\n\n"
    for slide in slides:
        yield f"\\subsection*{{{slide.heading()}}}\n"
        for part in slide.tables():
            yield f"{escape(part.caption)}\\nopagebreak\n\n{_marked_table(part)}"
        yield escape(slide.sentence().plain) + "\n\n"
    if not slide.ended:
        yield f"\\textbf{{{parts.UNFINISHED}}}\n"
    yield "\\end{document}\n"


def _marked_table(part: Table) -> str:
    rows = [list(map(_mathematics if part.is_tableau else escape, row)) for row in part.cells]
    if part.pivot:
        row, column = part.pivot
        rows[row][column] = f"\\fbox{{{rows[row][column]}}}"
    return _table(rows)


def _mathematics(cell: str) -> str:
    if variable := re.fullmatch(r"([xyrs])(\d+)( =)?", cell):
        return "${}_{{{}}}{}$".format(*variable.groups(""))
    number, _, word = cell.partition(" ")
    number = re.sub(r"e(-?\d+)", r"\\cdot10^{\1}", number)
    return cell if cell in ("", "ratio", "value") else f"${number}$ {word}".rstrip()


def _table(rows: list[list[str]]) -> str:
    header, *body = (" & ".join(row) + " \\\\\n" for row in rows)
    start = r"\fit{\begin{tabular}{l|" + "r" * (len(rows[0]) - 1) + "}\n"
    return "".join([start, header, "\\hline\n", *body, "\\end{tabular}}\n\n"])
