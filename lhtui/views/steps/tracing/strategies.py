"""A step of a traced path, and the table of a player's strategies there: prior, play, belief and payoff."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.methods.lemke_howson import MinimumRatio
from lhtui.engine.methods.tracing import LemkeSystem
from lhtui.engine.pivoting.lemke import LemkeCursor, LemkeVariables
from lhtui.engine.stepping.tracing import Beliefs
from lhtui.views.steps.view import TableauCache
from lhtui.views.tableaux import render
from lhtui.views.tableaux.excerpts import shown_note
from lhtui.views.tableaux.forms import DocumentTable
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, notes, shortened, table, window
from lhtui.views.text.strategies import PLAYERS

SETUP_PIVOTS = 4
"""This many pivots at the start only find each player's best response to the prior."""


class TracingStep:
    """The beliefs at one vertex of a traced path, and the next pivot. Each is computed when first read."""

    def __init__(self, system: LemkeSystem, vertex: LemkeCursor, cache: TableauCache) -> None:
        self._system, self.vertex, self._cache = system, vertex, cache

    @cached_property
    def now(self) -> Beliefs:
        return self._cache.beliefs(self._system, self.vertex)

    @cached_property
    def minimum(self) -> MinimumRatio:
        """The outcome of the next ratio test. The path must not have ended."""
        return self._system.ratio_test(self.vertex)

    @cached_property
    def after(self) -> Beliefs:
        """The beliefs after the next pivot."""
        return self._cache.beliefs(self._system, self.vertex.after([self.minimum.leaving]))

    @cached_property
    def label_styles(self) -> dict[int, Style]:
        """The styles of the strategies whose variables enter and leave next, in that order."""
        if self.vertex.ended:
            return {}
        moving = (self.vertex.entering, styles.ENTERING), (self.minimum.leaving, styles.LEAVING)
        numbering = self.vertex.numbering
        return {label: style for variable, style in moving if (label := strategy_of(numbering, variable))}

    def complete(self) -> None:
        """Do all the work now, so that reading takes no time."""
        _ = self.now.best_responses
        if not self.vertex.ended:
            _ = self.after


def strategy_of(numbering: LemkeVariables, variable: int) -> int | None:
    """The strategy that a variable belongs to. t, u, v and the sums have none."""
    label = numbering.complement(variable) if variable > numbering.t else variable
    return label if label <= numbering.labels else None


_MAX_UNRANKED = 12
"""Up to this many strategies are listed in the order of their labels. More are ranked by what they earn."""
_COLUMNS: dict[str, Callable[[Beliefs, int], Fraction]] = {
    "prior": Beliefs.prior,
    "play": Beliefs.played,
    "belief": Beliefs.belief,
    "earns": Beliefs.payoff,
}
_NEXT = "will earn"
_LAYOUTS = (
    (12, [*_COLUMNS, _NEXT]),
    (12, ["play", "belief", "earns", _NEXT]),
    (8, ["belief", "earns", _NEXT]),
    (5, ["belief", "earns"]),
    (3, ["earns"]),
)
"""The longest name and the columns, from the widest pane to the narrowest."""


def _in_order(step: TracingStep, side: int) -> Sequence[int]:
    own = step.now.strategies[side]
    return own if len(own) <= _MAX_UNRANKED else step.now.rankings[side]


def default_row(step: TracingStep, side: int) -> int:
    """The row of the strategy that the next pivot moves, or else of the best strategy."""
    moving = [label for label in step.label_styles if label in step.now.strategies[side]]
    return _in_order(step, side).index(moving[-1] if moving else step.now.rankings[side][0])


def _labels_to_show(step: TracingStep, side: int, focus: int, most: int) -> tuple[list[int], str]:
    """Choose up to `most` labels around the row in focus, with a note if some are left out."""
    labels = _in_order(step, side)
    rows = window(len(labels), focus, most)
    hidden = shown_note("strategies", rows, len(labels))
    order = "sorted by earnings" if hidden and len(labels) > _MAX_UNRANKED else ""
    return [labels[row] for row in rows], notes(hidden, order)


def _columns(step: TracingStep, labels: list[int], longest: int, digits: int) -> dict[str, list[str]]:
    """Format the columns for these strategies. The last is what each will earn after the next pivot."""
    values = {name: [value(step.now, label) for label in labels] for name, value in _COLUMNS.items()}
    if not step.vertex.ended:
        values[_NEXT] = list(map(step.after.payoff, labels))
    columns = {name: numbers.in_one_notation(column, longest, digits) for name, column in values.items()}
    columns["play"] = ["·" if share == "0" else share for share in columns["play"]]
    return columns


def _name(game: Game, step: TracingStep, label: int, longest: int) -> str:
    name = f"{label} {shortened(game.name(label), longest)}".rstrip()
    return f"{name}*" if label in step.now.best_responses else name


def _marked_name(game: Game, step: TracingStep, label: int, longest: int, cursor: int | None) -> Piece:
    role = step.label_styles.get(label)
    pointer = {styles.ENTERING: "▼", styles.LEAVING: "▶", None: " "}[role]
    style = role or (styles.STRONG if label in step.now.best_responses else styles.PLAIN)
    name_style = style + styles.CURSOR if label == cursor else style
    return line((pointer, style), (_name(game, step, label, longest), name_style))


def draw(game: Game, step: TracingStep, side: int, width: int, height: int, cursor: int | None) -> Drawing:
    labels, hidden = _labels_to_show(
        step, side, default_row(step, side) if cursor is None else cursor, height - 1
    )
    under_cursor = None if cursor is None else _in_order(step, side)[cursor]
    columns = _columns(step, labels, numbers.LONG_FRACTION, 4 if width > 45 else 3)
    for longest, wanted in _LAYOUTS:
        names = [name for name in wanted if name in columns]
        rows = [headings("", *names)]
        for at, label in enumerate(labels):
            start = _marked_name(game, step, label, longest, under_cursor)
            rows.append([start, *(columns[name][at] for name in names)])
        lines = table(rows, "<" + ">" * len(names))
        if max(each.cell_len for each in lines) <= width:
            break
    return Drawing(lines, hidden or "* best response to the belief")


def as_table(game: Game, step: TracingStep, side: int) -> DocumentTable:
    labels, hidden = _labels_to_show(step, side, default_row(step, side), render.DOCUMENT_ROWS)
    columns = _columns(step, labels, render.DOCUMENT_FRACTION_LENGTH, 4)
    cells = [["", *_COLUMNS]]
    for at, label in enumerate(labels):
        cells.append([_name(game, step, label, 40), *(columns[name][at] for name in _COLUMNS)])
    caption = notes(PLAYERS[side].capitalize(), hidden)
    return DocumentTable(caption, cells, table(cells, "<" + ">" * len(_COLUMNS)))


def as_fields(step: TracingStep, side: int) -> dict[str, Any]:
    labels, hidden = _labels_to_show(step, side, default_row(step, side), render.JSON_SIZE)
    labels.sort()
    return {
        "complete": not hidden,
        "labels": labels,
        **{
            name: [numbers.in_full(value(step.now, label)) for label in labels]
            for name, value in _COLUMNS.items()
        },
        "best": [label in step.now.best_responses for label in labels],
    }
