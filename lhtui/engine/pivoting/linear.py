"""Exact linear algebra with FLINT, which Ctrl+C can stop however large the matrices are.

A call into FLINT holds the GIL until it is done. So products are made in pieces, and a slow solve or
determinant in a child process. Costs are rough nanoseconds, and decide only where the work is done.
"""

from collections.abc import Collection, Sequence
from itertools import chain
from math import lcm
from operator import mul

from flint import fmpz_mat

from lhtui.common.background import in_child
from lhtui.common.stopping import CHECKPOINT_INTERVAL, checkpoint, stoppable_slices

Vector = list[int]

CHILD_COST = 150_000_000
"""The cost above which a solve moves to a child process."""
TRANSFER_COST = 300
"""The cost of handing one small number to FLINT, or of taking one back."""
TINY_SOLVE = 50_000
"""The product of cells and bits below which a solve is not worth a cost estimate."""
LONG_BITS = 1000
"""The length of a number above which each operation on it is worth a checkpoint."""
FEW_NUMBERS = 16
"""The count of numbers up to which `common_multiple` needs no checkpoint."""


def product_cost(bits: int, other_bits: int) -> int:
    """The cost of multiplying or dividing two Python integers, or of finding their common divisor."""
    return 100 + (bits + 30) * (other_bits + 30) // 400


def common_multiple(numbers: Collection[int], multiple: int = 1) -> int:
    """The least common multiple of `numbers` and `multiple`. Many denominators make it very long."""
    if len(numbers) <= FEW_NUMBERS:
        return lcm(multiple, *numbers)
    for number in numbers:
        multiple = lcm(multiple, number)
        if multiple.bit_length() > LONG_BITS:
            checkpoint()
    return multiple


def solve_cost(size: int, bits: int, count: int) -> int:
    """The cost of a solve. FLINT's lifting takes one product for each piece of the answer's length."""
    words = 1 + bits // 64
    return size**3 * (bits + 12) * words * (count + 1) // 4 + size * size * TRANSFER_COST


def _matrix(rows: Sequence[Vector]) -> fmpz_mat:
    return fmpz_mat(len(rows), len(rows[0]) if rows else 0, list(chain.from_iterable(rows)))


def _vectors(matrix: fmpz_mat) -> list[Vector]:
    return [list(map(int, row)) for row in matrix.tolist()]


def _solve(columns: Sequence[Vector], rights: Sequence[Vector]) -> tuple[list[Vector], int]:
    solved, denominator = _matrix(columns).transpose().solve(_matrix(rights).transpose()).numer_denom()
    return _vectors(solved.transpose()), int(denominator)


def _determinant(columns: Sequence[Vector]) -> int:
    return int(_matrix(columns).det())


class ColumnMatrix:
    """Integer columns of up to `bits` bits, to be multiplied by vectors of up to `weight_bits` bits."""

    def __init__(self, columns: Sequence[Vector], bits: int, weight_bits: int) -> None:
        row_cost = len(columns) * (TRANSFER_COST + (1 + bits // 64) * (1 + weight_bits // 32)) + weight_bits
        self._bands = [
            _matrix([column[rows] for column in columns])
            for rows in stoppable_slices(len(columns[0]), row_cost)
        ]

    def times(self, weights: Vector) -> Vector:
        factors = _matrix([weights])
        sums: Vector = []
        for band in self._bands:
            checkpoint()
            sums += map(int, (factors * band).entries())
        return sums


def weighted_sum(columns: Sequence[Vector], bits: int, weights: Vector) -> Vector:
    """The sum of the columns times their weights. Python does a small one faster than FLINT reads it."""
    weight_bits = max(weights).bit_length()
    cost = product_cost(bits, weight_bits)
    if cost < TRANSFER_COST and len(columns) * len(columns[0]) * cost < CHECKPOINT_INTERVAL:
        return [sum(map(mul, row, weights)) for row in zip(*columns, strict=True)]
    return ColumnMatrix(columns, bits, weight_bits).times(weights)


class LinearSystem:
    """Integer columns, and the rows that form a square submatrix of them, the core.

    `bits` is always the length of the longest number that is involved.
    """

    def __init__(self, columns: Sequence[Vector], core_rows: Sequence[int]) -> None:
        self._columns, self._core_rows = columns, core_rows
        self._small: tuple[fmpz_mat, fmpz_mat] | None = None
        self._large: ColumnMatrix | None = None

    def _in_core(self, columns: Sequence[Vector]) -> list[Vector]:
        rows, cut = self._core_rows, []
        for piece in stoppable_slices(len(columns), len(rows) * TRANSFER_COST):
            cut += [[column[row] for row in rows] for column in columns[piece]]
        return cut

    def determinant(self, bits: int) -> int:
        """The determinant of the core."""
        core = self._in_core(self._columns)
        return (
            in_child(_determinant, core)
            if solve_cost(len(core), bits, 1) > CHILD_COST
            else _determinant(core)
        )

    def sign(self, bits: int) -> int:
        determinant = self.determinant(bits)
        return (determinant > 0) - (determinant < 0)

    def solve(self, targets: Sequence[Vector], bits: int) -> tuple[list[Vector], int]:
        """Find the combination of the columns that equals each target in the core's rows.

        Each answer lists the weights, and then what remains of the target in every row. These are numerators,
        returned with their common positive denominator.
        """
        checkpoint()
        size, height, count = len(self._columns), len(targets[0]), len(targets)
        if size * height * count * bits < TINY_SOLVE:
            return self._solve_at_once(targets)
        solving, answer_bits = solve_cost(size, bits, count), size * (bits + 4)
        multiplying = product_cost(bits, answer_bits)
        if (
            solving
            + height * size * (TRANSFER_COST + count * multiplying // 4)
            + height * count * TRANSFER_COST
            < CHECKPOINT_INTERVAL
        ):
            return self._solve_at_once(targets)
        arguments = self._in_core(self._columns), self._in_core(targets)
        solved, denominator = in_child(_solve, *arguments) if solving > CHILD_COST else _solve(*arguments)
        self._large = self._large or ColumnMatrix(self._columns, bits, answer_bits)
        for weights, target in zip(solved, targets, strict=True):
            met = self._large.times(weights)
            for rows in stoppable_slices(height, multiplying):
                weights += [a * denominator - b for a, b in zip(target[rows], met[rows], strict=True)]
        return solved, denominator

    def _solve_at_once(self, targets: Sequence[Vector]) -> tuple[list[Vector], int]:
        """Do `solve` without leaving FLINT, which is faster but cannot be stopped."""
        size, rows, columns = len(self._columns), self._core_rows, self._columns
        if self._small is None:
            self._small = (
                fmpz_mat(size, size, [column[row] for row in rows for column in columns]),
                fmpz_mat(size, len(columns[0]), list(chain.from_iterable(columns))),
            )
        core, whole = self._small
        rights = fmpz_mat(size, len(targets), [target[row] for row in rows for target in targets])
        solved, denominator = core.solve(rights).numer_denom()
        solved = solved.transpose()
        remains = fmpz_mat(targets) * denominator - solved * whole
        parts = zip(solved.tolist(), remains.tolist(), strict=True)
        return [list(map(int, weights + rest)) for weights, rest in parts], int(denominator)
