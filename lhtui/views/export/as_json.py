"""A trace as JSON, with every number exact."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import CAP, LABEL
from lhtui.engine.methods.options import PRIOR
from lhtui.engine.stepping.replay import RunSpec
from lhtui.views.steps.view import StepView

FORMAT, VERSION = "lhtui-trace", 1


def write(game: Game, run_spec: RunSpec, views: Iterable[StepView]) -> Iterator[str]:
    """One object, which is written a step at a time, so that a long path is never held whole."""
    yield "{" + _members(_about(game, run_spec)) + ', "path": [\n'
    for view in views:
        separator = ",\n" if view.step else ""
        yield separator + json.dumps(_place(view))
    yield "\n], " + _members(_end(view)) + "}\n"


def _members(fields: dict[str, Any]) -> str:
    """An object's text without its braces."""
    return json.dumps(fields)[1:-1]


def _about(game: Game, run_spec: RunSpec) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "title": game.title,
        "shape": game.shape,
        "rows": game.rows,
        "columns": game.columns,
        "method": run_spec.solver.name,
        "label": run_spec.solver[LABEL]
        if run_spec.solver.method.rule
        else run_spec.solver.value_if_used(LABEL),
        "cap": run_spec.solver.value_if_used(CAP),
        "prior": run_spec.solver.formatted_options().get(PRIOR.name),
    }


def _end(last: StepView) -> dict[str, Any]:
    found = last.in_full() if last.ended and last.is_nash else None
    return {"steps": last.step, "finished": last.ended, "equilibrium": found}


def _place(view: StepView) -> dict[str, Any]:
    return {"step": view.step, "kind": view.kind, **view.fields(), "sentence": view.sentence().plain}
