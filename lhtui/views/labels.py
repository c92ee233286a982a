"""Which labels x and y have."""

from itertools import chain, islice

from rich.style import Style
from rich.text import Text

from lhtui.engine.position import P, Q, has_label
from lhtui.views import styles
from lhtui.views.lines import Drawing, line
from lhtui.views.scene import Scene

_MARGIN = len("x has") + len(" │")


def width_needed(labels: int) -> int:
    return _MARGIN + labels * (max(len(str(labels)), 2) + 1)


def draw(scene: Scene, width: int) -> Drawing:
    game, position = scene.game, scene.moment.cursor.position
    m, total = game.shape[0], len(game.labels)
    cell = max(len(str(total)), 2) + 1
    # Where not all fit, those that have moved since the origin say the most.
    by_interest = chain(
        filter(None, (scene.missing, scene.duplicate)), sorted(position[P] | position[Q]), game.labels
    )
    room = max(2, (width - _MARGIN) // cell)
    shown = sorted(islice(dict.fromkeys(islice(by_interest, 2 * room + 2)), room))
    rows = [line((heading, styles.MUTED)) for heading in ("label", "x has", "y has")]
    for before, label in zip([0, *shown], shown, strict=False):
        if 0 < before <= m < label:
            for row in rows:
                row.append(" │", styles.FRAME)
        role = role_of(scene, label)
        rows[0].append(str(label).rjust(cell), role)
        for side in (P, Q):
            held = has_label(position, side, label, m)
            mark = "●" if held else "○" if label == scene.missing else "·"
            rows[1 + side].append(mark.rjust(cell), role or (styles.PLAIN if held else styles.MUTED))
    return Drawing([*rows, _summary(scene)], f"{len(shown)} of {total} labels" * (len(shown) < total))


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
