"""A trace as JSON, with every number exact."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from lhtui.engine.games.game import Game
from lhtui.engine.methods.method import CAP, LABEL
from lhtui.engine.methods.priors import PRIOR
from lhtui.engine.methods.replaying import Route
from lhtui.views.path.slides import Slide

FORMAT, VERSION = "lhtui-trace", 1


def write(game: Game, route: Route, slides: Iterable[Slide]) -> Iterator[str]:
    """One object, which is written a step at a time, so that a long path is never held whole."""
    yield "{" + _members(_about(game, route)) + ', "path": [\n'
    for slide in slides:
        separator = ",\n" if slide.step else ""
        yield separator + json.dumps(_place(slide))
    yield "\n], " + _members(_end(slide)) + "}\n"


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
        "label": route.solver[LABEL] if route.solver.method.rule else route.solver.in_force(LABEL),
        "cap": route.solver.in_force(CAP),
        "prior": route.solver.spelled().get(PRIOR.name),
    }


def _end(last: Slide) -> dict[str, Any]:
    found = last.in_full() if last.ended and last.is_nash else None
    return {"steps": last.step, "finished": last.ended, "equilibrium": found}


def _place(slide: Slide) -> dict[str, Any]:
    return {"step": slide.step, "kind": slide.kind, **slide.fields(), "sentence": slide.sentence().plain}
