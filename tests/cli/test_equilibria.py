import json
from fractions import Fraction

import pytest

KEYS = {
    "row": lambda each: -Fraction(each["payoffs"][0]),
    "column": lambda each: -Fraction(each["payoffs"][1]),
    "sum": lambda each: -sum(map(Fraction, each["payoffs"])),
    "support": lambda each: len(each["support"]),
}


@pytest.fixture
def document(command):
    return lambda *words: json.loads(command("equilibria", *words, "--json")[1])


@pytest.mark.parametrize("order", KEYS)
def test_sorting_moves_equilibria_and_keeps_their_numbers(command, document, order):
    plain = document("many-equilibria", "--all")["equilibria"]
    assert [each["number"] for each in plain] == list(range(1, len(plain) + 1))
    expected = sorted(plain, key=KEYS[order])
    assert document("many-equilibria", "--all", "--sort", order)["equilibria"] == expected != plain
    lines = command("equilibria", "many-equilibria", "--all", "--sort", order)[1].splitlines()
    assert [line.split()[0] for line in lines if "  x = " in line] == [f"#{e['number']}" for e in expected]


def test_components_are_given_only_with_the_whole_list(document):
    assert document("continuum")["components"] is None
    assert document("continuum", "--all")["components"][1] == {
        "equilibria": [2, 3],
        "index": 0,
        "subsets": [{"equilibria": [2, 3], "xs": [["1", "0"]], "ys": [["1", "0"], ["1/2", "1/2"]]}],
    }


def test_words_come_before_the_table_and_only_where_they_add_to_it(command):
    out = command("equilibria", "continuum", "--all")[1]
    assert out.index("Row plays Out") < out.index("reached")
    assert "C1" not in command("equilibria", "von-stengel", "--all")[1]


@pytest.mark.parametrize(
    ("table", "marked"),
    [("0,0 3,1\n1,3 2,2", [["1/2", "1/2"]]), ("1,2 0,0\n0,0 2,1", [])],
    ids=["hawk-dove", "not symmetric"],
)
def test_only_a_symmetric_game_has_symmetric_equilibria(command, document, tmp_path, table, marked):
    path = tmp_path / "game.txt"
    path.write_text(table)
    assert [each["x"] for each in document(path, "--all")["equilibria"] if each["symmetric"]] == marked
    assert command("equilibria", path, "--all")[1].count(": symmetric") == len(marked)
