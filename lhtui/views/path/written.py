"""A tableau's numbers as one of its forms writes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from lhtui.common.numbers import Number
from lhtui.engine.pivoting.tableau import Tableau
from lhtui.views.path.forms import TableauForm


@dataclass(frozen=True)
class Written:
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
