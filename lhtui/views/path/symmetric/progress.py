"""The pivots so far in the one polytope."""

from rich.text import Text

from lhtui.engine.paths.symmetric import label_of
from lhtui.views.path.progress import step_number, steps_shown, with_remarks
from lhtui.views.path.scene import Scene
from lhtui.views.path.symmetric.scene import size_of
from lhtui.views.path.ties import unlabelled_responses
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, line


def draw(scene: Scene, width: int, height: int, back: int) -> Drawing:
    shown, hidden = steps_shown(scene.moment.step, height, back)
    pivots = Drawing([_pivot_line(scene, number) for number in shown], hidden)
    remark = unlabelled_responses(scene.active, scene.best_responses, "z")
    return with_remarks(pivots, [remark] if remark else [], width, height)


def _pivot_line(scene: Scene, number: int) -> Text:
    start = step_number(number, scene.moment.step)
    if number == 0:
        return line(start, "z = 0, which has every label")
    pivot = scene.journey.pivot(number)
    picked = label_of(pivot.leaving.label, size_of(scene))
    return line(
        start,
        (f"drop {pivot.dropped}: ", styles.MISSING) if number == 1 else "",
        (str(pivot.entering), styles.IN_COLUMN),
        " enters, ",
        (str(pivot.leaving), styles.IN_ROW),
        f" leaves, picks up {picked}",
        (", the end", styles.GOOD) if picked == pivot.dropped else "",
    )
