"""A pane in its numbered frame."""

from collections.abc import Callable

from rich.text import Text

from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.layout import Box
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.state import PANES, TABS
from lhtui.tui.panes import stepper, sweep
from lhtui.views.path.scene import PLAYERS
from lhtui.views.path.tableau import shift_note
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, fitted, joined, line, notes, padded, shortened

DRAW: dict[str, Callable[[Explorer, int, int], Drawing]] = {
    "labels": stepper.draw_labels,
    "game": stepper.draw_game,
    "P": stepper.draw_p,
    "Q": stepper.draw_q,
    "path": stepper.draw_path,
    "methods": stepper.draw_methods,
    "equilibria": stepper.draw_equilibria,
    "diagram": stepper.draw_diagram,
    "sweep": sweep.draw,
    "sentence": stepper.draw_sentence,
}


def framed(explorer: Explorer, pane: str, box: Box) -> Lines:
    width, height = box.inside
    drawing = DRAW[pane](explorer, width, height)
    ink = styles.ACCENT if pane == explorer.state.focus else styles.FRAME
    corners, across, down = ("┏┓┗┛", "━", "┃") if pane == explorer.state.focus else ("╭╮╰╯", "─", "│")
    title = _title(explorer, pane)
    title = fitted(title, min(title.cell_len, width))
    note = (
        drawing.note if len(drawing.note) < width else drawing.note.replace(" of ", "/").replace(" · ", " ")
    )
    note = f" {shortened(note, width - 1)} " if note else ""
    return [
        line((corners[0], ink), " ", title, " ", (across * (width - title.cell_len) + corners[1], ink)),
        *(
            line((down, ink), " ", fitted(row, width), " ", (down, ink))
            for row in padded(drawing.lines, height)
        ),
        line(
            (corners[2] + across * (width + 1 - len(note)), ink),
            (note, styles.MUTED),
            (across + corners[3], ink),
        ),
    ]


def _numbered(pane: str, *, active: bool = True) -> Text:
    return line(
        (f"{PANES.index(pane) + 1} ", styles.KEY if active else styles.ACCENT),
        (pane.title(), styles.STRONG if active else styles.MUTED),
    )


def _title(explorer: Explorer, pane: str) -> Text:
    if pane == "sentence":
        scene = explorer.scene
        if scene.moment.cursor.ended and scene.is_nash:
            return joined([("Result", styles.STRONG), "x and y, scaled to sum to 1"])
        return line(
            (
                "Result" if scene.moment.cursor.ended else "Practice" if explorer.state.practice else "Next",
                styles.STRONG,
            )
        )
    if pane in TABS:
        return joined(_numbered(tab, active=tab == pane) for tab in TABS)
    if pane in ("P", "Q"):
        side = P if pane == "P" else Q
        shift = shift_note(explorer.scene.tableaux[side])
        return joined([_numbered(pane), notes(PLAYERS[side], shift and f"uses {shift}")])
    return joined(
        [_numbered(pane), ("editing" * (pane == "game" and explorer.state.editing), styles.WARNING)]
    )
