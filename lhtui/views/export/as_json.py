"""A trace as JSON, with every number exact."""

import json
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import CAP, LABEL
from lhtui.engine.methods.replaying import Route
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sentences import explain
from lhtui.views.path.sheets import natural_focus
from lhtui.views.text.lines import window
from lhtui.views.text.numbers import in_full

FORMAT, VERSION = "lhtui-trace", 1
MOST = 40
"""Rows and columns of a tableau. A larger one is cut to the part around the pivot."""


def write(game: Game, route: Route, scenes: Iterable[Scene]) -> Iterator[str]:
    """One object, which is written a step at a time, so that a long path is never held whole."""
    yield "{" + _members(_about(game, route)) + ', "path": [\n'
    for scene in scenes:
        separator = ",\n" if scene.moment.step else ""
        yield separator + json.dumps(_place(scene))
    yield "\n], " + _members(_end(scene)) + "}\n"


def _members(fields: dict[str, Any]) -> str:
    """An object's text without its braces."""
    return json.dumps(fields)[1:-1]


def _about(game: Game, route: Route) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "title": game.title,
        "shape": game.shape,
        "rows": game.rows,
        "columns": game.columns,
        "method": route.solver.name,
        "label": route.solver[LABEL],
        "cap": route.solver.in_force(CAP),
    }


def _end(last: Scene) -> dict[str, Any]:
    ended = last.moment.cursor.ended
    found = last.in_full() if ended and last.is_nash else None
    return {"steps": last.moment.step, "finished": ended, "equilibrium": found}


def _place(scene: Scene) -> dict[str, Any]:
    """`entering` and `leaving` are those of the pivot that led here, as in `lhtui.trace`."""
    pivot = scene.journey.pivot(scene.moment.step) if scene.moment.step else None
    return {
        "step": scene.moment.step,
        "kind": scene.kind,
        "entering": str(pivot.entering) if pivot else None,
        "leaving": str(pivot.leaving) if pivot else None,
        "missing": scene.missing,
        "duplicate": scene.duplicate,
        "sentence": explain(scene).plain,
        "tableaux": {SIDES[side]: _tableau(scene, side) for side in (P, Q)},
    }


def _tableau(scene: Scene, side: int) -> dict[str, Any]:
    tableau = scene.tableaux[side]
    focus_row, focus_column = natural_focus(scene, side)
    basic, nonbasic = _around(tableau.rows, focus_row), _around(tableau.columns, focus_column)
    tableau.prepare(basic, nonbasic)
    return {
        "shift": in_full(Fraction(tableau.polytope.shift)),
        "complete": max(len(tableau.rows), len(tableau.columns)) <= MOST,
        "basic": [str(tableau.variable(label)) for label in basic],
        "nonbasic": [str(tableau.variable(label)) for label in nonbasic],
        "values": [in_full(tableau.value(label)) for label in basic],
        "coefficients": [[in_full(tableau.coefficient(row, column)) for column in nonbasic] for row in basic],
    }


def _around(labels: Sequence[int], focus: int) -> list[int]:
    return [labels[at] for at in window(len(labels), focus, MOST)]
