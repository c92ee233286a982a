import doctest
import re
import runpy
import shlex
from importlib import import_module
from pathlib import Path

import pytest

import lhtui
from lhtui.formats.load import read_pasted

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
VARYING = re.compile(r'"exact_decisions": \d+')
"""It depends on whether the kernel is loaded already."""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_the_commands_run_and_print_what_is_shown(page, command):
    for block in blocks(page, "console"):
        for example in block.split("$ lhtui ")[1:]:
            words, _, shown = example.partition("\n")
            code, out, _ = command(*shlex.split(words))
            assert code == 0
            assert VARYING.sub("", out) == VARYING.sub("", shown) or (out and not shown)


def test_the_python_examples_hold():
    outcome = doctest.testfile(str(ROOT / "docs/interface.md"), module_relative=False, encoding="utf-8")
    assert outcome.failed == 0 < outcome.attempted


@pytest.mark.parametrize("name", sorted(set(lhtui.__all__) - {"GameError"}))
def test_each_public_name_has_a_worked_example(name):
    outcome = doctest.testmod(import_module(getattr(lhtui, name).__module__))
    assert outcome.failed == 0 < outcome.attempted


def test_the_public_names_stay():
    assert set(lhtui.__all__) >= {"Game", "GameError", "equilibria", "load", "solve", "sweep", "trace"}
    assert all(callable(getattr(lhtui, name)) for name in lhtui.__all__)


@pytest.mark.parametrize("text", blocks(ROOT / "docs/formats.md", "game"))
def test_every_form_shows_the_same_game(text):
    assert read_pasted(text).game == lhtui.Game([[3, 0], [0.5, 1]], [[2, 0], [0, 4]])


def test_a_game_saved_in_version_1_still_opens():
    game = lhtui.load(ROOT / "tests/data/game-1.json")
    assert (game, game.rows) == (lhtui.load("von-stengel"), ("T", "M", "B"))


def test_the_page_of_keys_is_the_table_of_actions():
    made = runpy.run_path(str(ROOT / "scripts/make_docs.py"))["keys_page"]()
    assert (ROOT / "docs/keys.md").read_text("utf-8") == made


def test_every_link_leads_to_a_file():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\(([\w./-]+)", page.read_text("utf-8"))
    ]
    assert set(PAGES[1:]) <= set(links)
    assert [link for link in links if not link.exists()] == []
