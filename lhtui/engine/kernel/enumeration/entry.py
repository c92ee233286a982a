"""The one function of this kernel that Python calls."""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import called, compile_now, entry, inlined
from lhtui.engine.kernel.polytope.basis import copy, flip, go_to, has, restart, write_basis
from lhtui.engine.kernel.polytope.integer_columns import whole_values
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, edge_of, label_of, leaving_row, pivot
from lhtui.engine.kernel.polytope.ratio import Edge, steepest_row, surely_leaves
from lhtui.engine.kernel.polytope.refinement import small_value
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    NO_ROW,
    Side,
    by_slot,
    choose_game,
    fetch_column,
    rounding,
    side_at,
)
from lhtui.engine.kernel.records import Layout, Record
from lhtui.engine.kernel.vectors import Pointer, float_array, int_array

# The records of the enumeration.


Tree = Record
Job = Record

VERTICES, FACE, ONLY_DEGENERACY, PREPARE = range(4)
"""The operations. The first three explore the bases on a tree's stack."""

# What is said of a basis that is handed to Python.
CANDIDATE, DOUBTFUL, DEGENERATE = range(3)
"""A DOUBTFUL basis has not been explored. DEGENERATE is said of the first such vertex in a call."""

BY_NONBASIC = ["labels", "costs", "cost_errors", "entry_errors", "leaving_rows", "leaving_labels"]
"""Arrays with an entry for each nonbasic variable that may enter."""

TREE = Layout(
    [
        "side",
        "objective",  # double[strategies]: to be minimised
        "allowed",  # int[strategies]: whether a strategy may enter
        "table",  # double[strategies][stride]: d for each nonbasic variable
        "stride",
        *BY_NONBASIC,
        "nonbasic_count",
        "words",  # of a mask
        "basis",  # mask: the one that is being explored
        "stack",  # mask[stack_room]: those that are still to be
        "stack_room",
        "pending",
    ],
    [
        "objective_size",  # no coefficient is larger
        "level",  # a basis whose objective surely exceeds it is left out, with its descendants
    ],
)
tree_at = TREE.at

JOB = Layout(
    [
        "walked",  # the tree of the polytope that is enumerated
        "other",
        "labelling",  # mask: a vertex's support and best responses, which fix a face of the other polytope
        "generic",  # double[strategies of the other]: numbers in [1, 2) with no relation among them
        "most",  # bases to explore in one call
        "explored",
        "found",  # mask[found_room]
        "kinds",  # int[found_room]
        "found_room",
        "found_count",
        "is_new_face",
        "failed",
    ]
)
job_at = JOB.at


# Reverse search (Avis and Fukuda, 1992) over the lexicographic bases of one polytope.
#
# From any basis, Bland's rule lowers a generic objective until it reaches the least. Its pivots form a tree,
# which is walked from that root: a neighbour is a child if the rule would lead from it to here. So no vertex is
# stored.


@called
def price(tree: Tree, for_children: bool) -> bool:
    """Find each nonbasic variable's d and reduced cost, and `for_children` what leaves. False in doubt."""
    side, tree.nonbasic_count = side_at(tree.side), 0
    for label in range(1, side.strategies + side.slacks + 1):
        strategy = label - side.first_strategy
        if 0 <= strategy < side.strategies:
            may_enter = int_array(tree.allowed)[strategy] != 0 and not has(tree.basis, label)
        else:
            may_enter = has(tree.basis, label)
        if may_enter and not _price_variable(tree, side, label, for_children):
            return False
    return True


@inlined
def _price_variable(tree: Tree, side: Side, label: int, for_children: bool) -> bool:
    """Note a nonbasic variable's edge and reduced cost. False if its sign or its ratio test is in doubt."""
    at = tree.nonbasic_count
    side.direction = tree.table + 8 * tree.stride * at
    edge = edge_of(side, label)
    cost = -_objective_at(tree, side, by_slot(side, side.direction), edge.slots)
    entry_error = side.gain * edge.residual
    cost_error = tree.objective_size * edge.slots * (entry_error + EPSILON * edge.weight)
    int_array(tree.labels)[at], tree.nonbasic_count = label, at + 1
    float_array(tree.costs)[at], float_array(tree.cost_errors)[at] = cost, cost_error
    float_array(tree.entry_errors)[at] = entry_error
    if for_children and cost > cost_error:
        row = _leaving(side, edge)
        if row == NO_ROW:
            return False
        int_array(tree.leaving_rows)[at], int_array(tree.leaving_labels)[at] = row, label_of(side, row)
    return bool(abs(cost) > cost_error)


@inlined
def _objective_at(tree: Tree, side: Side, weights: Pointer, count: int) -> float:
    total = 0.0
    for slot in range(count):
        total += float_array(tree.objective)[int_array(side.support)[slot]] * weights[slot]
    return total


@inlined
def _leaving(side: Side, edge: Edge) -> int:
    proposed = steepest_row(side, side.height + edge.slots)
    return proposed if surely_leaves(side, edge, proposed) else leaving_row(side, edge, proposed)


@inlined
def is_above_level(tree: Tree) -> bool:
    side = side_at(tree.side)
    error = tree.objective_size * side.size * (side.gain * side.drift + EPSILON)
    return bool(_objective_at(tree, side, by_slot(side, side.values), side.size) - error > tree.level)


@called
def push_children(tree: Tree) -> bool:
    """After `price`. If a neighbour may or may not be a child, nothing is pushed and this is False."""
    pending, size = tree.pending, 8 * tree.words
    for at in range(tree.nonbasic_count):
        verdict = _is_child(tree, at) if float_array(tree.costs)[at] > 0.0 else 0
        if verdict < 0:
            return False
        if verdict:
            child = tree.stack + size * pending
            copy(tree.basis, child, tree.words)
            flip(child, int_array(tree.labels)[at])
            flip(child, int_array(tree.leaving_labels)[at])
            pending += 1
    tree.pending = pending
    return True


@inlined
def _is_child(tree: Tree, entering: int) -> int:
    """1 if after the pivot no variable before the one that left lowers the objective; −1 in doubt."""
    costs, cost_errors, entry_errors = (
        float_array(tree.costs),
        float_array(tree.cost_errors),
        float_array(tree.entry_errors),
    )
    entries, verdict = float_array(tree.table + 8 * int_array(tree.leaving_rows)[entering]), 1
    pivot_entry = entries[tree.stride * entering]
    for at in range(tree.nonbasic_count):
        if int_array(tree.labels)[at] > int_array(tree.leaving_labels)[entering]:
            break
        if at != entering:
            entry = entries[tree.stride * at]
            new_cost = costs[at] * pivot_entry - costs[entering] * entry  # times the pivot entry
            error = _product_error(costs[at], cost_errors[at], pivot_entry, entry_errors[entering])
            error += _product_error(costs[entering], cost_errors[entering], entry, entry_errors[at])
            if new_cost < -error:
                return 0
            if not new_cost > error:
                verdict = -1
    return verdict


@inlined
def _product_error(a: float, a_error: float, b: float, b_error: float) -> float:
    return (abs(a) + a_error) * (b_error + EPSILON * abs(b)) + a_error * abs(b)


# The face of the other polytope that a vertex's missing labels fix: its partners in equilibrium.
#
# Only best responses to the vertex may be played there, and the slacks of its support must be 0. So the simplex
# method minimises the sum of those slacks, with a little of a generic objective added to break ties. The face's
# vertices are among those at which that stays below a small level.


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
        if not float_array(side.values)[row] > error:
            is_simple = False
            if row < side.height:
                flip(labelling, side.first_slack + row)
            else:
                flip(labelling, side.first_strategy + int_array(side.support)[row - side.height])
    return is_simple


@inlined
def _may_be_feasible(side: Side) -> bool:
    least = 0.0
    for row in range(side.height + side.size):
        least = min(least, float_array(side.values)[row])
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
            if float_array(tree.costs)[at] < least:
                entering, least = int_array(tree.labels)[at], float_array(tree.costs)[at]
        if not entering:
            return True
        if pivot(side, entering) == UNPROVEN:
            return False


@inlined
def _set_objective(job: Job, tree: Tree, side: Side) -> None:
    """The sum of k slacks is k less the sum of their rows of M·z. In the polytope, z sums to at most 1."""
    k = 0
    for row in range(side.slacks):
        int_array(side.candidates)[k] = row
        k += has(job.labelling, side.first_slack + row)
    for strategy in range(side.strategies):
        int_array(tree.allowed)[strategy] = has(job.labelling, side.first_strategy + strategy)
        if int_array(tree.allowed)[strategy]:
            column, coefficient = (
                fetch_column(side, strategy),
                GENERIC_SHARE * float_array(job.generic)[strategy],
            )
            for at in range(k):
                coefficient -= column[int_array(side.candidates)[at]]
            float_array(tree.objective)[strategy] = coefficient
    tree.objective_size, tree.level = 2.0 * k + 1.0, 2.0 * GENERIC_SHARE - k + k * rounding(side, k, 1.0)


@entry
def run(operation: int, address: int) -> None:
    job = job_at(address)
    tree = tree_at(job.other if operation == FACE else job.walked)
    job.explored = job.found_count = job.failed = 0
    if operation == PREPARE:
        job.failed = not (
            choose_game(side_at(tree.side), 0) and choose_game(side_at(tree_at(job.other).side), 0)
        )
        return
    if operation == FACE and job.is_new_face:
        job.failed = not find_least(job)
        copy(tree.basis, tree.stack, tree.words)
        tree.pending = not job.failed
    _explore(job, tree, operation)


@inlined
def _explore(job: Job, tree: Tree, operation: int) -> None:
    """Depth first, until the stack is empty, or something is used up."""
    side, seeks_degeneracy = side_at(tree.side), operation != FACE
    while tree.pending and job.explored < job.most and _has_room(job, tree, side):
        tree.pending -= 1
        job.explored += 1
        copy(tree.stack + 8 * tree.words * tree.pending, tree.basis, tree.words)
        is_there = go_to(side, tree.basis)
        if is_there and is_above_level(tree):
            continue
        least = _least_value(side) if is_there and seeks_degeneracy else 1.0
        if not (is_there and least >= 0.0 and price(tree, True) and push_children(tree)):
            _hand_over(job, tree, DOUBTFUL)
            continue
        if least == 0.0:
            _hand_over(job, tree, DEGENERATE)
            seeks_degeneracy = False
        if operation == FACE or (operation == VERTICES and may_have_partner(job)):
            _hand_over(job, tree, CANDIDATE)


@inlined
def _has_room(job: Job, tree: Tree, side: Side) -> bool:
    return bool(tree.pending + side.strategies < tree.stack_room and job.found_count + 2 <= job.found_room)


@inlined
def _least_value(side: Side) -> float:
    """0 at a degenerate vertex, something positive at another, and −1 if that is in doubt."""
    least, denominator = 1.0, -1.0
    for row in range(side.height + side.size):
        if not float_array(side.values)[row] > side.gain * side.drift:
            if denominator < 0.0:
                denominator = whole_values(side)
            least = min(least, small_value(side, row, denominator))
    return least


@inlined
def _hand_over(job: Job, tree: Tree, kind: int) -> None:
    copy(tree.basis, job.found + 8 * tree.words * job.found_count, tree.words)
    int_array(job.kinds)[job.found_count] = kind
    job.found_count += 1


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0, 0), on_compile)
