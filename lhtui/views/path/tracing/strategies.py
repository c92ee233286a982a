"""One player's strategies at a step: the prior, the play, the belief, and what each earns."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from lhtui.engine.games.game import Game
from lhtui.engine.pivoting.beliefs import Traced
from lhtui.views.path import printed
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.slides import Table
from lhtui.views.path.tracing.scan import Scan
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, headings, line, notes, part_shown, shortened, table, window

FEW = 12
"""So many strategies stand in the order of their labels. More are ranked by what they earn."""
_COLUMNS: dict[str, Callable[[Traced, int], Fraction]] = {
    "prior": Traced.prior,
    "play": Traced.played,
    "belief": Traced.belief,
    "earns": Traced.payoff,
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


def _in_order(scan: Scan, side: int) -> Sequence[int]:
    own = scan.now.strategies[side]
    return own if len(own) <= FEW else scan.now.rankings[side]


def natural_focus(scan: Scan, side: int) -> int:
    """The row of the strategy that the coming pivot is about, or else of the best."""
    moving = [label for label in scan.roles if label in scan.now.strategies[side]]
    return _in_order(scan, side).index(moving[-1] if moving else scan.now.rankings[side][0])


def _part(scan: Scan, side: int, focus: int, most: int) -> tuple[list[int], str]:
    """The labels in view, and a note on the rest."""
    labels = _in_order(scan, side)
    rows = window(len(labels), focus, most)
    shown = part_shown("rows" if len(labels) <= FEW else "ranks", rows, len(labels))
    return [labels[row] for row in rows], shown


def _columns(scan: Scan, labels: list[int], longest: int, digits: int) -> dict[str, list[str]]:
    """`next` is what each will earn after the coming pivot."""
    values = {name: [value(scan.now, label) for label in labels] for name, value in _COLUMNS.items()}
    if not scan.vertex.ended:
        values[_NEXT] = list(map(scan.then.payoff, labels))
    columns = {name: numbers.alike(column, longest, digits) for name, column in values.items()}
    columns["play"] = ["·" if share == "0" else share for share in columns["play"]]
    return columns


def _name(game: Game, scan: Scan, label: int, longest: int) -> str:
    name = f"{label} {shortened(game.name(label), longest)}".rstrip()
    return f"{name}*" if label in scan.now.best_responses else name


def _marked_name(game: Game, scan: Scan, label: int, longest: int, cursor: int | None) -> Piece:
    role = scan.roles.get(label)
    pointer = {styles.ENTERING: "▼", styles.LEAVING: "▶", None: " "}[role]
    style = role or (styles.STRONG if label in scan.now.best_responses else styles.PLAIN)
    name_style = style + styles.CURSOR if label == cursor else style
    return line((pointer, style), (_name(game, scan, label, longest), name_style))


def draw(game: Game, scan: Scan, side: int, width: int, height: int, cursor: int | None) -> Drawing:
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


def as_table(game: Game, scan: Scan, side: int) -> Table:
    labels, hidden = _part(scan, side, natural_focus(scan, side), printed.ROWS)
    columns = _columns(scan, labels, printed.LONG_FRACTION, 4)
    cells = [["", *_COLUMNS]]
    for at, label in enumerate(labels):
        cells.append([_name(game, scan, label, 40), *(columns[name][at] for name in _COLUMNS)])
    caption = notes(PLAYERS[side].capitalize(), hidden)
    return Table(caption, cells, table(cells, "<" + ">" * len(_COLUMNS)))


def as_fields(scan: Scan, side: int) -> dict[str, Any]:
    labels, hidden = _part(scan, side, natural_focus(scan, side), printed.MOST)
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
