"""A trace as a LaTeX document that pdflatex compiles with its base packages."""

import re
from collections.abc import Iterable, Iterator

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.views.export import parts
from lhtui.views.path.scene import Scene
from lhtui.views.path.sentences import explain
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
    """A letter that pdflatex has no font for is given by its code."""
    spelled = (
        _SPELLED.get(each) or (each if _LATIN.match(each) else f"(U+{ord(each):04X})")
        for each in text.replace("--", "-\0-")
    )
    return "".join(spelled).replace("(U+0000)", "{}")


def write(game: Game, route: Route, scenes: Iterable[Scene]) -> Iterator[str]:
    cells, note = parts.payoff_table(game)
    yield (
        f"{_PREAMBLE}\\section*{{{escape(shortened(parts.title(game), 500))}}}\n"
        f"{escape(parts.introduction(game, route))}\n\n"
    )
    yield _table(
        [[escape(shortened(cell, 40)) for cell in row] for row in cells]
    ) + f"Shown: {escape(note)}.\n\n" * bool(note)
    for scene in scenes:
        yield f"\\subsection*{{{parts.heading(scene)}}}\n"
        for caption, part in parts.sheets(scene):
            rows = [list(map(_mathematics, row)) for row in parts.grid(part)]
            if pivot := parts.pivot_cell(part):
                rows[pivot[0]][pivot[1]] = f"\\fbox{{{rows[pivot[0]][pivot[1]]}}}"
            yield f"{escape(caption)}\\nopagebreak\n\n{_table(rows)}"
        yield escape(explain(scene).plain) + "\n\n"
    if not scene.moment.cursor.ended:
        yield f"\\textbf{{{parts.UNFINISHED}}}\n"
    yield "\\end{document}\n"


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
