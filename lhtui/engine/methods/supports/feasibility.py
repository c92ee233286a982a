"""The exact test of a pair of supports: a linear feasibility problem for each player.

A point z of the polytope Mz ≤ 1 makes some replies best if their rows hold with equality. So the simplex
method maximises the sum of those rows, and the test is passed if each reaches 1. This needs no special
case for a singular system or for a probability of 0.

`programs/simplex` can tell the same, but works on all rows of M, and is several times slower on the many
small pairs that are tested here. In a degenerate game it may also pick another strategy.
"""

from collections.abc import Sequence
from fractions import Fraction

from lhtui.common.stopping import checkpoint
from lhtui.engine.pivoting.linear import Vector, weighted_sum
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.regret import Weights


def equilibrium_on(
    sides: tuple[Polytope, Polytope], rows: Sequence[int], columns: Sequence[int]
) -> tuple[Weights, Weights] | None:
    """Strategies within these supports, against which all of the other's support is a best response."""
    p, q = sides
    y = _strategy_on(q, columns, rows)
    x = _strategy_on(p, rows, columns) if y else None
    return (x, y) if x and y else None


def _strategy_on(polytope: Polytope, support: Sequence[int], replies: Sequence[int]) -> Weights | None:
    """The row of any other reply joins the program only once a solution has violated it."""
    columns, scales = zip(*map(polytope.column, support), strict=True)
    rows = [reply - polytope.slacks.start for reply in replies]
    while True:
        program = Program([[column[row] for column in columns] for row in rows], len(replies))
        program.maximise()
        if program.objective < len(replies) * program.denominator:
            return None
        point = program.point()
        earned = weighted_sum(columns, polytope.bits, point)
        if max(earned) <= program.denominator:
            return {label: z * scale for label, z, scale in zip(support, point, scales, strict=True) if z}
        rows.append(earned.index(max(earned)))


class Program:
    """Maximises the sum of the first rows of Mz, for Mz ≤ 1 and z ≥ 0, by integer pivoting.

    Each line reads `basic + Σ entry·nonbasic = value`, over `denominator`. The objective's is the last.
    The variables are numbered from 0: first those of z, then the slacks.
    """

    def __init__(self, rows: Sequence[Vector], summed: int) -> None:
        size = len(rows[0])
        self._lines = [[*row, 1] for row in rows]
        self._lines.append([*(-sum(column) for column in zip(*rows[:summed], strict=True)), 0])
        self._nonbasic, self._basic = list(range(size)), list(range(size, size + len(rows)))
        self.denominator = 1

    @property
    def objective(self) -> int:
        return self._lines[-1][-1]

    def point(self) -> Vector:
        values = {variable: line[-1] for variable, line in zip(self._basic, self._lines, strict=False)}
        return [values.get(variable, 0) for variable in range(len(self._nonbasic))]

    def maximise(self) -> None:
        """Bland's rule cannot cycle: among equals, the lowest variable enters and the lowest leaves."""
        while gains := [(each, at) for at, each in enumerate(self._nonbasic) if self._lines[-1][at] < 0]:
            _, column = min(gains)
            *_, row = min(
                (Fraction(line[-1], line[column]), self._basic[at], at)
                for at, line in enumerate(self._lines[:-1])
                if line[column] > 0
            )
            self._pivot(row, column)

    def _pivot(self, row: int, column: int) -> None:
        pivot_line, before = self._lines[row], self.denominator
        pivot = pivot_line[column]
        for line in self._lines:
            if line is not pivot_line:
                checkpoint()
                factor = line[column]
                line[:] = [(a * pivot - b * factor) // before for a, b in zip(line, pivot_line, strict=True)]
                line[column] = -factor
        pivot_line[column], self.denominator = before, pivot
        self._basic[row], self._nonbasic[column] = self._nonbasic[column], self._basic[row]
