from pathlib import Path

import pytest

import lhtui
from lhtui.formats.save import save_game
from tests.formats.examples import load, short_id


def test_outcome_zero_pays_nothing():
    assert load('NFG 1 R "" {"" ""} {1 2} {{"" 5, 6}} 0 1') == lhtui.Game([[0, 5]], [[0, 6]])


def test_cells_are_written_down_the_columns_with_fractions():
    game = lhtui.Game([[1, 2, 3], [4, 5, 0.5]], [[11, 12, 13], [14, 15, 16]])
    save_game(game, Path("g.nfg"))
    assert Path("g.nfg").read_text().endswith("\n1 11  4 14\n2 12  5 15\n3 13  1/2 16\n")


def test_an_nfg_has_only_the_names_that_gambit_accepts():
    save_game(lhtui.Game([[1]], [[1]], title="Café", rows=["a  b\\"], columns=["戦"]), Path("g.nfg"))
    assert Path("g.nfg").read_text("ascii").startswith('NFG 1 R "Caf&#233;"')
    assert '{ { "a &#32;b&#92;" } { "&#25126;" } }' in Path("g.nfg").read_text()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('NFG 1 R "" {"" ""} {1 1} {{"" 1 2}\n{"" 1 2 3}} 1', "line 2: .* 2 payoffs"),
        ('NFG 1 R "" {"" ""} {1 2}\n1 2\n3', "line 3: expected 4 payoffs"),
        ('NFG 1 R "" {"" ""} {1 2}\n1 2\n3 x', "line 3: 'x'"),
        ('NFG 1 R "" {"" "" ""} {1 1 1} 1 2 3', "3 players"),
        ('NFG 1 R "" {"" ""} {5001 5000} 1', "25 million"),
        ('NFG 1 R "" {"" ""} {1 1} {{"" 1 2}}\n2', "line 2: .* no such outcome"),
        ('NFG 1 R "open', "never closed"),
        ('EFG 2 R "" {}', "extensive"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(lhtui.GameError, match=cause):
        load(content)
