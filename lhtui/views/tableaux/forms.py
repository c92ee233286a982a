"""The forms in which courses write a tableau. This module is light, so a command's help can list them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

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
    def next(self) -> "TableauForm":
        forms = list(TableauForm)
        return forms[(forms.index(self) + 1) % len(forms)]


# A tableau's numbers as one of its forms writes them.


@dataclass(frozen=True)
class FormattedTableau:
    """A dictionary's row is `basic = value + Σ entry·nonbasic`, the others' `Σ entry·variable = value`."""

    tableau: Tableau
    form: TableauForm = TableauForm.DICTIONARY

    @property
    def is_dictionary(self) -> bool:
        return self.form is TableauForm.DICTIONARY

    @property
    def is_integer(self) -> bool:
        return self.form is TableauForm.INTEGER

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
        """What every row is multiplied by."""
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
