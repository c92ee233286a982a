"""A trace as a handout, which pdflatex compiles with its base packages."""

from collections.abc import Iterable, Iterator, Sequence

from lhtui.engine.games.game import Game
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export import parts
from lhtui.views.export.latex import picture
from lhtui.views.export.latex.typesetting import escape, typeset
from lhtui.views.steps.view import DocumentTable, StepView
from lhtui.views.text.lines import shortened

_WIDEST = 130
"""Characters. A wider table would be shrunk until it could not be read."""

_PREAMBLE = r"""\documentclass{article}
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
% Keeps a step on one page, and shrinks it if it is taller.
\newenvironment{step}[1]
  {\par\bigskip\begin{lrbox}{\stepbox}\begin{minipage}[b]{\linewidth}%
   \raggedright\setlength{\parskip}{1.5ex}{\large\bfseries\boldmath#1}\par}
  {\end{minipage}\end{lrbox}%
   \ifdim\ht\stepbox>0.98\textheight\resizebox{!}{0.98\textheight}{\usebox{\stepbox}}%
   \else\usebox{\stepbox}\fi\par}
"""


def write(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    """The names of `game` and of the slides are masked."""
    yield f"{_PREAMBLE}{picture.MACROS}\\begin{{document}}\n\\raggedright\n"
    yield f"\\section*{{{escape(shortened(parts.title(game), 500))}}}\n"
    yield _paragraph(parts.introduction(game, run_spec))
    cells, note = parts.payoff_table(game, run_spec)
    payoffs = _tabular([[typeset(shortened(cell, 40)) for cell in row] for row in cells])
    yield _in_rows([r"\setlength{\tabcolsep}{8pt}" + payoffs])
    if note:
        yield _paragraph(f"Shown: {note}.")
    for view in views:
        if shifts := parts.shifts(view):
            yield _paragraph(shifts)
        tables = list(map(_table, parts.tables(view, _WIDEST)))
        yield _step(view.heading(), tables, view.sentence().plain)
    if not view.ended:
        yield f"\\textbf{{{parts.UNFINISHED}}}\n\n"
    yield _pictures(view)
    yield "\\end{document}\n"


def _paragraph(text: str) -> str:
    return typeset(text) + "\n\n"


def _step(heading: str, boxes: Sequence[str], words: str) -> str:
    return f"\\begin{{step}}{{{typeset(heading)}}}\n{_in_rows(boxes)}{typeset(words)}\n\\end{{step}}\n\n"


def _in_rows(boxes: Sequence[str]) -> str:
    """Two to a row."""
    rows = (boxes[at : at + 2] for at in range(0, len(boxes), 2))
    return "".join(
        f"\\pair{{{row[0]}}}{{{row[1]}}}\n\n" if len(row) == 2 else f"\\fit{{{row[0]}}}\n\n" for row in rows
    )


def _pictures(last: StepView) -> str:
    picture_data = last.picture_data()
    boxes = [_titled(title, drawn) for title, drawn in picture.pictures(picture_data, last.step)]
    return (
        _step("Best responses and the path", boxes, picture.legend(picture_data, last.step)) if boxes else ""
    )


def _titled(title: str, box: str) -> str:
    return f"\\titled{{{typeset(title)}}}{{%\n{box}}}"


def _table(part: DocumentTable) -> str:
    rows = [list(map(typeset, row)) for row in part.cells]
    if part.pivot:
        row, column = part.pivot
        rows[row][column] = f"\\fbox{{{rows[row][column]}}}"
    # Beside numbers, the dot that parts remarks would read as a product.
    return _titled(part.caption.replace(" · ", "; "), _tabular(rows, part.ruled_off))


def _tabular(rows: list[list[str]], ruled_off: Sequence[int] = ()) -> str:
    header, *body = (" & ".join(row) + " \\\\\n" for row in rows)
    columns = "".join("|r" if at == 1 or at in ruled_off else "r" for at in range(1, len(rows[0])))
    start = f"\\begin{{tabular}}[t]{{l{columns}}}\n"
    return "".join([start, header, "\\hline\n", *body, "\\end{tabular}"])
