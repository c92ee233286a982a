from lhtui.views.equilibria import listing


def test_an_empty_list_does_not_deny_the_equilibrium_on_screen():
    [words] = listing.draw_empty(100, searching=True, one_on_screen=True).lines
    assert "only the equilibrium on screen is known" in words.plain
