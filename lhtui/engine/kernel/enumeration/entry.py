"""The one function of this kernel that Python calls."""

from collections.abc import Callable

from lhtui.engine.kernel.compiling import compile_now, entry, inlined
from lhtui.engine.kernel.enumeration.faces import find_least, may_have_partner
from lhtui.engine.kernel.enumeration.records import (
    CANDIDATE,
    DEGENERATE,
    DOUBTFUL,
    FACE,
    PREPARE,
    VERTICES,
    Job,
    Tree,
    job_at,
    tree_at,
)
from lhtui.engine.kernel.enumeration.tree import is_above_level, price, push_children
from lhtui.engine.kernel.polytope.bases import copy, go_to
from lhtui.engine.kernel.polytope.columns import choose_game
from lhtui.engine.kernel.polytope.refinement import small_value
from lhtui.engine.kernel.polytope.side import Side, side_at
from lhtui.engine.kernel.polytope.whole_columns import whole_values
from lhtui.engine.kernel.vectors import reals, wholes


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
        if not reals(side.values)[row] > side.gain * side.drift:
            if denominator < 0.0:
                denominator = whole_values(side)
            least = min(least, small_value(side, row, denominator))
    return least


@inlined
def _hand_over(job: Job, tree: Tree, kind: int) -> None:
    copy(tree.basis, job.found + 8 * tree.words * job.found_count, tree.words)
    wholes(job.kinds)[job.found_count] = kind
    job.found_count += 1


def load(on_compile: Callable[[], None]) -> None:
    compile_now(run, (0, 0), on_compile)
