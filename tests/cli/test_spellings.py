"""Other ways to ask for the same."""

import json
import re
from pathlib import Path

import pytest

from lhtui.cli.arguments import COMMANDS, parse
from lhtui.sweeps.plan import make_plan


@pytest.mark.parametrize(("words", "usage"), [([], "lhtui [GAME]"), (["solve"], "lhtui solve")])
def test_help_is_a_command_too(capsys, words, usage):
    with pytest.raises(SystemExit, match="0"):
        parse(["help", *words])
    assert capsys.readouterr().out.startswith(f"usage: {usage}")


def test_commas_group_the_digits_of_a_count_but_part_a_list(command):
    plan = make_plan({"games": "1,000", "max_steps": "2,500,000", "size": "20,100"})
    assert (plan.games, plan.limit, plan.values("size")) == (1000, 2_500_000, [(20, 20), (100, 100)])
    assert "1,000 games" in command("sweep", "--size", 3, "--games", "1,000")[1]
    assert command("sweep", "--games", "10,20")[0] == 2


@pytest.mark.parametrize(
    ("flag", "given", "advice"),
    [("--cap", "2-30", "write 2:30"), ("--size", "5,10..20", "write 10:20"), ("--size", "1,000", "commas")],
)
def test_a_list_in_another_notation_gets_advice(command, flag, given, advice):
    code, _, error = command("sweep", flag, given)
    assert code == 2
    assert advice in error


def test_the_ending_chooses_the_format_of_a_trace_unless_one_is_given(command):
    assert command("trace", "von-stengel", "-o", "path.TEX")[:2] == (0, "")
    assert Path("path.TEX").read_text() == command("trace", "von-stengel", "--format", "tex")[1]
    command("trace", "von-stengel", "-o", "path.md", "--format", "json")
    assert json.loads(Path("path.md").read_text())["finished"]
    assert command("trace", "von-stengel", "-o", "path.pdf")[0] == 2


@pytest.mark.parametrize("name", ["game.json", "~/game.json"])
def test_a_trace_does_not_replace_its_own_game(command, monkeypatch, name):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    command("convert", "von-stengel", "game.json")
    before = Path("game.json").read_text()
    assert "holds the game" in command("trace", name, "-o", "./game.json")[2]
    assert Path("game.json").read_text() == before


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_of_a_command_speaks_only_of_flags_that_it_takes(name, capsys):
    with pytest.raises(SystemExit):
        parse([name, "--help"])
    usage, _, rest = capsys.readouterr().out.partition("\n\n")
    taken = {"--help", "--out", *re.findall(r"--[a-z]+", usage)}  # The usage shows their short forms.
    assert set(re.findall(r"--[a-z]+", rest)) <= taken
