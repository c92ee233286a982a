"""The method `symmetric`: Lemke-Howson in the one polytope w = 1 − A z of a game with B = Aᵀ.

That polytope is Q, with y called z and r called w. Variables keep their numbers from Q, so in an n×n game
w(k) is number k and z(k) is number n + k. Both have label k, and each is the other's complement. All else is
as in `lemke_howson`, and the path ends at an equilibrium with x = y.

>>> import lhtui
>>> run = lhtui.solve(lhtui.Game([[0, 3], [1, 2]], [[0, 1], [3, 2]]), "symmetric")
>>> [str(p) for p in run.x], run.x == run.y
(['1/2', '1/2'], True)
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lhtui.common.numbers import format_exact
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import ALL, FloatMatrix
from lhtui.engine.methods.lemke_howson import leaving_label
from lhtui.engine.methods.method import MethodResult, Task
from lhtui.engine.methods.options import LABEL
from lhtui.engine.pivoting.basis import ARTIFICIAL, Cursor, Q, Variable, variable
from lhtui.engine.pivoting.dictionary import Dictionary

MAX_PAYOFF_WIDTH = 12
"""A message leaves longer payoffs out, since rounding them might hide their difference."""


def label_of(number: int, size: int) -> int:
    return number - size if number > size else number


def complement(number: int, size: int) -> int:
    return number - size if number > size else number + size


def symmetric_start(label: int, size: int) -> Cursor:
    """The start of the path that drops `label`. Its cursors hold the one basis for both P and Q."""
    return Cursor((ARTIFICIAL, ARTIFICIAL), Q, entering=size + label, dropped=label)


def after_pivots(cursor: Cursor, left: Sequence[int], size: int) -> Cursor:
    """The cursor after these variables have left. Each one's complement enters the same polytope."""
    basis, entering = set(cursor.position[Q]), cursor.entering
    for leaving in left:
        basis ^= {entering, leaving}
        # A cursor has ended when its `entering` is the dropped label.
        entering = cursor.dropped if label_of(leaving, size) == cursor.dropped else complement(leaving, size)
    return Cursor((frozenset(basis),) * 2, Q, entering, cursor.dropped, cursor.steps + len(left))


def find(task: Task) -> MethodResult:
    size, polytope = task.walker.game.shape[0], task.walker.sides[Q]
    cursor = symmetric_start(task.solver[LABEL], size)
    while not cursor.ended:
        if cursor.steps == task.limit:
            return MethodResult(cursor.steps)
        cursor = after_pivots(cursor, [leaving_label(polytope, cursor.position[Q], cursor.entering)], size)
        task.walker.flint_decisions += 1
        task.on_progress(cursor.steps)
    y = Dictionary(polytope, cursor.position[Q]).weights
    x = {column - size: weight for column, weight in y.items()}
    return MethodResult(cursor.steps, (x, y), cursor.dropped)


class _RenamedVariable(Variable):
    """A variable of Q, shown by another name."""

    name: str

    def __str__(self) -> str:
        return self.name


def symmetric_variable(number: int, size: int) -> Variable:
    """The variable of Q with this number, printed as z or w with its label."""
    renamed = _RenamedVariable(*variable(Q, number, size))
    renamed.name = f"{'w' if renamed.is_slack else 'z'}{label_of(number, size)}"
    return renamed


def obstacle(game: Game) -> str:
    """Why a game is not symmetric, or an empty string if it is."""
    need = "symmetric needs B = A transposed, but"
    m, n = game.shape
    if m != n:
        return f"{need} this game is {m}×{n}, not square"
    if not (cell := first_asymmetry(game)):
        return ""
    i, j = cell
    in_a, in_b = f"in row {i + 1}, column {j + 1}", f"in row {j + 1}, column {i + 1}"
    a, b = format_exact(game.A[i, j]), format_exact(game.B[j, i])
    if max(len(a), len(b)) > MAX_PAYOFF_WIDTH:
        return f"{need} A {in_a} differs from B {in_b}"
    return f"{need} A has {a} {in_a}, and B has {b} {in_b}"


def is_symmetric(game: Game) -> bool:
    """Whether B is A transposed."""
    return game.shape[0] == game.shape[1] and first_asymmetry(game) is None


def first_asymmetry(game: Game) -> tuple[int, int] | None:
    """An i and j with A[i, j] ≠ B[j, i] in a square game. The top left corner is looked at first."""
    corner = slice(0, 8)  # Most games fail there, however large they are.
    for rows, columns in chain([(corner, corner)], ((chunk, ALL) for chunk in game.A.row_chunks())):
        differing = np.argwhere(_differences(game, rows, columns))
        if len(differing):
            return rows.start + int(differing[0, 0]), int(differing[0, 1])
    return None


def _differences(game: Game, rows: slice, columns: slice) -> NDArray[np.bool_]:
    """Where a block of A differs from that of B transposed."""
    if isinstance(game.A, FloatMatrix) and isinstance(game.B, FloatMatrix):  # No decimals are needed.
        (a, _), (b, _) = game.A.as_array, game.B.as_array
        return np.asarray(a[rows, columns] != b.T[rows, columns])
    a_numerators, a_denominators = game.A.block(rows, columns)
    b_numerators, b_denominators = (part.T for part in game.B.block(columns, rows))
    if np.array_equal(a_denominators, b_denominators):
        return np.asarray(a_numerators != b_numerators)
    return np.asarray(
        a_numerators.astype(object) * b_denominators != b_numerators.astype(object) * a_denominators
    )
