"""The compiled reverse search (Avis and Fukuda, 1992) over the lexicographic bases of one polytope.

From any basis, Bland's rule lowers a generic objective until it reaches the least. Its pivots form a tree,
which is walked from that root: a neighbour is a child if the rule would lead from it to here. So no vertex is
stored.

A vertex's partners in equilibrium are the face of the other polytope that its missing labels fix. Only best
responses to the vertex may be played there, and the slacks of its support must be 0. So the simplex method
minimises the sum of those slacks, with a little of a generic objective added to break ties. The face's
vertices are among those at which that stays below a small level.
"""

from typing import Any

from lhtui.engine.kernel.compiling import entry, inlined, not_inlined
from lhtui.engine.kernel.polytope.basis import (
    copy_mask,
    flip_label,
    go_to_basis,
    go_to_origin,
    has_label,
    write_basis,
)
from lhtui.engine.kernel.polytope.integer_columns import integer_values
from lhtui.engine.kernel.polytope.pivot import UNPROVEN, edge_of, label_of, leaving_in_close_call, pivot
from lhtui.engine.kernel.polytope.ratio import Edge, direction_error, steepest_row, surely_leaves
from lhtui.engine.kernel.polytope.refinement import small_value
from lhtui.engine.kernel.polytope.state import (
    EPSILON,
    NO_ROW,
    PolytopeState,
    by_slot,
    fetch_column,
    polytope_at,
    rounding,
    select_game,
    value_error,
)
from lhtui.engine.kernel.records import (
    CANDIDATE,
    CLOSE_CALL,
    COMMON_FIELDS,
    DEGENERATE,
    ENDED,
    PAUSED,
    TOO_EXTREME,
    RecordLayout,
    SharedState,
)
from lhtui.engine.kernel.vectors import Pointer, offset_by

FIND_PARTNERS, LIST_FACE, FIND_DEGENERACY = range(3)
"""The operations. Each explores the bases on a tree's stack."""
GENERIC_SHARE = 2.0**-14
"""The weight of the generic objective in that of a face."""
RELIABLE_ERROR = 1e-6
"""An error bound above this may come from a core that is singular."""

SearchTree = Any
"""A record with the fields of `TREE`."""
TREE = RecordLayout("""
    address polytope
    double* objective      # [strategies]: to be minimised
    double objective_size  # no coefficient is larger
    double level           # a basis whose objective surely exceeds it is left out, with its descendants
    int* allowed           # [strategies]: whether a strategy may enter
    int words              # the length of a mask
    uint* basis            # [words]: the basis that is being explored
    uint* stack            # [stack_room][words]: the bases that are still to be explored
    int stack_room, pending

    # For each nonbasic variable that may enter
    int nonbasic_count
    double* table          # [strategies][stride]: its d
    int stride
    int* labels, leaving_rows, leaving_labels
    double* costs, cost_errors, entry_errors
""")
tree_at = TREE.at

STATE = RecordLayout(f"""{COMMON_FIELDS}
    address walked, other  # the tree of the polytope that is enumerated, and that of the other
    int limit, explored    # bases in one call
    uint* labelling        # [words]: a vertex's support and best responses, which fix a face of the other
    int is_new_face
    double* generic        # [strategies of the other]: numbers in [1, 2) with no relation among them
    uint* found            # [found_room][words]: the bases for Python to look at
    int* statuses          # of each: CANDIDATE, CLOSE_CALL if unexplored, or DEGENERATE (the first only)
    int found_room, found_count
""")
state_at = STATE.at


@entry
def run(operation: int, address: int) -> int:
    state = state_at(address)
    tree = tree_at(state.other if operation == LIST_FACE else state.walked)
    state.explored = state.found_count = 0
    if not (select_game(polytope_at(state.p), state.game) and select_game(polytope_at(state.q), state.game)):
        return TOO_EXTREME
    if operation == LIST_FACE and state.is_new_face:
        if not _minimise_over_face(state):
            return CLOSE_CALL
        copy_mask(tree.basis, tree.stack, tree.words)
        tree.pending = 1
    _explore(state, tree, operation)
    return PAUSED if tree.pending else ENDED


@inlined
def _explore(state: SharedState, tree: SearchTree, operation: int) -> None:
    """Search depth first, until the stack is empty, the limit is reached, or an array is full."""
    poly, seeks_degeneracy = polytope_at(tree.polytope), operation != LIST_FACE
    while tree.pending and state.explored < state.limit and _has_room(state, tree, poly):
        tree.pending -= 1
        state.explored += 1
        copy_mask(offset_by(tree.stack, tree.words * tree.pending), tree.basis, tree.words)
        is_at_basis = go_to_basis(poly, tree.basis)
        if is_at_basis and _is_above_level(tree):
            continue
        least = _least_value(poly) if is_at_basis and seeks_degeneracy else 1.0
        if not (is_at_basis and least >= 0.0 and _price(tree, True) and _push_children(tree)):
            _report(state, tree, CLOSE_CALL)
            continue
        if least == 0.0:
            _report(state, tree, DEGENERATE)
            seeks_degeneracy = False
        if operation == LIST_FACE or (operation == FIND_PARTNERS and _may_have_partner(state)):
            _report(state, tree, CANDIDATE)


@inlined
def _has_room(state: SharedState, tree: SearchTree, poly: PolytopeState) -> bool:
    return bool(
        tree.pending + poly.strategies < tree.stack_room and state.found_count + 2 <= state.found_room
    )


@inlined
def _least_value(poly: PolytopeState) -> float:
    """Return 0 at a degenerate vertex, something positive at another, and −1 if floats cannot tell."""
    least, denominator = 1.0, -1.0
    for row in range(poly.height + poly.size):
        if not poly.values[row] > value_error(poly):
            if denominator < 0.0:
                denominator = integer_values(poly)
            least = min(least, small_value(poly, row, denominator))
    return least


@inlined
def _report(state: SharedState, tree: SearchTree, status: int) -> None:
    copy_mask(tree.basis, offset_by(state.found, tree.words * state.found_count), tree.words)
    state.statuses[state.found_count] = status
    state.found_count += 1


# The children of a basis


@not_inlined
def _price(tree: SearchTree, for_children: bool) -> bool:
    """Find each nonbasic variable's d and reduced cost, and `for_children` what leaves.

    Return False at a close call.
    """
    poly, tree.nonbasic_count = polytope_at(tree.polytope), 0
    for label in range(1, poly.strategies + poly.slacks + 1):
        strategy = label - poly.first_strategy
        if 0 <= strategy < poly.strategies:
            may_enter = tree.allowed[strategy] != 0 and not has_label(tree.basis, label)
        else:
            may_enter = has_label(tree.basis, label)
        if may_enter and not _price_variable(tree, poly, label, for_children):
            return False
    return True


@inlined
def _price_variable(tree: SearchTree, poly: PolytopeState, label: int, for_children: bool) -> bool:
    """Note a nonbasic variable's edge and reduced cost. Return False at a close call."""
    i = tree.nonbasic_count
    poly.direction = offset_by(tree.table, tree.stride * i)
    edge = edge_of(poly, label)
    cost = -_objective_at(tree, poly, by_slot(poly, poly.direction), edge.slots)
    entry_error = direction_error(poly, edge)
    cost_error = tree.objective_size * edge.slots * (entry_error + EPSILON * edge.weight)
    tree.labels[i], tree.nonbasic_count = label, i + 1
    tree.costs[i], tree.cost_errors[i] = cost, cost_error
    tree.entry_errors[i] = entry_error
    if for_children and cost > cost_error:
        row = _leaving_row(poly, edge)
        if row == NO_ROW:
            return False
        tree.leaving_rows[i], tree.leaving_labels[i] = row, label_of(poly, row)
    return bool(abs(cost) > cost_error)


@inlined
def _objective_at(tree: SearchTree, poly: PolytopeState, weights: Pointer, count: int) -> float:
    total = 0.0
    for slot in range(count):
        total += tree.objective[poly.support[slot]] * weights[slot]
    return total


@inlined
def _leaving_row(poly: PolytopeState, edge: Edge) -> int:
    proposed = steepest_row(poly, poly.height + edge.slots)
    return proposed if surely_leaves(poly, edge, proposed) else leaving_in_close_call(poly, edge, proposed)


@inlined
def _is_above_level(tree: SearchTree) -> bool:
    poly = polytope_at(tree.polytope)
    error = tree.objective_size * poly.size * (value_error(poly) + EPSILON)
    return bool(_objective_at(tree, poly, by_slot(poly, poly.values), poly.size) - error > tree.level)


@not_inlined
def _push_children(tree: SearchTree) -> bool:
    """Push the children of a priced basis. If one is too close to call, push none and return False."""
    pending = tree.pending
    for i in range(tree.nonbasic_count):
        verdict = _is_child(tree, i) if tree.costs[i] > 0.0 else 0
        if verdict < 0:
            return False
        if verdict:
            child = offset_by(tree.stack, tree.words * pending)
            copy_mask(tree.basis, child, tree.words)
            flip_label(child, tree.labels[i])
            flip_label(child, tree.leaving_labels[i])
            pending += 1
    tree.pending = pending
    return True


@inlined
def _is_child(tree: SearchTree, entering: int) -> int:
    """Return 1 if after the pivot no variable before the leaving one lowers the objective, and 0 if one does.

    A close call gives −1.
    """
    costs, cost_errors, entry_errors = (tree.costs, tree.cost_errors, tree.entry_errors)
    entries, verdict = offset_by(tree.table, tree.leaving_rows[entering]), 1
    pivot_entry = entries[tree.stride * entering]
    for i in range(tree.nonbasic_count):
        if tree.labels[i] > tree.leaving_labels[entering]:
            break
        if i != entering:
            entry = entries[tree.stride * i]
            new_cost = costs[i] * pivot_entry - costs[entering] * entry  # times the pivot entry
            error = _product_error(costs[i], cost_errors[i], pivot_entry, entry_errors[entering])
            error += _product_error(costs[entering], cost_errors[entering], entry, entry_errors[i])
            if new_cost < -error:
                return 0
            if not new_cost > error:
                verdict = -1
    return verdict


@inlined
def _product_error(a: float, a_error: float, b: float, b_error: float) -> float:
    return (abs(a) + a_error) * (b_error + EPSILON * abs(b)) + a_error * abs(b)


# The face of a vertex's partners


@not_inlined
def _may_have_partner(state: SharedState) -> bool:
    """Return False only if the present vertex of the walked polytope surely has an empty face."""
    walked, other = tree_at(state.walked), tree_at(state.other)
    poly, partner = polytope_at(walked.polytope), polytope_at(other.polytope)
    if poly.size == 0:
        return False
    is_simple = _label_with_margin(poly, state.labelling, walked.words)
    # The face of a nondegenerate vertex is the point with the same basis, if that is feasible.
    if is_simple and go_to_basis(partner, walked.basis) and value_error(partner) < RELIABLE_ERROR:
        return _may_be_feasible(partner)
    return not (_minimise_over_face(state) and _is_above_level(other))


@inlined
def _label_with_margin(poly: PolytopeState, labelling: Pointer, length: int) -> bool:
    """Write a mask of what is surely played and what may be a best response.

    Return whether all values are clear of 0.
    """
    error, is_simple = value_error(poly), True
    write_basis(poly, labelling, length)
    for row in range(poly.height + poly.size):
        if not poly.values[row] > error:
            is_simple = False
            if row < poly.height:
                flip_label(labelling, poly.first_slack + row)
            else:
                flip_label(labelling, poly.first_strategy + poly.support[row - poly.height])
    return is_simple


@inlined
def _may_be_feasible(poly: PolytopeState) -> bool:
    least = 0.0
    for row in range(poly.height + poly.size):
        least = min(least, poly.values[row])
    return bool(least >= -value_error(poly))


@not_inlined
def _minimise_over_face(state: SharedState) -> bool:
    """Take the other polytope to the basis of least objective for `labelling`. False is a close call."""
    tree = tree_at(state.other)
    poly = polytope_at(tree.polytope)
    go_to_origin(poly)
    _set_objective(state, tree, poly)
    while True:
        write_basis(poly, tree.basis, tree.words)
        if not _price(tree, False):
            return False
        entering, least = 0, 0.0
        for i in range(tree.nonbasic_count):
            if tree.costs[i] < least:
                entering, least = tree.labels[i], tree.costs[i]
        if not entering:
            return True
        if pivot(poly, entering) == UNPROVEN:
            return False


@inlined
def _set_objective(state: SharedState, tree: SearchTree, poly: PolytopeState) -> None:
    """Set the objective of the face that `labelling` fixes, and the level that the face stays below.

    The sum of k slacks is k less the sum of their rows of M·z. In the polytope, z sums to at most 1.
    """
    k = 0
    for row in range(poly.slacks):
        poly.candidates[k] = row
        k += has_label(state.labelling, poly.first_slack + row)
    for strategy in range(poly.strategies):
        tree.allowed[strategy] = has_label(state.labelling, poly.first_strategy + strategy)
        if tree.allowed[strategy]:
            column, coefficient = (fetch_column(poly, strategy), GENERIC_SHARE * state.generic[strategy])
            for i in range(k):
                coefficient -= column[poly.candidates[i]]
            tree.objective[strategy] = coefficient
    tree.objective_size, tree.level = 2.0 * k + 1.0, 2.0 * GENERIC_SHARE - k + k * rounding(poly, k, 1.0)
