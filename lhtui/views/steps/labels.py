"""Which labels x and y have."""

from itertools import chain

from rich.style import Style
from rich.text import Text

from lhtui.engine.pivoting.basis import P, Q, has_label
from lhtui.views.tableaux import excerpts
from lhtui.views.tableaux.step import Step
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, line

_MARGIN = len("x has") + len(" │")


def _cell_width(labels: int) -> int:
    return max(len(str(labels)), 2) + 1


def _bands_in(height: int) -> int:
    """A band is three lines and a gap, and the summary takes one."""
    return max(1, height // 4)


def width_needed(shape: tuple[int, int], height: int) -> int:
    """With room for two bands, each player's labels have their own."""
    across = max(shape) if _bands_in(height) > 1 else sum(shape)
    return _MARGIN + _cell_width(sum(shape)) * across


def crowded_width(labels: int) -> int:
    """For one band in which each label has just the room that it needs."""
    with_two_digits, with_three = max(labels - 9, 0), max(labels - 99, 0)
    return _MARGIN + len(" 1") * labels + with_two_digits + with_three


def least_width(labels: int) -> int:
    """For the summary."""
    return len(f"missing {labels}  duplicate {labels}") + 1


def draw(scene: Step, width: int, height: int) -> Drawing:
    game = scene.game
    m, total = game.shape[0], len(game.labels)
    cell = _cell_width(total)
    across = max(2, (width - _MARGIN) // cell)
    if across * _bands_in(height) < total and crowded_width(total) <= width:
        cell, across = 0, total
    room = across * _bands_in(height)
    shown = _most_telling(scene, room)
    if across < total <= room and max(game.shape) <= across:
        bands = [shown[:m], shown[m:]]
    else:
        bands = [shown[at : at + across] for at in range(0, len(shown), across)]
    lines = [row for band in bands for row in (*_band(scene, band, cell), Text())][: height - 1]
    note = f"{len(shown)} of {total} labels" if len(shown) < total else ""
    return Drawing([*lines, summary(scene)], note)


def _most_telling(scene: Step, count: int) -> list[int]:
    """The labels of the coming pivot, then those that have moved since the origin, then the rest."""
    position = scene.replay_state.cursor.position
    dropped = None if scene.replay_state.cursor.ended else scene.replay_state.cursor.dropped
    special = [label for label in (dropped, scene.duplicate, scene.leaving) if label]
    return excerpts.first_distinct(
        chain(special, sorted(position[P] | position[Q]), scene.game.labels), count
    )


def _band(scene: Step, shown: list[int], width: int) -> Lines:
    m = scene.game.shape[0]
    rows = [line((heading, styles.MUTED)) for heading in ("label", "x has", "y has")]
    for at, label in enumerate(shown):
        if at > 0 and shown[at - 1] <= m < label:
            for row in rows:
                row.append(" │", styles.FRAME)
        cells = (str(label), _role_of(scene, label)), _mark(scene, P, label), _mark(scene, Q, label)
        for row, (text, style) in zip(rows, cells, strict=True):
            row.append(text.rjust(max(width, len(f" {label}"))), style)
    return rows


def _mark(scene: Step, side: int, label: int) -> tuple[str, Style]:
    role = _role_of(scene, label)
    if has_label(scene.replay_state.cursor.position, side, label, scene.game.shape[0]):
        return "●", role
    return "○" if label == scene.missing else "·", role or styles.MUTED


def roles(scene: Step) -> dict[int, Style]:
    """The styles of the duplicate and the missing label."""
    special = (scene.duplicate, styles.DUPLICATE), (scene.missing, styles.MISSING)
    return {label: style for label, style in special if label}


def _role_of(scene: Step, label: int) -> Style:
    """Any other label's style is plain, which is false."""
    return roles(scene).get(label, styles.PLAIN)


def summary(scene: Step) -> Text:
    if scene.replay_state.at_equilibrium:
        return line(("every label once", styles.GOOD if scene.is_nash else styles.PLAIN))
    return line(
        (f"missing {scene.missing}", styles.MISSING), "  ", (f"duplicate {scene.duplicate}", styles.DUPLICATE)
    )
