"""Explaining degeneracy: how the lexicographic rule breaks a tie, and why a label can be absent."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rich.text import Text

from lhtui.common.numbers import Number
from lhtui.common.text import listed
from lhtui.engine.methods.lemke_howson import MinimumRatio
from lhtui.engine.stepping.tableau import Tableau
from lhtui.views.tableaux.forms import DocumentTable, FormattedTableau, TableauForm
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, Piece, headings, line, notes, sentences_that_fit, table
from lhtui.views.text.numbers import fraction_or_decimal

_MAX_ROWS, _MAX_COLUMNS, _MAX_RESPONSES = 4, 5, 1000
_LEAST_WIDTH = 31
"""The width at which two lines can say what the table holds."""
TITLE, SUBTITLE = "Tie", "lexicographic rule"
BASIC_COLUMN_HINT = "A basic slack's column is 1 in its own row, and 0 elsewhere."


class SlackColumn(NamedTuple):
    """One comparison of the lexicographic rule: a slack's column divided by the entering column."""

    slack: int
    quotients: dict[int, Number]
    """The quotient in each row that is still tied."""


@dataclass(frozen=True, eq=False)
class TieBreak:
    """How the lexicographic rule chooses among the rows that tie in a ratio test.

    Of many tied rows, `rows` holds the one that leaves and a few others.
    """

    tableau: Tableau
    test: MinimumRatio
    entering: int
    ratio: Number
    rows: list[int]
    comparisons: list[SlackColumn]

    @classmethod
    def of(cls, tableau: Tableau, test: MinimumRatio, entering: int) -> TieBreak | None:
        """Work out the comparisons, or return None if the ratio test has no tie."""
        if test.tie_breaker is None:
            return None
        rows = sorted(_rows_to_show(test, set(tableau.tight)), key=tableau.rows.index)
        exact = tableau.exactly()  # Floats cannot tell which entries are equal.
        exact.prepare(rows, [entering])
        comparisons = list(_compare(exact, rows, test.leaving, entering))
        return cls(tableau, test, entering, exact.ratio(test.leaving, entering) or 0, rows, comparisons)

    def name(self, label: int) -> str:
        return str(self.tableau.variable(label))

    def tied_names(self) -> str:
        """List the variables of the rows that are shown, and say how many more are tied."""
        more = len(self.test.tied) - len(self.rows)
        return listed([*map(self.name, self.rows), *([f"{more:,} more"] if more else [])])

    def explanation(self) -> str:
        """Describe the comparison that settles the tie."""
        slack, quotients = self.comparisons[-1]
        found = ", ".join(
            f"{fraction_or_decimal(value)} for {self.name(row)}" for row, value in quotients.items()
        )
        return (
            f"The lexicographic rule divides each tied row by its {self.name(self.entering)} entry, "
            "and looks for the least in the slacks' columns. "
            f"The column of {self.name(slack)} decides: {found}. "
        )

    def cells(self) -> list[list[str]]:
        """Return a header and a row for each tied row.

        Of many comparisons, only the first is kept, with those that rule out a row.
        """
        shown = self.comparisons
        if len(shown) > _MAX_COLUMNS:
            shown = [each for each in shown if each is shown[0] or len(set(each.quotients.values())) > 1]
        header = ["tied", "ratio", *(self.name(each.slack) for each in shown), ""]
        return [header, *(self._row_cells(row, shown) for row in self.rows)]

    def _row_cells(self, row: int, shown: list[SlackColumn]) -> list[str]:
        quotients = (
            fraction_or_decimal(each.quotients[row]) if row in each.quotients else "" for each in shown
        )
        verdict = "leaves" if row == self.test.leaving else "stays"
        return [self.name(row), fraction_or_decimal(self.ratio), *quotients, verdict]

    def lines(self, *, with_verdicts: bool = True) -> Lines:
        header, *body = (row if with_verdicts else row[:-1] for row in self.cells())
        rows: list[list[Piece]] = [headings(*header)]
        for row, (name, *cells) in zip(self.rows, body, strict=True):
            pointer, style = ("▶", styles.LEAVING) if row == self.test.leaving else (" ", styles.PLAIN)
            rows.append([(cell, style) for cell in (pointer + name, *cells)])
        return table(rows, "<" + ">" * (len(header) - 1))

    def note(self) -> str:
        count = len(self.test.tied)
        return f"{len(self.rows)} of {count:,} tied rows" if len(self.rows) < count else ""

    @cached_property
    def size(self) -> tuple[int, int]:
        """The least width and height of a pane that shows the table."""
        lines = self.lines(with_verdicts=False)
        return max(_LEAST_WIDTH, *(row.cell_len for row in lines)), len(lines)

    def draw(self, width: int, height: int) -> Drawing:
        """Draw the table, and as much of the rule as fits."""
        lines = self.lines()
        if max(row.cell_len for row in lines) > width:
            lines = self.lines(with_verdicts=False)
        rule = (
            f"Each row is divided by its {self.name(self.entering)} entry. The least row leaves.",
            BASIC_COLUMN_HINT,
            "The rows are compared from the left, one column at a time.",
        )
        return Drawing(lines + sentences_that_fit(rule, width, height - len(lines)), self.note())

    def as_table(self) -> DocumentTable:
        remarks = notes(f"each row is divided by its {self.name(self.entering)} entry", self.note())
        return DocumentTable(f"{TITLE} ({remarks})", self.cells(), self.lines())


def _rows_to_show(test: MinimumRatio, tight: set[int]) -> list[int]:
    """Choose which tied rows to show: the leaving row, the runner-up, and then the last ones.

    The last rows stay tied longest, since a basic slack is ruled out at its own column.
    """
    if len(test.tied) <= _MAX_ROWS:
        return list(test.tied)
    runner_up = [test.tie_breaker] if test.tie_breaker and test.tie_breaker not in tight else []
    wanted = dict.fromkeys([test.leaving, *runner_up, *test.tied[-_MAX_ROWS:]])
    return list(wanted)[:_MAX_ROWS]


def _compare(tableau: Tableau, rows: list[int], leaving: int, entering: int) -> Iterator[SlackColumn]:
    """Compare the slacks' columns in label order, until only the leaving row is left."""
    slacks, full = tableau.polytope.slacks, FormattedTableau(tableau, TableauForm.FULL)
    for slack in sorted({*tableau.tight, *(row for row in rows if row in slacks)}):
        quotients = {row: full.entry(row, slack) / full.entry(row, entering) for row in rows}
        yield SlackColumn(slack, quotients)
        rows = [row for row in rows if quotients[row] == quotients[leaving]]
        if len(rows) == 1:
            return


def explain_unlabelled_responses(tableau: Tableau, best_responses: frozenset[int], point: str) -> Text:
    """Say which best responses to `point` give it no label, as their slacks are basic at 0, if any."""
    if len(best_responses) > _MAX_RESPONSES:
        return line()
    slacks, tight = tableau.polytope.slacks, set(tableau.tight)
    at_zero = sorted(label for label in best_responses if label in slacks and label not in tight)
    if not at_zero:
        return line()
    variables = listed(at_zero, 3, format_item=lambda label: str(tableau.variable(label)))
    if len(at_zero) == 1:
        why = f"strategy {at_zero[0]} is a best response, yet {point} lacks its label"
        return line(f"{variables} is basic at 0: {why}.")
    why = f"those strategies are best responses, yet {point} lacks their labels"
    return line(f"{variables} are basic at 0: {why}.")
