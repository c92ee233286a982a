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
        "ranges": [[["1", "1"], ["0", "0"]], [["1/2", "1"], ["0", "1/2"]]],
    }


def test_a_continuum_is_given_with_the_range_of_each_probability(command):
    out = command("equilibria", "continuum", "--all")[1]
    assert "Column's probabilities: Fight 1/2 to 1, Yield 0 to 1/2." in out
    assert "Row's probabilities" not in out


@pytest.mark.parametrize("flags", [(), ("--all",), ("--pure",)])
def test_every_listing_names_the_value_of_a_constant_sum_game(command, document, tmp_path, flags):
    path = tmp_path / "game.txt"
    for b, words, value in (
        ("-1 0\n0 -1/2", "zero-sum, and its value is 1/3.", "1/3"),
        ("0 1\n1 1/2", "constant-sum, and its value is 1/3 to Row.", "1/3"),
        ("0 2\n2 1", "", None),
    ):
        path.write_text(f"2 2\n\n1 0\n0 1/2\n\n{b}\n")
        out = " ".join(command("equilibria", str(path), *flags)[1].split())
        assert words in out if value else "value" not in out
        assert document(str(path), *flags)["value"] == value


def test_pure_equilibria_are_listed_without_paths(command, document):
    found = document("coordination", "--pure")
    assert (found["pure"], found["complete"], found["components"]) == (True, True, None)
    assert [(each["support"], each["index"], each["reachable"]) for each in found["equilibria"]] == [
        ([k, k + 3], 1, None) for k in (1, 2, 3)
    ]
    out = command("equilibria", "coordination", "--pure")[1]
    assert out.startswith("3 pure equilibria.")
    assert "reached" not in out
    assert command("equilibria", "matching-pennies", "--pure")[1].startswith("No pure equilibrium.")


def test_a_json_document_that_would_fill_the_memory_is_refused(command, monkeypatch):
    monkeypatch.setattr("lhtui.cli.equilibria.MOST_JSON_PROBABILITIES", 10)
    code, out, error = command("equilibria", "coordination", "--pure", "--json")
    assert (code, out, "too many for --json" in error) == (2, "", True)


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
