import numpy as np

import lhtui
from lhtui.engine.equilibria.search import EquilibriumSearch
from lhtui.views.equilibria import listing
from lhtui.views.equilibria.equilibrium_list import EquilibriumList
from tests.views.paths import equilibrium_list


def test_an_empty_list_does_not_deny_the_equilibrium_on_screen():
    [words] = listing.draw_empty(100, searching=True, one_on_screen=True).lines
    assert "only the equilibrium on screen is known" in words.plain


def test_a_narrow_list_gives_up_its_last_column_and_does_not_cut_it():
    game = lhtui.load("von-stengel")
    search = EquilibriumSearch(game)
    search.run(everything=False)
    equilibrium_list = EquilibriumList.of(search.result())

    def drawn(width):
        return listing.draw(game, equilibrium_list, "number", 3, width, 20, searching=False).lines

    assert "leads to" in drawn(76)[1]
    assert drawn(54)[1].plain.endswith("support")
    assert max(line.cell_len for line in drawn(54)) <= 54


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
    assert "5 sets that touch. Index +1" in first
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
