import re

import pytest

import lhtui
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.export.documents import TraceExport
from lhtui.views.export.latex import typeset
from tests.support.games import solver


def handout(game, label=1):
    return "".join(TraceExport(game, RunSpec(solver(label=label))).text("latex"))


@pytest.mark.parametrize(
    ("plain", "set_in_type"),
    [
        ("so x12 enters P.", "so $x_{12}$ enters $P$."),
        ("Payoffs -1/3 and -2.5.", "Payoffs $-1/3$ and $-2.5$."),
        ("-1.5e-7 min", r"$-1.5\cdot10^{-7}$ min"),
        ("w = 1 - Az", "$w$ = 1 $-$ $Az$"),
        ("(1-t)", "($1-t$)"),
        ("A quasi-equilibrium, rows 3-9", "A quasi-equilibrium, rows 3--9"),
    ],
)
def test_numbers_and_variables_become_mathematics(plain, set_in_type):
    assert typeset(plain) == set_in_type


def test_a_name_that_looks_like_a_variable_or_a_number_stays_text():
    source = handout(lhtui.Game([[1]], [[1]], rows=["x1"], columns=["-2"]))
    assert "so $x_{1}$ enters" in source
    assert r"Support \{x1\} $\times$ \{-2\}" in source


def test_only_a_shifted_game_has_its_shift_explained():
    assert "shift" not in handout(lhtui.load("von-stengel"))
    source = handout(lhtui.Game([[1, 2]], [[-3, 1]]))
    assert re.search(r"shifted first, to \$B\$ \+ \d\. .* changes no best response", source)


def test_the_pictures_number_each_point_by_the_step_that_reaches_it():
    _, *pictures = handout(lhtui.load("von-stengel"), label=2).split(r"\begin{picture}")
    assert [re.findall(r"\\scriptsize (\d)", each) for each in pictures] == [["1", "3"], ["2", "4"]]
    assert "{picture}" not in handout(lhtui.load("integer:4"))
