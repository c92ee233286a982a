import pytest

import lhtui
from tests.formats.examples import load, read_text, short_id


@pytest.mark.parametrize(
    ("text", "solver"),
    [
        ("2  0  1  1\n1  0  1  2\n\n2  1  0  3\n1  1  0  1\n\n*Number of equilibria found: 2\n", "lrsnash"),
        ("NE,1,0,1,0\nNE,1/2,1/2,0.25,0.75\n", "Gambit"),
        ("  EE  1  P1:  (1)  1  0  EP=  3  P2:  (1)  1  0  EP=  2\n", "Savani"),
        ("(array([1., 0.]), array([0.5, 0.5]))", "Nashpy"),
        ("[(array([1., 0.]), array([1., 0.])),\n (array([0., 1.]), array([0., 1.]))]", "Nashpy"),
        ("[0.25 0.75] [1. 0.]", "Nashpy"),
    ],
    ids=short_id,
)
def test_a_report_of_equilibria_is_refused_by_name(text, solver):
    with pytest.raises(lhtui.GameError, match=f"equilibria from {solver}"):
        load(text)


@pytest.mark.parametrize(
    "text", ["NE,1,0,0\nSW,0,1,0", "[[1., 0., 0.], [0., 1., 0.]]", "[[1. 0. 0.] [0. 1. 0.]]"]
)
def test_a_game_that_resembles_a_report_is_read(text):
    assert load(text, zero_sum=True).A == [[1, 0, 0], [0, 1, 0]]


def test_the_game_at_the_top_of_savanis_report_is_read():
    game = "2 x 2 Payoff matrix A:\n\n 1 1\n 0 1\n\n2 x 2 Payoff matrix B:\n\n 1 2\n 0 1\n\n"
    loaded = read_text(game + " EE  1  P1:  (1)  1  0  EP=  1  P2:  (1)  0  1  EP=  2\n{1}  x  {1}")
    assert (loaded.game.A, loaded.game.B) == ([[1, 1], [0, 1]], [[1, 2], [0, 1]])
    assert "Savani" in loaded.warnings[0]


@pytest.mark.parametrize("start", ["", '<?xml version="1.0"?>', '<?xml version="1.0"?>\n'])
def test_the_xml_of_game_theory_explorer_is_refused_by_name(start):
    with pytest.raises(lhtui.GameError, match="Game Theory Explorer"):
        read_text(start + '<gte version="0.1">\n<payoffs player="1">\n1 2\n3 4\n</payoffs>\n</gte>')
