import json
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("profile", "code", "phrases"),
    [
        ("M=1/3,B=2/3:L=1/3,R=2/3", 0, ["is a Nash equilibrium", "2·y4 + 5·y5 = u", "y4=1/3, y5=2/3, u=4."]),
        ("1/2,1/2,0:1/3,2/3", 1, ["row player would switch to M or B and gain 1/2", "1 T 1/2 3 worse"]),
        ("0,0.33,0.67:0.33,0.67", 1, ["exact equilibrium is x = (0, 1/3, 2/3) and y = (1/3, 2/3)"]),
        ("0.33,0.33,0.33:L", 1, ["add up to 0.01 less than 1", "no solution"]),
        ("T=1/2,B=1/2:1/2,1/2", 1, ["But then M earns more", "is negative"]),
        ("1/3,1/3,1/3:1/2,1/2", 1, ["many solutions"]),
    ],
)
def test_the_verdict_is_explained(command, monkeypatch, profile, code, phrases):
    monkeypatch.setenv("COLUMNS", "60")
    got, out, _ = command("check", "von-stengel", profile)
    assert got == code
    assert [phrase for phrase in phrases if phrase not in " ".join(out.split())] == []


def test_json_has_exact_numbers(command):
    code, out, _ = command("check", "von-stengel", "0,0.33,0.67:1/3,2/3", "--json")
    assert code == 1
    assert json.loads(out) == {
        "format": "lhtui-check",
        "version": 1,
        "is_equilibrium": False,
        "x": ["0", "33/100", "67/100"],
        "y": ["1/3", "2/3"],
        "sums": ["1", "1"],
        "payoffs": ["4", "797/300"],
        "regrets": ["0", "1/75"],
        "earnings": [["3", "4", "4"], ["267/100", "53/20"]],
        "exact_equilibrium": {"x": ["0", "1/3", "2/3"], "y": ["1/3", "2/3"]},
        "is_rounding_decided": True,
    }


def test_bad_input_exits_with_2(command):
    code, out, errors = command("check", "von-stengel", "Q:L")
    assert (code, out) == (2, "")
    assert "no strategy 'Q'" in errors


def test_a_gain_too_small_to_show_in_the_table_is_still_named(command):
    Path("g.json").write_text('{"A": [["1"], ["1.00000000000000000001"]], "B": [[0], [0]]}')
    assert "switch to row 2 and gain 1e-20" in command("check", "g.json", "1:3")[1]


def test_a_large_game_is_abridged(command):
    code, out, _ = command("check", "uniform:500", "1:501")
    assert code == 1
    assert len(out.splitlines()) < 20
    assert "more strategies" in out


def test_an_undecided_rounding_is_not_denied(command):
    Path("game.txt").write_text("0,0 0,1\n" + "0,999 0,0\n" * 8)
    code, out, _ = command("check", "game.txt", "1.00" + ",0.00" * 8 + ":1/2,1/2")
    assert code == 1
    assert "too long to decide" in " ".join(out.split())
