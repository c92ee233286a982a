"""A result says what found it, and names the value of a constant-sum game."""

import json
from pathlib import Path

import pytest


def test_auto_says_what_found_its_answer(command):
    _, text, _ = command("solve", "prisoners-dilemma", "--method", "auto")
    assert "Nash equilibrium, found by a scan for a pure equilibrium" in text
    run = json.loads(command("solve", "prisoners-dilemma", "--method", "auto", "--json")[1])
    assert (run["method"], run["found_by"], run["steps"], run["value"]) == ("auto", "pure", 0, None)


def test_trace_refuses_auto(command):
    code, text, errors = command("trace", "hard:4", "--method", "auto")
    assert (code, text, "lhtui solve with --method auto" in errors) == (2, "", True)


def test_a_sweep_explains_the_steps_of_auto_and_does_not_offer_to_step_through_it(command):
    _, text, _ = command("sweep", "--size", "3", "--games", "5", "--method", "auto")
    assert "The steps of auto are its pivots" in text
    assert "open the longest run" in text


@pytest.mark.parametrize("method", ["lh", "tracing"])
def test_the_value_is_the_payoff_of_the_row_player(command, method):
    Path("game.txt").write_text("(3, 7) (0, 10)\n(1, 9) (2, 8)\n")
    arguments = "game.txt", "--method", method
    assert "value    3/2, " in command("solve", *arguments)[1]
    assert "constant-sum game's value is 3/2." in command("trace", *arguments)[1]
    assert json.loads(command("solve", *arguments, "--json")[1])["value"] == "3/2"
    assert json.loads(command("trace", *arguments, "--format", "json")[1])["value"] == "3/2"


def test_other_games_and_unfinished_runs_have_no_value(command):
    assert "value" not in command("solve", "von-stengel")[1]
    assert "value is" not in command("trace", "von-stengel")[1]
    assert json.loads(command("solve", "matching-pennies", "--max-steps", "1", "--json")[1])["value"] is None
