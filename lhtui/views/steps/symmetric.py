"""The view of a step of `symmetric`, which follows Lemke-Howson in the one polytope w = 1 - Az.

That polytope is Q, with y called z and r called w. So Q's pane shows the tableau, and P's the strategies.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.engine.games.game import Game
from lhtui.engine.methods.options import LABEL
from lhtui.engine.pivoting.basis import Basis, Cursor, P, Q
from lhtui.engine.stepping.replay import RunSpec
from lhtui.engine.stepping.tableau import Tableau, tableau_of
from lhtui.views.pictures.data import PictureData
from lhtui.views.steps import labels
from lhtui.views.steps.lemke_howson import LemkeHowsonView
from lhtui.views.steps.payoffs import MarkedPayoffs
from lhtui.views.steps.sentences import explain_pivot, name_value
from lhtui.views.steps.view import CursorGrid
from lhtui.views.tableaux import excerpts, render
from lhtui.views.tableaux.forms import DocumentTable
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, shortened, table, window
from lhtui.views.text.strategies import format_mixed_strategy

_TITLE = "Tableau"
_LONGEST_NAME = 12
_REASONS = {
    (True, True): "● duplicate",
    (True, False): "● unplayed",
    (False, True): "● best response",
    (False, False): "○ missing",
}
"""Why z has a label or lacks it, by whether that label's z and w are nonbasic."""
_symmetric_tableau = partial(tableau_of, symmetric=True)


class SymmetricView(LemkeHowsonView):
    one_polytope = is_always_exact = True
    result_remark = ""

    def _tableau(self, side: int, cursor: Cursor, exact: bool = False) -> Tableau:
        return self.cache.tableau(_symmetric_tableau, self.cache.sides[Q], cursor.position[Q], exact)

    @property
    def _size(self) -> int:
        return self.game.shape[0]

    @property
    def _entering_label(self) -> int:
        return self.step.label_of(self.step.cursor.entering)

    def _mixed(self) -> dict[int, Number]:
        """Return z scaled to sum to 1, by label."""
        return {self.step.label_of(variable): share for variable, share in self.step.active.mixed.items()}

    def _nonbasic(self, label: int) -> tuple[bool, bool]:
        """Whether a label's z is nonbasic, and whether its w is."""
        basis = self.step.cursor.position[Q]
        return label + self._size not in basis, label in basis

    def _labels_to_show(self, count: int) -> list[int]:
        """Choose the labels of the next pivot, then those that have moved since the origin, then the rest."""
        cursor = self.step.cursor
        special = [] if cursor.ended else [cursor.dropped, self._entering_label]
        moved = sorted(map(self.step.label_of, cursor.position[Q]))
        return excerpts.first_distinct(chain(special, moved, range(1, self._size + 1)), count)

    def sentence(self, *, brief: bool = False) -> Text:
        step = self.step
        if self.ended:
            return self._result()
        enters = line((str(step.entering), styles.ENTERING), " enters")
        if not self.number:
            cause = line((f"Label {step.cursor.dropped}", styles.MISSING), " is dropped at z = 0")
        else:
            cause = line((f"Label {step.duplicate}", styles.DUPLICATE), " is duplicate")
            if not brief:
                cause.append(f": {self.replay.pivot(self.number).leaving} has just left")
                enters = line("its complement ", enters)
        return explain_pivot(step, cause, enters, brief=brief)

    def _result(self) -> Text:
        strategy = format_mixed_strategy(self.game, P, self._mixed(), 3).replace("x = ", "x = y = ")
        earned = self.step.active.best_payoff()
        return line(
            ("Symmetric Nash equilibrium: ", styles.GOOD),
            f"both play z, scaled to sum to 1, and earn {numbers.payoff(earned)}. ",
            name_value(self.constant_sum, earned),
            (strategy, styles.STRONG),
            ".",
        )

    def draw_status(self, width: int, height: int) -> Drawing:
        special, cell = labels.label_styles(self.step), labels.cell_width(self._size)
        shown = self._labels_to_show(max(2, (width - len("label")) // cell))
        rows = [line((heading, styles.MUTED)) for heading in ("label", "z = 0", "w = 0")]
        for label in shown:
            style = special.get(label, styles.PLAIN)
            marks = (labels.mark(self.step, label, style, each) for each in self._nonbasic(label))
            for row, (text, cell_style) in zip(rows, [(str(label), style), *marks], strict=True):
                row.append(text.rjust(cell), cell_style)
        note = f"{len(shown)} of {self._size} labels" if len(shown) < self._size else ""
        return Drawing([*rows[: height - 1], labels.summary(self.step)], note)

    def marked_payoffs(self) -> MarkedPayoffs:
        """Mark each strategy both as a row and as a column."""
        step, size = self.step, self._size
        best = step.best_responses | {label + size for label in step.best_responses}
        special = labels.label_styles(step)
        special = {each: style for label, style in special.items() for each in (label, label + size)}
        mixed, newest = [self._mixed(), step.active.mixed], None if self.ended else self._entering_label
        return MarkedPayoffs(self.game, mixed, best, special, newest, one_polytope=True)

    def side_title(self, side: int) -> tuple[str, list[str]]:
        if side == P:
            return "Strategies", ["of both players"]
        return _TITLE, self._remarks(Q, usual="w = 1 - Az")

    def draw_side(
        self, side: int, width: int, height: int, cursor: tuple[int, int] | None, fractions: bool | None
    ) -> Drawing:
        if side == P:
            return self._draw_strategies(width, height, cursor[0] if cursor else None)
        return super().draw_side(side, width, height, cursor, fractions)

    def _draw_strategies(self, width: int, height: int, focus: int | None) -> Drawing:
        """List each strategy's share of z, and why z has its label. A narrow pane leaves out the names."""
        special, mixed = labels.label_styles(self.step), self._mixed()
        shown: Sequence[int] = [label - 1 for label in self._labels_to_show(max(height - 1, 1))]
        if focus is not None:
            shown = window(self._size, focus, height - 1)
        shares = dict(zip(mixed, numbers.in_one_notation(mixed.values()), strict=True))
        rows: list[list[Piece]] = [headings("", "", "share", "its label")]
        for label in (at + 1 for at in shown):
            style = special.get(label, styles.PLAIN)
            number = str(label), styles.CURSOR if label - 1 == focus else style
            name = shortened(self.game.name(label), _LONGEST_NAME)
            rows.append([number, name, shares.get(label, "0"), (_REASONS[self._nonbasic(label)], style)])
        lines = table(rows, "><><")
        if max(row.cell_len for row in lines) > width or not self.game.rows:
            lines = table([[number, *rest] for number, _, *rest in rows], ">><")
        return Drawing(lines, excerpts.shown_note("rows", shown, self._size))

    def side_grid(self, side: int) -> CursorGrid:
        if side == P:
            return CursorGrid(self._size, start=(self._entering_label - 1, 0))
        return super().side_grid(side)

    def picture_data(self) -> PictureData:
        return super().picture_data()._replace(titles=["z, which both play"] * 2, one_polytope=True)

    def starting_basis(self) -> Basis:
        """P is the same polytope as Q, so the last basis is a vertex of both."""
        return self.step.cursor.position[Q]

    @staticmethod
    def introduction(game: Game, run_spec: RunSpec) -> str:
        size = game.shape[0]
        return (
            f"Lemke-Howson in one polytope on a symmetric {size}×{size} game: drop {run_spec.solver[LABEL]}. "
            "The tableau starts as w = 1 - Az, and z has label k when z or w of that label is nonbasic."
        )

    def tables(self, width: int) -> Iterator[DocumentTable]:
        tableau = render.as_table(self.step, Q, width)
        yield tableau._replace(caption=_TITLE + tableau.caption.removeprefix("Q"))

    def _tableaux_as_fields(self) -> dict[str, Any]:
        return {"Z": render.as_fields(self.step, Q)}
