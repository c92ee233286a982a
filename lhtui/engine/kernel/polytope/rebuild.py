"""Setting a side to a basis from scratch, which sheds all the error gathered on the way there."""

from lhtui.engine.kernel.compiling import called, inlined, seldom
from lhtui.engine.kernel.polytope.direction import (
    combine_rarely,
    enter_strategy,
    largest_in_tight_rows,
    solve_core,
)
from lhtui.engine.kernel.polytope.exchange import NO_SLOT, exchange
from lhtui.engine.kernel.polytope.side import ABSENT, Side, by_slot, pivot_work, rounding, vectors
from lhtui.engine.kernel.vectors import WIDTH, peek, reals, store, wholes


@inlined
def restart(side: Side) -> None:
    """Go to the origin."""
    values = reals(side.values)
    for at in vectors(side.height):
        store(values, at, 1.0)
    for at in range(side.slacks, side.height, WIDTH):
        store(values, at, ABSENT)
    for at in vectors(side.size + 1):
        store(values, side.height + at, ABSENT)
    side.size, side.drift, side.gain, side.fresh = 0, 0.0, 1.0, 1


@seldom
def refresh(side: Side) -> bool:
    """Rebuild the present basis."""
    wanted = wholes(side.wanted)
    for slot in range(side.size):
        wanted[slot], wanted[side.slots + slot] = wholes(side.support)[slot], wholes(side.tight)[slot]
    return rebuild(side, side.size)


@called
def rebuild(side: Side, k: int) -> bool:
    """Go to the basis in `wanted`. False if floats cannot tell its core from a singular one."""
    restart(side)
    if k == 0:
        return True
    if not invert_core(side, k):
        return False
    _solve_values(side)
    side.work += k * pivot_work(side)
    side.fresh = 1
    return True


@inlined
def invert_core(side: Side, k: int) -> bool:
    """Gaussian elimination with partial pivoting: each strategy enters in its best wanted row."""
    strategies, rows = wholes(side.wanted), wholes(side.wanted + 8 * side.slots)
    direction = reals(side.direction)
    for done in range(k):
        if peek(wholes(side.stop)):
            return False
        enter_strategy(side, strategies[done])
        combine_rarely(side, by_slot(side, side.direction), done + 1, direction)
        for other in range(done + 1, k):
            if abs(direction[rows[other]]) > abs(direction[rows[done]]):
                rows[done], rows[other] = rows[other], rows[done]
        if not abs(direction[rows[done]]) > 1e-12:
            return False
        exchange(side, NO_SLOT, rows[done], done + 1)
    return True


@inlined
def _solve_values(side: Side) -> None:
    """z = X·1, and again for what is left in the tight rows: one round of iterative refinement."""
    k, values, direction = side.size, reals(side.values), reals(side.direction)
    played, weights = by_slot(side, side.values), by_slot(side, side.direction)
    for slot in range(k):
        played[slot] = 0.0
    for _ in range(2):
        solve_core(side, values, k)
        for slot in range(k):
            played[slot] += weights[slot]
        combine_rarely(side, played, k, direction)
        for row in range(side.slacks):
            values[row] = 1.0 + direction[row]
    weight = 0.0
    for slot in range(k):
        weight += abs(played[slot])
    side.drift = largest_in_tight_rows(side, values) + rounding(side, k, weight)
    for slot in range(k):
        values[wholes(side.tight)[slot]] = ABSENT
