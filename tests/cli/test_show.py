import json
from pathlib import Path

import lhtui


def test_show_prints_the_payoffs_exactly_and_names_as_plain_text(command):
    document = {"A": [["1/3", "0.125"]], "B": [[-2, 10]], "rows": ["[b]\x1b[2Jx"], "columns": ["L", "R"]}
    Path("g.json").write_text(json.dumps({"format": "lhtui-game", "version": 1, **document}))
    code, out, _ = command("show", "g.json")
    lines = [" ".join(each.split()) for each in out.splitlines()]
    assert (code, lines[:4]) == (0, ["g.json (1×2)", "", "2 L 3 R", "1 [b][2Jx 1/3, -2 1/8, 10"])
    assert "The rows are named" in out


def test_show_says_what_the_flags_did_and_what_is_in_doubt(command):
    Path("g.txt").write_text("U 5 2\nD 3 4\nTotal 9 9")
    out = command("show", "g.txt", "--zero-sum", "--costs")[1]
    assert all(words in out for words in ("-5, 5", "gets its negative", "are costs", "Note: "))


def test_a_large_game_is_abridged_to_its_first_and_last_strategies(command):
    lines = command("show", "uniform:5000")[1].splitlines()
    assert len(lines) < 70
    assert max(map(len, lines)) <= 100
    assert any(each.startswith("5000 ") for each in lines)


def test_a_game_too_wide_for_pairs_gets_even_tables_for_each_player(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    game, lines = lhtui.load("hard:8"), command("show", "hard:8")[1].splitlines()
    assert max(map(len, lines)) <= 50
    for player, payoffs in (("row", game.A), ("column", game.B)):
        for part, columns in ((1, slice(4)), (2, slice(4, 8))):
            first_row = lines[lines.index(f"The {player} player's payoffs, part {part} of 2") + 2]
            assert first_row.split() == ["1", *map(str, payoffs[0][columns])]


def test_a_game_without_a_title_is_called_by_its_file_but_not_stored_so(command):
    Path("duel.txt").write_text("3,3 0,5\n5,0 1,1")
    assert all("duel.txt" in command(name, "duel.txt")[1] for name in ("solve", "trace", "show"))
    assert json.loads(command("trace", "duel.txt", "--format", "json")[1])["title"] == ""
    command("convert", "duel.txt", "out.json")
    assert lhtui.load("out.json").title == lhtui.load("duel.txt").title == ""
