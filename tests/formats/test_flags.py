"""The flags that say how to read a game: in messages, commands, `load`, sweeps and the explorer."""

import json
import os
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lhtui
from lhtui.cli import arguments, console
from lhtui.formats import registry
from lhtui.formats.flags import format_setting, recommended_in
from lhtui.formats.load import reader_of
from lhtui.formats.parsing import ReadOptions
from lhtui.sweeps.saved import load_sweep
from lhtui.tui.commands.sweeping import _read_options
from lhtui.tui.model import saved_state

DATA = Path(__file__).parents[1] / "data"
SIDE_BY_SIDE, DILEMMA = "3,3,0,5\n5,0,1,1\n", lhtui.Game([[3, 0], [5, 1]], [[3, 5], [0, 1]])
FLAGS = shlex.split("--no-header --row-names --drop 'Win rate' --drop -x --diagonal -0.5 --pairs")
KEYWORDS = {"header": False, "row_names": True, "drop": ["Win rate", "-x"], "diagonal": -0.5, "pairs": True}
OPTIONS = ReadOptions(None, False, False, True, ("Win rate", "-x"), "-1/2", True)


@pytest.fixture
def received(monkeypatch):
    """The options that reach the reader for the file g.csv."""
    Path("g.csv").write_text("3,3 0,5\n5,0 1,1\n")
    seen, parse = set(), registry.parse_file
    monkeypatch.setattr(
        registry, "parse_file", lambda file, options: seen.add(options) or parse(file, ReadOptions())
    )
    return seen


@pytest.mark.parametrize("name", ["solve", "trace", "equilibria", "show", "sweep", "convert"])
def test_every_command_hands_the_flags_to_the_reader(command, received, name):
    assert command(name, "g.csv", *(["out.nfg"] if name == "convert" else []), *FLAGS)[0] == 0
    assert received == {OPTIONS}


def test_load_and_sweep_take_the_flags_as_keywords(received):
    lhtui.load("g.csv", **KEYWORDS)
    lhtui.sweep(files="g.csv", **KEYWORDS)
    assert received == {OPTIONS}
    lhtui.load("g.csv", drop="Total", diagonal=0)
    assert ReadOptions(drop=("Total",), diagonal="0") in received


@pytest.mark.parametrize(
    ("keywords", "said"),
    [
        ({"header": 0}, "header must be True or False"),
        ({"row_names": "no"}, "row_names must be True or False"),
        ({"pairs": "no"}, "pairs must be True or False"),
        ({"drop": 3}, "drop takes the names"),
        ({"drop": ["a", " "]}, "drop takes the names"),
        ({"diagonal": "half"}, "diagonal must be a number"),
        ({"diagonal": float("nan")}, "diagonal must be a number"),
        ({"pairs": True, "zero_sum": True}, "one of pairs and zero-sum"),
        ({"header": False}, "only a .* takes --no-header"),
    ],
)
def test_bad_keywords_are_refused(keywords, said):
    with pytest.raises(lhtui.GameError, match=said):
        lhtui.load("paper", **keywords)
    with pytest.raises(lhtui.GameError, match=said):
        lhtui.sweep(games=1, **keywords)


def test_opposite_flags_are_refused(command):
    code, _, errors = command("show", "paper", "--header", "--no-header")
    assert (code, "not allowed with" in errors) == (2, True)
    with pytest.raises(lhtui.GameError, match="one of header and no-header"):
        _read_options("header, no-header")


@given(st.text("ab -'\",.:=#\\é$", min_size=1).filter(lambda name: name == name.strip()))
def test_any_name_survives_a_command_the_form_and_a_message(name):
    options = ReadOptions.of({"header": True, "drop": name, "diagonal": Fraction(-1, 3)})
    assert console.chosen_read_options(arguments.parse(["show", "g", *options.arguments])) == options
    assert _read_options(", ".join(options.flags)) == options
    message = f"'{name}' is a total; pass {' '.join(options.flags)}."
    assert recommended_in(message) == [tuple(options.settings)]


@pytest.mark.parametrize(
    ("message", "choices"),
    [
        ("pass --header --row-names, or --no-header.", ["--header --row-names", "--no-header"]),
        ("pass --drop Total, or --drop 'a --pairs'", ["--drop Total", "--drop 'a --pairs'"]),
        ("pass --drop Total. Or --diagonal VALUE.", ["--drop Total", "--diagonal VALUE"]),
        ("'--pairs' is no number, nor is --headers", []),
        ("g.csv: --drop leaves no rows. --drop and --diagonal are for tables", []),
    ],
)
def test_the_choices_are_found_in_a_message(message, choices):
    assert [" ".join(map(format_setting, each)) for each in recommended_in(message)] == choices


@pytest.mark.parametrize("text", [SIDE_BY_SIDE, "[[3, 3, 0, 5], [5, 0, 1, 1]]"])
def test_the_advice_for_a_wide_lone_matrix_can_be_followed(text):
    Path("g").write_text(text)
    with pytest.raises(lhtui.GameError, match="--pairs") as refusal:
        lhtui.load("g")
    assert "--symmetric" not in str(refusal.value)
    assert lhtui.load("g", pairs=True) == DILEMMA


def test_a_pipe_can_be_read_in_a_second_way():
    read_end, write_end = os.pipe()
    os.write(write_end, SIDE_BY_SIDE.encode())
    os.close(write_end)
    read = reader_of(f"/dev/fd/{read_end}")
    os.close(read_end)
    assert read(ReadOptions("zero-sum")).game.shape == (2, 4)
    assert read(ReadOptions(pairs=True)).game == DILEMMA


def test_a_saved_sweep_keeps_its_flags(command, received):
    assert command("sweep", "g.csv", "--out", "s.json", *FLAGS)[0] == 0
    plan = load_sweep(Path("s.json")).plan
    assert console.chosen_read_options(arguments.parse(shlex.split(plan.command())[1:])) == OPTIONS
    assert command("sweep", "--resume", "s.json", "--diagonal", "-1/2")[0] == 0
    assert "made without --header" in command("sweep", "--resume", "s.json", "--header")[2]
    Path("s.json").write_text(Path("s.json").read_text().replace("Win rate", "Total"))
    assert "checksum" in command("sweep", "--resume", "s.json")[2]


def test_a_sweep_stored_in_version_3_goes_on():
    shutil.copytree(DATA / "sweep-3", ".", dirs_exist_ok=True)
    assert not json.loads(Path("sweep.json").read_text())["complete"]
    resumed = lhtui.sweep(resume="sweep.json")
    assert (resumed["version"], resumed["points"][0]["steps"]) == (3, {str(lhtui.solve(DILEMMA).steps): 1})


async def test_a_place_stored_in_version_2_keeps_its_flags(explore):
    shutil.copytree(DATA / "place-2", saved_state.state_folder("places"))
    async with explore() as user:
        await user.press("r")
        await user.see("Back at")
        assert (user.explorer.game, user.explorer.document.loaded.read_options.pairs) == (DILEMMA, True)


async def test_a_chosen_flag_is_in_the_copied_command_and_the_saved_place(explore):
    Path("g.csv").write_text(SIDE_BY_SIDE)
    async with explore() as user:
        await user.press("o g.csv enter")
        await user.see("only one matrix", "--pairs")
        await user.press("--pairs enter")
        await user.see("Read as")
        await user.press("Y")
        assert (user.explorer.game, "g.csv --pairs" in user.app.clipboard) == (DILEMMA, True)
        saved_state.SavedState().close(user.explorer.place)
    path, _ = saved_state.newest_first("places")[0]
    assert json.loads(path.read_text())["version"] == 2
    assert saved_state.load_place(path).document.loaded.read_options.pairs


async def test_a_paste_in_doubt_is_shown_and_can_be_read_again(explore, monkeypatch):
    def parse(_, options):
        parsed = real("3,3 0,5\n5,0 1,1", ReadOptions())
        doubt = [] if options.diagonal else ["[b]odd; pass --no-header --diagonal VALUE"]
        return type(parsed)(parsed.form, parsed.matrices, warnings=doubt)

    real = registry.parse_text
    monkeypatch.setattr(registry, "parse_text", parse)
    async with explore() as user:
        await user.paste("a table")
        await user.see("as shown", r"\[b\]odd")
        assert user.explorer.game == DILEMMA
        await user.press("down enter half enter")
        await user.see("diagonal must be a number")
        await user.press("0.5 enter")
        await user.settle()
        assert user.explorer.document.loaded.read_options == ReadOptions(header=False, diagonal="1/2")
        assert len(user.app.screen_stack) == 1


async def test_typed_text_that_is_refused_can_be_edited(explore):
    async with explore() as user:
        await user.press("v 1_2_3 ctrl+d edit enter")
        assert user.app.screen.query_one("TextArea").text == "1 2 3"
