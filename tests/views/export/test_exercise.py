import re

import pytest

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from lhtui.views.tableaux.forms import TableauForm
from tests.support.games import solver


def sheet(game, form="text", later_labels=(), **options):
    run_spec = RunSpec(solver(label=1), later_labels=later_labels)
    return "".join(TraceExport(lhtui.load(game), run_spec, exercise=True, **options).text(form))


@pytest.mark.parametrize("form", ["text", "markdown", "latex"])
@pytest.mark.parametrize("tableau", TableauForm)
def test_after_the_starting_tableaux_all_paths_of_one_length_look_alike(form, tableau):
    games = ["exercise:3,steps=9", "exercise:3,steps=9,seed=1", "integer:3,index=10"]  # The last has ties.
    assert [lhtui.solve(lhtui.load(game)).steps for game in games] == [9, 9, 9]
    sheets = [sheet(game, form, tableau=tableau) for game in games]
    assert len({each[each.index("Label 1 is dropped") :] for each in sheets}) == 1
    for each in sheets:
        start = each[each.index("Step 0") : each.index("Label 1 is dropped")]
        assert not re.search(r"ratio|min\b|tie|▼|▶|\[-?\d|\*\*|fbox", start)


def test_the_usual_handout_has_the_same_steps_with_the_answers(command):
    solution, blanks = (
        command("trace", "von-stengel", "--label", 2, *flag)[1] for flag in ([], ["--exercise"])
    )
    assert re.findall(r"^Step \d+", blanks, re.M) == re.findall(r"^Step \d+", solution, re.M)
    assert re.search(r"s5 = +1 +-2 +-6 +-1\n", blanks)
    assert blanks.count("______ enters") == solution.count(" enters ") == 4
    assert blanks.endswith("y = (______, ______).\n\nPayoffs ______ and ______.\n")


def test_each_equilibrium_of_a_longer_walk_gets_its_blanks():
    text = sheet("von-stengel", later_labels=(2,))
    assert re.search(r"Nash equilibrium: .*Label 2 is dropped.*Nash equilibrium: ", text, re.S)
    assert sheet("von-stengel", later_labels=(1,)).endswith(f"The path ends at {'_' * 30}.\n")


def test_latex_sets_blanks_as_rules():
    source = sheet("von-stengel", "latex", tableau=TableauForm.INTEGER)
    assert r"scaled by \blank{}" in source
    assert not re.search(r"\\_|U\+", source)


def test_the_symmetric_method_has_one_blank_tableau(command):
    code, text, _ = command("trace", "rock-paper-scissors", "--method", "symmetric", "--exercise")
    assert code == 0
    assert "Step 1\n\nTableau\n" in text
    assert "z has the labels ___" in text


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("von-stengel --format json", "text, markdown or latex, not json"),
        ("von-stengel --method tracing", "lh or symmetric, not tracing"),
        ("von-stengel --method mip", "lh or symmetric, not mip"),
        ("von-stengel --cap 2", "lh or symmetric, not capped"),
        ("integer:2x13", "the limit is 12 strategies"),
    ],
)
def test_what_can_have_no_blanks_is_refused(command, tmp_path, words, cause):
    code, _, errors = command("trace", *words.split(), "--exercise", "-o", tmp_path / "sheet")
    assert (code, (tmp_path / "sheet").exists()) == (2, False)
    assert cause in errors
