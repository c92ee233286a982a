"""Arrays of payoffs as users bring them, and others at the limits of the kernel's ways to decide ties."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np


def ranking(random, n):
    """Prizes less costs, with the rounding that floats give them."""
    scores, costs = random.integers(1, 11, (2, n)).cumsum(1), np.zeros((2, n))
    costs[:, 1:] = random.integers(1, 11, (2, n - 1)).cumsum(1) / (10 * n)
    prize = (np.sign(scores[0][:, None] - scores[1]) + 1) / 2
    return prize - costs[0][:, None], 1 - prize - costs[1]


def tournament(random, n):
    upper = np.triu(random.integers(0, 2, (n, n)), 1)
    beats, pairs = upper + np.triu(1 - upper, 1).T, np.array(list(combinations(range(n), 2)))
    return beats[:, pairs].all(2) * 1.0, (np.arange(n)[:, None, None] == pairs).any(2) * 1.0


def blotto_margins(troops, fields):
    splits = np.array([each for each in product(range(troops + 1), repeat=fields) if sum(each) == troops])
    return np.sign(splits[:, None] - splits).sum(2)


def _digits(random, n):
    return random.integers(0, 10, (2, n, n))


def _zero_sum_bits(random, n):
    a = random.integers(0, 2, (n, n))
    return a, -a


def _pure_ties(random, n):
    """Each strategy has many best responses, so vertices are degenerate, with large determinants."""
    a = random.integers(-(10**6), 10**6, (n, n)).clip(-(10**5), 10**5)
    return a, -a


def _dependent(random, n, top, nudge=0):
    """Zero-sum, so that supports are large, with strategies that are twins or means of others."""
    a = 12 * random.integers(0, top, (n, n)).astype(object)
    for matrix in (a, a.T):
        for target in range(n // 3):
            one, other = random.integers(n // 3, n, 2)
            matrix[target] = (matrix[one] + matrix[other]) // 2
    a = (a + nudge * random.integers(0, 2, (n, n)))[random.permutation(n)][:, random.permutation(n)]
    return a, -a


def _dense_ties(random, n):
    """Ties that no few rows explain: every row is made to pay the same against one mixed strategy."""
    a = random.integers(-(10**6), 10**6, (n, n // 2))
    a[:, -1] = -a[:, :-1].sum(1)
    return a, -a


def _limbs(random, n, bits):
    """Ties in the leading digits, settled by the last: at and around a power of two."""
    high, low = (random.integers(0, 3, (2, n, n)).astype(object) for _ in range(2))
    return high * 2**bits + low * int(random.integers(0, 2))


def _integers(random, n, bits):
    return (random.integers(-1, 2, (2, n, n)) << bits) + random.integers(0, 2, (2, n, n))


def _thirds(random, n):
    return random.integers(0, 4, (2, n, n)) / 3


def _sums_of_tenths(random, n):
    return (random.integers(-2, 3, (3, 2, n, n)) * 0.1).sum(0)


def _fractions(random, n):
    return (
        _digits(random, n).astype(object) * Fraction(1, 7) / random.integers(1, 4, (2, n, n)).astype(object)
    )


KINDS = {
    "digits": _digits,
    "zero-sum bits": _zero_sum_bits,
    "sparse": lambda random, n: _digits(random, n) * (random.random((2, n, n)) < 0.2),
    "zero-sum ties in millions": _pure_ties,
    "ranking": ranking,
    "tournament": lambda random, n: tournament(random, n // 2),
    "dependent digits": lambda random, n: _dependent(random, n, 10),
    "dependent millions": lambda random, n: _dependent(random, n, 10**6),
    "dependent beyond floats": lambda random, n: _dependent(random, n, 2**62),
    "nearly dependent": lambda random, n: _dependent(random, n, 10 ** int(random.integers(4, 18)), nudge=1),
    "dense ties": _dense_ties,
    "thirds": _thirds,
    "single thirds": lambda random, n: _thirds(random, n).astype(np.float32),
    "sums of tenths": _sums_of_tenths,
    "cents": lambda random, n: 100 + random.integers(0, 5, (2, n, n)) / 100,
    "far offset": lambda random, n: 1e9 + random.integers(0, 5, (2, n, n)) / 10,
    "tiny": lambda random, n: _digits(random, n) * 1e-200,
    "fractions": _fractions,
    **{f"2^{bits}": lambda random, n, bits=bits: _integers(random, n, bits) for bits in (20, 39, 45, 52, 62)},
    **{f"2^{bits}": lambda random, n, bits=bits: _limbs(random, n, bits) for bits in (64, 90, 91, 128)},
}
