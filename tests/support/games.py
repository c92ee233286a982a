"""Hypothesis strategies for games that are hard on an implementation."""

from fractions import Fraction
from pathlib import Path

from hypothesis import strategies as st

import lhtui
from lhtui.engine.methods.registry import METHODS, read_solver
from lhtui.engine.pivoting.restarts import UNLIMITED
from lhtui.formats.save import save_game

PATH_METHODS = [name for name, method in METHODS.items() if method.rule]

TIES = st.integers(0, 2)
GENERIC = st.integers(-(10**6), 10**6)
NEAR_TIES = st.builds(
    lambda whole, nudge, power: whole + Fraction(nudge, 10**power),
    TIES,
    st.integers(-2, 2),
    st.integers(8, 20),
)
MIXED_SCALES = st.builds(
    lambda digit, power: digit * Fraction(10) ** power, st.integers(-9, 9), st.integers(-12, 12)
)
FRACTIONS = st.fractions(-3, 3, max_denominator=7)
PAYOFFS = (TIES, GENERIC, NEAR_TIES, MIXED_SCALES, FRACTIONS)


@st.composite
def games(draw, most=6, payoffs=PAYOFFS):
    m, n, entry = draw(st.integers(1, most)), draw(st.integers(1, most)), draw(st.sampled_from(payoffs))
    matrix = st.lists(st.lists(entry, min_size=n, max_size=n), min_size=m, max_size=m)
    return lhtui.Game(draw(matrix), draw(matrix))


def solver(name="lh", **options):
    return read_solver(name, options, 10**9)


def picked(walker, cursor, limit=UNLIMITED):
    labels = []
    while not cursor.ended and len(labels) < limit:
        more, cursor = walker.advance(cursor, limit - len(labels))
        labels += more
    return labels, cursor


def write_games(folder, count):
    """Files of different games and shapes. Returns their paths, in order."""
    Path(folder).mkdir()
    paths = [f"{folder}/{index:02}.json" for index in range(count)]
    for index, path in enumerate(paths):
        save_game(lhtui.load(f"integer:{3 + index % 4}x5,max=99,index={index}"), Path(path))
    return paths
