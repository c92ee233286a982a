"""The panes that show the game and the journey: each picks its view and hands it the state."""

from lhtui.engine.methods.lengths import totals
from lhtui.engine.pivoting.position import P, Q
from lhtui.tui.model.explorer import Explorer
from lhtui.views.path import diagram, labels, lengths, network, payoffs, progress, sentences, tableau
from lhtui.views.path.scene import EVERYTHING
from lhtui.views.text import styles
from lhtui.views.text.lines import Drawing, Lines, notes, padded, wrapped

ROOM_FOR_BOTH = 28
"""Rows from which the path shares its pane with the diagram."""


def draw_labels(explorer: Explorer, width: int, height: int) -> Drawing:
    return labels.draw(explorer.scene, width, height)


def draw_game(explorer: Explorer, width: int, height: int) -> Drawing:
    return payoffs.draw(explorer.scene, width, height, explorer.state.cursors.get("game"))


def sheet(explorer: Explorer, side: int, width: int, height: int) -> tableau.Sheet:
    state = explorer.state
    return tableau.sheet(
        explorer.scene, side, width, height, fractions=state.fractions, focus=state.cursors.get("PQ"[side])
    )


def draw_p(explorer: Explorer, width: int, height: int) -> Drawing:
    return tableau.draw(sheet(explorer, P, width, height), width)


def draw_q(explorer: Explorer, width: int, height: int) -> Drawing:
    return tableau.draw(sheet(explorer, Q, width, height), width)


def row_of(explorer: Explorer, pane: str) -> int:
    return explorer.state.cursors.get(pane, (0, 0))[0]


def draw_path(explorer: Explorer, width: int, height: int) -> Drawing:
    if height < ROOM_FOR_BOTH or explorer.state.zoomed:
        return _path(explorer, width, height)
    path = _path(explorer, width, height // 3)
    below = draw_diagram(explorer, width, height - height // 3 - 1)
    return Drawing(padded(path.lines, height // 3 + 1) + below.lines, notes(path.note, below.note))


def _path(explorer: Explorer, width: int, height: int) -> Drawing:
    drawing = progress.draw(explorer.scene, width, height, row_of(explorer, "path"))
    about = wrapped((explorer.game.comment[:1000], styles.MUTED), width)
    # Room that the path does not need yet tells what the game teaches.
    if len(drawing.lines) + len(about) < height:
        return drawing._replace(lines=padded(drawing.lines, height - len(about)) + about)
    return drawing


def draw_methods(explorer: Explorer, _: int, height: int) -> Drawing:
    known, method = tuple(explorer.study.lengths), explorer.state.route.method
    return lengths.draw(
        explorer.game, known, totals(known, method), method.cap, row_of(explorer, "methods"), height
    )


def draw_equilibria(explorer: Explorer, width: int, height: int) -> Drawing:
    searching = "equilibria" in explorer.jobs.running
    return network.draw(
        explorer.game,
        explorer.study.survey,
        row_of(explorer, "equilibria"),
        width,
        height,
        searching=searching,
    )


def draw_diagram(explorer: Explorer, width: int, height: int) -> Drawing:
    if height < 7:
        return Drawing(wrapped(("8 makes room for the diagram.", styles.MUTED), width))
    return diagram.draw(explorer.scene, explorer.study.stage, width, height)


def draw_sentence(explorer: Explorer, width: int, height: int) -> Drawing:
    scene = explorer.scene
    lines: Lines = wrapped(sentences.explain(scene), width, height)
    if scene.moment.cursor.ended:
        return Drawing(lines, "w walks on from here · 7 lists all equilibria")
    if scene.revealed != EVERYTHING:
        return Drawing(lines, "→ to answer · p ends practice")
    return Drawing(lines)
