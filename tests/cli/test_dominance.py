import json
from pathlib import Path

MIXED = "1,0 1,0\n3,1 0,0\n0,0 3,1"


def test_each_step_has_its_reason_and_what_is_left_keeps_the_old_labels(command):
    Path("g.txt").write_text(MIXED)
    code, out, _ = command("dominance", "g.txt")
    lines = [" ".join(each.split()) for each in out.splitlines()]
    assert code == 0
    assert " ".join(lines).startswith(
        "1. Row 1 is strictly dominated by 1/2 of row 2 and 1/2 of row 3, "
        "which earns (3/2, 3/2) instead of (1, 1)."
    )
    assert lines[5:8] == ["column 4 column 5", "row 2 3, 1 0, 0", "row 3 0, 0 3, 1"]


def test_json_has_exact_weights(command):
    Path("g.txt").write_text(MIXED)
    document = json.loads(command("dominance", "g.txt", "--json")[1])
    assert document["steps"] == [{"label": 1, "by": {"2": "1/2", "3": "1/2"}, "strict": True}]
    assert (document["rows"], document["columns"], document["weak"]) == ([2, 3], [4, 5], False)


def test_weak_dominance_is_used_only_on_request_and_warns(command):
    Path("g.txt").write_text("1,1 0,0\n0,0 0,0")
    assert "No strategy is strictly dominated" in command("dominance", "g.txt")[1]
    out = command("dominance", "g.txt", "--weak")[1]
    assert (
        "weakly dominated by row 1, which earns (1, 0) instead of (0, 0)" in out
        and "can lose equilibria" in out
    )
    assert "can lose equilibria" in command("dominance", "g.txt", "--weak", "--json")[2]


def test_a_long_run_is_abridged(command):
    out = command("dominance", "uniform:200x2")[1]
    assert len(out.splitlines()) < 50 and "more steps, which --json lists" in out
