"""The three forms in which courses write a tableau, and a tableau's numbers in each of them.

The command line's help lists the forms, so this module must not import NumPy.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rich.text import Text

    from lhtui.common.numbers import Number
    from lhtui.engine.stepping.tableau import Tableau


class TableauForm(StrEnum):
    DICTIONARY = "dictionary"
    FULL = "full"
    INTEGER = "integer"

    @property
    def description(self) -> str:
        return {
            TableauForm.DICTIONARY: "Dictionaries: each basic variable in terms of the nonbasic ones.",
            TableauForm.FULL: "Full tableaux: a column for every variable, and then the values.",
            TableauForm.INTEGER: "Integer pivoting: the full tableaux times the basis's determinant.",
        }[self]

    @property
    def next(self) -> TableauForm:
        forms = list(TableauForm)
        return forms[(forms.index(self) + 1) % len(forms)]


class FormattedTableau:
    """A tableau's numbers as one form writes them. Rows and columns are given by their labels.

    A dictionary's row is `basic = value + Σ entry·nonbasic`. In the other forms it is
    `Σ entry·variable = value`, with a column for every variable.
    """

    def __init__(self, tableau: Tableau, form: TableauForm) -> None:
        self.tableau, self.form = tableau, form
        self.is_dictionary = form is TableauForm.DICTIONARY
        self.is_integer = form is TableauForm.INTEGER

    @property
    def is_rounded(self) -> bool:
        """Whether `factor` comes from floats. Then no entry is exact, although each is a fraction."""
        return self.is_integer and self.tableau.is_rounded

    @property
    def columns(self) -> Sequence[int]:
        if self.is_dictionary:
            return self.tableau.columns
        polytope = self.tableau.polytope
        return range(1, len(polytope.strategies) + len(polytope.slacks) + 1)

    @cached_property
    def factor(self) -> Fraction:
        """The number that integer pivoting multiplies every row by. It is 1 in the other forms."""
        if not self.is_integer:
            return Fraction(1)
        return self.tableau.determinant * self.tableau.polytope.minors_denominator

    def value(self, basic: int) -> Number:
        return self._multiplied(self.tableau.value(basic))

    def entry(self, basic: int, column: int) -> Number:
        if self.is_dictionary:
            return self.tableau.coefficient(basic, column)
        if column in self.tableau.rows:
            return self.factor if column == basic else Fraction(0)
        return self._multiplied(-self.tableau.coefficient(basic, column))

    def _multiplied(self, number: Number) -> Number:
        # A determinant may be beyond the range of floats.
        return Fraction(number) * self.factor if self.is_integer else number


class DocumentTable(NamedTuple):
    """A tableau or another table, ready for any format of an exported document."""

    caption: str
    cells: list[list[str]]
    """The rows of cells, starting with the header."""
    lines: list[Text]
    """The same table, laid out as on the screen."""
    pivot: tuple[int, int] | None = None
    """The row and column of the cell to mark."""
    ruled_off: Sequence[int] = ()
    """The columns that get a vertical rule on their left."""
