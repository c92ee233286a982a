import numpy as np

import lhtui
from lhtui.views.equilibria import listing
from tests.views.paths import equilibrium_list


def test_an_empty_list_does_not_deny_the_equilibrium_on_screen():
    [words] = listing.draw_empty(100, searching=True, one_on_screen=True).lines
    assert "only the equilibrium on screen is known" in words.plain


def test_the_mark_of_the_equilibrium_on_screen_fits_even_a_narrow_list():
    game = lhtui.load("von-stengel")
    drawing = listing.draw(game, equilibrium_list(game), "number", 3, 50, 20, searching=False, on_screen=2)
    [marked] = [line.plain for line in drawing.lines if line.plain.endswith("on screen")]
    assert marked.split()[0] == "2"
    assert len(marked) <= 50


def test_an_equilibrium_is_known_by_its_probabilities_and_not_only_by_its_support():
    found = equilibrium_list(lhtui.load("von-stengel"))
    assert found.number_of([{2: 1 / 3, 3: 2 / 3}, {4: 1 / 3, 5: 2 / 3}]) == 2
    assert found.number_of([{2: 0.5, 3: 0.5}, {4: 1 / 3, 5: 2 / 3}]) == 0


def words(game):
    found = equilibrium_list(game).grouping
    return [
        text.plain
        for at in range(len(found.components))
        for text in listing.describe_component(game, found, at + 1)
    ]


def test_a_segment_is_said_with_the_names_of_its_ends():
    assert words(lhtui.load("continuum"))[1] == (
        "C2 (#2 and #3): Row plays Out. Column plays any mixture from Fight to 1/2 Fight, 1/2 Yield. "
        "Index 0: a small change of the payoffs can remove all of it."
    )


def test_a_component_of_several_subsets_has_a_line_for_each():
    first, *subsets, rows, _columns = words(lhtui.load("ultimatum"))
    assert rows == "Row's probabilities: None 0 to 1, Some 0 to 1, Half 0 to 1."
    assert "5 convex sets that touch. Index +1" in first
    assert len(subsets) == 5
    assert any(
        "Row plays any mixture from None to Some. Column plays 3/4 Meek, 1/4 Proud." in each
        for each in subsets
    )


def test_strategies_without_names_go_by_their_variables_and_numbers_are_quoted():
    text, *_ = words(lhtui.Game([[0] * 3] * 2, [[0] * 3] * 2, rows=["1", "a,b"]))
    assert 'any mixture from "1" to "a,b". Column plays any mixture of y3, y4 and y5.' in text


def test_a_pane_too_small_for_the_corners_keeps_the_value_the_index_and_the_ranges():
    left, right = np.random.default_rng(0).integers(-2, 3, (2, 10, 3))
    game = lhtui.Game(left @ right.T, -left @ right.T)
    drawing = listing.draw(game, equilibrium_list(game), "number", 1, 76, 14, searching=False)
    text = " ".join(each.plain for each in drawing.lines)
    assert all(words in text for words in ("its value is", "Index +1", "Row's probabilities: x1 0 to"))
