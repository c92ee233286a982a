"""Writing a path as text, Markdown, LaTeX or JSON.

Each writer yields its document piece by piece, so a long path is never held in memory as a whole.
"""

import json
import re
from collections.abc import Iterable, Iterator
from textwrap import fill

from lhtui.common.errors import GameError
from lhtui.common.stopping import ProgressCallback, ignore_progress
from lhtui.common.text import listed
from lhtui.engine.games.game import Game
from lhtui.engine.games.structure import constant_sum
from lhtui.engine.methods.options import CAP, LABEL, PRIOR
from lhtui.engine.methods.walkers import Walker
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.engine.stepping.cache import ReplayCache
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export import latex, latex_picture
from lhtui.views.export.exercise import ExerciseView, exercise_class
from lhtui.views.export.formats import FORMATS
from lhtui.views.steps import payoffs
from lhtui.views.steps.registry import require_steppable, view_class
from lhtui.views.steps.view import StepView, TableauCache
from lhtui.views.tableaux.forms import DocumentTable, TableauForm
from lhtui.views.tableaux.render import DOCUMENT_ROWS, shift_note
from lhtui.views.tableaux.step import Revealed
from lhtui.views.text.lines import Lines, part_shown, shortened, table

_UNTITLED = "A game"
_PAYOFF_COLUMNS = 12
_TABLE_WIDTH, _LATEX_TABLE_WIDTH = 220, 130
"""The most characters across a table. LaTeX would shrink a wider one until it could not be read."""
_UNFINISHED = "The step limit ends this trace here. The path goes on, so the last step is not its result."
_WHY_SHIFTED = (
    "A pays the row player, and B the column player. "
    "Without a shift, payoffs of 0 or less could leave a polytope unbounded. Adding a constant changes no "
    "best response, and so no equilibrium. The payoffs of the result are the game's own."
)
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_MARKUP = re.compile(r"[][\\`*_#|~$!<>&@]|:(?=\S)|(?<=www)\.")
"""The characters to escape in Markdown. The colon and the dot could make an emoji or a link."""


class TraceExport:
    """A run of a method on a game, followed for at most `limit` steps and written as a document.

    With `exercise`, the document has blanks in place of all that a student can work out.
    """

    def __init__(
        self,
        game: Game,
        run_spec: RunSpec,
        limit: int = UNLIMITED,
        on_progress: ProgressCallback = ignore_progress,
        *,
        tableau: TableauForm = TableauForm.DICTIONARY,
        exercise: bool = False,
    ) -> None:
        self._view_class = exercise_class(game, run_spec.solver.method) if exercise else view_class(run_spec)
        require_steppable(run_spec.solver.method)
        run_spec.solver.check(game)
        self._game, self._limit, self._on_progress = game, limit, on_progress
        self._tableau, self._exercise = tableau, exercise
        replays = ReplayCache(game)
        self._replay, self._cache = replays.replay(run_spec), TableauCache(game, replays.sides)
        self.finished = False
        """Whether the run ended within the limit. This is known once all of `text` has been read."""

    def text(self, form: str) -> Iterator[str]:
        """Yield the document in one of `formats.FORMATS`."""
        if self._exercise and not FORMATS[form].has_blanks:
            usable = listed([name for name, each in FORMATS.items() if each.has_blanks], conjunction="or")
            raise GameError(f"an exercise is for people to fill in, so its format is {usable}, not {form}")
        game = _with_masked_names(self._game) if form == "latex" else self._game
        # JSON has exact entries even where a tableau is so large that the other formats use floats.
        return _WRITERS[form](game, self._replay.run_spec, self._views(game, exact=form == "json"))

    def _views(self, game: Game, *, exact: bool) -> Iterator[StepView]:
        replay, walker = self._replay, Walker(self._game)
        revealed = Revealed.NOTHING if self._exercise else Revealed.EVERYTHING
        for step in range(self._limit + 1):
            self._on_progress(step)
            while not replay.knows(step + 1):
                replay.grow(walker, step + 1)
                self._on_progress(step)
            view = self._view_class(game, replay, step, self._cache, exact, self._tableau, revealed)
            if view.ended:
                view.constant_sum = constant_sum(self._game)
            yield view
            if replay.ended and step == replay.known:
                self.finished = True
                return


def _with_masked_names(game: Game) -> Game:
    rows, columns = (list(map(latex.masked, names)) for names in (game.rows, game.columns))
    return Game(game.A, game.B, title=game.title, rows=rows, columns=columns, comment=game.comment)


def _introduction(game: Game, run_spec: RunSpec) -> str:
    return view_class(run_spec).introduction(game, run_spec)


def _preface(view: StepView) -> Iterator[str]:
    """Yield the paragraphs before step 0: why any payoffs are shifted, and the task of an exercise."""
    if view.number or not view.step:
        return
    if shifted := sorted(set(filter(None, map(shift_note, view.step.tableaux)))):
        yield f"The payoffs are shifted first, to {listed(shifted)}. {_WHY_SHIFTED}"
    if isinstance(view, ExerciseView):
        yield view.task()


def _tables(view: StepView, width: int) -> list[DocumentTable]:
    """Return a step's tableaux, at most `width` characters wide, and then the table of any tie."""
    return [*view.tables(width), *([view.tie.as_table()] if view.tie else [])]


def _payoff_table(game: Game, run_spec: RunSpec) -> tuple[list[list[str]], str]:
    """Return the payoff table's cells with their headers, and a sentence if some are left out."""
    m, n = game.shape
    rows, columns = range(min(m, DOCUMENT_ROWS)), range(min(n, _PAYOFF_COLUMNS))

    def strategy(label: int) -> str:
        return f"{run_spec.solver.method.own_label(game, label)} {game.name(label)}".rstrip()

    header = ["", *(strategy(m + 1 + column) for column in columns)]
    by_column = [payoffs.cells(game, rows, column) for column in columns]
    body = [[strategy(row + 1), *(cells[row] for cells in by_column)] for row in rows]
    parts = list(filter(None, (part_shown("rows", rows, m), part_shown("columns", columns, n))))
    return [header, *body], f"This table shows only {listed(parts)}." if parts else ""


def _write_text(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    cells, note = _payoff_table(game, run_spec)
    yield f"{game.title or _UNTITLED}\n{fill(_introduction(game, run_spec), 100)}\n\n"
    yield _plain(table(cells, "<" + ">" * (len(cells[0]) - 1)))
    if note:
        yield f"\n{note}\n"
    for view in views:
        yield from (f"\n{fill(paragraph, 100)}\n" for paragraph in _preface(view))
        yield f"\n{view.heading()}\n\n"
        for each in _tables(view, _TABLE_WIDTH):
            yield f"{each.caption}\n{_plain(each.lines)}\n"
        yield view.sentence().plain + "\n"
    if not view.ended:
        yield f"\n{_UNFINISHED}\n"


def _plain(lines: Lines) -> str:
    return "".join(f"  {each.plain}".rstrip() + "\n" for each in lines)


def _write_markdown(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    cells, note = _payoff_table(game, run_spec)
    yield f"# {_escape_markdown(game.title or _UNTITLED)}\n\n{_introduction(game, run_spec)}\n\n"
    yield _markdown_table(cells)
    if note:
        yield f"\n{note}\n"
    for view in views:
        yield from (f"\n{paragraph}\n" for paragraph in _preface(view))
        yield f"\n## {view.heading()}\n\n"
        for each in _tables(view, _TABLE_WIDTH):
            yield f"{_escape_markdown(each.caption)}\n\n{_markdown_table(each.cells, each.pivot)}\n"
        yield _escape_markdown(view.sentence().plain) + "\n"
    if not view.ended:
        yield f"\n**{_UNFINISHED}**\n"


def _markdown_table(cells: list[list[str]], pivot: tuple[int, int] | None = None) -> str:
    rows = [[_escape_markdown(cell) for cell in row] for row in cells]
    if pivot:
        leaving, entering = pivot
        for row, column in ((0, entering), (leaving, 0), pivot):
            rows[row][column] = f"**{rows[row][column]}**"
    rows.insert(1, ["---", *["--:"] * (len(rows[0]) - 1)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _escape_markdown(text: str) -> str:
    return _MARKUP.sub(lambda match: _ENTITIES.get(match[0], f"\\{match[0]}"), text)


def _write_latex(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    """Write a handout. The names in `game` and in the views must be masked."""
    yield f"{latex.PREAMBLE}{latex_picture.MACROS}\\begin{{document}}\n\\raggedright\n"
    yield f"\\section*{{{latex.escape(shortened(game.title or _UNTITLED, 500))}}}\n"
    yield latex.paragraph(_introduction(game, run_spec))
    cells, note = _payoff_table(game, run_spec)
    tabular = latex.tabular([[latex.typeset(shortened(cell, 40)) for cell in row] for row in cells])
    yield latex.in_rows([r"\setlength{\tabcolsep}{8pt}" + tabular])
    if note:
        yield latex.paragraph(note)
    for view in views:
        yield from map(latex.paragraph, _preface(view))
        tables = list(map(latex.table, _tables(view, _LATEX_TABLE_WIDTH)))
        yield latex.block(view.heading(), tables, view.sentence().plain)
    if not view.ended:
        yield f"\\textbf{{{_UNFINISHED}}}\n\n"
    if not isinstance(view, ExerciseView):
        yield latex_picture.block(view.picture_data(), view.number)
    yield "\\end{document}\n"


def _write_json(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    """Write one object, with the fields of `head`, then the steps under "path", then those of `tail`."""
    solver = run_spec.solver
    head = {
        "format": "lhtui-trace",
        "version": 1,
        "title": game.title,
        "shape": game.shape,
        "rows": game.rows,
        "columns": game.columns,
        "method": solver.name,
        "label": solver[LABEL] if solver.method.rule else solver.value_if_used(LABEL),
        "cap": solver.value_if_used(CAP),
        "prior": solver.formatted_options().get(PRIOR.name),
    }
    yield json.dumps(head).removesuffix("}") + ', "path": [\n'
    for view in views:
        fields = {"step": view.number, "kind": view.kind, **view.fields(), "sentence": view.sentence().plain}
        yield (",\n" if view.number else "") + json.dumps(fields)
    equilibrium = view.in_full() if view.ended and view.is_nash else None
    value = equilibrium["payoffs"][0] if equilibrium and view.constant_sum is not None else None
    tail = {"steps": view.number, "finished": view.ended, "equilibrium": equilibrium, "value": value}
    yield "\n], " + json.dumps(tail).removeprefix("{") + "\n"


_WRITERS = {"text": _write_text, "markdown": _write_markdown, "latex": _write_latex, "json": _write_json}
