"""Reverse search (Avis and Fukuda, 1992) over the lexicographic bases of one polytope.

From any basis, Bland's rule lowers a generic objective until it reaches the least. Its pivots form a tree,
which is walked from that root: a neighbour is a child if the rule would lead from it to here. So no vertex is
stored.
"""

from lhtui.engine.kernel.compiling import called, inlined
from lhtui.engine.kernel.enumeration.records import Tree
from lhtui.engine.kernel.polytope.bases import copy, flip, has
from lhtui.engine.kernel.polytope.doubt import leaving_row
from lhtui.engine.kernel.polytope.pivot import edge_of, label_of
from lhtui.engine.kernel.polytope.ratio import Edge, steepest_row, surely_leaves
from lhtui.engine.kernel.polytope.side import EPSILON, NO_ROW, Side, by_slot, side_at
from lhtui.engine.kernel.vectors import Pointer, reals, wholes


@called
def price(tree: Tree, for_children: bool) -> bool:
    """Find each nonbasic variable's d and reduced cost, and `for_children` what leaves. False in doubt."""
    side, tree.nonbasic_count = side_at(tree.side), 0
    for label in range(1, side.strategies + side.slacks + 1):
        strategy = label - side.first_strategy
        if 0 <= strategy < side.strategies:
            may_enter = wholes(tree.allowed)[strategy] != 0 and not has(tree.basis, label)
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
    wholes(tree.labels)[at], tree.nonbasic_count = label, at + 1
    reals(tree.costs)[at], reals(tree.cost_errors)[at] = cost, cost_error
    reals(tree.entry_errors)[at] = entry_error
    if for_children and cost > cost_error:
        row = _leaving(side, edge)
        if row == NO_ROW:
            return False
        wholes(tree.leaving_rows)[at], wholes(tree.leaving_labels)[at] = row, label_of(side, row)
    return bool(abs(cost) > cost_error)


@inlined
def _objective_at(tree: Tree, side: Side, weights: Pointer, count: int) -> float:
    total = 0.0
    for slot in range(count):
        total += reals(tree.objective)[wholes(side.support)[slot]] * weights[slot]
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
        verdict = _is_child(tree, at) if reals(tree.costs)[at] > 0.0 else 0
        if verdict < 0:
            return False
        if verdict:
            child = tree.stack + size * pending
            copy(tree.basis, child, tree.words)
            flip(child, wholes(tree.labels)[at])
            flip(child, wholes(tree.leaving_labels)[at])
            pending += 1
    tree.pending = pending
    return True


@inlined
def _is_child(tree: Tree, entering: int) -> int:
    """1 if after the pivot no variable before the one that left lowers the objective; −1 in doubt."""
    costs, cost_errors, entry_errors = reals(tree.costs), reals(tree.cost_errors), reals(tree.entry_errors)
    entries, verdict = reals(tree.table + 8 * wholes(tree.leaving_rows)[entering]), 1
    pivot_entry = entries[tree.stride * entering]
    for at in range(tree.nonbasic_count):
        if wholes(tree.labels)[at] > wholes(tree.leaving_labels)[entering]:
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
