import lhtui
from lhtui.engine.equilibria.search import Search
from lhtui.views.equilibria import listing
from lhtui.views.equilibria.catalogue import Catalogue


def test_an_empty_list_does_not_deny_the_equilibrium_on_screen():
    [words] = listing.draw_empty(100, searching=True, one_on_screen=True).lines
    assert "only the equilibrium on screen is known" in words.plain


def test_a_narrow_list_gives_up_its_last_column_and_does_not_cut_it():
    game = lhtui.load("von-stengel")
    search = Search(game)
    search.run(everything=False)
    catalogue = Catalogue.of(search.survey())

    def drawn(width):
        return listing.draw(game, catalogue, "number", 3, width, 20, searching=False).lines

    assert "leads to" in drawn(76)[1]
    assert drawn(54)[1].plain.endswith("support")
    assert max(line.cell_len for line in drawn(54)) <= 54
