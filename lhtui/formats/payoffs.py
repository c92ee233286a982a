"""Payoffs as text: reading them into exact matrices, and writing them so that they read back exactly."""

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

_CHUNK_WORDS = 4096
"""How many numbers are held as Python objects before they are packed into arrays."""
_TOO_LONG = 10**MAX_DIGITS


class NumberList:
    """Exact numbers in the order in which they were read."""

    def __init__(self) -> None:
        self._numerators: list[Integers] = [pack_integers(())]
        self._denominators: list[Integers] = [pack_integers(())]
        self.count = 0

    def add(self, words: Sequence[str], line: int | Callable[[int], int]) -> None:
        """Read more numbers. For errors, `line` is their line, or gives the line of the word at an index."""
        self.count += len(words)
        check_count(self.count)
        for start in range(0, len(words), _CHUNK_WORDS):
            ratios = []
            try:
                for word in words[start : start + _CHUNK_WORDS]:
                    ratios.append(read_number(word))
            except GameError as error:
                raise error_at(line if isinstance(line, int) else line(start + len(ratios)), error) from None
            self._numerators.append(pack_integers([numerator for numerator, _ in ratios]))
            self._denominators.append(pack_integers([denominator for _, denominator in ratios]))

    def arrays(self) -> tuple[Integers, Integers]:
        """Return the numerators and the denominators. The chunks are freed, so as not to hold them twice."""
        self._numerators = [np.concatenate(self._numerators)]
        self._denominators = [np.concatenate(self._denominators)]
        return self._numerators[0], self._denominators[0]

    def matrices(self, rows: int, columns: int, order: str) -> list[Matrix]:
        """Arrange the numbers as one matrix or two.

        `order` names the axes from slowest to fastest: p for the player, i for the row and j for the column.
        """
        size_of = {"p": -1, "i": rows, "j": columns}  # NumPy works out whether there is one player or two.
        sizes = [size_of[axis] for axis in order]
        axes = [order.index(axis) for axis in "pij"]
        numerators, denominators = (part.reshape(sizes).transpose(axes) for part in self.arrays())
        return [FractionMatrix(*player) for player in zip(numerators, denominators, strict=True)]


class TextRow(NamedTuple):
    """Payoffs as they were written, and their line."""

    words: list[str]
    line: int


class MatrixBuilder:
    """Collects a matrix row by row, and checks that the rows are equally long."""

    def __init__(self, rows: Iterable[TextRow] = ()) -> None:
        self._numbers = NumberList()
        self.shape = (0, 0)
        self.line = 1
        """The line of the first row."""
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
        """Return A and B, where each row holds the two players' payoffs in turn."""
        height, width = self.shape
        check_size(height, width // 2)
        return self._numbers.matrices(height, width // 2, "ijp")


def build_matrices(builders: Sequence[MatrixBuilder]) -> list[Matrix]:
    """Return the players' matrices. There must be one, or two of the same shape."""
    if len(builders) > 2:
        raise error_at(builders[2].line, "a third matrix starts here; give one for each of the two players")
    if builders[0].shape != builders[-1].shape:
        shapes = "the matrix that starts here is {}×{}, but the other is {}×{}".format(
            *builders[1].shape, *builders[0].shape
        )
        raise error_at(builders[1].line, f"{shapes}; both need the same shape, with B not transposed")
    return [builder.matrix() for builder in builders]


def format_rows(matrix: Matrix) -> Iterator[list[str]]:
    """Yield each row's payoffs as integers and fractions, which every program reads without rounding."""
    for row in range(matrix.shape[0]):
        yield _format_block(*matrix.block(slice(row, row + 1), ALL))


def format_columns(matrix: Matrix) -> Iterator[list[str]]:
    for column in range(matrix.shape[1]):
        yield _format_block(*matrix.block(ALL, slice(column, column + 1)))


def exceeds_64_bits(matrix: Matrix) -> bool:
    """Whether some payoff, in lowest terms, has a numerator or denominator beyond a 64-bit integer."""
    for row in range(matrix.shape[0]):
        numerators, denominators = matrix.block(slice(row, row + 1), ALL)
        if max(-int(numerators.min()), int(numerators.max()), int(denominators.max())) >= 2**63:
            ratios = map(Fraction, numerators.ravel().tolist(), denominators.ravel().tolist())
            if any(max(abs(ratio.numerator), ratio.denominator) >= 2**63 for ratio in ratios):
                return True
    return False


def _format_block(numerators: Integers, denominators: Integers) -> list[str]:
    return list(map(_format_payoff, numerators.ravel().tolist(), denominators.ravel().tolist()))


def _format_payoff(numerator: int, denominator: int) -> str:
    common = gcd(numerator, denominator)
    numerator, denominator = numerator // common, denominator // common
    if abs(numerator) >= _TOO_LONG or denominator >= _TOO_LONG:
        return _format_with_exponents(numerator, denominator)
    return str(numerator) if denominator == 1 else f"{numerator}/{denominator}"


def _format_with_exponents(numerator: int, denominator: int) -> str:
    """Write a payoff that would have too many digits in full, using powers of ten."""
    as_decimal = _scientific(numerator, denominator)
    as_fraction = f"{_scientific(numerator, 1)}/{_scientific(denominator, 1)}"
    for text in (as_decimal, as_fraction):
        with suppress(GameError):
            if Fraction(*read_number(text)) == Fraction(numerator, denominator):
                return text
    raise GameError(f"a payoff needs more than {MAX_DIGITS:,} digits, so the file could not be read again")


def _scientific(numerator: int, denominator: int) -> str:
    context = Context(prec=MAX_DIGITS)
    number = context.divide(Decimal(numerator), Decimal(denominator))
    exponent = max(-MAX_EXPONENT, min(number.adjusted(), MAX_EXPONENT))
    mantissa = context.normalize(context.scaleb(number, -exponent))
    return f"{mantissa:f}e{exponent}".removeprefix("0")  # A leading zero would count as a digit.
