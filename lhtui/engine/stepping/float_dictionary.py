"""The dictionary of a basis in floats, for showing a large one quickly. No pivot of a path rests on it."""

from __future__ import annotations

from fractions import Fraction
from math import log

import numpy as np

from lhtui.engine.games.matrix import Floats, Integers
from lhtui.engine.methods.lemke_howson import MinimumRatio
from lhtui.engine.pivoting.basis import Basis
from lhtui.engine.pivoting.dictionary import VALUES
from lhtui.engine.pivoting.polytope import Polytope


class FloatDictionary:
    """A nondegenerate vertex in floats. Each answer is None where its error could show."""

    MIN_ACCURACY = 1e5
    """A number is shown only if it is this many times larger than its error."""

    def __init__(self, polytope: Polytope, basis: Basis) -> None:
        self._polytope = polytope
        self.support = sorted(label for label in basis if label in polytope.strategies)
        self.tight = sorted(basis.difference(self.support))
        self._labels = [*self.support, *polytope.slacks]
        self._row = {label: row for row, label in enumerate(self._labels)}
        self._tight_rows = np.array(self.tight) - polytope.slacks.start
        self._played = np.array([self._initial_column(label) for label in self.support]).T
        self._core = self._played[self._tight_rows]
        inverse = np.linalg.inv(self._core)
        self._amplification = np.concatenate(
            (np.abs(inverse).sum(1), 1 + np.abs(self._played @ inverse).sum(1))
        )
        self._columns: dict[int, tuple[Floats, Floats]] = {}
        self.total = float(self._column(VALUES)[0][: len(self.support)].sum())

    @classmethod
    def attempt(cls, polytope: Polytope, basis: Basis) -> FloatDictionary | None:
        """The dictionary, or None if the vertex may be degenerate or floats cannot resolve it."""
        try:
            with np.errstate(all="raise"):
                dictionary = cls(polytope, basis)
        except (ArithmeticError, np.linalg.LinAlgError):
            return None
        values, errors = dictionary._column(VALUES)
        return (
            dictionary
            if np.count_nonzero(values > cls.MIN_ACCURACY * errors) == len(polytope.slacks)
            else None
        )

    def _initial_column(self, label: int) -> Floats:
        polytope = self._polytope
        if label in polytope.strategies:
            shifted = [_shifted(*payoffs, polytope.shift) for payoffs in polytope.payoffs_in_pieces(label)]
            return np.concatenate(shifted).astype(np.float64)
        slacks = np.arange(polytope.slacks.start, polytope.slacks.stop)
        return np.ones(len(slacks)) if label == VALUES else (slacks == label).astype(np.float64)

    def _column(self, label: int) -> tuple[Floats, Floats]:
        """A column's entries, and an estimate of each one's error."""
        if label not in self._columns:
            original = self._initial_column(label)
            strategies = np.linalg.solve(self._core, original[self._tight_rows])
            slacks = original - self._played @ strategies
            rounding = 2.0**-50 * (original + self._played @ np.abs(strategies)).max()
            residual = np.abs(slacks[self._tight_rows]).max() + rounding
            slacks[self._tight_rows] = 0
            self._columns[label] = np.concatenate((strategies, slacks)), self._amplification * residual
        return self._columns[label]

    def entry(self, basic: int, nonbasic: int) -> float | None:
        entry, error = (float(part[self._row[basic]]) for part in self._column(nonbasic))
        return entry if abs(entry) > self.MIN_ACCURACY * error else None

    def low_ratios(self, entering: int, count: int) -> list[int]:
        """The labels of `count` rows, from the least ratio up."""
        (values, _), (entries, errors) = self._column(VALUES), self._column(entering)
        rows = np.flatnonzero(entries > errors)
        return [self._labels[row] for row in rows[np.argsort(values[rows] / entries[rows])[:count]]]

    def determinant(self) -> Fraction:
        """The absolute value of the basis's determinant. It is rounded, but may exceed any float."""
        exponent, rest = divmod(float(np.linalg.slogdet(self._core)[1]) / log(2), 1)
        return Fraction(2**rest) * Fraction(2) ** int(exponent)

    def ratio_test(self, entering: int) -> MinimumRatio | None:
        """The ratio test, if one row wins it with every error at its worst."""
        (values, value_errors), (entries, entry_errors) = self._column(VALUES), self._column(entering)
        rows = np.flatnonzero(values)
        gentlest = (entries - entry_errors)[rows] / (values + value_errors)[rows]
        steepest = (entries + entry_errors)[rows] / (values - value_errors)[rows]
        if gentlest.max() <= 0 or np.count_nonzero(steepest >= gentlest.max()) != 1:
            return None
        leaving = self._labels[rows[gentlest.argmax()]]
        return MinimumRatio(leaving, (leaving,), None)


def _shifted(numerators: Integers, denominators: Integers, shift: int) -> Floats:
    """Payoffs plus a shift, which is added exactly because it may cancel most of their digits."""
    if shift:
        numerators = numerators.astype(object) + shift * denominators.astype(object)
    return numerators / denominators
