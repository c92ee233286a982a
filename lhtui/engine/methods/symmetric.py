"""Lemke-Howson in one polytope, which finds a symmetric equilibrium. `paths/symmetric` has the equations.

>>> import lhtui
>>> run = lhtui.solve(lhtui.Game([[0, 3], [1, 2]], [[0, 1], [3, 2]]), "symmetric")
>>> [str(p) for p in run.x], run.x == run.y
(['1/2', '1/2'], True)
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lhtui.engine.methods.method import LABEL, Finding, Method, Task

if TYPE_CHECKING:
    from lhtui.engine.games.game import Game

LONGEST_PAYOFF = 12
"""A refusal leaves longer ones out, since rounding might hide their difference."""


def obstacle(game: Game) -> str:
    from lhtui.common.numbers import spell
    from lhtui.engine.paths.symmetric import first_asymmetry

    need = "symmetric needs B = A transposed, but"
    m, n = game.shape
    if m != n:
        return f"{need} this game is {m}×{n}, not square"
    if not (cell := first_asymmetry(game)):
        return ""
    i, j = cell
    in_a, in_b = f"in row {i + 1}, column {j + 1}", f"in row {j + 1}, column {i + 1}"
    a, b = spell(game.A[i, j]), spell(game.B[j, i])
    if max(len(a), len(b)) > LONGEST_PAYOFF:
        return f"{need} A {in_a} differs from B {in_b}"
    return f"{need} A has {a} {in_a}, and B has {b} {in_b}"


def find(task: Task) -> Finding:
    from lhtui.engine.paths.symmetric import SymmetricWalker, Vertex
    from lhtui.engine.pivoting.dictionary import Dictionary
    from lhtui.engine.pivoting.position import Q

    size = task.walker.game.shape[0]
    walker, vertex = SymmetricWalker(task.walker.edges[Q]), Vertex.origin(size, task.solver[LABEL])
    while not vertex.ended:
        if vertex.steps == task.limit:
            return Finding(vertex.steps)
        _, vertex = walker.advance(vertex)
        task.walker.flint_decisions += 1
        task.watch(vertex.steps)
    y = Dictionary(task.walker.sides[Q], vertex.basis).weights
    x = {column - size: weight for column, weight in y.items()}
    return Finding(vertex.steps, (x, y), vertex.dropped)


SYMMETRIC = Method(
    name="symmetric",
    summary="one path in one polytope, to an equilibrium with x = y",
    options=[LABEL],
    find=find,
    wording="symmetric, drop {label}",
    obstacle=obstacle,
    last_label=lambda game: game.shape[0],
)
