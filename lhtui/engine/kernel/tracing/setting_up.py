"""Putting both sides at a place of the path from scratch, which sheds all the error gathered so far."""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.polytope.columns import fetch_column
from lhtui.engine.kernel.polytope.direction import combine_rarely, largest_in_tight_rows, solve_core
from lhtui.engine.kernel.polytope.rebuild import invert_core, restart
from lhtui.engine.kernel.polytope.side import ABSENT, Side, by_slot, pivot_work, rounding, side_at, vectors
from lhtui.engine.kernel.tracing.records import Job, Player, player_at
from lhtui.engine.kernel.tracing.slopes import measure_slopes, row_of, slide
from lhtui.engine.kernel.vectors import TRIPLE, Pointer, load, multiply_add, peek, reals, store, wholes


@called
def weigh_prior(player: Player) -> bool:
    """Fill `prior_column`. It is the only time that the whole game is read. False if it was stopped."""
    side, column = side_at(player.side), reals(player.prior_column)
    if player.prior_game == side.game:
        return True
    restart(side)
    for at in vectors(side.height):
        store(column, at, 0.0)
    for strategy in range(side.strategies):
        if peek(wholes(side.stop)):
            return False
        if reals(player.prior)[strategy]:
            payoffs, weight = fetch_column(side, strategy), reals(player.prior)[strategy]
            for at in vectors(side.height):
                store(column, at, multiply_add(load(payoffs, at), weight, load(column, at)))
    column[side.slacks], player.prior_game = 1.0, side.game
    return True


@inlined
def _prior_error(side: Side) -> float:
    return rounding(side, side.strategies, 1.0)


@called
def best_response_to_prior(player: Player) -> int:
    """The other player's, counting from 0, or −1 if it is in doubt."""
    side, column = side_at(player.side), reals(player.prior_column)
    best = close = 0
    for row in range(side.slacks):
        if column[row] > column[best]:
            best = row
    for row in range(side.slacks):
        close += not column[row] < column[best] - 2.0 * _prior_error(side)
    return best if close == 1 else -1


@inlined
def want_pure(side: Side, strategy: int, response: int) -> None:
    wanted = wholes(side.wanted)
    wanted[0], wanted[1] = side.strategies, strategy
    wanted[side.slots], wanted[side.slots + 1] = side.slacks, response


@called
def set_up(job: Job, size: int) -> bool:
    """Go to the bases in `wanted`, and to the t at which the anchor is 0. False if floats cannot.

    With a `size` of 0, both bases keep theirs.
    """
    for address in (job.p, job.q):
        if not _set_slopes(player_at(address), size if size else side_at(player_at(address).side).size):
            return False
    anchored = player_at(job.anchored)
    side = side_at(anchored.side)
    row, step, job.heading = row_of(side, job.anchor), 0.0, 1.0
    for _ in range(2):  # The first round may start far from the right t.
        for address in (job.p, job.q):
            _set_values(player_at(address), job.t)
        step = reals(side.values)[row] / reals(anchored.slopes)[row]
        job.t += step
    if not abs(step) < 1e-6:
        job.t = 0.0
        return False
    slide(player_at(job.p), step)
    slide(player_at(job.q), step)
    reals(side.values)[row] = 0.0
    return True


@inlined
def refresh(job: Job) -> bool:
    """Set up the present place again."""
    for address in (job.p, job.q):
        side = side_at(player_at(address).side)
        wanted = wholes(side.wanted)
        for slot in range(side.size):
            wanted[slot], wanted[side.slots + slot] = wholes(side.support)[slot], wholes(side.tight)[slot]
    return set_up(job, 0)


@inlined
def _set_slopes(player: Player, size: int) -> bool:
    side = side_at(player.side)
    restart(side)
    if not invert_core(side, size):
        return False
    side.work += size * pivot_work(side)
    for at in vectors(side.slots + TRIPLE):
        store(by_slot(side, player.slopes), at, 0.0)
    player.slope_drift = _solve(side, reals(player.prior_column), player.slopes)
    measure_slopes(player, size)
    return True


@inlined
def _set_values(player: Player, t: float) -> None:
    side, constants = side_at(player.side), reals(player.constants)
    for at in vectors(side.height):
        store(constants, at, load(reals(player.prior_column), at) * -t)
    constants[side.slacks] += 1.0
    side.drift = _solve(side, constants, side.values) * (1.0 + abs(t))
    for row in range(side.slacks, side.height):
        reals(side.values)[row] = ABSENT
    for slot in range(side.size):
        reals(side.values)[wholes(side.tight)[slot]] = ABSENT


@called
def _solve(side: Side, original: Pointer, out: int) -> float:
    """A column of the tableau, with one round of iterative refinement. Returns a bound on its residual."""
    k, slacks, played = side.size, reals(out), by_slot(side, out)
    for slot in range(k):
        played[slot] = 0.0
    for at in vectors(side.height):
        store(slacks, at, load(original, at))
    weight = 0.0
    for _ in range(2):
        solve_core(side, slacks, k)
        weight = 0.0
        for slot in range(k):
            played[slot] += by_slot(side, side.direction)[slot]
            weight += abs(played[slot])
        combine_rarely(side, played, k, slacks)
        for at in vectors(side.height):
            store(slacks, at, load(slacks, at) + load(original, at))
    return largest_in_tight_rows(side, slacks) + rounding(side, k, 1.0 + weight) + _prior_error(side)
