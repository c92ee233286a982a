import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from lhtui.engine.families.specs import Spec
from lhtui.engine.methods.replaying import Journey, Route
from lhtui.engine.methods.solving import Method
from lhtui.engine.paths.remembered import Paths
from lhtui.engine.paths.walkers import Walker
from lhtui.sweeps.summary import Histogram, Point, Summary
from lhtui.views.path import practice, tableau
from lhtui.views.path.scene import Stage
from lhtui.views.sweep import histograms
from lhtui.views.text import numbers, plot
from lhtui.views.text.ascii import to_ascii
from tests.support.games import games


def scenes(game, label=1):
    journey, walker = (
        Journey(Paths(game.shape[0]), len(game.labels), Route(Method(label=label))),
        Walker(game),
    )
    while not journey.ended:
        journey.grow(walker, 10**6)
    return [Stage(game).scene(game, journey, step) for step in range(journey.known)]


@given(games(most=8), st.integers(24, 70), st.integers(3, 9), st.sampled_from([None, True, False]))
def test_a_tableau_fits_its_pane_and_marks_the_pivot_that_is_made(game, width, height, fractions):
    for scene in scenes(game):
        pivot = scene.journey.pivot(scene.moment.step + 1)
        part = tableau.sheet(scene, pivot.entering.side, width, height, fractions=fractions)
        lines = tableau.draw(part, width).lines
        assert len(lines) <= height
        assert max(line.cell_len for line in lines) <= width
        assert re.findall(r"▶(\w+)", "".join(line.plain for line in lines)) == [str(pivot.leaving)]
        assert width < 40 or f"▼{pivot.entering}" in lines[0].plain


@given(games(most=4))
def test_practice_accepts_only_the_true_pivot_and_explains_the_rest(game):
    for scene in scenes(game):
        pivot = scene.journey.pivot(scene.moment.step + 1)
        guesses = [f"{letter}{label}" for letter in "xyrs" for label in game.labels] + ["", "7"]
        assert [guess for guess in guesses if not practice.judge_entering(scene, guess)] == [
            str(pivot.entering)
        ]
        assert [guess for guess in guesses if not practice.judge_leaving(scene, guess)] == [
            str(pivot.leaving)
        ]


@given(st.fractions(), st.integers(-2000, 2000))
def test_a_decimal_is_right_to_its_digits(number, power):
    number *= Fraction(10) ** power
    assert abs(Fraction(numbers.decimal(number)) - number) <= abs(number) / 2000


@given(
    st.lists(st.integers(2, 40) | st.integers(2, 10**7), min_size=1),
    st.sampled_from(histograms.KINDS),
    st.integers(20, 120),
    st.booleans(),
)
def test_a_histogram_holds_every_game_once_and_each_bar_names_one_of_its_own(values, kind, width, log):
    counted = Histogram.of(np.array(values), np.arange(len(values)))
    point = Point(Spec("uniform", 5, 5), Method(), Summary(counted, counted))
    bins = histograms.bins(point, kind, width, log=log)
    assert sum(each.bar.games for each in bins) == len(values)
    assert all(each.span[0] <= values[each.example] <= each.span[1] for each in bins if each.bar.games)
    lines = histograms.draw(point, kind, "", width, 12, log=log)
    assert len(lines) == 12
    assert lines[1].cell_len == width
    assert not re.search(r"\d\.\d+(?![\dM])", "".join(line.plain for line in lines[1:-1]))


@pytest.mark.parametrize("log", [False, True])
def test_a_curve_survives_values_that_would_abort_plotext(log):
    curve = plot.Curve("", [1, 2, 3, 4, 5], [1, float("nan"), 0, float("inf"), 9])
    assert len(plot.curves("t", "x", [curve], 40, 12, log_x=log, log_y=log)) == 12


@given(st.text())
def test_ascii_keeps_every_characters_width(text):
    text = "".join(character for character in text if character.isprintable())
    assert to_ascii(text).isascii()
    assert len(to_ascii(text)) == sum(map(cell_len, text))
