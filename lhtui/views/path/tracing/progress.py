"""How far a traced path has come: the prior's weight, and the pivots so far."""

from collections.abc import Callable
from fractions import Fraction

from lhtui.engine.games.game import Game
from lhtui.engine.methods.retracing import TracingJourney
from lhtui.engine.pivoting.lemke import Numbering
from lhtui.views.path.progress import step_number, steps_shown
from lhtui.views.path.tracing.scan import SETTING_UP, Scan, label_of, name_of
from lhtui.views.path.tracing.sentences import BELIEF
from lhtui.views.text import numbers, styles
from lhtui.views.text.lines import Drawing, Piece, bar, line, table, wrapped

START = "only the prior"
_LONGEST_BAR = 40
_SHARE = len("0.0000")


def draw_weight(scan: Scan, prior: str, width: int, height: int) -> Drawing:
    t = scan.now.t
    shares = numbers.alike([t, 1 - t], _SHARE, 3)
    room = min(width - len("prior  t    ") - max(_SHARE, *map(len, shares)) - 1, _LONGEST_BAR)
    lines = [
        line(f"{name:6}", (f"{symbol:4}", styles.MUTED), _gauge(weight, room), (f" {share}", styles.STRONG))
        for name, symbol, weight, share in zip(
            ("prior", "play"), ("t", "1-t"), (t, 1 - t), shares, strict=True
        )
    ]
    meaning = wrapped((f"belief = {BELIEF}", styles.MUTED), width)
    return Drawing([*lines, *meaning, *wrapped(f"prior: {prior}", width, 1)][:height])


def _gauge(weight: Fraction, width: int) -> Piece:
    filled = bar(weight, width).rstrip()
    return line((filled, styles.ACCENT), ("·" * (width - len(filled)), styles.FRAME))


def draw_pivots(
    game: Game,
    journey: TracingJourney,
    step: int,
    height: int,
    back: int,
    t_at: Callable[[int], Fraction] | None,
) -> Drawing:
    """Without `t_at`, the weights are left out."""
    shown, hidden = steps_shown(step, height, back)
    numbering, rows = journey.trace.system.numbering, []
    for number in shown:
        cells: list[Piece] = [line(step_number(number, step), "start"), START]
        if number:
            entering, leaving = journey.trace.path.pivot(number)
            moved = (
                (numbering.name(entering), styles.IN_COLUMN),
                " in, ",
                (numbering.name(leaving), styles.IN_ROW),
            )
            cells = [
                line(step_number(number, step), *moved, " out"),
                _event(game, numbering, number, leaving),
            ]
        if t_at:
            cells.insert(1, (f"t = {numbers.readable(t_at(number))}", styles.ACCENT))
        rows.append(cells)
    return Drawing(table(rows, "<" * len(rows[0])), hidden)


def _event(game: Game, numbering: Numbering, step: int, leaving: int) -> Piece:
    if leaving == numbering.t:
        return "the end", styles.GOOD
    if not (label := label_of(numbering, leaving)):
        return "setting up", styles.MUTED
    whose = f"{'row' if label <= numbering.rows else 'column'} {name_of(game, label)}"
    if step <= SETTING_UP:
        return f"{whose} is best now"
    return f"{whose} {'drops out' if leaving == label else 'becomes best'}"
