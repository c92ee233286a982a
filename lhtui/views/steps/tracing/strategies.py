"""One player's strategies at a step: the prior, the play, the belief, and what each earns."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from rich.style import Style

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.dictionary import MinimumRatio
from lhtui.engine.pivoting.lemke import LemkeCursor, LemkeSystem, LemkeVariables
from lhtui.engine.stepping.tracing import Beliefs
from lhtui.views.steps.view import DocumentTable
from lhtui.views.tableaux import render
from lhtui.views.tableaux.step import PLAYERS
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, notes, part_shown, shortened, table, window

# All that is worked out about one place on a traced path.


SETTING_UP = 4
"""The first pivots, which only find each player's best response to the prior."""
_LONGEST_NAME_IN_TEXT = 16


class TracingStep:
    def __init__(
        self, system: LemkeSystem, vertex: LemkeCursor, traced: Callable[[LemkeCursor], Beliefs]
    ) -> None:
        self._system, self.vertex, self._traced = system, vertex, traced

    @cached_property
    def now(self) -> Beliefs:
        return self._traced(self.vertex)

    @cached_property
    def test(self) -> MinimumRatio:
        """Of the coming pivot. Like `then`, it needs a path that has not ended."""
        return self._system.ratio_test(self.vertex)

    @cached_property
    def then(self) -> Beliefs:
        """After the coming pivot."""
        return self._traced(self.vertex.after([self.test.leaving]))

    @cached_property
    def roles(self) -> dict[int, Style]:
        """The strategies whose variables enter and leave in the coming pivot, the latter last."""
        if self.vertex.ended:
            return {}
        moving = (self.vertex.entering, styles.ENTERING), (self.test.leaving, styles.LEAVING)
        numbering = self.vertex.numbering
        return {label: style for variable, style in moving if (label := label_of(numbering, variable))}

    def complete(self) -> None:
        """Do all the work now, so that reading takes no time."""
        _ = self.now.best_responses
        if not self.vertex.ended:
            _ = self.then


def label_of(numbering: LemkeVariables, variable: int) -> int | None:
    """The strategy that a variable belongs to. t, u, v and the sums have none."""
    label = numbering.complement(variable) if variable > numbering.t else variable
    return label if label <= numbering.labels else None


def name_of(game: Game, label: int) -> str:
    return shortened(game.name(label), _LONGEST_NAME_IN_TEXT) or f"strategy {label}"


FEW = 12
"""So many strategies stand in the order of their labels. More are ranked by what they earn."""
_COLUMNS: dict[str, Callable[[Beliefs, int], Fraction]] = {
    "prior": Beliefs.prior,
    "play": Beliefs.played,
    "belief": Beliefs.belief,
    "earns": Beliefs.payoff,
}
_NEXT = "next"
_LAYOUTS = (
    (12, [*_COLUMNS, _NEXT]),
    (12, ["play", "belief", "earns", _NEXT]),
    (8, ["belief", "earns", _NEXT]),
    (5, ["belief", "earns"]),
    (3, ["earns"]),
)
"""The longest name and the columns, from the widest pane to the narrowest."""


def _in_order(scan: TracingStep, side: int) -> Sequence[int]:
    own = scan.now.strategies[side]
    return own if len(own) <= FEW else scan.now.rankings[side]


def natural_focus(scan: TracingStep, side: int) -> int:
    """The row of the strategy that the coming pivot is about, or else of the best."""
    moving = [label for label in scan.roles if label in scan.now.strategies[side]]
    return _in_order(scan, side).index(moving[-1] if moving else scan.now.rankings[side][0])


def _part(scan: TracingStep, side: int, focus: int, most: int) -> tuple[list[int], str]:
    """The labels in view, and a note on the rest."""
    labels = _in_order(scan, side)
    rows = window(len(labels), focus, most)
    shown = part_shown("rows" if len(labels) <= FEW else "ranks", rows, len(labels))
    return [labels[row] for row in rows], shown


def _columns(scan: TracingStep, labels: list[int], longest: int, digits: int) -> dict[str, list[str]]:
    """`next` is what each will earn after the coming pivot."""
    values = {name: [value(scan.now, label) for label in labels] for name, value in _COLUMNS.items()}
    if not scan.vertex.ended:
        values[_NEXT] = list(map(scan.then.payoff, labels))
    columns = {name: numbers.in_one_notation(column, longest, digits) for name, column in values.items()}
    columns["play"] = ["·" if share == "0" else share for share in columns["play"]]
    return columns


def _name(game: Game, scan: TracingStep, label: int, longest: int) -> str:
    name = f"{label} {shortened(game.name(label), longest)}".rstrip()
    return f"{name}*" if label in scan.now.best_responses else name


def _marked_name(game: Game, scan: TracingStep, label: int, longest: int, cursor: int | None) -> Piece:
    role = scan.roles.get(label)
    pointer = {styles.ENTERING: "▼", styles.LEAVING: "▶", None: " "}[role]
    style = role or (styles.STRONG if label in scan.now.best_responses else styles.PLAIN)
    name_style = style + styles.CURSOR if label == cursor else style
    return line((pointer, style), (_name(game, scan, label, longest), name_style))


def draw(game: Game, scan: TracingStep, side: int, width: int, height: int, cursor: int | None) -> Drawing:
    labels, hidden = _part(scan, side, natural_focus(scan, side) if cursor is None else cursor, height - 1)
    under_cursor = None if cursor is None else _in_order(scan, side)[cursor]
    columns = _columns(scan, labels, numbers.LONG_FRACTION, 4 if width > 45 else 3)
    for longest, wanted in _LAYOUTS:
        names = [name for name in wanted if name in columns]
        rows = [headings("", *names)]
        for at, label in enumerate(labels):
            start = _marked_name(game, scan, label, longest, under_cursor)
            rows.append([start, *(columns[name][at] for name in names)])
        lines = table(rows, "<" + ">" * len(names))
        if max(each.cell_len for each in lines) <= width:
            break
    return Drawing(lines, hidden or "* best against the other")


def as_table(game: Game, scan: TracingStep, side: int) -> DocumentTable:
    labels, hidden = _part(scan, side, natural_focus(scan, side), render.DOCUMENT_ROWS)
    columns = _columns(scan, labels, render.DOCUMENT_FRACTION_LENGTH, 4)
    cells = [["", *_COLUMNS]]
    for at, label in enumerate(labels):
        cells.append([_name(game, scan, label, 40), *(columns[name][at] for name in _COLUMNS)])
    caption = notes(PLAYERS[side].capitalize(), hidden)
    return DocumentTable(caption, cells, table(cells, "<" + ">" * len(_COLUMNS)))


def as_fields(scan: TracingStep, side: int) -> dict[str, Any]:
    labels, hidden = _part(scan, side, natural_focus(scan, side), render.JSON_SIZE)
    labels.sort()
    return {
        "complete": not hidden,
        "labels": labels,
        **{
            name: [numbers.in_full(value(scan.now, label)) for label in labels]
            for name, value in _COLUMNS.items()
        },
        "best": [label in scan.now.best_responses for label in labels],
    }
