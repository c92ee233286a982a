"""A vertex's partners in equilibrium, in exact arithmetic (Avis, Rosenberg, Savani and von Stengel, 2010).

They are the vertices of a face of the other polytope: only best responses to the vertex are played there, and
the slacks of its support are 0.
"""

from lhtui.engine.equilibria.vertices import Vertex
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.polytope import Polytope
from lhtui.engine.pivoting.position import ARTIFICIAL, Basis


def face_bases(other: Polytope, vertex: Vertex) -> list[Mask]:
    """A basis or more for each vertex of the face, and none if it is empty."""
    start, fixed = _minimise_slacks(other, vertex)
    if start is None:
        return []
    # The face is where the variables with a positive reduced cost stay 0, so the others' pivots connect it.
    found, waiting = {start: None}, [start]
    while waiting:
        basis = waiting.pop()
        dictionary = Dictionary(other, basis)
        free = [label for label in _may_enter(other, basis, vertex) if label not in fixed]
        dictionary.columns([VALUES, *free])
        for entering in free:
            if (neighbour := basis ^ {entering, dictionary.ratio_test(entering).leaving}) not in found:
                found[neighbour] = None
                waiting.append(neighbour)
    return list(map(mask_of, found))


def _may_enter(other: Polytope, basis: Basis, vertex: Vertex) -> list[int]:
    tight = [label for label in basis if label in other.slacks]
    return sorted([*tight, *(label for label in labels_in(vertex.best_responses) if label not in basis)])


def _minimise_slacks(other: Polytope, vertex: Vertex) -> tuple[Basis | None, set[int]]:
    """The simplex method on the sum of the support's slacks.

    Returns a basis at which that is 0, if there is one, and the variables that would raise it.
    """
    basis, slacks = ARTIFICIAL, list(labels_in(vertex.support))
    while True:
        dictionary, nonbasic = Dictionary(other, basis), _may_enter(other, basis, vertex)
        dictionary.columns([VALUES, *nonbasic])
        costs = {label: _reduced_cost(dictionary, slacks, label) for label in nonbasic}
        entering = min(nonbasic, key=costs.__getitem__)
        if costs[entering] >= 0:
            is_zero = not any(dictionary.numerator(slack, VALUES) for slack in slacks)
            return basis if is_zero else None, {label for label, cost in costs.items() if cost > 0}
        basis ^= {entering, dictionary.ratio_test(entering).leaving}


def _reduced_cost(dictionary: Dictionary, slacks: list[int], nonbasic: int) -> int:
    """Times a positive number."""
    own = dictionary.columns([nonbasic])[0].denominator if nonbasic in slacks else 0
    return own - sum(dictionary.numerator(slack, nonbasic) for slack in slacks)
