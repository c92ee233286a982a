import json
import re
import shutil
import subprocess
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import lhtui
from lhtui.files.writing import OutputFile
from lhtui.formats.load import SAMPLE_NAMES
from lhtui.formats.save import save_game
from lhtui.sweeps import paper
from lhtui.sweeps.saved import load_sweep, save_sweep

AWKWARD = {"title": r"[/x] 50% $&_#{}~^\ <b>", "rows": ["a|b", "*é戦*"], "columns": ["[x](y)", "--`"]}


@pytest.fixture
def awkward():
    save_game(lhtui.Game([[1, 0], [0, 1]], [[0, 2], [1, 0]], **AWKWARD), Path("awkward.json"))
    return "awkward.json"


def test_solve_prints_the_equilibrium(command):
    code, out, _ = command("solve", "von-stengel", "--label", 2)
    assert code == 0
    assert "Nash equilibrium after 4 pivots, by label 2" in out
    assert "2 M: 1/3, 3 B: 2/3" in out
    assert "exact arithmetic" in out


def test_exact_numbers_are_strings_in_json_and_floats_are_numbers(command):
    exact, floats = (
        json.loads(command("solve", "von-stengel", "--label=2", "--json", "--arithmetic", a)[1])
        for a in ("exact", "float")
    )
    assert (exact["y"], exact["payoffs"], exact["regret"]) == (["1/3", "2/3"], ["4", "8/3"], "0")
    assert floats["y"] == [1 / 3, 2 / 3]


@pytest.mark.parametrize("words", [["solve"], ["solve", "--json"], ["trace"], ["trace", "--format=json"]])
def test_a_path_that_is_cut_is_no_equilibrium(command, words):
    code, out, _ = command(*words, "hard:6", "--max-steps", 5)
    assert code == 1
    assert "Nash" not in out
    assert re.search('unfinished|"finished": false|path goes on', out)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve"], "GAME"),
        (["solve", "paper", "--label", "x"], "label must be a whole number"),
        (["solve", "paper", "--lable", "1"], "--lable"),
        (["sovle"], "Did you mean solve"),
        (["sovle", "paper"], "Did you mean solve"),
        (["sweep", "--rho", "-3:1"], "rho"),
        (["sweep", "--resume", "nothing.json"], "nothing.json"),
        (["reproduce", "steps20"], "Did you mean steps-20"),
        (["convert", "paper", "out.xlsx"], ".csv"),
        (["convert", "uniform:6000", "out.nfg"], "25 million"),
        (["paper", "--label", "9"], "from 1 to 5"),
        (["paper"], "lhtui solve"),
    ],
)
def test_bad_input_gets_exit_code_2_and_its_cause(command, words, cause):
    code, out, err = command(*words)
    assert (code, out) == (2, "")
    assert cause in err


def test_a_text_trace_has_the_textbook_tableau(command):
    out = command("trace", "von-stengel", "--label", 2)[1]
    assert re.search(r"s4 = +2/3 +-7/3 +-8/3 +1/3", out)
    assert re.search(r"▶r3 = +1 +0 +\[-6\] +1/6 min", out)
    assert "Label 5 is duplicate, so y5 enters Q" in out


def test_a_json_trace_is_exact(command):
    document = json.loads(command("trace", "von-stengel", "--label", 2, "--format", "json")[1])
    assert [step["leaving"] for step in document["path"]] == [None, "s5", "r3", "s4", "r2"]
    assert document["path"][1]["tableaux"]["P"]["coefficients"][0] == ["-7/3", "-8/3", "1/3"]
    assert document["equilibrium"] == {"x": ["0", "1/3", "2/3"], "y": ["1/3", "2/3"], "payoffs": ["4", "8/3"]}


def test_names_stay_text_in_every_trace(command, awkward):
    text, markdown, document = (
        command("trace", awkward, "--format", form)[1] for form in ("text", "markdown", "json")
    )
    tokens = MarkdownIt().enable("table").parse(markdown)
    shown = ["".join(child.content for child in token.children) for token in tokens if token.children]
    assert shown[0] == json.loads(document)["title"] == text.splitlines()[0] == AWKWARD["title"]
    assert {"1 a|b", "2 *é戦*", "3 [x](y)", "4 --`"} <= set(shown)


def test_latex_escapes_every_special_character(command, awkward):
    source = command("trace", awkward, "--format", "latex")[1]
    assert r"50\% \$\&\_\#\{\}\textasciitilde{}\textasciicircum{}\textbackslash{}" in source
    assert "(U+6226)" in source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(command, awkward):
    letters = "".join(map(chr, range(32, 400)))
    save_game(lhtui.Game([["1e-30"]], [[-1]], title=letters), Path("letters.json"))
    for game in (awkward, "letters.json", "uniform:30"):
        Path("path.tex").write_text(command("trace", game, "--format", "latex", "--max-steps", 4)[1])
        done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "path.tex"], capture_output=True)
        assert done.returncode == 0, done.stdout[-1500:]


def test_equilibria_says_why_one_is_not_reached(command):
    assert "not reached" not in command("equilibria", "unreachable")[1]
    assert (
        "the paths of #2 and #3 lead only to each other" in command("equilibria", "unreachable", "--all")[1]
    )
    document = json.loads(command("equilibria", "degenerate", "--all", "--json")[1])
    assert (document["complete"], document["continuum"], document["witness"]["best_responses"]) == (
        True,
        True,
        [4, 5],
    )
    assert [each["reachable"] for each in document["equilibria"]] == [True, False, False]


def test_a_sweep_prints_its_charts_and_findings(command):
    code, out, _ = command(
        "sweep",
        "--size",
        "8:16:4",
        "--method",
        "lh,capped",
        "--cap",
        "2:6",
        "--games",
        500,
        "--max-steps",
        40,
    )
    assert code == 0
    for words in (
        "by cap",
        "by size",
        "fall back",
        "lh: longest",
        "support size",
        "99.5%",
        "best cap",
        "exponent",
        "lower bounds",
    ):
        assert words in out


def test_a_new_sweep_does_not_replace_an_unfinished_one(command):
    lhtui.sweep(size=4, games=10, out="saved.json")
    half = load_sweep(Path("saved.json"))
    with closing(OutputFile(Path("saved.json"))) as out:
        save_sweep(replace(half, plan=replace(half.plan, games=20)), out)
    assert "--resume saved.json" in command("sweep", "--out", "saved.json")[2]
    assert "size differs" in command("sweep", "--resume", "saved.json", "--size", 5)[2]


@pytest.mark.parametrize("option", ["--out", "--csv"])
def test_a_sweep_replaces_only_its_own_kind_of_file(command, option):
    Path("mine").write_text("a game")
    assert "mine exists" in command("sweep", "--games", 5, option, "mine")[2]
    assert Path("mine").read_text() == "a game"
    assert [command("sweep", "--games", 5, option, "new")[0] for _ in range(2)] == [0, 0]


def test_every_figure_is_drawn_beside_the_papers_claim(command, monkeypatch):
    for name, figure in paper.FIGURES.items():
        few = figure.sample._replace(games=max(2, figure.sample.games // 500))
        monkeypatch.setitem(paper.FIGURES, name, replace(figure, sample=few))
    code, out, _ = command("reproduce")
    sections = re.split(r"^[a-z0-9-]+: ", out, flags=re.MULTILINE)[1:]
    assert (code, len(sections)) == (0, len(paper.FIGURES))
    assert all("┌" in section and "paper" in section and "ours" in section for section in sections)
    assert "DIFFERS growth exponent: paper about 7" in out


def test_convert_completes_a_lone_matrix(command):
    Path("one.txt").write_text("1 -1\n-1 1\n")
    assert command("convert", "one.txt", "two.nfg", "--zero-sum")[0] == 0
    assert lhtui.load("two.nfg") == lhtui.load("matching-pennies")


def test_samples_lists_each(command):
    assert re.findall(r"^\S+", command("samples")[1], re.MULTILINE) == list(SAMPLE_NAMES)
