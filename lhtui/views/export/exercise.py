"""The steps of a handout as an exercise: the starting tableaux, and blanks for all that follows from them.

Its steps are numbered like those of the usual handout, which is its solution.
"""

from collections.abc import Iterator

from rich.text import Text

from lhtui.common.errors import GameError
from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import Method
from lhtui.engine.methods.registry import METHODS, SYMMETRIC
from lhtui.views.export.latex import BLANK
from lhtui.views.steps.lemke_howson import LemkeHowsonView
from lhtui.views.steps.symmetric import SymmetricView
from lhtui.views.tableaux.forms import DocumentTable, TableauForm
from lhtui.views.text.lines import table

MOST_STRATEGIES = 12
_WHOLE_WIDTH = 10_000
"""A width at which no column of a tableau is left out."""


class ExerciseView(LemkeHowsonView):
    """A step with blanks. It must be made with `Revealed.NOTHING`, which hides the pivot and any tie."""

    def task(self) -> str:
        unchanged = "" if self.one_polytope else " A tableau that has not changed need not be copied."
        return (
            "Follow the path to its end, and fill in the blanks. At each step, find the variables that enter "
            "and leave, and write the result of that pivot under the next step, with its rows in any order. "
            f"Break any tie by the lexicographic rule.{unchanged} {self.form.description}"
        )

    def heading(self) -> str:
        return f"Step {self.number}"

    def tables(self, width: int) -> Iterator[DocumentTable]:
        tables = super().tables(_WHOLE_WIDTH)
        return map(self._blanked, tables) if self.number else tables

    def _blanked(self, tableau: DocumentTable) -> DocumentTable:
        """Keep only what is the same at every step: the name, the shape and any fixed headings."""
        header, *rows = tableau.cells
        basic, caption = BLANK, tableau.caption.split()[0]
        if self.form is TableauForm.DICTIONARY:
            header, basic = [*header[:2], *(BLANK for _ in header[2:])], f"{BLANK} ="
        elif self.form is TableauForm.INTEGER:
            caption += f" (scaled by {BLANK})"
        cells = [header, *([basic, *(BLANK for _ in row[1:])] for row in rows)]
        return DocumentTable(caption, cells, table(cells, ">" * len(header)), ruled_off=tableau.ruled_off)

    def sentence(self, *, brief: bool = False) -> Text:
        cursor, parts = self.step.cursor, []
        if self.number:
            points = "z" if self.one_polytope else "xy"
            parts += [" ".join(f"{point} has the labels {BLANK * 3}." for point in points)]
        if self.number and self.is_nash:
            x, y = (", ".join([BLANK] * size) for size in self.game.shape)
            parts += [f"Nash equilibrium: x = ({x}), y = ({y}).", f"Payoffs {BLANK} and {BLANK}."]
        elif self.ended:
            parts += [f"The path ends at {BLANK * 5}."]
        if not self.ended:
            cause = f"{BLANK} is duplicate" if cursor.steps else f"{cursor.dropped} is dropped"
            parts += [f"Label {cause}, so {BLANK} enters. The least ratio is {BLANK}: {BLANK} leaves."]
        return Text("\n\n".join(parts))


class _SymmetricExerciseView(ExerciseView, SymmetricView):
    """A step of `symmetric` with blanks."""


def exercise_class(game: Game, method: Method) -> type[ExerciseView]:
    """Return the view that leaves blanks in a method's steps, or raise GameError if there can be none."""
    if method not in (METHODS.default, SYMMETRIC):
        raise GameError(
            f"an exercise follows one path in tableaux, so its method is lh or symmetric, not {method.name}"
        )
    if max(game.shape) > MOST_STRATEGIES:
        raise GameError(
            f"a {game.shape[0]}×{game.shape[1]} game is too large for an exercise; "
            f"the limit is {MOST_STRATEGIES} strategies for each player"
        )
    return _SymmetricExerciseView if method == SYMMETRIC else ExerciseView
