"""The equilibria of a constant-sum game, or of one with the same best responses, from its two optimal faces.

Such a game is a linear program: maximise the sum of the strategy variables in one best-response polytope. At
the same basis, the variables of the other polytope are positive multiples of the reduced costs. Each player's
optimal strategies form a face, and the equilibria are all pairs from the two faces.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import compress
from math import gcd
from operator import and_

import numpy as np

from lhtui.common.stopping import checkpoint
from lhtui.engine.equilibria.enumeration import PolytopeVertex, VertexSolver, mixed_strategy
from lhtui.engine.games.game import Game
from lhtui.engine.games.matrix import Floats, Integers
from lhtui.engine.methods.lemke_howson import ratio_test
from lhtui.engine.pivoting.basis import ARTIFICIAL, Basis, P
from lhtui.engine.pivoting.dictionary import VALUES, Dictionary, is_perturbed_vertex
from lhtui.engine.pivoting.masks import Mask, labels_in, mask_of
from lhtui.engine.pivoting.polytope import Polytope, polytopes, rescaled, scale_of

TOLERANCE = 1e-10
"""The simplex method in floats takes smaller differences for ties. It only proposes a basis."""
FLOAT_PIVOTS_PER_LABEL = 10
NEARLY_CONSTANT = 1e-6
"""Payoffs whose sum varies by no more than this share of their range may be rounded constant-sum ones."""

Ray = list[int]
"""A point of a polytope as integers: their denominator, and then the numerator of each label's variable."""


def optimal_basis(game: Game, count_work: Callable[[int], None]) -> Basis:
    """The basis of the only equilibrium of a perturbed constant-sum game. Every label's path ends there."""
    primal, dual = _primal_and_dual(game)
    dual.shift += 1  # With positive payoffs, the dual's core is singular only where the primal's is.
    proposals = list(_simplex_in_floats(primal, count_work))
    while proposals and not is_perturbed_vertex(primal, proposals[-1]):
        del proposals[len(proposals) // 2 :]
    basis = proposals[-1] if proposals else _pivot(Dictionary(primal, ARTIFICIAL), primal.strategies[0])
    while entering := _improving_label(Dictionary(dual, basis)):
        basis = _pivot(Dictionary(primal, basis), entering)
        count_work(1)
    return basis


def basis_despite_rounding(game: Game, count_work: Callable[[int], None]) -> Basis | None:
    """The basis of the only equilibrium of a nearly constant-sum game, or None if that cannot be proved.

    Let (x, y) be a nondegenerate equilibrium, and (x + d, y + e) any other. The four regrets of playing a
    strategy of one against the other's add up to d·(A + B)·e, which is at most 2·deviation·|e|. But they are
    at least margin·N, where N sums Q's nonbasic variables at y + e, and |e| is at most amplification·N.
    So if the deviation is small enough, e is 0, and then so is d.
    """
    (a_low, a_span), (b_low, b_span) = scale_of(game.A), scale_of(game.B)
    for cell in (0, 0), (0, -1), (-1, 0):  # These rule out most games, and quickly.
        if abs((game.A[cell] - a_low) / a_span + (game.B[cell] - b_low) / b_span - 1) > NEARLY_CONSTANT:
            return None
    a, b = rescaled(game.A), rescaled(game.B)
    deviation = np.abs(a + b - 3).max() + 2.0**-50
    if deviation > NEARLY_CONSTANT:
        return None
    *_, basis = ARTIFICIAL, *_simplex_in_floats(_primal_and_dual(game)[0], count_work)
    (p,), (q,) = (VertexSolver(side).at([mask_of(basis)]) for side in polytopes(game))
    if not (basis and p and q) or p.is_degenerate or q.is_degenerate:
        return None
    x, y = (np.array(mixed_strategy(vertex), float) for vertex in (p, q))
    rows, columns = (np.array(vertex.weights, object) > 0 for vertex in (p, q))
    size = int(rows.sum()) + 1
    rounding = 1e-12 * size**2  # Far more than the error of the margin and of the singular value.
    margin = np.concatenate([x[rows], x @ b @ y - (x @ b)[~columns]]).min() - rounding
    bordered = np.pad(a[rows][:, columns], (0, 1), constant_values=1)
    bordered[-1, -1] = 0
    least_singular_value = np.linalg.svd(bordered, compute_uv=False)[-1] - rounding
    if least_singular_value <= 0:
        return None
    amplification = 1 + 2 * size / least_singular_value
    return basis if 2 * deviation * amplification < margin else None


def _primal_and_dual(game: Game) -> tuple[Polytope, Polytope]:
    """The polytope with fewer slacks, whose tableau is the smaller, and then the other."""
    p, q = polytopes(game)
    return (q, p) if game.shape[0] <= game.shape[1] else (p, q)


def _simplex_in_floats(polytope: Polytope, count_work: Callable[[int], None]) -> Iterator[Basis]:
    """The bases that the simplex method visits, with the lexicographic rule for ties.

    The tableau's columns are the values, the slacks and the strategies. Its last row has the reduced costs.
    """
    payoffs, height = rescaled(polytope.payoffs), len(polytope.slacks)
    columns = payoffs.T if polytope.side == P else payoffs
    labels, basic, basis = [VALUES, *polytope.slacks, *polytope.strategies], np.arange(height) + 1, ARTIFICIAL
    costs = np.concatenate([np.zeros(1 + height), np.full(len(polytope.strategies), -1.0)])
    tableau = np.vstack([np.hstack([np.ones((height, 1)), np.eye(height), columns]), costs])
    for _ in range(FLOAT_PIVOTS_PER_LABEL * len(labels)):
        entering = _entering_column(tableau, basic)
        rows = np.flatnonzero(tableau[:-1, entering] > TOLERANCE)
        if entering == VALUES or not len(rows):
            return
        for column in range(1 + height):
            ratios = tableau[rows, column] / tableau[rows, entering]
            if len(rows := rows[ratios <= ratios.min() + TOLERANCE]) == 1:
                break
        pivot_row = tableau[rows[0]] / tableau[rows[0], entering]
        tableau -= np.outer(tableau[:, entering], pivot_row)
        tableau[rows[0]] = pivot_row
        basis ^= {labels[entering], labels[basic[rows[0]]]}
        basic[rows[0]] = entering
        count_work(1)
        yield basis


def _entering_column(tableau: Floats, basic: Integers) -> int:
    """The column of the steepest edge, or else of one that improves the perturbed objective, or VALUES."""
    slopes = tableau[-1] / np.sqrt(1 + np.einsum("ij,ij->j", tableau, tableau))
    if slopes.min() < -TOLERANCE:
        return int(slopes.argmin())
    # The perturbation prefers less of the first strategy, then less of the second, and so on.
    tied, slacks = np.flatnonzero(slopes[1:] < TOLERANCE) + 1, len(basic)
    for row in np.argsort(basic)[np.sort(basic) > slacks]:
        tied = tied[(tied <= slacks) | (tied > basic[row])]
        if (tableau[row, tied] > TOLERANCE).any():
            return int(tied[tableau[row, tied].argmax()])
        tied = tied[tableau[row, tied] > -TOLERANCE]
    return VALUES


def _pivot(dictionary: Dictionary, entering: int) -> Basis:
    leaving = ratio_test(dictionary, entering).leaving
    return frozenset(dictionary.support + dictionary.tight) ^ {entering, leaving}


def _improving_label(dual: Dictionary) -> int | None:
    """A label whose variable in the dual is lexicographically negative, if there is one."""
    basic = set(dual.support).union(dual.polytope.slacks).difference(dual.tight)
    lowest = sorted((value, label) for label in basic if (value := dual.numerator(label, VALUES)) <= 0)
    return next((label for _, label in lowest if not dual.is_lexicographically_positive(label)), None)


def optimal_vertices(
    polytope: Polytope, basis: Basis, partner: PolytopeVertex, count_work: Callable[[int], None]
) -> list[PolytopeVertex]:
    """A player's extreme optimal strategies, given the optimal basis and the other player's vertex there."""
    allowed = set(labels_in(partner.best_responses)).union(polytope.slacks) - set(labels_in(partner.support))
    rays, positive = _greatest_support(polytope, basis, allowed, count_work)
    # Variables that are 0 on the whole face are eliminated, which leaves as many rays as it needs.
    rays = {label: ray for label, ray in rays.items() if label in positive}
    for zero in sorted(allowed - positive):
        if label := next((label for label, ray in rays.items() if ray[zero]), None):
            checkpoint()
            pivot_ray = rays.pop(label)
            rays = {label: _cancel(ray, pivot_ray, zero) for label, ray in rays.items()}
    return [_vertex(polytope, ray) for ray in _double_description(rays, positive, count_work)]


def _greatest_support(
    polytope: Polytope, basis: Basis, allowed: set[int], count_work: Callable[[int], None]
) -> tuple[dict[int, Ray], set[int]]:
    """Find which variables are positive somewhere on the face where only the `allowed` ones may be.

    The simplex method raises the sum of those that have been 0 so far. Its last rays are returned too.
    """
    positive: set[int] = set()
    while True:
        dictionary = Dictionary(polytope, basis)
        rays = _rays(dictionary, [label for label in polytope.nonbasic(basis) if label in allowed])
        positive.update(label for label, value in enumerate(rays[VALUES]) if value)
        always_zero = allowed - positive
        gains = {label: sum(ray[zero] for zero in always_zero) for label, ray in rays.items()}
        entering = max(gains, key=gains.__getitem__)
        if gains[entering] <= 0:
            return rays, positive
        basis = _pivot(dictionary, entering)
        count_work(1)


def _rays(dictionary: Dictionary, nonbasic: list[int]) -> dict[int, Ray]:
    """The dictionary's vertex, under VALUES, and the direction in which each nonbasic variable moves it."""
    labels, rays = [VALUES, *nonbasic], {}
    for label, (numerators, denominator) in zip(labels, dictionary.columns(labels), strict=True):
        checkpoint()
        ray = rays[label] = [0] * (1 + len(dictionary.polytope.game.labels))
        for basic, entry in zip((*dictionary.support, *dictionary.polytope.slacks), numerators, strict=True):
            ray[basic] = entry if label == VALUES else -entry
        ray[label] = denominator
    return rays


def _cancel(ray: Ray, other: Ray, label: int) -> Ray:
    """A positive multiple of `ray`, plus the multiple of `other` that makes this label's variable 0."""
    factor, other_factor = abs(other[label]), ray[label] if other[label] < 0 else -ray[label]
    total = [factor * a + other_factor * b for a, b in zip(ray, other, strict=True)]
    divisor = gcd(*total)
    return [entry // divisor for entry in total]


def _double_description(
    start: dict[int, Ray], labels: set[int], count_work: Callable[[int], None]
) -> list[Ray]:
    """The extreme rays of the cone in which no label's variable is negative (Fukuda and Prodon, 1996).

    The variable of each key of `start` is positive in its own ray and 0 in the others. The remaining
    variables then cut the cone in turn. Each ray is held under the mask of its zeros among those so far.
    """
    cone = {mask_of(start) ^ 1 << label: ray for label, ray in start.items()}
    cuts: Iterable[int] = sorted(labels)
    while cuts := {label: count for label in cuts if (count := _count_negative(cone.values(), label))}:
        label = max(cuts, key=cuts.__getitem__)  # Taking the deepest cut first keeps the cones small.
        above = [zeros for zeros, ray in cone.items() if ray[label] > 0]
        below = [zeros for zeros, ray in cone.items() if ray[label] < 0]
        cut = {zeros | (ray[label] == 0) << label: ray for zeros, ray in cone.items() if ray[label] >= 0}
        for one, other in _adjacent_pairs(above, below, list(cone), len(start)):
            cut[one & other | 1 << label] = _cancel(cone[one], cone[other], label)
            count_work(1)
        cone = cut
    return list(cone.values())


def _count_negative(rays: Iterable[Ray], label: int) -> int:
    checkpoint()
    return sum(ray[label] < 0 for ray in rays)


def _adjacent_pairs(
    above: list[Mask], below: list[Mask], cone: list[Mask], dimension: int
) -> Iterator[tuple[Mask, Mask]]:
    """The pairs of rays, given by their zeros, whose common zeros no third ray of the cone has."""
    rays_with: dict[int, Mask] = {}
    for number, zeros in enumerate(cone):
        checkpoint()
        for label in labels_in(zeros):
            rays_with[label] = rays_with.get(label, 0) | 1 << number
    every_ray = (1 << len(cone)) - 1
    for one in above:
        checkpoint()
        for other in [other for other in below if (one & other).bit_count() >= dimension - 2]:
            if reduce(and_, map(rays_with.__getitem__, labels_in(one & other)), every_ray).bit_count() == 2:
                yield one, other


def _vertex(polytope: Polytope, ray: Ray) -> PolytopeVertex:
    """The vertex of a ray. It has no basis, and so no sign."""
    checkpoint()
    weights = [ray[label] and ray[label] * polytope.column(label)[1] for label in polytope.strategies]
    best_responses = mask_of(label for label in polytope.slacks if not ray[label])
    return PolytopeVertex(
        mask_of(compress(polytope.strategies, weights)), best_responses, weights, ray[VALUES], 0
    )
