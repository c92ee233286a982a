"""Moving the focus among the panes, and passing keys to the pane that has it."""

from dataclasses import replace

from lhtui.common.errors import GameError
from lhtui.common.text import listed
from lhtui.tui.layout.boxes import Area
from lhtui.tui.model.explorer import Explorer, Pane
from lhtui.tui.state import SWEEP, THEMES
from lhtui.views.text.strategies import SIDES


def focus(explorer: Explorer, name: str) -> None:
    """Give a pane the focus. A second press takes it away, or restarts the pane's stopped search."""
    state, pane = explorer.state, explorer.panes[name]
    at_the_side = pane.area is Area.SIDE
    is_leaving = name == state.focus and not _search_is_stopped(explorer, pane)
    if is_leaving:
        reset_view(explorer)
    else:
        if pane.search:
            explorer.analysis.started_searches.discard(pane.search.job)
        tab = name if pane.area is Area.TABS else state.tab
        explorer.change(focus=name, tab=tab, sweep_in_front=at_the_side)
        _drop_cursors(explorer)
    if at_the_side:
        explorer.change(sweep_shown=not is_leaving)


def _search_is_stopped(explorer: Explorer, pane: Pane) -> bool:
    search, analysis = pane.search, explorer.analysis
    if search is None or search.job in explorer.jobs.running:
        return False
    return search.job in analysis.started_searches and not search.finished(analysis)


def _drop_cursors(explorer: Explorer) -> None:
    explorer.change(editing=False, chart=replace(explorer.state.chart, bar=None))
    explorer.return_to_pivot()


def next_pane(explorer: Explorer, by: int) -> None:
    names, current = explorer.panes.names, explorer.state.focus
    if current:
        focus(explorer, names[(names.index(current) + by) % len(names)])
    else:
        focus(explorer, names[0] if by > 0 else names[-1])


def reset_view(explorer: Explorer) -> None:
    if explorer.goal is not None:
        explorer.stop_walking()
    explorer.bring_stepper_forward()
    _drop_cursors(explorer)


def _target(explorer: Explorer) -> Pane:
    """Return the pane that keys act on. If none has the focus, a sweep in view or the open tab gets it."""
    state, boxes = explorer.state, explorer.boxes
    if state.focus in boxes:
        return explorer.panes[state.focus]
    sweep_in_view = SWEEP in boxes and (explorer.sweep.results.started or len(boxes) == 1)
    name = SWEEP if sweep_in_view else state.tab
    focus(explorer, name)
    return explorer.panes[name]


def zoom(explorer: Explorer) -> None:
    if not explorer.state.zoomed:
        _target(explorer)
    explorer.change(zoomed=not explorer.state.zoomed)


def move(explorer: Explorer, down: int, across: int) -> None:
    if explorer.shows_answer and not explorer.state.focus:
        for side, name in enumerate(SIDES):
            explorer.move_over(name, explorer.sides.side_grid(side), down)
        return
    pane = _target(explorer)
    if pane.move is None:
        raise GameError("There is nothing to scroll here. z gives this pane the whole screen.")
    pane.move(explorer, down, across)


def enter(explorer: Explorer) -> None:
    pane = _target(explorer)
    if pane.enter is None:
        panes = explorer.panes
        others = [f"{panes.key(name)} {each.title}" for name, each in panes.items() if each.enter]
        raise GameError(f"Enter works only in the panes {listed(others)}. → makes the next pivot.")
    pane.enter(explorer)


def next_theme(explorer: Explorer) -> None:
    theme = THEMES[(THEMES.index(explorer.state.theme) + 1) % len(THEMES)]
    explorer.change(theme=theme)
    explorer.tell(f"Theme: {theme}")
