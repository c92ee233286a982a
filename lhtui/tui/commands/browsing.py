"""Choosing a pane, and moving inside it."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.engine.games.edits import NAMES
from lhtui.engine.methods.replaying import Route
from lhtui.engine.methods.solving import Method
from lhtui.tui.commands import editing, stepping, sweeping
from lhtui.tui.model.explorer import END, Explorer
from lhtui.tui.model.state import PANES, TABS, THEMES
from lhtui.tui.panes import stepper
from lhtui.views.path import payoffs, tableau
from lhtui.views.path.scene import SIDES


def focus(explorer: Explorer, pane: str) -> None:
    """A second press puts the pane back."""
    state = explorer.state
    if pane == state.focus and (pane in explorer.jobs.running or pane not in _stopped_searches(explorer)):
        leave(explorer)
        if pane == "sweep":
            explorer.change(sweep_shown=False)
        return
    explorer.study.begun.discard(pane)
    explorer.change(focus=pane, tab=pane if pane in TABS else state.tab, sweep_in_front=pane == "sweep")
    _drop_cursors(explorer)
    if pane == "sweep":
        explorer.change(sweep_shown=True)


def _stopped_searches(explorer: Explorer) -> list[str]:
    study = explorer.study
    return [pane for pane in study.begun if not study.finished(pane)]


def _drop_cursors(explorer: Explorer) -> None:
    kept = {pane: at for pane, at in explorer.state.cursors.items() if pane in ("methods", "equilibria")}
    explorer.change(editing=False, cursors=kept, chart=replace(explorer.state.chart, bar=None))


def next_pane(explorer: Explorer, by: int) -> None:
    present = explorer.state.focus
    focus(explorer, PANES[(PANES.index(present) + by) % len(PANES)] if present else PANES[min(by, 0)])


def leave(explorer: Explorer) -> None:
    if explorer.goal is not None:
        explorer.stop_walking()
    explorer.bring_stepper_forward()
    _drop_cursors(explorer)


def target(explorer: Explorer) -> str:
    """The pane that keys act on. Without a choice, that is a sweep in view, or else the open tab."""
    state, boxes = explorer.state, explorer.boxes
    if state.focus in boxes:
        return state.focus
    pane = (
        "sweep"
        if "sweep" in boxes and (explorer.laboratory.results.started or len(boxes) == 1)
        else state.tab
    )
    focus(explorer, pane)
    return pane


def zoom(explorer: Explorer) -> None:
    if not explorer.state.zoomed:
        target(explorer)
    explorer.change(zoomed=not explorer.state.zoomed)


def move(explorer: Explorer, down: int, across: int) -> None:
    pane, scene, state = target(explorer), explorer.scene, explorer.state
    if pane == "sweep":
        return sweeping.move(explorer, down, across)
    if pane in ("labels", "diagram"):
        raise GameError("There is nothing to scroll here. z gives this pane the whole screen.")
    lowest = NAMES if state.editing else 0
    if pane == "game":
        start, counts = payoffs.natural_focus(scene), explorer.game.shape
    elif pane in SIDES:
        side = SIDES.index(pane)
        start = tableau.natural_focus(scene, side)
        counts = len(scene.tableaux[side].rows), len(scene.tableaux[side].columns)
    else:
        rows = {
            "path": state.step + 1,
            "methods": len(explorer.game.labels),
            "equilibria": len(explorer.study.survey.nodes),
        }
        start, counts, down = (0, 0), (rows[pane], 1), -down if pane == "path" else down
    row, column = explorer.state.cursors.get(pane, start)
    return explorer.move_cursor(
        pane, max(lowest, min(row + down, counts[0] - 1)), max(lowest, min(column + across, counts[1] - 1))
    )


def enter(explorer: Explorer) -> None:
    pane = target(explorer)
    if pane == "sweep":
        sweeping.open_bar(explorer)
    elif pane == "game":
        editing.change_cell(explorer)
    elif pane == "methods":
        label = stepper.row_of(explorer, pane) + 1
        leave(explorer)
        stepping.start_method(explorer, name="lh", label=label)
    elif pane == "equilibria":
        _visit(explorer, stepper.row_of(explorer, pane))
    else:
        raise GameError("Enter acts in 2 Game, 6 Methods, 7 Equilibria and 9 Sweep. → makes the next pivot.")


def _visit(explorer: Explorer, at: int) -> None:
    nodes, method = explorer.study.survey.nodes, Method(cap=explorer.state.route.method.cap)
    if not nodes:
        raise GameError("No equilibrium has been found yet.")
    node = nodes[at]
    if not node.route and node.basis is None:
        known = explorer.study.survey.enumerated
        raise GameError(
            "No path ends at this equilibrium, so it has no tableaux to go to."
            if known
            else "Its paths are known only when the search is complete."
        )
    leave(explorer)
    if node.route:
        explorer.follow(Route(replace(method, label=node.route[0]), onward=node.route[1:]), END)
    elif node.basis:
        explorer.follow(Route(method, node.basis))
        explorer.tell(
            "No path leads here from the artificial equilibrium, so the "
            f"journey starts at #{at + 1}. w picks the label."
        )


def switch_numbers(explorer: Explorer) -> None:
    """To the form that the tableau of the coming pivot does not have now."""
    side = explorer.scene.moment.cursor.side
    box = explorer.boxes.get(SIDES[side])
    fractions = not stepper.sheet(explorer, side, *(box.inside if box else (36, 4))).in_fractions
    explorer.change(fractions=fractions if explorer.state.fractions is None else None)
    words = {True: "exact fractions", False: "decimals", None: "fractions, or decimals where those get long"}
    explorer.tell(f"The tableaux show {words[explorer.state.fractions]}.")


def next_theme(explorer: Explorer) -> None:
    theme = THEMES[(THEMES.index(explorer.state.theme) + 1) % len(THEMES)]
    explorer.change(theme=theme)
    explorer.tell(f"Theme: {theme}")
