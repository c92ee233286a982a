"""The face of the other polytope that a vertex's missing labels fix: its partners in equilibrium.

Only best responses to the vertex may be played there, and the slacks of its support must be 0. So the simplex
method minimises the sum of those slacks, with a little of a generic objective added to break ties. The face's
vertices are among those at which that stays below a small level.
"""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.enumeration.records import Job, Tree, tree_at
from lhtui.engine.kernel.enumeration.tree import is_above_level, price
from lhtui.engine.kernel.polytope.bases import flip, go_to, has, write_basis
from lhtui.engine.kernel.polytope.columns import fetch_column
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, pivot
from lhtui.engine.kernel.polytope.rebuild import restart
from lhtui.engine.kernel.polytope.side import Side, rounding, side_at
from lhtui.engine.kernel.vectors import reals, wholes

GENERIC_SHARE = 2.0**-14
RELIABLE = 1e-6
"""An error bound above this may come from a core that is singular."""


@called
def may_have_partner(job: Job) -> bool:
    """For the vertex that the walked side stands at. False only if its face is surely empty."""
    walked, other = tree_at(job.walked), tree_at(job.other)
    side, partner = side_at(walked.side), side_at(other.side)
    if side.size == 0:
        return False
    is_simple = _label_generously(side, job.labelling, walked.words)
    # The face of a nondegenerate vertex is the point with the same basis, if that is feasible.
    if is_simple and go_to(partner, walked.basis) and partner.gain * partner.drift < RELIABLE:
        return _may_be_feasible(partner)
    return not (find_least(job) and is_above_level(other))


@inlined
def _label_generously(side: Side, labelling: int, length: int) -> bool:
    """What is surely played, and what may be a best response. True if no value is near 0."""
    error, is_simple = side.gain * side.drift, True
    write_basis(side, labelling, length)
    for row in range(side.height + side.size):
        if not reals(side.values)[row] > error:
            is_simple = False
            if row < side.height:
                flip(labelling, side.first_slack + row)
            else:
                flip(labelling, side.first_strategy + wholes(side.support)[row - side.height])
    return is_simple


@inlined
def _may_be_feasible(side: Side) -> bool:
    least = 0.0
    for row in range(side.height + side.size):
        least = min(least, reals(side.values)[row])
    return bool(least >= -side.gain * side.drift)


@called
def find_least(job: Job) -> bool:
    """Take the other side to the basis with the least objective for `labelling`. False in doubt."""
    tree = tree_at(job.other)
    side = side_at(tree.side)
    restart(side)
    _set_objective(job, tree, side)
    while True:
        write_basis(side, tree.basis, tree.words)
        if not price(tree, False):
            return False
        entering, least = 0, 0.0
        for at in range(tree.nonbasic_count):
            if reals(tree.costs)[at] < least:
                entering, least = wholes(tree.labels)[at], reals(tree.costs)[at]
        if not entering:
            return True
        if pivot(side, entering) == UNPROVEN:
            return False


@inlined
def _set_objective(job: Job, tree: Tree, side: Side) -> None:
    """The sum of k slacks is k less the sum of their rows of M·z. In the polytope, z sums to at most 1."""
    k = 0
    for row in range(side.slacks):
        wholes(side.candidates)[k] = row
        k += has(job.labelling, side.first_slack + row)
    for strategy in range(side.strategies):
        wholes(tree.allowed)[strategy] = has(job.labelling, side.first_strategy + strategy)
        if wholes(tree.allowed)[strategy]:
            column, coefficient = fetch_column(side, strategy), GENERIC_SHARE * reals(job.generic)[strategy]
            for at in range(k):
                coefficient -= column[wholes(side.candidates)[at]]
            reals(tree.objective)[strategy] = coefficient
    tree.objective_size, tree.level = 2.0 * k + 1.0, 2.0 * GENERIC_SHARE - k + k * rounding(side, k, 1.0)
