"""A trace as JSON, with every number exact."""

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from lhtui.engine.games.game import Game
from lhtui.engine.methods.replaying import Route
from lhtui.engine.pivoting.position import P, Q
from lhtui.views.path.scene import SIDES, Scene
from lhtui.views.path.sentences import explain
from lhtui.views.path.tableau import natural_focus
from lhtui.views.text.lines import window
from lhtui.views.text.numbers import in_full

FORMAT, VERSION = "lhtui-trace", 1
MOST = 40
"""Rows and columns of a tableau. A larger one is cut to the part around the pivot."""


def write(game: Game, route: Route, scenes: Iterable[Scene]) -> Iterator[str]:
    method = route.method
    about = {"format": FORMAT, "version": VERSION, "title": game.title, "shape": game.shape}
    about |= {"rows": game.rows, "columns": game.columns, "method": method.name, "label": method.label}
    about |= {"cap": method.cap_in_force}
    yield json.dumps(about)[:-1] + ', "path": [\n'
    for scene in scenes:
        yield ",\n" * bool(scene.moment.step) + json.dumps(_place(scene))
    ended = scene.moment.cursor.ended
    found = scene.in_full() if ended and scene.is_nash else None
    end = {"steps": scene.moment.step, "finished": ended, "equilibrium": found}
    yield "\n], " + json.dumps(end)[1:] + "\n"


def _place(scene: Scene) -> dict[str, Any]:
    """`entering` and `leaving` are those of the pivot that led here, as in `lhtui.trace`."""
    pivot = scene.journey.pivot(scene.moment.step) if scene.moment.step else None
    return {
        "step": scene.moment.step,
        "kind": scene.kind,
        "entering": pivot and str(pivot.entering),
        "leaving": pivot and str(pivot.leaving),
        "missing": scene.missing,
        "duplicate": scene.duplicate,
        "sentence": explain(scene).plain,
        "tableaux": {SIDES[side]: _tableau(scene, side) for side in (P, Q)},
    }


def _tableau(scene: Scene, side: int) -> dict[str, Any]:
    tableau = scene.tableaux[side]
    basic, nonbasic = (
        [labels[at] for at in window(len(labels), focus, MOST)]
        for labels, focus in zip((tableau.rows, tableau.columns), natural_focus(scene, side), strict=True)
    )
    tableau.prepare(nonbasic)
    return {
        "shift": in_full(Fraction(tableau.polytope.shift)),
        "complete": max(len(tableau.rows), len(tableau.columns)) <= MOST,
        "basic": [str(tableau.variable(label)) for label in basic],
        "nonbasic": [str(tableau.variable(label)) for label in nonbasic],
        "values": [in_full(tableau.value(label)) for label in basic],
        "coefficients": [[in_full(tableau.coefficient(row, column)) for column in nonbasic] for row in basic],
    }
