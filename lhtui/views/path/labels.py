"""Which labels x and y have."""

from itertools import chain, islice

from rich.style import Style
from rich.text import Text

from lhtui.engine.pivoting.position import P, Q, has_label
from lhtui.views.path.scene import Scene
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, line

_MARGIN = len("x has") + len(" │")


def _cell(labels: int) -> int:
    return max(len(str(labels)), 2) + 1


def _bands(height: int) -> int:
    """A band is three lines and a gap, and the summary takes one."""
    return max(1, height // 4)


def width_needed(shape: tuple[int, int], height: int) -> int:
    return _MARGIN + _cell(sum(shape)) * (max(shape) if _bands(height) > 1 else sum(shape))


def draw(scene: Scene, width: int, height: int) -> Drawing:
    game, position = scene.game, scene.moment.cursor.position
    m, total = game.shape[0], len(game.labels)
    across = max(2, (width - _MARGIN) // _cell(total))
    room = across * _bands(height)
    # Where not all fit, those that have moved since the origin say the most.
    by_interest = chain(
        filter(None, (scene.missing, scene.duplicate)), sorted(position[P] | position[Q]), game.labels
    )
    shown = sorted(islice(dict.fromkeys(islice(by_interest, 2 * room + 2)), room))
    if across < total <= room and max(game.shape) <= across:
        bands = [shown[:m], shown[m:]]
    else:
        bands = [shown[at : at + across] for at in range(0, len(shown), across)]
    lines = [row for band in bands for row in (*_band(scene, band), Text())][: height - 1]
    return Drawing([*lines, _summary(scene)], f"{len(shown)} of {total} labels" * (len(shown) < total))


def _band(scene: Scene, shown: list[int]) -> Lines:
    m, cell = scene.game.shape[0], _cell(len(scene.game.labels))
    rows = [line((heading, styles.MUTED)) for heading in ("label", "x has", "y has")]
    for before, label in zip([0, *shown], shown, strict=False):
        if 0 < before <= m < label:
            for row in rows:
                row.append(" │", styles.FRAME)
        role = role_of(scene, label)
        rows[0].append(str(label).rjust(cell), role)
        for side in (P, Q):
            held = has_label(scene.moment.cursor.position, side, label, m)
            mark = "●" if held else "○" if label == scene.missing else "·"
            rows[1 + side].append(mark.rjust(cell), role or (styles.PLAIN if held else styles.MUTED))
    return rows


def role_of(scene: Scene, label: int) -> Style:
    return (
        styles.MISSING
        if label == scene.missing
        else styles.DUPLICATE
        if label == scene.duplicate
        else styles.PLAIN
    )


def _summary(scene: Scene) -> Text:
    if scene.moment.at_equilibrium:
        return line(("every label once", styles.GOOD if scene.is_nash else styles.PLAIN))
    return line(
        (f"missing {scene.missing}", styles.MISSING), "  ", (f"duplicate {scene.duplicate}", styles.DUPLICATE)
    )
