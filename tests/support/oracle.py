"""Textbook algorithms on full tableaux of Fractions. They share no code with lhtui."""

from fractions import Fraction
from itertools import combinations


def _tableau(payoffs, first_strategy, first_slack):
    low = min(map(min, payoffs))
    return {
        first_slack + i: {0: Fraction(1), first_slack + i: Fraction(1)}
        | {first_strategy + j: value - low + 1 for j, value in enumerate(row)}
        for i, row in enumerate(payoffs)
    }


def _pivot(rows, entering, slacks):
    def ratios(basic):
        return [rows[basic].get(column, 0) / rows[basic][entering] for column in (0, *slacks)]

    leaving = min((basic for basic in rows if rows[basic].get(entering, 0) > 0), key=ratios)
    old = rows.pop(leaving)
    new = {column: value / old[entering] for column, value in old.items()}
    for row in rows.values():
        factor = row.get(entering, 0)
        for column, value in new.items():
            row[column] = row.get(column, 0) - factor * value
    rows[entering] = new
    return leaving


def path(game, label):
    """The labels picked up, and the end point."""
    m, n = game.shape
    rows, columns = range(1, m + 1), range(m + 1, m + n + 1)
    tableaux = _tableau(list(zip(*game.B, strict=True)), 1, m + 1), _tableau(list(game.A), m + 1, 1)
    side, picked = int(label > m), []
    while not picked or picked[-1] != label:
        picked.append(_pivot(tableaux[side], picked[-1] if picked else label, (columns, rows)[side]))
        side = 1 - side
    weights = [
        [each.get(k, {0: 0})[0] for k in own] for each, own in zip(tableaux, (rows, columns), strict=True)
    ]
    return picked, *(tuple(weight / sum(each) for weight in each) for each in weights)


def regret(game, x, y):
    x, y = [Fraction(p) for p in x], [Fraction(p) for p in y]
    by_row = [sum(a * q for a, q in zip(row, y, strict=True)) for row in game.A]
    by_column = [sum(b * p for b, p in zip(column, x, strict=True)) for column in zip(*game.B, strict=True)]
    return max(
        max(earned) - sum(value * p for value, p in zip(earned, mixed, strict=True))
        for earned, mixed in ((by_row, x), (by_column, y))
    )


def _solve(rows):
    """Gauss-Jordan on rows that end with the right-hand side. None if they are singular."""
    for at in range(len(rows)):
        best = next((i for i in range(at, len(rows)) if rows[i][at]), None)
        if best is None:
            return None
        rows[at], rows[best] = rows[best], rows[at]
        top = [value / rows[at][at] for value in rows[at]]
        rows = [
            top if i == at else [a - row[at] * b for a, b in zip(row, top, strict=True)]
            for i, row in enumerate(rows)
        ]
    return [row[-1] for row in rows]


def _vertices(payoffs):
    low, size = min(map(min, payoffs)), len(payoffs[0])
    facets = [[value - low + 1 for value in row] + [Fraction(1)] for row in payoffs]
    facets += [[Fraction(-(i == j)) for j in range(size + 1)] for i in range(size)]
    points = filter(None, (_solve(list(chosen)) for chosen in combinations(facets, size)))
    return {
        tuple(value / sum(point) for value in point)
        for point in points
        if any(point)
        and all(sum(a * z for a, z in zip(facet, point, strict=False)) <= facet[-1] for facet in facets)
    }


def extreme_equilibria(game):
    xs, ys = _vertices(list(zip(*game.B, strict=True))), _vertices(list(game.A))
    return {(x, y) for x in xs for y in ys if regret(game, x, y) == 0}
