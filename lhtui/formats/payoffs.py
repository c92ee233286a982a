"""What the writers share: a matrix goes in, and its payoffs come out as text that reads back exactly."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from math import gcd
from typing import NamedTuple

import numpy as np

from lhtui.common.errors import GameError
from lhtui.common.numbers import MAX_DIGITS, MAX_EXPONENT, read_number
from lhtui.common.text import counted
from lhtui.engine.games.matrix import ALL, FractionMatrix, Integers, Matrix, check_size, pack_integers
from lhtui.formats.parsing import check_count, error_at

# Numbers as they are written go in, in one run or row by row, and exact matrices come out.


_WORDS_AT_ONCE = 4096
"""So many numbers are held as Python objects before they are packed into arrays."""


class NumberList:
    """Exact numbers in the order in which they were read."""

    def __init__(self) -> None:
        self._numerators: list[Integers] = [pack_integers(())]
        self._denominators: list[Integers] = [pack_integers(())]
        self.count = 0

    def add(self, words: Sequence[str], line: int | Callable[[int], int]) -> None:
        """`line` is where the words stand, or tells the line of the word with a given index."""
        self.count += len(words)
        check_count(self.count)
        for start in range(0, len(words), _WORDS_AT_ONCE):
            ratios = []
            try:
                for word in words[start : start + _WORDS_AT_ONCE]:
                    ratios.append(read_number(word))
            except GameError as error:
                raise error_at(line if isinstance(line, int) else line(start + len(ratios)), error) from None
            self._numerators.append(pack_integers([numerator for numerator, _ in ratios]))
            self._denominators.append(pack_integers([denominator for _, denominator in ratios]))

    def arrays(self) -> tuple[Integers, Integers]:
        """The numerators and the denominators. Their pieces are let go, so that they are not held twice."""
        self._numerators = [np.concatenate(self._numerators)]
        self._denominators = [np.concatenate(self._denominators)]
        return self._numerators[0], self._denominators[0]

    def matrices(self, rows: int, columns: int, order: str) -> list[Matrix]:
        """`order` names the axes from slowest to fastest: p for the player, i the row and j the column."""
        size_of = {"p": -1, "i": rows, "j": columns}  # NumPy works out whether there is one player or two.
        sizes = [size_of[axis] for axis in order]
        axes = [order.index(axis) for axis in "pij"]
        numerators, denominators = (part.reshape(sizes).transpose(axes) for part in self.arrays())
        return [FractionMatrix(*player) for player in zip(numerators, denominators, strict=True)]


class TextRow(NamedTuple):
    words: list[str]
    line: int


class MatrixBuilder:
    """A matrix that is read row by row."""

    def __init__(self, rows: Iterable[TextRow] = ()) -> None:
        self._numbers = NumberList()
        self.shape = (0, 0)
        self.line = 1
        """Where the first row stands."""
        for row in rows:
            self.add(row.words, row.line)

    def add(self, words: Sequence[str], line: int) -> None:
        height, width = self.shape
        if "" in words or not words:
            raise error_at(line, "a cell is empty; every cell needs a payoff, so write 0 if that is meant")
        self._numbers.add(words, line)
        if not height:
            self.line, width = line, len(words)
        elif len(words) != width:
            found = counted(len(words), "payoff")
            raise error_at(
                line, f"this row has {found}, but the first (line {self.line}) has {width}; make them equal"
            )
        self.shape = (height + 1, width)

    def matrix(self) -> Matrix:
        check_size(*self.shape)
        return self._numbers.matrices(*self.shape, "pij")[0]

    def matrices_of_pairs(self) -> list[Matrix]:
        """A and B, where each row holds the two players' payoffs in turn."""
        height, width = self.shape
        check_size(height, width // 2)
        return self._numbers.matrices(height, width // 2, "ijp")


def build_matrices(grids: Sequence[MatrixBuilder]) -> list[Matrix]:
    """The players' matrices, if there are at most two and their shapes agree."""
    if len(grids) > 2:
        raise error_at(grids[2].line, "a third matrix starts here; give one for each of the two players")
    if grids[0].shape != grids[-1].shape:
        shapes = "the matrix that starts here is {}×{}, but the other is {}×{}".format(
            *grids[1].shape, *grids[0].shape
        )
        raise error_at(grids[1].line, f"{shapes}; both need the same shape, with B not transposed")
    return [grid.matrix() for grid in grids]


_TOO_LONG = 10**MAX_DIGITS


def format_rows(matrix: Matrix) -> Iterator[list[str]]:
    """As whole numbers and fractions, which every program reads without rounding."""
    for row in range(matrix.shape[0]):
        yield _spell_all(*matrix.block(slice(row, row + 1), ALL))


def format_columns(matrix: Matrix) -> Iterator[list[str]]:
    for column in range(matrix.shape[1]):
        yield _spell_all(*matrix.block(ALL, slice(column, column + 1)))


def exceeds_64_bits(matrix: Matrix) -> bool:
    """Whether a numerator or denominator does, in lowest terms."""
    for row in range(matrix.shape[0]):
        numerators, denominators = matrix.block(slice(row, row + 1), ALL)
        if max(-int(numerators.min()), int(numerators.max()), int(denominators.max())) >= 2**63:
            ratios = map(Fraction, numerators.ravel().tolist(), denominators.ravel().tolist())
            if any(max(abs(ratio.numerator), ratio.denominator) >= 2**63 for ratio in ratios):
                return True
    return False


def _spell_all(numerators: Integers, denominators: Integers) -> list[str]:
    return list(map(_spell, numerators.ravel().tolist(), denominators.ravel().tolist()))


def _spell(numerator: int, denominator: int) -> str:
    common = gcd(numerator, denominator)
    numerator, denominator = numerator // common, denominator // common
    if abs(numerator) >= _TOO_LONG or denominator >= _TOO_LONG:
        return _spell_with_exponents(numerator, denominator)
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"


def _spell_with_exponents(numerator: int, denominator: int) -> str:
    as_decimal = _scientific(numerator, denominator)
    as_fraction = f"{_scientific(numerator, 1)}/{_scientific(denominator, 1)}"
    for text in (as_decimal, as_fraction):
        with suppress(GameError):
            if Fraction(*read_number(text)) == Fraction(numerator, denominator):
                return text
    raise GameError(f"a payoff needs more than {MAX_DIGITS:,} digits, so the file could not be read again")


def _scientific(numerator: int, denominator: int) -> str:
    wide = Context(prec=MAX_DIGITS)
    number = wide.divide(Decimal(numerator), Decimal(denominator))
    exponent = max(-MAX_EXPONENT, min(number.adjusted(), MAX_EXPONENT))
    mantissa = wide.normalize(wide.scaleb(number, -exponent))
    return f"{mantissa:f}e{exponent}".removeprefix("0")  # A leading zero would count as a digit.
